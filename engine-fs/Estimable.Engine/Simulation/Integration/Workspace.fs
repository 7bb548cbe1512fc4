namespace Estimable.Engine.Simulation.Integration

open System
open System.Runtime.CompilerServices
open System.Runtime.InteropServices
open Estimable.Engine.Compilation

/// The memory in which one thread runs a compiled model, aligned so that no vector straddles a cache line.
/// Directions come in blocks of one vector's width. A block holds scaled derivatives: a row per state, a lane per direction.
[<Sealed>]
type internal Workspace(model: CompiledModel, directions: int) =
    let layout = model.Layout
    let n = model.Sizes.Length
    let width = Lanes.width
    let blocks = Lanes.vectorsFor directions
    let padded = Lanes.vectorsFor n * width
    let programs = [| model.Starts; model.Rates; model.Outputs; model.Gaps; model.GapMotion |]
    let mostResults = programs |> Array.map _.Count |> Array.max
    let mostSlopes = programs |> Array.map _.SlopeCount |> Array.max

    let mutable size = 0

    let take (count: int) =
        let start = size
        size <- size + (count + 7) / 8 * 8
        start

    do take model.Scratch |> ignore
    let sharedAt = take layout.SharedSize
    let statesAt = take (layout.Registers * padded)
    let blockSize = layout.BlockSize * width
    let blocksAt = take (blocks * blockSize)
    let resultsAt, tangentsAt, slopesAt = take mostResults, take (mostResults * width), take mostSlopes
    let jacobianSlopesAt = take model.JacobianProgram.SlopeCount
    let evaluationSize = n + model.Rates.SlopeCount
    let evaluationsAt = take ((Rodas.Stages + 2) * evaluationSize)
    let memory = GC.AllocateArray<float>(size + 8, pinned = true)
    let origin = Cells((Marshal.UnsafeAddrOfPinnedArrayElement(memory, 0) + 63n) &&& ~~~63n)
    let shared, states, firstBlock = origin.Skip sharedAt, origin.Skip statesAt, origin.Skip blocksAt
    let results, tangents, slopes = origin.Skip resultsAt, origin.Skip tangentsAt, origin.Skip slopesAt

    let areFinite (cells: Cells) (count: int) =
        let mutable sum = 0.0

        for i in 0 .. count - 1 do
            sum <- sum + cells[i]

        Double.IsFinite sum

    /// A slope that is still infinite counts as zero: see `Limits`.
    let zeroSingular (cells: Cells) (count: int) =
        for i in 0 .. count - 1 do
            if not (Double.IsFinite cells[i]) then
                cells[i] <- 0.0

    member _.Model: CompiledModel = model

    /// The array under all the pointers, which lives as long as the workspace.
    member _.Memory: float[] = memory

    member _.StateCount: int = n
    member _.Blocks: int = blocks

    /// The direction in each lane, counted through the blocks.
    member val Order: int[] = Array.init directions id with get, set

    /// The first blocks, in which the states' derivatives can differ from zero. Only these are integrated.
    member val MovingBlocks: int = blocks with get, set

    member _.Shared: Cells = shared
    member _.StateBlock: Cells = states
    member _.Block(block: int) : Cells = firstBlock.Skip(block * blockSize)
    [<MethodImpl(MethodImplOptions.AggressiveInlining)>]
    member _.States(register: Register) : Cells = states.Skip(int register * padded)

    [<MethodImpl(MethodImplOptions.AggressiveInlining)>]
    member this.Derivatives(block: int, register: Register) : Cells = this.Block(block).Skip(int register * n * width)
    member this.Seeds(block: int) : Cells = this.Block(block).Skip(layout.Seeds * width)

    /// Room for the rates and then their slopes: at each stage, and at the end of a step.
    member _.Evaluation(index: int) : Cells = origin.Skip(evaluationsAt + index * evaluationSize)

    member _.JacobianValues: Cells = shared.Skip model.JacobianValues
    member _.JacobianSlopes: Cells = origin.Skip jacobianSlopesAt

    member _.Time
        with get (): float = shared[layout.Time]
        and set (time: float) = shared[layout.Time] <- time

    /// To be called after any change to the quantities or the switches' flags.
    member this.Hoist() : unit =
        model.Hoisted.Values.Run(shared, states, shared, shared, shared)
        model.Hoisted.Slopes.Plain.Run(shared, states, shared, shared, shared)
        let mutable sum = 0.0

        for place in model.Hoisted.SlopePlaces do
            sum <- sum + shared[place]

        if not (Double.IsFinite sum) then
            model.Hoisted.Slopes.TakingLimits.Value.Run(shared, states, shared, shared, shared)

            for place in model.Hoisted.SlopePlaces do
                zeroSingular (shared.Skip place) 1

        for block in 0 .. blocks - 1 do
            model.Hoisted.Tangent.Run(shared, this.Block block, shared, shared, shared)

    /// A program's values and slopes at the present time, with the slopes' limits at a singular point.
    member this.EvaluateInto(program: Program, at: Register, values: Cells, slopes: Cells) : unit =
        program.Values.Plain.Run(shared, states, this.States at, values, slopes)

        if not (areFinite slopes program.SlopeCount) then
            if areFinite values program.Count then
                program.Values.TakingLimits.Value.Run(shared, states, this.States at, values, slopes)

            zeroSingular slopes program.SlopeCount

    /// The same into the workspace's own room, where they last until the next call.
    member this.Evaluate(program: Program, at: Register) : Cells =
        this.EvaluateInto(program, at, results, slopes)
        results

    /// One block of the derivatives of what was last evaluated. They last until the next call.
    member this.Differentiate(program: Program, block: int, at: Register) : Cells =
        program.Tangent.Run(shared, this.Block block, this.Derivatives(block, at), tangents, slopes)
        tangents

    /// The Jacobian at the start of the step. Its slopes are checked only if `takesLimits`, as that is slow.
    member this.EvaluateJacobian(takesLimits: bool) : unit =
        let program, values, current = model.JacobianProgram, this.JacobianValues, this.States Register.Current
        program.Values.Plain.Run(shared, states, current, values, this.JacobianSlopes)

        if takesLimits || not (areFinite values program.Count) then
            program.Values.TakingLimits.Value.Run(shared, states, current, values, this.JacobianSlopes)
            zeroSingular values program.Count
            zeroSingular this.JacobianSlopes program.SlopeCount

    /// Writes the Jacobian last evaluated, times `factor`, as a dense matrix by rows.
    member this.WriteJacobian(factor: float, entries: float[]) : unit =
        Array.Clear entries

        for i in 0 .. n - 1 do
            for entry in model.Jacobian.Rows[i] do
                if entry.Column < n then
                    entries[i * n + entry.Column] <- factor * entry.Sign * this.JacobianValues[entry.Result]

    /// The largest diagonal entry, in size, of the Jacobian last evaluated.
    member this.LargestDiagonal() : float =
        let mutable largest = 0.0

        for i in 0 .. n - 1 do
            for entry in model.Jacobian.Rows[i] do
                if entry.Column = i then
                    largest <- Math.Max(largest, abs this.JacobianValues[entry.Result])

        largest

    /// Copies the states and their derivatives.
    member this.Copy(source: Register, target: Register) : unit =
        this.States(source).CopyTo(this.States target, n)

        for block in 0 .. this.MovingBlocks - 1 do
            this.Derivatives(block, source).Span(n * width).CopyTo(this.Derivatives(block, target).Span(n * width))
