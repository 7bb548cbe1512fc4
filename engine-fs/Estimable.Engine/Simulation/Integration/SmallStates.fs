namespace Estimable.Engine.Simulation.Integration

open System
open Estimable.Engine.Compilation
open Estimable.Engine.Simulation

/// A state that starts at zero has no known size, and may stay below its absolute tolerance throughout. Where an
/// output hangs on such a state, the work is done again with a tolerance that suits the size that it reached.
[<Sealed>]
type internal SmallStates(space: Workspace, integrator: Integrator, tolerances: Tolerances) =
    let trial = integrator.Stepper.Trial
    let usual = Array.copy trial.Absolute
    let outputs = space.Model.Outputs

    /// An absolute tolerance is too loose where it allows this many times the relative one (assumed).
    [<Literal>]
    let Slack = 100.0

    let peak (state: int) = Math.Max(trial.Peaks[state], abs (space.States Register.Current).[state])
    let isSmall (state: int) (size: float) = size > 0.0 && usual[state] > Slack * tolerances.Relative * size

    let smallBy (sizeOf: int -> float) =
        [|
            for state in 0 .. space.StateCount - 1 do
                if isSmall state (sizeOf state) then
                    state, sizeOf state
        |]

    /// `sampled` holds the outputs at every sample. The states are those at the last.
    let mattering (sampled: float[]) =
        let states = space.States Register.Current
        let evaluate () = space.Evaluate(outputs, Register.Current).Span(outputs.Count).ToArray()
        let last = evaluate ()
        let largest = Array.zeroCreate<float> outputs.Count

        for at in 0 .. sampled.Length - 1 do
            largest[at % outputs.Count] <- Double.MaxNumber(largest[at % outputs.Count], abs sampled[at])

        let matters (state: int) =
            let value = states[state]
            states[state] <- value + usual[state]
            let moved = evaluate ()
            states[state] <- value
            let isMoved y =
                largest[y] > 0.0 && abs (moved[y] - last[y]) > Slack * tolerances.Relative * largest[y]
            Array.init outputs.Count isMoved |> Array.contains true

        smallBy peak |> Array.filter (fst >> matters)

    let anySmall () =
        let mutable state = 0

        while state < space.StateCount && not (isSmall state (peak state)) do
            state <- state + 1

        state < space.StateCount

    /// `outputsOf` gives the outputs of a result that succeeded.
    member _.Refine(attempt: unit -> 'Result, outputsOf: 'Result -> float[] option) : 'Result =
        Array.Clear trial.Peaks
        Array.Clear integrator.AfterFirstTry
        let first = attempt ()

        let small =
            match outputsOf first with
            | Some sampled -> if anySmall () then mattering sampled else Array.empty
            // Without error control such a state may have run away, and then only its beginning tells its size.
            | None -> smallBy (fun state -> abs integrator.AfterFirstTry[state])

        if small.Length = 0 then
            first
        else
            for state, size in small do
                trial.Absolute[state] <- tolerances.Relative * size / Slack

            // A state that is only rounding noise can never meet that tolerance, so the second try is bounded.
            integrator.MostSteps <- min tolerances.MaxSteps (2000 + 20 * integrator.Effort.Steps)
            let second = attempt ()
            integrator.MostSteps <- tolerances.MaxSteps
            usual.CopyTo(trial.Absolute, 0)
            if (outputsOf second).IsSome then second else first
