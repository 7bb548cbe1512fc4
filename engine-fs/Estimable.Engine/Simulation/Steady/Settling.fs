/// Integrates a model until it is at rest. Unlike a root finder, this follows conserved totals and end points
/// that depend on the path, as in a batch, and their sensitivities, without having to know of them.
module internal Estimable.Engine.Simulation.Steady.Settling

open Estimable.Engine.Compilation
open Estimable.Engine.Simulation
open Estimable.Engine.Simulation.Integration

/// Rest is no change over a tenfold span of time that also dwarfs the fastest time constant by this much (assumed).
[<Literal>]
let private Separation = 1e4

[<Literal>]
let private LongestHorizon = 1e16

let private snapshot (space: Workspace) =
    let n = space.StateCount

    space.States(Register.Current).Span(n).ToArray(),
    Array.init space.Blocks (fun block -> space.Derivatives(block, Register.Current).Span(n * Lanes.width).ToArray())

/// The first state that has moved, or whose sensitivities have, between two snapshots.
let private mover
    (absolute: float[])
    (relative: float)
    (states: float[], blocks: float[][])
    (later: float[], laterBlocks: float[][])
    =
    let moved i (before: float) (after: float) =
        not (abs (after - before) <= absolute[i] + relative * (abs states[i] + abs before))

    let anyLaneMoved i (before: float[]) (after: float[]) =
        Array.init Lanes.width ((+) (i * Lanes.width))
        |> Array.exists (fun at -> moved i before[at] after[at])

    [| 0 .. states.Length - 1 |]
    |> Array.tryFind (fun i -> moved i states[i] later[i] || Array.exists2 (anyLaneMoved i) blocks laterBlocks)

/// Goes on from where the integrator is. Gives an account of what happened if the model does not come to rest.
let run (space: Workspace) (integrator: Integrator) (tolerances: Tolerances) (clockRuns: bool) : string option =
    let rec settle (horizon: float) before =
        match integrator.Run horizon with
        | Some failure -> Some failure.Message
        | None ->
            let after = snapshot space
            space.EvaluateJacobian false
            let reach = horizon * space.LargestDiagonal()

            // Rounding in the rates adds up along a conserved total, in proportion to the reach.
            let relative = max tolerances.Relative (min 1e-4 (1e-14 * reach))

            match mover integrator.Stepper.Absolute relative before after with
            | Some state when horizon >= LongestHorizon -> Some(Failures.neverRests space horizon state)
            | None when horizon >= 1e12 || (reach >= Separation && not (clockRuns && integrator.Switches.IsAnyDue)) ->
                None
            | _ -> settle (10.0 * horizon) after

    settle (max 1.0 (10.0 * integrator.Elapsed)) (snapshot space)
