namespace Estimable.Engine.Simulation.Integration

open System
open Estimable.Engine.Compilation

/// Copies results out of a workspace, without the directions' scales, and keeps track of the samples still due.
[<Sealed>]
type internal Recorder(space: Workspace, scales: float[]) =
    let directions = scales.Length
    let width = Lanes.width
    let inverseScales = scales |> Array.map (fun scale -> 1.0 / scale)
    let mutable times = Array.empty<float>
    let mutable outputs = Array.empty<float>
    let mutable sensitivities = Array.empty<float>
    let mutable taken = 0

    member private _.CopyBlock(block: int, source: Cells, rows: int, target: float[], firstRow: int) : unit =
        let order, inverseScales, directions, width = space.Order, inverseScales, directions, width

        for lane in 0 .. min width (directions - block * width) - 1 do
            let direction = order[block * width + lane]
            let inverse = inverseScales[direction]
            let mutable at = firstRow * directions + direction

            for row in 0 .. rows - 1 do
                target[at] <- source[row * width + lane] * inverse
                at <- at + directions

    /// Writes a program's values and derivatives from `firstRow` on. A value that is not finite has no derivatives.
    member this.Write(program: Program, at: Register, values: float[], derivatives: float[], firstRow: int) : unit =
        let results = space.Evaluate(program, at)

        for block in 0 .. space.Blocks - 1 do
            this.CopyBlock(block, space.Differentiate(program, block, at), program.Count, derivatives, firstRow)

        for row in 0 .. program.Count - 1 do
            values[firstRow + row] <- results[row]

            if not (Double.IsFinite results[row]) then
                derivatives.AsSpan((firstRow + row) * directions, directions).Fill nan

    member this.WriteStates(values: float[], derivatives: float[]) : unit =
        space.States(Register.Current).Span(space.StateCount).CopyTo(values.AsSpan())

        for block in 0 .. space.Blocks - 1 do
            this.CopyBlock(block, space.Derivatives(block, Register.Current), space.StateCount, derivatives, 0)

    /// Starts to sample the outputs at these times, into the arrays of a `Trajectory`.
    member _.Begin(sampleTimes: float[], outputsTo: float[], sensitivitiesTo: float[]) : unit =
        times <- sampleTimes
        outputs <- outputsTo
        sensitivities <- sensitivitiesTo
        taken <- 0

    /// Marks the samples that were never reached, and lets go of the arrays.
    member this.End() : unit =
        let written = taken * space.Model.Outputs.Count

        if written < outputs.Length then
            outputs.AsSpan(written).Fill nan
            sensitivities.AsSpan(written * directions).Fill nan

        this.Begin(Array.empty, Array.empty, Array.empty)

    member _.IsDone: bool = taken = times.Length

    /// Infinity where no finite time is left.
    member _.NextTime: float = if taken < times.Length then times[taken] else infinity

    member this.Take(at: Register) : unit =
        if Double.IsFinite times[taken] then
            space.Time <- times[taken]

        this.Write(space.Model.Outputs, at, outputs, sensitivities, taken * space.Model.Outputs.Count)
        taken <- taken + 1
