namespace Estimable.Engine.Simulation.Steady

open System
open Estimable.Engine.Compilation
open Estimable.Engine.Simulation
open Estimable.Engine.Simulation.Integration

/// Damped Newton iteration for a steady state, with the natural monotonicity test of Deuflhard (2004), which does
/// not depend on the units of the rates. Steps are measured in units of the integrator's tolerance.
[<Sealed>]
type internal Newton(space: Workspace, integrator: Integrator, tolerances: Tolerances) =
    let n = space.StateCount
    let model = space.Model
    let states = space.States Register.Current
    let matrix = Elimination(n, 1e-12)
    let allowed = Array.zeroCreate<float> n

    /// The rates that follow from the others, each with the weights of the total that is conserved instead.
    let mutable totals: (int * float[])[] = Array.empty

    let fillJacobian (entries: float[]) =
        space.EvaluateJacobian false
        space.WriteJacobian(1.0, entries)

    let factor () =
        for i in 0 .. n - 1 do
            allowed[i] <- integrator.Stepper.Absolute[i] + tolerances.Relative * abs states[i]

        fillJacobian matrix.Entries
        matrix.Factor allowed
        totals <- matrix.Dependencies()

        if totals.Length > 0 then
            fillJacobian matrix.Entries

            for row, weights in totals do
                weights.CopyTo(matrix.Entries, row * n)

            matrix.Factor allowed

    /// J⁻¹ times a residual, leaving every conserved total as it is.
    let solve (residual: Span<float>) (stride: int) =
        for row, _ in totals do
            residual[row * stride] <- 0.0

        matrix.Solve(residual, stride)

    let rates () =
        integrator.Switches.Reset false
        space.Evaluate(model.Rates, Register.Current).Span(n).ToArray()

    let correction () =
        let step = rates ()
        if Array.forall Double.IsFinite step then
            solve (step.AsSpan()) 1
        step

    let norm (sizes: float[]) (step: float[]) =
        let mutable sum = 0.0

        for i in 0 .. n - 1 do
            sum <- sum + (step[i] / sizes[i]) * (step[i] / sizes[i])

        sqrt sum

    let moveTo (from: float[]) (step: float[]) (damping: float) =
        for i in 0 .. n - 1 do
            states[i] <- from[i] - damping * step[i]

    /// Halves a step until the next correction is shorter than it.
    let damp (from: float[]) (step: float[]) =
        let sizes = Array.init n (fun i -> allowed[i] + tolerances.Relative * abs (from[i] - step[i]))

        let rec attempt damping =
            moveTo from step damping
            norm sizes (correction ()) <= (1.0 - 0.25 * damping) * norm sizes step
            || (damping > 1e-4 && attempt (0.5 * damping))

        attempt 1.0

    /// A rate that was left out must vanish with the others, or the model drifts.
    let isBalanced () =
        let residual = rates ()

        let turnover i =
            model.Jacobian.Rows[i]
            |> Array.sumBy (fun entry ->
                if entry.Column < n then
                    abs (space.JacobianValues[entry.Result] * allowed[entry.Column])
                else
                    0.0)

        matrix.Rank = n && totals |> Array.forall (fun (row, _) -> abs residual[row] <= turnover row)

    /// A state that is zero at the root can make the Jacobian singular there, though it is not next to it.
    let isIsolated () =
        let root = states.Span(n).ToArray()
        let isNoise i = root[i] <> 0.0 && abs root[i] <= integrator.Stepper.Absolute[i]
        let noise = [| 0 .. n - 1 |] |> Array.filter isNoise
        noise |> Array.iter (fun i -> states[i] <- 0.0)
        factor ()
        let isolated = totals.Length = 0

        if noise.Length > 0 then
            root.AsSpan().CopyTo(states.Span n)
            factor ()

        isolated

    /// The sign that det(−J) has at the root. A stable state has +1.
    member _.Sign: int = if n % 2 = 0 then matrix.Sign else -matrix.Sign

    /// Moves the states to a root. Unless `withTotals`, gives up on a singular Jacobian.
    member _.FindRoot(withTotals: bool) : bool =
        let rec iterate (remaining: int) =
            integrator.Switches.Reset false
            factor ()
            let from, step = states.Span(n).ToArray(), correction ()
            let size = norm allowed step

            if remaining = 0 || not (Double.IsFinite size) || (totals.Length > 0 && not withTotals) then
                false
            elif size <= 1.0 then
                moveTo from step 1.0
                (isIsolated () || withTotals) && isBalanced ()
            else
                damp from step && iterate (remaining - 1)

        iterate 60

    /// Moves the sensitivities to where their own rates, J S + ∂f/∂p, vanish. A second pass removes rounding.
    member _.SettleDirections() : unit =
        space.Evaluate(model.Rates, Register.Current) |> ignore

        for block in 0 .. space.Blocks - 1 do
            let derivatives = space.Derivatives(block, Register.Current)

            for _ in 1..2 do
                let residual = space.Differentiate(model.Rates, block, Register.Current)

                for lane in 0 .. (if n > 0 then Lanes.width - 1 else -1) do
                    solve (residual.Skip(lane).Span((n - 1) * Lanes.width + 1)) Lanes.width

                for at in 0 .. n * Lanes.width - 1 do
                    derivatives[at] <- derivatives[at] - residual[at]

    /// The Jacobian at the present states, by rows.
    member _.Jacobian() : float[] =
        let entries = Array.zeroCreate (n * n)
        fillJacobian entries
        entries
