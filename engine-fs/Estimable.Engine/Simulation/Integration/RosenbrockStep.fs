namespace Estimable.Engine.Simulation.Integration

open Estimable.Engine.Compilation

/// The stages of a Rodas5P step. See `Rodas` for the method.
[<Sealed>]
type internal RosenbrockStep(space: Workspace, trial: Trial) =
    let model = space.Model

    // Precompiled code pays for a call at each read of a static value, so the hot path keeps its own.
    let width, alpha, d = Lanes.width, Rodas.alpha, Rodas.d
    let layout = model.Layout
    let shared = space.Shared
    let matrix = StageMatrix(space, trial.Allowed)

    member _.StateStage(index: int) : unit =
        let block, increment = space.StateBlock, space.States(Trial.Stage index)
        model.StateSums.Implicit[index].Run(shared, block, block, block, block)
        shared[layout.TimeWeight] <- d[index] * trial.Clock

        if index > 0 then
            trial.Evaluate(index, alpha[index], Register.Point, trial.Rates index)

        model.StateSolve.Run(shared, block, trial.Rates index, increment, block)

        if matrix.IsDense then
            matrix.Complete(increment, 1)

    member _.DirectionStage(block: int, index: int) : unit =
        let cells, rates = space.Block block, space.Derivatives(block, Register.Rates)
        let increment = space.Derivatives(block, Trial.Stage index)
        model.DirectionSums.Implicit[index].Run(shared, cells, cells, cells, cells)
        shared[layout.TimeWeight] <- d[index] * trial.Clock
        trial.Differentiate(index, cells, space.Derivatives(block, Register.Point), rates)
        model.DirectionSolve.Run(shared, cells, rates, increment, space.States(Trial.Stage index))

        if matrix.IsDense then
            matrix.Complete(increment, width)

    /// The Jacobian must be fresh. False where the step is too long for a growing mode.
    member this.States(length: float) : bool =
        let isSound = matrix.Factor(1.0 / (Rodas.Gamma * length))

        if isSound then
            shared[layout.InverseStep] <- 1.0 / length

            for index in 0 .. Rodas.Stages - 1 do
                this.StateStage index

            let block = space.StateBlock
            model.StateSums.ImplicitNext.Run(shared, block, block, block, block)
            trial.Evaluate(Trial.Last, 1.0, Register.Next, trial.Rates Trial.Last)

        isSound

    member this.Directions(block: int) : unit =
        let cells, current = space.Block block, space.Derivatives(block, Register.Current)
        let tangents = cells.Skip(model.JacobianTangents * width)
        model.JacobianProgram.Tangent.Run(shared, cells, current, tangents, space.JacobianSlopes)

        for index in 0 .. Rodas.Stages - 1 do
            this.DirectionStage(block, index)

        model.DirectionSums.ImplicitNext.Run(shared, cells, cells, cells, cells)
