namespace Estimable.Engine.Simulation.Integration

open System
open System.Runtime.CompilerServices
open Estimable.Engine.Compilation
open Estimable.Engine.Simulation

/// One Rodas5P step. The states go first, so a step that they reject costs no work on the sensitivities. The
/// directions then follow block by block, as the exact derivative of that step (Bock's internal differentiation, 1981).
/// Errors are root mean squares in units of the tolerance: 1 or less passes, and NaN means that a value was not finite.
[<Sealed>]
type internal Stepper(space: Workspace, tolerances: Tolerances) =
    let model = space.Model
    let layout = model.Layout
    let n = space.StateCount
    let shared = space.Shared
    let absolute = model.Sizes |> Array.map (fun size -> size * tolerances.Absolute)
    let allowed = Array.copy absolute
    let matrix = StageMatrix(space, allowed)
    let stage (index: int) : Register = enum (int Register.Stages + index)

    /// The first stage's evaluation is the one that checked the end of the step before.
    let evaluations = Array.init (Rodas.Stages + 2) space.Evaluation

    let mutable hasJacobian = false
    let mutable takesLimits = false
    let mutable start = 0.0
    let mutable clockSpan = 0.0
    let mutable stages = 0
    let mutable interpolationError = 0.0

    /// A scaled sensitivity counts as small below this share of its state (assumed).
    [<Literal>]
    let SensitivityFloor = 0.1

    do shared[layout.Relative] <- tolerances.Relative

    let evaluate (index: int) (at: Register) =
        let rates = evaluations[index]

        if takesLimits then
            space.EvaluateInto(model.Rates, at, rates, rates.Skip n)
        else
            model.Rates.Values.Plain.Run(shared, space.StateBlock, space.States at, rates, rates.Skip n)

    let firstNotFinite (cells: Cells) =
        let mutable i = 0

        while i < n && Double.IsFinite cells[i] do
            i <- i + 1

        if i < n then i else -1

    [<MethodImpl(MethodImplOptions.AggressiveOptimization)>]
    member private _.StateError(index: int) : float =
        let error = space.States(stage index)
        let mutable sum = 0.0

        for i in 0 .. n - 1 do
            let ratio = error[i] / allowed[i]
            sum <- sum + ratio * ratio

        sqrt (sum / float (max n 1))

    [<MethodImpl(MethodImplOptions.AggressiveOptimization)>]
    member private _.DirectionError(block: int, index: int) : float =
        let cells = space.Block block
        model.DirectionError.Run(shared, cells, space.Derivatives(block, stage index), cells, cells)
        let sums = cells.Skip(layout.Error * Lanes.width)
        let mutable largest = 0.0

        for lane in 0 .. Lanes.width - 1 do
            largest <- Math.Max(largest, sums[lane])

        sqrt (largest / float (max n 1))

    [<MethodImpl(MethodImplOptions.AggressiveOptimization)>]
    member private _.StateStage(index: int) : unit =
        let block, increment = space.StateBlock, space.States(stage index)
        model.StateStages.Prepare[index].Run(shared, block, block, block, block)
        shared[layout.TimeWeight] <- Rodas.d[index] * clockSpan

        if index > 0 then
            shared[layout.Time] <- start + Rodas.alpha[index] * clockSpan
            evaluate index Register.Point

        model.StateStages.Solve.Run(shared, block, evaluations[index], increment, block)

        if matrix.IsDense then
            matrix.Complete(increment, 1)

    [<MethodImpl(MethodImplOptions.AggressiveOptimization)>]
    member private _.DirectionStage(block: int, index: int) : unit =
        let cells, rates = space.Block block, space.Derivatives(block, Register.Rates)
        let increment = space.Derivatives(block, stage index)
        model.DirectionStages.Prepare[index].Run(shared, cells, cells, cells, cells)
        shared[layout.TimeWeight] <- Rodas.d[index] * clockSpan
        model.Rates.Tangent.Run(
            shared,
            cells,
            space.Derivatives(block, Register.Point),
            rates,
            evaluations[index].Skip n
        )
        model.DirectionStages.Solve.Run(shared, cells, rates, increment, space.States(stage index))

        if matrix.IsDense then
            matrix.Complete(increment, Lanes.width)

    [<MethodImpl(MethodImplOptions.AggressiveOptimization)>]
    member private this.TryBlock(block: int) : float =
        let cells = space.Block block
        let tangents = cells.Skip(model.JacobianTangents * Lanes.width)
        model.JacobianProgram.Tangent.Run(
            shared,
            cells,
            space.Derivatives(block, Register.Current),
            tangents,
            space.JacobianSlopes
        )

        for index in 0 .. stages - 1 do
            this.DirectionStage(block, index)

            if index = Rodas.Stages - 1 then
                model.DirectionStages.Finish.Run(shared, cells, cells, cells, cells)

        this.DirectionError(block, Rodas.Stages - 1)

    /// Each state's tolerance near zero.
    member _.Absolute: float[] = absolute

    /// The rates at the start of the step.
    member _.Rates: Cells = evaluations[0]

    /// The interpolant's error in the last attempt, if it was asked for.
    member _.InterpolationError: float = interpolationError

    /// Whether slopes are checked for singular points. That costs time, so it waits until the directions meet one.
    member _.TakesLimits
        with get (): bool = takesLimits
        and set (value: bool) = takesLimits <- value

    /// To be called when anything but an accepted step has changed the states, the time or the rates.
    member _.Restart(time: float) : unit =
        space.Time <- time
        evaluate 0 Register.Current
        hasJacobian <- false

    /// The states' part of a step of `length`, over which the model's clock moves by `clock`.
    [<MethodImpl(MethodImplOptions.AggressiveOptimization)>]
    member this.TryStates(time: float, length: float, clock: float, interpolates: bool) : float =
        start <- time
        clockSpan <- clock
        stages <- if interpolates then Rodas.Stages + 1 else Rodas.Stages
        interpolationError <- 0.0
        shared[layout.InverseStep] <- 1.0 / length

        if not hasJacobian then
            space.Time <- time
            space.EvaluateJacobian takesLimits
            hasJacobian <- true

        if not (matrix.Factor(1.0 / (Rodas.Gamma * length))) then
            infinity
        else
            for index in 0 .. Rodas.Stages - 1 do
                this.StateStage index

            let block, current, next = space.StateBlock, space.States Register.Current, space.States Register.Next
            model.StateStages.Finish.Run(shared, block, block, block, block)

            for i in 0 .. n - 1 do
                let size = tolerances.Relative * Double.MaxNative(abs current[i], abs next[i])
                allowed[i] <- absolute[i] + size
                shared[layout.Floors + i] <- absolute[i] + SensitivityFloor * size

            let error = this.StateError(Rodas.Stages - 1)

            if error <= 1.0 then
                evaluate (Rodas.Stages + 1) Register.Next

                if interpolates then
                    this.StateStage Rodas.Stages
                    interpolationError <- this.StateError Rodas.Stages

            if error <= 1.0 && firstNotFinite evaluations[Rodas.Stages + 1] >= 0 then nan else error

    /// The directions' part of the step that the states have just passed.
    [<MethodImpl(MethodImplOptions.AggressiveOptimization)>]
    member this.TryDirections() : float =
        let mutable largest = 0.0
        let mutable block = 0

        while block < space.Blocks && largest <= 1.0 do
            let error = this.TryBlock block

            if stages > Rodas.Stages then
                interpolationError <- Math.Max(interpolationError, this.DirectionError(block, Rodas.Stages))

            largest <- Math.Max(largest, error)
            block <- block + 1

        largest

    /// Puts the states at the fraction `theta` of the step in `Point`, and sets the time to match.
    member _.InterpolateStates(theta: float) : unit =
        for j in 0 .. Rodas.Stages - 1 do
            shared[layout.Weights + j] <- Rodas.weight j theta

        let block = space.StateBlock
        model.StateStages.Interpolate.Run(shared, block, block, block, block)
        space.Time <- start + theta * clockSpan

    /// The same for the states and the directions.
    member this.Interpolate(theta: float) : unit =
        this.InterpolateStates theta

        for block in 0 .. space.Blocks - 1 do
            let cells = space.Block block
            model.DirectionStages.Interpolate.Run(shared, cells, cells, cells, cells)

    member _.Accept() : unit =
        space.Copy(Register.Next, Register.Current)
        let first = evaluations[0]
        evaluations[0] <- evaluations[Rodas.Stages + 1]
        evaluations[Rodas.Stages + 1] <- first
        hasJacobian <- false

    /// The first state whose rate is not finite at the start of the step, or -1.
    member _.UndefinedAtStart: int = firstNotFinite evaluations[0]

    /// The first state whose rate was not finite anywhere in the last attempt, or -1.
    member _.Undefined: int =
        evaluations
        |> Array.map firstNotFinite
        |> Array.tryFind (fun state -> state >= 0)
        |> Option.defaultValue -1

    /// The state with the largest error in the last attempt.
    member _.Worst: int =
        let error = space.States(stage (Rodas.Stages - 1))
        [| 0 .. n - 1 |]
        |> Array.maxBy (fun i -> if Double.IsNaN error[i] then infinity else abs error[i] / allowed[i])
