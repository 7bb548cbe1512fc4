namespace Estimable.Engine.Simulation.Integration

open Estimable.Engine.Compilation

/// A state that drains under a root, or reacts with an order below 1, reaches zero in a finite time, and no step can
/// end there. This puts it at zero once it has all but arrived.
[<Sealed>]
type internal Emptying(space: Workspace, stepper: Stepper, switches: Switches) =
    let n = space.StateCount
    let ratesBefore = Array.zeroCreate<float> n

    // Whatever more a parameter would have left in the state goes where the rest went, as at a switch (Galán, Feehery
    // and Barton 1999). Below an order of 1/2 that is still much when time can be resolved no further.
    let handOnSensitivities (emptied: int) =
        let lost state = ratesBefore[state] - stepper.Rates[state]

        for block in 0 .. space.Blocks - 1 do
            let derivatives = space.Derivatives(block, Register.Current)

            for lane in 0 .. Lanes.width - 1 do
                let delay =
                    if lost emptied = 0.0 then
                        0.0
                    else
                        -derivatives[emptied * Lanes.width + lane] / lost emptied

                for state in 0 .. n - 1 do
                    let at = state * Lanes.width + lane
                    derivatives[at] <- if state = emptied then 0.0 else derivatives[at] + delay * lost state

    let empty (state: int) (time: float) =
        stepper.Rates.Span(n).CopyTo(System.Span ratesBefore)
        space.Time <- time
        switches.Remember()
        space.States(Register.Current).[state] <- 0.0
        switches.Reconcile()
        stepper.Restart time
        handOnSensitivities state

    /// Empties each state that heads for zero and is within its tolerance of it, or would reach it within `soon`.
    /// Whether there was any.
    member _.Run(time: float, soon: float) : bool =
        let states = space.States Register.Current
        let mutable any = false

        for state in 0 .. n - 1 do
            let rate = stepper.Rates[state]

            if states[state] * rate < 0.0 && abs states[state] <= max stepper.Absolute[state] (soon * abs rate) then
                empty state time
                any <- true

        any
