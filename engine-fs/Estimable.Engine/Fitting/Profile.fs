namespace Estimable.Engine.Fitting

open System
open System.Threading
open Estimable.Engine.Simulation

[<RequireQualifiedAccess>]
type internal Verdict =
    | Found = 0
    | AtBound = 1
    | Open = 2

/// One side of one unknown's profile.
[<ReferenceEquality>]
type internal ProfileSide =
    {
        Verdict: Verdict
        /// Where the interval ends: infinite if it is open.
        End: float
        /// The best fits along the way, outwards from the optimum.
        Path: Descent[]
    }

/// Profile likelihood (Venzon and Moolgavkar 1988; Raue and others 2009): one unknown is stepped away from the optimum
/// while the others are fitted again. Steps follow τ = √(rise in cost / threshold), which is linear in the unknown for
/// a linear model and reaches 1 at the interval's end.
module internal Profile =
    /// The rise in τ that a step aims for.
    [<Literal>]
    let private Pace = 0.25

    [<Literal>]
    let private MostSteps = 80

    type private Station = { X: float; Tau: float; Fit: Descent }

    let private side (estimator: Estimator) (problem: Problem) (best: Descent) (uncertainty: Uncertainty) held sign =
        let unknowns, unknown = problem.Unknowns, problem.Unknowns[held]
        let region = Unknowns.region unknowns
        let centre = { X = Unknowns.toSearch unknown best.Estimate[held]; Tau = 0.0; Fit = best }
        let bound = if sign > 0.0 then region.Upper[held] else region.Lower[held]
        let usual = region.Scale held centre.X
        let farthest = if unknown.Log then log 1e6 else 1e6 * max usual unknown.Scale

        // A valley may run towards zero over many decades and break off only at zero itself, as that of a product does.
        let toZero (x: float) = if unknown.Log || sign * x >= 0.0 then infinity else abs x
        let isAllButZero (x: float) = toZero x < 1e-6 * min (abs centre.X) unknown.Scale

        // The others start on the line through two stations, or failing that from the nearer one.
        let visit (near: Station) (other: Station) x =
            let share = if other.X = near.X then 0.0 else (x - near.X) / (other.X - near.X)

            let fitFrom share =
                let guess i (u: Unknown) =
                    let a, b = Unknowns.toSearch u near.Fit.Estimate[i], Unknowns.toSearch u other.Fit.Estimate[i]
                    Unknowns.ofSearch u (if i = held then x else a + share * (b - a))

                let fit = estimator.Holding(held, Array.mapi guess unknowns)
                { X = x; Tau = sqrt (max 0.0 (fit.Cost - best.Cost) / uncertainty.Rise); Fit = fit }

            match fitFrom share with
            | first when first.Tau > near.Tau + 2.0 * Pace && share <> 0.0 -> List.minBy _.Tau [ first; fitFrom 0.0 ]
            | first -> first

        let finish verdict (x: float) (path: Station list) =
            let outwards = path |> List.sortBy (fun station -> sign * station.X) |> List.map _.Fit
            let value = if Double.IsFinite x then Unknowns.ofSearch unknown x else x
            { Verdict = verdict; End = value; Path = List.toArray outwards }

        // An undetermined unknown trades off against others until one meets a bound. That limit is not the data's.
        let verdictAt (outside: Station) =
            let isHemmedIn = Array.exists2 Unknowns.isAtBound unknowns outside.Fit.Estimate
            if isHemmedIn && uncertainty.Standings[held] = Standing.Undetermined then
                Verdict.AtBound
            else
                Verdict.Found

        let rec close (inside: Station) (outside: Station) path tries =
            let x = inside.X + (outside.X - inside.X) * (1.0 - inside.Tau) / (outside.Tau - inside.Tau)

            if tries = 0 || min (1.0 - inside.Tau) (outside.Tau - 1.0) < 0.002 then
                finish (verdictAt outside) x path
            else
                match visit inside outside x with
                | next when next.Tau = infinity -> finish (verdictAt outside) x path
                | next when next.Tau < 1.0 -> close next outside (next :: path) (tries - 1)
                | next -> close inside next (next :: path) (tries - 1)

        let rec walk (last: Station) (before: Station) path (step: float) steps =
            if last.X = bound || (bound = 0.0 && isAllButZero last.X) then
                finish Verdict.AtBound bound path
            elif steps = MostSteps || (Double.IsInfinity bound && abs (last.X - centre.X) > farthest) then
                finish Verdict.Open (sign * infinity) path
            else
                // From far off, a leap over zero could miss the limit and land in a valley of the other sign.
                let step = if toZero last.X > 0.1 * unknown.Scale then min step (0.9 * toZero last.X) else step
                let next = visit last before (if step < abs (bound - last.X) then last.X + sign * step else bound)
                let taken, climb = abs (next.X - last.X), next.Tau - last.Tau
                let shortest = 1e-3 * min (abs (last.X - centre.X)) (toZero last.X)

                // A leap may only mean that the other unknowns have lost their valley.
                if climb = infinity || (climb > 2.0 * Pace && taken > shortest && steps < MostSteps / 2) then
                    let shortOfZero = if taken >= toZero last.X then 0.9 * toZero last.X else 0.0
                    walk last before path (max shortOfZero (0.3 * taken)) (steps + 1)
                elif next.Tau >= 1.0 then
                    close last next (next :: path) 8
                else
                    let growth = Math.Clamp(Pace / max climb 1e-9, 0.5, 2.5)
                    let longest = 2.0 * region.Scale held next.X
                    walk next last (next :: path) (min longest (growth * taken)) (steps + 1)

        let linearised =
            Pace * uncertainty.Quantile * uncertainty.Errors[held]
            / (if unknown.Log then best.Estimate[held] else 1.0)
        walk centre centre [] (if linearised < 0.2 * usual then linearised else 0.2 * usual) 0

    /// Each unknown's lower side and then its upper side. It throws when cancelled.
    let all
        (problem: Problem, plan: SearchPlan, threads: int, cancellation: CancellationToken)
        (best: Descent)
        (uncertainty: Uncertainty)
        (finished: Action)
        : ProfileSide[] =
        Work.map
            threads
            (2 * problem.Unknowns.Length)
            (fun () -> Estimator(problem, plan, cancellation))
            (fun estimator job ->
                let found = side estimator problem best uncertainty (job / 2) (if job % 2 = 0 then -1.0 else 1.0)
                cancellation.ThrowIfCancellationRequested()
                finished.Invoke()
                found)

    /// A fit that the profiles came across and that is clearly better than the optimum they began from.
    let better (best: Descent) (sides: ProfileSide[]) : Descent option =
        sides
        |> Array.collect _.Path
        |> Array.filter (fun fit -> not (MultiStart.reaches fit best))
        |> Array.sortBy _.Cost
        |> Array.tryHead
