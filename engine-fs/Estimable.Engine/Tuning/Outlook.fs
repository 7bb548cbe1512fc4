namespace Estimable.Engine.Tuning

open Estimable.Engine.Filtering
open Estimable.Engine.Tuning.Kernels

/// The triangular factor of the rows [O(j) T(k + j)] over the lags j after a sample k, where O(j) is the response of
/// the innovations to the error at k, and T is what they are fitted to.
///
/// The cost of a sample does not depend on the number of lags. A window is the tail of a block of steps, whose
/// factors are all found in one backward sweep, and the steps since that block, whose factor grows by one a sample.
[<Sealed>]
type internal Outlook(states: int, lags: int, stepAt: int -> ErrorStep, targetsAt: int -> Dense) =
    /// For each step of the block, the factor of the rows from there to the block's end, and the error's flow to there.
    let tailRoots, tailFlows = Array.init lags (fun _ -> Dense(0, 0)), Array.init lags (fun _ -> Dense(0, 0))

    let headRoot, headFlow, window = Dense(0, 0), Dense(0, 0), Dense(0, 0)
    let flow, rows, product, newRows = Dense(0, 0), Dense(0, 0), Dense(0, 0), Dense(0, 0)
    let wideScratch, narrowScratch = Dense(0, 0), Dense(0, 0)
    let mutable blockEnd = -1
    let mutable headEnd = -1

    /// Splits a step's Map into the error's flow, which lets the targets' columns pass, and the rows [O T].
    let load (sample: int) =
        let step, targets = stepAt sample, targetsAt sample
        flow.SetIdentity(states + targets.Columns)
        rows.Reset(step.Count, flow.Columns)

        for state in 0 .. states - 1 do
            step.Map.Row(state).CopyTo(flow.Row state)

        for reading in 0 .. step.Count - 1 do
            step.Map.Row(states + reading).CopyTo(rows.Row reading)
            targets.Row(reading).CopyTo(rows.Row(reading).Slice states)

    let startBlock (origin: int) =
        let size = states + (targetsAt (origin + 1)).Columns
        blockEnd <- origin + lags - 1
        headEnd <- blockEnd
        Triangle.clear size headRoot
        headFlow.SetIdentity size
        Triangle.clear size tailRoots[0]
        tailFlows[0].SetIdentity size

        for length in 1 .. lags - 1 do
            load (blockEnd - length + 1)
            multiply tailRoots[length - 1] flow Skipping.Nothing product
            DenseOps.append product rows
            Triangle.clear size tailRoots[length]
            Triangle.absorbRows rows wideScratch tailRoots[length]
            multiply tailFlows[length - 1] flow Skipping.Nothing tailFlows[length]

    let extendHead () =
        headEnd <- headEnd + 1
        load headEnd
        multiply rows headFlow Skipping.Nothing newRows
        Triangle.absorbRows newRows narrowScratch headRoot
        multiply flow headFlow Skipping.Nothing product
        headFlow.CopyFrom product

    /// Forgets the block, because its targets have changed.
    member _.Restart() : unit = blockEnd <- -1

    /// The factor for a sample, which must not lie before the last one asked for. It holds until the next call.
    member _.After(origin: int) : Dense =
        if origin >= blockEnd then
            startBlock origin

        while headEnd < origin + lags - 1 do
            extendHead ()

        multiply headRoot tailFlows[blockEnd - origin] Skipping.Nothing product
        window.CopyFrom tailRoots[blockEnd - origin]
        Triangle.absorbRows product wideScratch window
        window
