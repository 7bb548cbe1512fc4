namespace Estimable.Engine.Simulation.Integration

open System
open Estimable.Engine.Compilation
open Estimable.Engine.Simulation

/// Steps from one stop to the next, through any switches, and takes the samples on the way. Time is counted from
/// the last restart, so a fast transient late in a long record can still be resolved.
[<Sealed>]
type internal Integrator(space: Workspace, recorder: Recorder, tolerances: Tolerances) =
    let stepper = Stepper(space, tolerances)
    let switches = Switches(space, stepper, tolerances)
    let barrier = ZeroBarrier(space, stepper.Trial)
    let emptying = Emptying(space, stepper, switches)
    let n = space.StateCount

    let afterFirstTry = Array.zeroCreate<float> n
    let beforeCreep = Array.zeroCreate<float> n
    let mutable origin = 0.0
    let mutable elapsed = 0.0
    /// 1, or 0 while the model's time stands still in a search for a steady state.
    let mutable clockRate = 1.0
    let mutable proposed = infinity
    /// The step that suited the last restart, which is the best guess for the next.
    let mutable opening = infinity
    let mutable isOpening = true
    /// The switch that the next step is cut to end on, or -1.
    let mutable target = -1
    let mutable targetLength = 0.0
    let mutable rejectedInRow = 0
    let mutable lastError = 0.0
    let mutable idleCrossings = 0
    let mutable sinceSample = 0
    let mutable creeps = 0
    let mutable steps = 0
    let mutable rejected = 0
    let mutable failure: Failure option = None

    let now () = origin + clockRate * elapsed

    let requireDefined () =
        if stepper.UndefinedAtStart >= 0 then
            failure <- Some(Failures.notFinite space (now ()) stepper.UndefinedAtStart)

    let retry (length: float) (error: float) =
        rejected <- rejected + 1
        rejectedInRow <- rejectedInRow + 1
        proposed <- length
        target <- -1
        let instant = 1e-12 * elapsed

        if length > 4e-16 * elapsed && rejectedInRow <= 100 then
            if Double.IsNaN error && emptying.Run(now (), 0.0) then
                requireDefined ()
        elif elapsed > 0.0 && emptying.Run(now (), instant) then
            proposed <- instant
            rejectedInRow <- 0
            requireDefined ()
        else
            let state = if Double.IsNaN error then stepper.Undefined else -1

            failure <-
                Some(
                    if state >= 0 then
                        Failures.notFinite space (now ()) state
                    else
                        Failures.collapsed space (now ()) stepper.Worst
                )

    /// An error that has not fallen with the length comes from a fast transient, which the step must resolve.
    let shorten (length: float) (error: float) =
        let shorter = length * StepControl.afterFailure error rejectedInRow
        let isStuck = rejectedInRow > 0 && Double.IsFinite error && error > 0.5 * lastError
        lastError <- error
        if isStuck && steps = 0 then Math.Min(shorter, 0.5 / stepper.FastestRate) else shorter

    let cross (switch: int) (progress: float) =
        idleCrossings <- if progress > 1e-9 * elapsed then 0 else idleCrossings + 1
        elapsed <- elapsed + switches.Cross(switch, now (), clockRate)
        target <- -1
        requireDefined ()

        if idleCrossings > 20 + 4 * space.Model.Switches.Length then
            failure <- Some(Failures.chattering space (now ()) switches.MostAffected)

    /// An Euler step that moves no state by more than its tolerance, and is taken back if it ends where a rate is
    /// undefined. It is too short for the sensitivities to need it.
    let creep (length: float) =
        let states, start = space.States Register.Current, elapsed
        states.Span(n).CopyTo(beforeCreep.AsSpan())
        let mutable isShort = true

        for i in 0 .. n - 1 do
            let move = length * stepper.Rates[i]
            isShort <- isShort && abs move <= stepper.Absolute[i] + tolerances.Relative * abs states[i]
            states[i] <- states[i] + move

        elapsed <- elapsed + length
        stepper.Restart(now ())
        let stands = isShort && stepper.UndefinedAtStart < 0

        if not stands then
            beforeCreep.AsSpan().CopyTo(states.Span n)
            elapsed <- start
            stepper.Restart(now ())

        stands

    /// At the zero of a root, some stage of a step may be undefined however short the step is: where empty vessels
    /// in series begin to fill, or just before the `if` that guards the root. Whether the integration has got past it.
    let leavesRoot (length: float) (span: float) =
        if length > 1e-12 * span || elapsed + length >= span || creeps > 20 + 4 * n then
            false
        else
            creeps <- creeps + 1
            space.Time <- now ()
            let switch = switches.Within(length, clockRate)

            if switch >= 0 then
                cross switch 0.0

            switch >= 0 || creep length

    /// Whether the step may stand, as far as the switches go.
    let passesSwitches (length: float) (span: float) =
        match switches.Scan target with
        | Scan.Crossing(switch, theta) when theta * length <= 4e-16 * elapsed || theta < 1e-13 ->
            cross switch 0.0
            false
        | Scan.Crossing(switch, theta) ->
            target <- switch
            targetLength <- theta * length
            false
        | Scan.Rough when length > 1e-10 * span ->
            retry (0.5 * length) 0.0
            false
        | Scan.Rough
        | Scan.Clear -> true

    member private _.Accept(length: float, error: float, span: float) : unit =
        let reached = if length >= span - elapsed then span else elapsed + length

        // A sample at the stop itself waits for the inputs that change there.
        while recorder.NextTime - origin <= reached && recorder.NextTime - origin < span do
            stepper.Interpolate(Math.Min(1.0, (recorder.NextTime - origin - elapsed) / length))
            recorder.Take Register.Point
            sinceSample <- 0

        stepper.Accept()

        if steps = 0 && rejected = 0 then
            space.States(Register.Current).Span(n).CopyTo(afterFirstTry.AsSpan())

        elapsed <- reached
        creeps <- if length > 1e-6 * span then 0 else creeps
        steps <- steps + 1

        // A step that a stop cut short says little against the longer one that was planned.
        let factor = StepControl.afterSuccess error rejectedInRow
        proposed <-
            if factor >= 2.0 && Double.IsFinite proposed then
                Math.Max(proposed, length * factor)
            else
                length * factor
        rejectedInRow <- 0

        if isOpening then
            opening <- proposed
            isOpening <- false

        if target >= 0 then
            cross target length

    member private _.NextLength(span: float, toSample: float) : float =
        let remaining = span - elapsed

        if target >= 0 then
            targetLength
        elif rejectedInRow > 0 then
            Math.Min(proposed, remaining)
        elif steps = 0 then
            StepControl.towards remaining toSample
        else
            StepControl.towards remaining (stepper.Reconsider(now (), proposed, remaining, clockRate))

    member private this.Step(span: float) : unit =
        let toSample = recorder.NextTime - origin - elapsed
        let length = this.NextLength(span, toSample)
        let method = stepper.Choose(now (), length, rejectedInRow > 0)
        let mutable error =
            stepper.TryStates(method, now (), length, clockRate * length, toSample < length * (1.0 - 1e-9))

        if not (error <= 1.0 && switches.Any) || passesSwitches length span then
            let statesPass = error <= 1.0 && stepper.InterpolationError <= 1.0
            let leaps = statesPass && barrier.IsLeapt length

            if statesPass && not leaps then
                error <- Math.Max(error, stepper.TryDirections())

            if leaps then
                retry (0.5 * length) 0.0
            elif statesPass && Double.IsNaN error && not stepper.Trial.TakesLimits then
                stepper.Trial.TakesLimits <- true
                stepper.Restart(now ())
            elif not statesPass && Double.IsNaN error && leavesRoot length span then
                proposed <- length
                rejectedInRow <- 0
                steps <- steps + 1
                target <- -1
            elif not (error <= 1.0) then
                retry (shorten length error) error
            elif not (stepper.InterpolationError <= 1.0) then
                // A step that ends on the sample needs no interpolant.
                retry
                    (Math.Max(toSample, length * StepControl.afterFailure stepper.InterpolationError rejectedInRow))
                    0.0
            else
                this.Accept(length, Math.Max(error, stepper.InterpolationError), span)

    /// The most attempts from one sample or stop to the next.
    member val MostSteps: int = tolerances.MaxSteps with get, set

    /// The states after the last opening step that passed at its first, longest try.
    member _.AfterFirstTry: float[] = afterFirstTry

    member _.Stepper: Stepper = stepper
    member _.Switches: Switches = switches
    member _.Effort: Effort = { Steps = steps; Rejected = rejected }

    /// Starts afresh from the present states. Nothing is remembered, so equal calls give equal results.
    member _.Begin(time: float, clockRuns: bool) : unit =
        origin <- time
        elapsed <- 0.0
        clockRate <- if clockRuns then 1.0 else 0.0
        proposed <- infinity
        opening <- infinity
        isOpening <- true
        target <- -1
        rejectedInRow <- 0
        lastError <- 0.0
        idleCrossings <- 0
        creeps <- 0
        steps <- 0
        rejected <- 0
        failure <- None
        space.Time <- time
        stepper.Reset()
        barrier.Reset()
        switches.Reset clockRuns
        stepper.Restart time

    /// To be called at a stop, before the inputs change.
    member _.Pause(time: float) : unit =
        origin <- time
        elapsed <- 0.0
        space.Time <- time
        switches.Remember()

    /// To be called after they have.
    member _.Resume() : unit =
        space.Hoist()
        switches.Reconcile()
        stepper.Restart origin
        proposed <- Math.Min(proposed, opening)
        isOpening <- true

    /// Integrates until `span` has passed since the last restart.
    member this.Run(span: float) : Failure option =
        sinceSample <- 0

        if elapsed < span then
            requireDefined ()

        while elapsed < span && failure.IsNone do
            this.Step span
            sinceSample <- sinceSample + 1

            if sinceSample > this.MostSteps && elapsed < span && n > 0 then
                failure <- Some(Failures.budgetSpent space (now ()) stepper.Worst this.MostSteps)

        space.Time <- now ()
        failure

    /// The time since the last restart.
    member _.Elapsed: float = elapsed
