namespace Estimable.Engine.Optimization

open System.Threading

/// Where a search may go.
[<ReferenceEquality>]
type internal Region =
    {
        /// A bound may be infinite, and equal bounds hold a variable.
        Lower: float[]
        Upper: float[]
        /// The size of a usual step of a variable, given its index and its value.
        Scale: int -> float -> float
    }

    member this.Clamp(point: float[]) : float[] =
        point |> Array.mapi (fun i x -> max this.Lower[i] (min this.Upper[i] x))

type internal Limits =
    {
        Iterations: int
        /// A gain in cost that is not worth a step.
        Tolerance: float
        /// The first trust radius, in usual steps.
        Radius: float
        Cancellation: CancellationToken
    }

[<RequireQualifiedAccess>]
type internal Stop =
    | Converged = 0
    | BudgetSpent = 1
    /// The way down leads where the cost cannot be evaluated.
    | Blocked = 2
    /// The cost cannot be evaluated at the start.
    | Failed = 3
    | Cancelled = 4

[<ReferenceEquality>]
type internal Minimum =
    {
        Point: float[]
        /// Infinite where the start failed.
        Cost: float
        Stop: Stop
        Evaluations: int
        /// Why the last failed evaluation failed, or an empty string.
        Failure: string
    }

/// Bounded Gauss-Newton in a trust region (Nocedal and Wright 2006, algorithm 4.1). Gauss-Newton crawls where residuals
/// are large, so a second model adds the curvature seen over the last steps, and whichever of the two foretold a step
/// better takes the next (the switch of Dennis, Gay and Welsch 1981).
module internal TrustRegion =
    let defaults: Limits = { Iterations = 200; Tolerance = 1e-9; Radius = 1.0; Cancellation = CancellationToken.None }

    [<Literal>]
    let private SecantsKept = 3

    [<Literal>]
    let private MostRescues = 3

    /// So many steps that gain nothing measurable end the search.
    [<Literal>]
    let private MostStalls = 3

    [<ReferenceEquality>]
    type private Search =
        {
            Best: Minimum
            Plain: Quadratic
            Corrected: Quadratic
            TrustsCorrected: bool
            /// Steps with their changes of gradient, newest first.
            Secants: (float[] * float[]) list
            Radius: float
            Stalls: int
        }

    let private checkedBy (evaluate: float[] -> Result<Quadratic, string>) point =
        match evaluate point with
        | Ok model when not (Quadratic.isFinite model) -> Error "The objective or its derivatives are not finite."
        | outcome -> outcome

    /// The next point to try, and its distance in usual steps.
    let private propose (region: Region) (model: Quadratic) (x: float[]) radius =
        let n = x.Length
        let scale = Array.mapi region.Scale x
        let room (bounds: float[]) = Array.init n (fun i -> (bounds[i] - x[i]) / scale[i])
        let below, above = room region.Lower, room region.Upper
        let curvature = model.Curvature |> Array.mapi (fun k h -> h * scale[k / n] * scale[k % n])
        let p = BoundedStep.solve (Array.map2 (*) model.Gradient scale) curvature below above radius

        let moved i =
            if p[i] <= below[i] then region.Lower[i]
            elif p[i] >= above[i] then region.Upper[i]
            else x[i] + p[i] * scale[i]

        region.Clamp(Array.init n moved), BoundedStep.length p

    /// Where a step has led.
    [<ReferenceEquality>]
    type private Trial = { Point: float[]; There: Quadratic; Evaluations: int }

    /// A straight step along a curved valley ends up on its side. The model there knows the way back to the floor, so
    /// a few short steps can save a long one (a second-order correction: Nocedal and Wright 2006).
    let rec private rescue region evaluate (goal: float) radius (trial: Trial) =
        if trial.There.Cost <= goal || trial.Evaluations > MostRescues then
            trial
        else
            let point, _ = propose region trial.There trial.Point radius
            let spent = trial.Evaluations + 1

            if Quadratic.gain trial.There (Array.map2 (-) point trial.Point) < 0.1 * (trial.There.Cost - goal) then
                trial
            else
                match checkedBy evaluate point with
                | Ok there when there.Cost < trial.There.Cost ->
                    rescue region evaluate goal (0.5 * radius) { Point = point; There = there; Evaluations = spent }
                | _ -> { trial with Evaluations = spent }

    let private moveTo (search: Search) (trial: Trial) =
        let step = Array.map2 (-) trial.Point search.Best.Point
        let change = Array.map2 (-) trial.There.Gradient search.Plain.Gradient
        let secants = List.truncate SecantsKept ((step, change) :: search.Secants)

        { search with
            Best = { search.Best with Point = trial.Point; Cost = trial.There.Cost }
            Plain = trial.There
            Corrected = List.foldBack (fun secant model -> Quadratic.withSecant model secant) secants trial.There
            Secants = secants
        }

    let private judge (limits: Limits) (search: Search) distance expected (trial: Trial) =
        let gained = search.Plain.Cost - trial.There.Cost
        let noise = max search.Plain.Noise limits.Tolerance
        let isPoor = gained < 0.25 * expected

        let judged =
            { search with
                Best = { search.Best with Evaluations = search.Best.Evaluations + trial.Evaluations }
                Radius =
                    if isPoor then (if gained > 0.0 then 0.5 else 0.25) * distance
                    elif gained > 0.75 * expected then max search.Radius (2.0 * distance)
                    else search.Radius
                Stalls =
                    if gained > noise then 0
                    elif expected <= limits.Tolerance || (isPoor && expected <= noise) then search.Stalls + 1
                    else search.Stalls
            }

        if gained > 0.0 then moveTo judged trial else judged

    /// The nearest local minimum. An evaluation that fails only shortens the step.
    let minimize
        (limits: Limits)
        (region: Region)
        (evaluate: float[] -> Result<Quadratic, string>)
        (start: float[])
        : Minimum =
        let rec iterate (search: Search) =
            let best = search.Best
            let model = if search.TrustsCorrected then search.Corrected else search.Plain
            let point, distance = propose region model best.Point search.Radius
            let step = Array.map2 (-) point best.Point
            let expected = Quadratic.gain model step
            let isFlat = not (expected > limits.Tolerance) && distance < 0.9 * search.Radius

            if isFlat && search.TrustsCorrected then
                iterate { search with TrustsCorrected = false }
            elif isFlat || search.Stalls >= MostStalls then
                best
            elif limits.Cancellation.IsCancellationRequested then
                { best with Stop = Stop.Cancelled }
            elif best.Evaluations > limits.Iterations then
                { best with Stop = Stop.BudgetSpent }
            else
                match checkedBy evaluate point with
                | Ok there ->
                    let miss model = abs (Quadratic.gain model step - (best.Cost - there.Cost))
                    let chosen = { search with TrustsCorrected = miss search.Corrected < 0.5 * miss search.Plain }
                    let trial = { Point = point; There = there; Evaluations = 1 }
                    let goal = best.Cost - 0.25 * expected + search.Plain.Noise + limits.Tolerance

                    // Where the secants explain a miss, the step has overshot, and there is no valley to return to.
                    let ended =
                        if search.TrustsCorrected || chosen.TrustsCorrected then
                            trial
                        else
                            rescue region evaluate goal (0.25 * distance) trial

                    iterate (judge limits chosen distance expected ended)
                | Error reason ->
                    let refused = { best with Evaluations = best.Evaluations + 1; Failure = reason }

                    if distance < 1e-6 then
                        { refused with Stop = Stop.Blocked }
                    else
                        iterate { search with Best = refused; Radius = 0.25 * distance }

        let first =
            {
                Point = region.Clamp start
                Cost = infinity
                Stop = Stop.Converged
                Evaluations = 1
                Failure = ""
            }

        match checkedBy evaluate first.Point with
        | Error reason -> { first with Stop = Stop.Failed; Failure = reason }
        | Ok model ->
            iterate
                {
                    Best = { first with Cost = model.Cost }
                    Plain = model
                    Corrected = model
                    TrustsCorrected = false
                    Secants = []
                    Radius = limits.Radius
                    Stalls = 0
                }
