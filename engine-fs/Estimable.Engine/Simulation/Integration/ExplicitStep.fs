namespace Estimable.Engine.Simulation.Integration

open Estimable.Engine.Compilation

/// The stages of an explicit step. See `Tsitouras` for the method.
[<Sealed>]
type internal ExplicitStep(space: Workspace, trial: Trial) =
    let model = space.Model
    let shared = space.Shared
    let n = space.StateCount
    let alpha = Tsitouras.alpha

    member _.States(length: float) : unit =
        let block, sums, last = space.StateBlock, model.StateSums, Tsitouras.Stages - 1
        shared[model.Layout.Step] <- length
        trial.Rates(0).CopyTo(space.States(Trial.Stage 0), n)

        for index in 1 .. last - 1 do
            sums.Explicit[index - 1].Run(shared, block, block, block, block)
            trial.Evaluate(index, alpha[index], Register.Point, space.States(Trial.Stage index))

        sums.Explicit[last - 1].Run(shared, block, block, block, block)
        trial.Evaluate(Trial.Last, 1.0, Register.Next, trial.Rates Trial.Last)
        trial.Rates(Trial.Last).CopyTo(space.States(Trial.Stage last), n)
        sums.ExplicitError.Run(shared, block, block, block, block)

    member _.Directions(block: int) : unit =
        let cells, sums, last = space.Block block, model.DirectionSums, Tsitouras.Stages - 1
        let point = space.Derivatives(block, Register.Point)
        trial.Differentiate(
            0,
            cells,
            space.Derivatives(block, Register.Current),
            space.Derivatives(block, Trial.Stage 0)
        )

        for index in 1 .. last - 1 do
            sums.Explicit[index - 1].Run(shared, cells, cells, cells, cells)
            trial.Differentiate(index, cells, point, space.Derivatives(block, Trial.Stage index))

        sums.Explicit[last - 1].Run(shared, cells, cells, cells, cells)
        trial.Differentiate(
            Trial.Last,
            cells,
            space.Derivatives(block, Register.Next),
            space.Derivatives(block, Trial.Stage last)
        )
        sums.ExplicitError.Run(shared, cells, cells, cells, cells)
