namespace Estimable.Engine.Simulation.Integration

open System
open System.Runtime.CompilerServices
open Estimable.Engine.Compilation
open Estimable.Engine.Simulation

/// What both methods keep about the step that is being tried: its times, the rates at its stages, and the tolerances.
/// Errors are root mean squares in units of the tolerance: 1 or less passes, and NaN means that a value was not finite.
[<Sealed>]
type internal Trial(space: Workspace, tolerances: Tolerances) =
    let model = space.Model
    let width = Lanes.width
    let layout = model.Layout
    let n = space.StateCount
    let shared = space.Shared
    let absolute = model.Sizes |> Array.map (fun size -> size * tolerances.Absolute)
    let allowed = Array.copy absolute
    let peaks = Array.zeroCreate<float> n
    let perState = 1.0 / float (max n 1)
    let evaluations = Array.init (Rodas.Stages + 2) space.Evaluation

    /// A scaled sensitivity counts as small below this share of its state (assumed).
    [<Literal>]
    let SensitivityFloor = 0.1

    do shared[layout.Relative] <- tolerances.Relative

    /// The evaluation at the end of the step. It becomes the first of the next.
    static member Last: int = Rodas.Stages + 1

    static member Stage(index: int) : Register = enum (int Register.Stages + index)

    /// Each state's tolerance near zero.
    member _.Absolute: float[] = absolute

    /// Each state's tolerance over the last step tried.
    member _.Allowed: float[] = allowed

    /// Each state's largest size at the end of an accepted step.
    member _.Peaks: float[] = peaks

    member val Start: float = 0.0 with get, set

    /// How far the model's time moves over the step.
    member val Clock: float = 0.0 with get, set

    /// Whether slopes are checked for singular points. That costs time, so it waits until the directions meet one.
    member val TakesLimits: bool = false with get, set

    member _.Rates(index: int) : Cells = evaluations[index]

    /// Evaluates the rates and their slopes for a stage, at the fraction `alpha` of the step.
    [<MethodImpl(MethodImplOptions.AggressiveInlining)>]
    member this.Evaluate(index: int, alpha: float, at: Register, rates: Cells) : unit =
        shared[layout.Time] <- this.Start + alpha * this.Clock

        if this.TakesLimits then
            space.EvaluateInto(model.Rates, at, rates, evaluations[index].Skip n)
        else
            model.Rates.Values.Plain.Run(shared, space.StateBlock, space.States at, rates, evaluations[index].Skip n)

    /// One block of the derivatives of a stage's rates.
    [<MethodImpl(MethodImplOptions.AggressiveInlining)>]
    member _.Differentiate(index: int, block: Cells, at: Cells, rates: Cells) : unit =
        model.Rates.Tangent.Run(shared, block, at, rates, evaluations[index].Skip n)

    /// Sets the tolerances from the states at both ends of the step.
    member _.Weigh() : unit =
        let current, next, floors = space.States Register.Current, space.States Register.Next, shared.Skip layout.Floors

        for i in 0 .. n - 1 do
            let size = tolerances.Relative * Double.MaxNative(abs current[i], abs next[i])
            allowed[i] <- absolute[i] + size
            floors[i] <- absolute[i] + SensitivityFloor * size

    /// The size of a stage's increment, taken as an error.
    member _.StateError(index: int) : float =
        let error = space.States(Trial.Stage index)
        let mutable sum = 0.0

        for i in 0 .. n - 1 do
            let ratio = error[i] / allowed[i]
            sum <- sum + ratio * ratio

        sqrt (sum * perState)

    /// The same for the worst direction of a block.
    member _.DirectionError(block: int, index: int) : float =
        let cells = space.Block block
        model.DirectionError.Run(shared, cells, space.Derivatives(block, Trial.Stage index), cells, cells)
        let sums = cells.Skip(layout.Error * width)
        let mutable largest = 0.0
        let mutable total = 0.0

        for lane in 0 .. width - 1 do
            largest <- Double.MaxNative(largest, sums[lane])
            total <- total + sums[lane]

        if Double.IsNaN total then nan else sqrt (largest * perState)

    /// The first of these rates that is not finite, or -1.
    member _.FirstUndefined(rates: Cells) : int =
        let mutable i = 0

        while i < n && Double.IsFinite rates[i] do
            i <- i + 1

        if i < n then i else -1

    member _.Accept() : unit =
        space.Copy(Register.Next, Register.Current)
        let states = space.States Register.Current

        for i in 0 .. n - 1 do
            peaks[i] <- Double.MaxNative(peaks[i], abs states[i])

        let first = evaluations[0]
        evaluations[0] <- evaluations[Trial.Last]
        evaluations[Trial.Last] <- first
