namespace Estimable.Engine.Simulation.Integration

open System
open Estimable.Engine.Compilation
open Estimable.Engine.Simulation

/// What the switches did during a step.
[<Struct; RequireQualifiedAccess>]
type internal Scan =
    | Clear
    /// A gap bends too much over the step to be sure that it never crossed zero.
    | Rough
    /// The first crossing, at this fraction of the step.
    | Crossing of switch: int * theta: float

/// Keeps the flags of the comparisons in the rates, finds where they change, and makes the sensitivities jump there.
[<Sealed>]
type internal Switches(space: Workspace, stepper: Stepper, tolerances: Tolerances) =
    /// Unevenly spaced, so that no period fits them all.
    static let probes = [| 0.0; 0.19; 0.382; 0.55; 0.707; 0.86; 1.0 |]

    /// The weights by which the cubic through the even probes predicts each probe (Lagrange).
    static let cubic =
        let nodes = [| 0; 2; 4; 6 |]
        let basis at node =
            nodes
            |> Array.fold (fun w k -> if k = node then w else w * (at - probes[k]) / (probes[node] - probes[k])) 1.0
        probes |> Array.map (fun at -> Array.map (basis at) nodes)

    let model = space.Model
    let count = model.Switches.Length
    let n = space.StateCount
    let known = Array.zeroCreate<float> count
    let overshoots = Array.init (if count > 0 then probes.Length else 0) (fun _ -> Array.zeroCreate<float> count)
    let delays = Array.zeroCreate<float> (space.Blocks * Lanes.width)
    let ratesBefore = Array.zeroCreate<float> n

    let holds (switch: int) = space.Shared[model.Switches[switch].Flag] <> 0.0
    let setFlag (switch: int) (value: bool) = space.Shared[model.Switches[switch].Flag] <- if value then 1.0 else 0.0

    /// How far a gap lies on the side that its flag denies.
    let overshoot (switch: int) (gap: float) = if holds switch then gap else -gap

    let gapsAt (theta: float) =
        stepper.InterpolateStates theta
        space.Evaluate(model.Gaps, Register.Point)

    /// A located crossing is only as exact as the states, so a gap may begin a step slightly on the wrong side.
    let excess (switch: int) (value: float) = value - max overshoots.[0].[switch] 0.0

    /// Bisection alternating with the secant rule, which is exact at once for a set time.
    let locate (switch: int) (probe: int) =
        let mutable low, high = probes[probe - 1], probes[probe]
        let mutable below, above =
            excess switch overshoots.[probe - 1].[switch], excess switch overshoots.[probe].[switch]
        let mutable round = 0

        while high - low > 1e-14 do
            let secant = Math.Clamp(low + (high - low) * below / (below - above), low + 4e-15, high - 4e-15)
            let theta =
                if round % 3 = 2 || not (secant > low && secant < high) then
                    0.5 * (low + high)
                else
                    secant
            let value = excess switch (overshoot switch (gapsAt theta).[switch])
            round <- round + 1

            if value > 0.0 then
                high <- theta
                above <- value
            else
                low <- theta
                below <- value

        low

    let isRough (switch: int) (lastProbe: int) (size: float) =
        let mutable nearest = infinity
        let mutable misfit = 0.0

        for probe in 1..lastProbe do
            let mutable predicted = 0.0

            for k in 0..3 do
                predicted <- predicted + cubic.[probe].[k] * overshoots.[2 * k].[switch]

            nearest <- min nearest (abs overshoots.[probe].[switch])
            misfit <- max misfit (abs (predicted - overshoots.[probe].[switch]))

        misfit > 0.1 * nearest + 10.0 * (tolerances.Relative * size + tolerances.Absolute)

    /// Sets the flag of each gap that is not as it was last known. A flag can move another switch's gap in turn.
    let rec reconcile (rounds: int) =
        let gaps = space.Evaluate(model.Gaps, Register.Current)
        let mutable flipped = false

        for switch in 0 .. count - 1 do
            if gaps[switch] <> known[switch] then
                let should = gaps[switch] < 0.0 || (gaps[switch] = 0.0 && model.Switches[switch].Inclusive)
                flipped <- flipped || should <> holds switch
                known[switch] <- gaps[switch]
                setFlag switch should

        if flipped then
            space.Hoist()

            if rounds > 0 then
                reconcile (rounds - 1)

    /// How long a switch has to go, at its gap's present speed.
    let timeTo (switch: int) (clockRate: float) =
        let left = -overshoot switch (space.Evaluate(model.Gaps, Register.Current)).[switch]
        let motion = space.Evaluate(model.GapMotion, Register.Current)
        let speed = overshoot switch (motion[switch] + clockRate * motion[count + switch])
        if speed > 0.0 then max 0.0 (left / speed) else infinity

    /// A crossing is located a little early, where a root that the `if` guards is not yet defined. The states then go
    /// on at their former rates until it is. Gives the time that this took.
    let enterBranch (time: float) (clockRate: float) (due: float) =
        let states = space.States Register.Current
        let mutable taken = 0.0
        let mutable tries = 0

        while stepper.UndefinedAtStart >= 0 && tries < 8 && due < infinity do
            let length = (if tries = 0 then due else 0.0) + pown 4.0 tries * (1e-13 * abs time + 1e-6 * due)

            for i in 0 .. n - 1 do
                states[i] <- states[i] + length * ratesBefore[i]

            taken <- taken + length
            tries <- tries + 1
            stepper.Restart(time + clockRate * taken)

        taken

    member _.Any: bool = count > 0

    /// The state whose rate the last crossing changed most.
    member _.MostAffected: int = [| 0 .. n - 1 |] |> Array.maxBy (fun i -> abs (ratesBefore[i] - stepper.Rates[i]))

    /// Sets every flag from the present states. With a running clock, a switch in time that falls exactly here is
    /// left to be crossed, so that its jump is not lost.
    member _.Reset(clockRuns: bool) : unit =
        if count > 0 then
            Array.Fill(known, nan)
            reconcile count

            if clockRuns && Array.IndexOf(known, 0.0) >= 0 then
                let motion = space.Evaluate(model.GapMotion, Register.Current)

                for switch in 0 .. count - 1 do
                    if known[switch] = 0.0 && not model.SwitchesOnState[switch] && motion[count + switch] <> 0.0 then
                        setFlag switch (motion[count + switch] > 0.0)

                space.Hoist()

    /// Notes the gaps before a sudden change to the inputs or the states.
    member _.Remember() : unit =
        if count > 0 then
            space.Evaluate(model.Gaps, Register.Current).Span(count).CopyTo(known.AsSpan())

    /// Sets the flags whose gaps that change has moved.
    member _.Reconcile() : unit =
        if count > 0 then
            reconcile count

    /// Whether a switch in time alone is still to come.
    member _.IsAnyDue: bool =
        let motion = space.Evaluate(model.GapMotion, Register.Current)
        [| 0 .. count - 1 |]
        |> Array.exists (fun s -> not model.SwitchesOnState[s] && overshoot s motion[count + s] > 0.0)

    /// A switch that is no more than `length` ahead, or -1.
    member _.Within(length: float, clockRate: float) : int =
        seq { 0 .. count - 1 }
        |> Seq.tryFind (fun switch -> timeTo switch clockRate <= length)
        |> Option.defaultValue -1

    /// Examines the step that the states have just passed. It was cut to end on the switch `target`, unless that is -1.
    member _.Scan(target: int) : Scan =
        for probe in 0 .. probes.Length - 1 do
            let gaps = gapsAt probes[probe]

            for switch in 0 .. count - 1 do
                overshoots.[probe].[switch] <- overshoot switch gaps[switch]

        let lastProbe = probes.Length - (if target >= 0 then 2 else 1)
        let sizes = space.Evaluate(model.GapMotion, Register.Point).Skip(2 * count)
        let mutable rough = false

        for switch in 0 .. count - 1 do
            rough <- rough || isRough switch lastProbe sizes[switch]

        let mutable first = -1
        let mutable earliest = if target >= 0 then 1.0 - 1e-9 else infinity

        for switch in 0 .. count - 1 do
            let last = if switch = target then lastProbe else probes.Length - 1
            let mutable probe = 1

            while probe <= last && not (excess switch overshoots.[probe].[switch] > 0.0) do
                probe <- probe + 1

            let theta = if probe <= last then locate switch probe else infinity

            if theta < earliest then
                first <- switch
                earliest <- theta

        if first >= 0 then Scan.Crossing(first, earliest)
        elif rough then Scan.Rough
        else Scan.Clear

    /// Flips a switch at the present states. Where a direction delays the crossing by τ, its sensitivities gain
    /// (f before − f after) τ (Galán, Feehery and Barton 1999). Gives the time that passed in doing so.
    member this.Cross(switch: int, time: float, clockRate: float) : float =
        space.Time <- time
        let due = timeTo switch clockRate
        let motion = space.Evaluate(model.GapMotion, Register.Current)
        let speed = motion[switch] + clockRate * motion[count + switch]
        this.Remember()

        for block in 0 .. space.Blocks - 1 do
            let gaps = space.Differentiate(model.Gaps, block, Register.Current)

            for lane in 0 .. Lanes.width - 1 do
                delays[block * Lanes.width + lane] <-
                    if speed = 0.0 then 0.0 else -gaps[switch * Lanes.width + lane] / speed

        stepper.Rates.Span(n).CopyTo(ratesBefore.AsSpan())
        setFlag switch (not (holds switch))
        space.Hoist()
        reconcile count
        stepper.Restart time
        let taken = enterBranch time clockRate due

        for block in 0 .. space.Blocks - 1 do
            let derivatives = space.Derivatives(block, Register.Current)

            for i in 0 .. n - 1 do
                for lane in 0 .. Lanes.width - 1 do
                    let at = i * Lanes.width + lane
                    derivatives[at] <-
                        derivatives[at] + (ratesBefore[i] - stepper.Rates[i]) * delays[block * Lanes.width + lane]

        taken
