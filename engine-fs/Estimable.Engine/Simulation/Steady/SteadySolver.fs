namespace Estimable.Engine.Simulation.Steady

open Estimable.Engine.Compilation
open Estimable.Engine.Simulation
open Estimable.Engine.Simulation.Integration

/// Finds the steady state, and its sensitivities, that a user means: Newton's root where that is plausible, else
/// where the model comes to rest, else any root at all.
[<Sealed>]
type internal SteadySolver(space: Workspace, integrator: Integrator, tolerances: Tolerances) =
    let n = space.StateCount
    let definition = space.Model.Definition
    let newton = Newton(space, integrator, tolerances)
    let states = space.States Register.Current

    /// Doubtful is a root outside a state's bounds, one where an amount has turned negative, and a saddle far from
    /// the start. An unstable operating point near the start values is what was asked for.
    let isPlausible (start: float[]) =
        let slack i = integrator.Stepper.Absolute[i]

        let isAllowed i =
            let label = definition.Quantities[definition.States[i]].Label
            states[i] >= (if start[i] >= 0.0 then max label.Min 0.0 else label.Min) - slack i
            && states[i] <= label.Max + slack i

        let isNear i =
            abs (states[i] - start[i]) <= slack i + 0.5 * max (abs states[i]) (abs start[i])
        let all = [| 0 .. n - 1 |]
        Array.forall isAllowed all && (newton.Sign > 0 || Array.forall isNear all)

    /// `reset` puts the start values, with their derivatives, in the workspace.
    member _.Solve(time: float, reset: unit -> unit) : Failure option =
        let restart () =
            reset ()
            integrator.Begin(time, false)

        restart ()
        let start = states.Span(n).ToArray()

        if newton.FindRoot false && isPlausible start then
            newton.SettleDirections()
            None
        else
            restart ()

            match Settling.run space integrator tolerances false with
            | None -> None
            | Some account ->
                restart ()

                if newton.FindRoot true then
                    newton.SettleDirections()
                    None
                else
                    Some(Failures.noSteadyState time true account)

    /// Whether the present states, taken as steady, are unstable.
    member _.IsUnstable() : bool =
        Stability.isUnstable (newton.Jacobian()) (Array.init n (fun i -> abs states[i] + 1e-6 * space.Model.Sizes[i]))
