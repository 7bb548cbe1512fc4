namespace Estimable.Engine.Simulation.Integration

open System
open Estimable.Engine.Compilation
open Estimable.Engine.Simulation

[<RequireQualifiedAccess>]
type internal Method =
    | Explicit = 0
    | Rosenbrock = 1

/// Tries one step. The states go first, so a step that they reject costs no work on the sensitivities. The directions
/// then follow block by block, as the exact derivative of that step (Bock's internal differentiation, 1981).
[<Sealed>]
type internal Stepper(space: Workspace, tolerances: Tolerances) =
    let model = space.Model
    let shared = space.Shared
    let trial = Trial(space, tolerances)
    let explicit, rosenbrock, stiffness = ExplicitStep(space, trial), RosenbrockStep(space, trial), Stiffness space
    let interpolants = [| Tsitouras.interpolant; Rodas.interpolant |]

    let mutable method = Method.Explicit
    let mutable stepLength = 0.0
    let mutable hasJacobian = false
    let mutable checksInterpolant = false
    let mutable interpolationError = 0.0
    let mutable fastestRate = 0.0
    let mutable sinceEstimate = 0
    let mutable explicitInRow = 0

    /// The steps for which an estimate of the fastest rate is trusted (assumed).
    [<Literal>]
    let EstimateLife = 8

    /// Both methods leave their error estimate in this stage.
    [<Literal>]
    let ErrorStage = 7

    let requireJacobian (time: float) =
        if not hasJacobian then
            space.Time <- time
            space.EvaluateJacobian trial.TakesLimits
            hasJacobian <- true

    member _.Trial: Trial = trial

    /// Each state's tolerance near zero.
    member _.Absolute: float[] = trial.Absolute

    /// The rates at the start of the step.
    member _.Rates: Cells = trial.Rates 0

    /// The interpolant's error in the last attempt, if it was checked.
    member _.InterpolationError: float = interpolationError

    /// The last estimate of the Jacobian's largest eigenvalue, in size.
    member _.FastestRate: float = fastestRate

    /// Forgets all that earlier steps have shown.
    member _.Reset() : unit =
        trial.TakesLimits <- false
        trial.Absolute.CopyTo(trial.Allowed, 0)
        method <- Method.Explicit
        sinceEstimate <- EstimateLife
        explicitInRow <- 0

    /// To be called when anything but an accepted step has changed the states, the time or the rates.
    member _.Restart(time: float) : unit =
        trial.Start <- time
        trial.Evaluate(0, 0.0, Register.Current, trial.Rates 0)
        hasJacobian <- false

    /// An explicit step costs a third as much, and is stable up to about 3.3 times the fastest time constant.
    /// The gap between the two limits keeps the choice from flickering.
    member _.Choose(time: float, length: float, afterRejection: bool) : Method =
        if sinceEstimate >= (if afterRejection then 1 else EstimateLife) then
            requireJacobian time
            fastestRate <- stiffness.FastestRate()
            sinceEstimate <- 0

        if fastestRate * length < (if method = Method.Explicit then 2.5 else 1.0) then
            Method.Explicit
        else
            Method.Rosenbrock

    /// The error of the states in a step of `length`, over which the model's clock moves by `clock`.
    member _.TryStates(chosen: Method, time: float, length: float, clock: float, interpolates: bool) : float =
        method <- chosen
        stepLength <- length
        trial.Start <- time
        trial.Clock <- clock
        interpolationError <- 0.0

        // A stable explicit step resolves every mode, so its interpolant is as good as its end.
        checksInterpolant <- interpolates && chosen = Method.Rosenbrock

        if chosen = Method.Explicit then explicit.States length else requireJacobian time

        if chosen = Method.Rosenbrock && not (rosenbrock.States length) then
            infinity
        else
            trial.Weigh()
            let error = trial.StateError ErrorStage

            if error <= 1.0 && checksInterpolant then
                rosenbrock.StateStage Rodas.Stages
                interpolationError <- trial.StateError Rodas.Stages

            if error <= 1.0 && trial.FirstUndefined(trial.Rates Trial.Last) >= 0 then nan else error

    /// A fast mode can hold explicit steps back well inside their stability limit. So after a run of them, the states
    /// alone try a Rosenbrock step that is long enough to pay. Gives the length to go on with.
    member this.Reconsider(time: float, length: float, remaining: float, clockRate: float) : float =
        let longer = 3.0 * length

        // Now and then it is tried even where the estimate sees no fast mode, as that may be wrong.
        let isDue = explicitInRow >= (if fastestRate * longer < 1.0 then 32 else 2) * EstimateLife

        if not isDue || longer > remaining then
            length
        else
            explicitInRow <- 0

            if this.TryStates(Method.Rosenbrock, time, longer, clockRate * longer, false) <= 0.5 then
                fastestRate <- Math.Max(fastestRate, 3.0 / length)
                sinceEstimate <- 0
                longer
            else
                method <- Method.Explicit
                length

    /// The error of the directions in the step that the states have just passed.
    member _.TryDirections() : float =
        let mutable largest = 0.0
        let mutable block = 0

        while block < space.MovingBlocks && largest <= 1.0 do
            if method = Method.Explicit then
                explicit.Directions block
            else
                rosenbrock.Directions block
            largest <- Math.Max(largest, trial.DirectionError(block, ErrorStage))

            if checksInterpolant then
                rosenbrock.DirectionStage(block, Rodas.Stages)
                interpolationError <- Math.Max(interpolationError, trial.DirectionError(block, Rodas.Stages))

            block <- block + 1

        largest

    /// Puts the states at the fraction `theta` of the step in `Point`, and sets the time to match.
    member _.InterpolateStates(theta: float) : unit =
        let weights, block = shared.Skip model.Layout.Weights, space.StateBlock

        let interpolant = interpolants[int method]
        let factor = if method = Method.Explicit then stepLength * theta else theta
        weights[Rodas.Stages - 1] <- 0.0

        for j in 0 .. interpolant.Length - 1 do
            let w = interpolant[j]
            weights[j] <- factor * (w[0] + theta * (w[1] + theta * (w[2] + theta * w[3])))

        model.StateSums.Interpolate.Run(shared, block, block, block, block)
        space.Time <- trial.Start + theta * trial.Clock

    /// The same for the states and the directions.
    member this.Interpolate(theta: float) : unit =
        this.InterpolateStates theta

        for block in 0 .. space.MovingBlocks - 1 do
            let cells = space.Block block
            model.DirectionSums.Interpolate.Run(shared, cells, cells, cells, cells)

    member _.Accept() : unit =
        trial.Accept()
        hasJacobian <- false
        sinceEstimate <- sinceEstimate + 1
        explicitInRow <- if method = Method.Explicit then explicitInRow + 1 else 0

    /// The first state whose rate is not finite at the start of the step, or -1.
    member _.UndefinedAtStart: int = trial.FirstUndefined(trial.Rates 0)

    /// The first state whose rate was not finite anywhere in the last attempt, or -1.
    member _.Undefined: int =
        let stages =
            if method = Method.Explicit then
                Array.init Tsitouras.Stages (Trial.Stage >> space.States)
            else
                Array.init Rodas.Stages trial.Rates

        Array.append stages [| trial.Rates Trial.Last |]
        |> Array.map trial.FirstUndefined
        |> Array.tryFind ((<=) 0)
        |> Option.defaultValue -1

    /// The state with the largest error in the last attempt.
    member _.Worst: int =
        let error = space.States(Trial.Stage ErrorStage)
        [| 0 .. space.StateCount - 1 |]
        |> Array.maxBy (fun i -> if Double.IsNaN error[i] then infinity else abs error[i] / trial.Allowed[i])
