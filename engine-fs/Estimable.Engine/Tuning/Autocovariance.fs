namespace Estimable.Engine.Tuning

open MathNet.Numerics.LinearAlgebra
open Estimable.Engine.Filtering

[<NoEquality; NoComparison>]
type internal Autocovariances =
    {
        Unknowns: Unknowns
        /// N of Lima et al. (2013): the lags are 0 to N − 1.
        Lags: int
        /// The samples at the start that are left out, while the filter forgets its first estimate.
        Skip: int
        Weighting: Weighting
        /// The usual size of each state.
        Scales: float[]
        /// How many samples share a triangular factor.
        BatchLength: int
    }

/// Builds the least-squares problem (19) of Lima et al. (2013) from one record, sample by sample. It keeps the last
/// N steps and a small triangular factor for each batch, so its memory does not grow with the record.
///
/// Where the filter's matrices have stopped changing, all samples have the same regressors (their Remark 2). It then
/// only sums the innovations' products, and adds one set of rows for the whole stretch.
[<Sealed>]
type internal Autocovariance(design: Autocovariances) =
    /// Steps that agree to this fraction are one and the same: the integrator does no better.
    [<Literal>]
    let SameStep = 1e-5

    /// P has settled once an update moves it by less than this fraction.
    [<Literal>]
    let Settled = 1e-7

    let states, lags = design.Scales.Length, design.Lags
    let ring = Array.init (lags + 1) (fun _ -> ErrorStep(states, design.Unknowns))
    let weights = Weights(states, design.Weighting)
    let regressors = Regressors(states, design.Unknowns)
    let batches = ResizeArray<Matrix<float>>()
    let order = design.Unknowns.Count + 1
    let factor, first, lagZero, later = Dense(0, 0), Dense(0, 0), Dense(0, 0), Dense(0, 0)

    /// For each lag j, the sum of Y(k + j) Y(k)ᵀ over a time-invariant stretch that ends with the sample `lastSummed`.
    let sums = Array.init lags (fun _ -> Dense(0, 0))

    let mutable taken = 0
    let mutable repeats = 0
    let mutable isInvariant = false
    let mutable summed = 0
    let mutable lastSummed = 0
    let mutable invariantSamples = 0
    let mutable isBatchEmpty = true

    let stepAt (sample: int) = ring[sample % ring.Length]
    let outlook = Outlook(states, lags, stepAt, (fun sample -> (stepAt sample).Innovations))
    let stretchOutlook = Outlook(states, lags, stepAt, (fun sample -> sums[sample - lastSummed]))

    let addSample (origin: int) =
        let innovations, window = (stepAt origin).Innovations, outlook.After origin
        DenseOps.transpose innovations first
        DenseOps.multiply innovations first lagZero
        later.Reset(innovations.Rows, states)

        for a in 0 .. later.Rows - 1 do
            for b in 0 .. states - 1 do
                later[a, b] <- first[0, a] * window[b, states]

        regressors.AddTo(factor, window, lagZero, later, 1.0)

    let sumProducts (origin: int) =
        DenseOps.transpose (stepAt origin).Innovations first

        for lag in 0 .. lags - 1 do
            if summed = 0 then
                sums[lag].Reset(first.Columns, first.Columns)

            for reading in 0 .. first.Columns - 1 do
                DenseOps.addRow (stepAt (origin + lag)).Innovations[reading, 0] first 0 sums[lag] reading

        summed <- summed + 1
        lastSummed <- origin

    /// Adds the stretch's mean products as one sample, with the weight of them all.
    let addStretch () =
        if summed > 0 then
            stretchOutlook.Restart()
            let window, count = stretchOutlook.After lastSummed, sums[0].Rows
            lagZero.Reset(count, count)
            DenseOps.addScaled (1.0 / float summed) sums[0] lagZero
            later.Reset(count, states)

            for a in 0 .. count - 1 do
                for b in 0 .. states - 1 do
                    later[a, b] <- window[b, states + a] / float summed

            regressors.AddTo(factor, window, lagZero, later, sqrt (float summed))
            invariantSamples <- invariantSamples + summed
            summed <- 0

    let closeBatch () =
        addStretch ()

        if not isBatchEmpty then
            batches.Add(CreateMatrix.Dense(order, order, fun row column -> factor[row, column]))
            Triangle.clear order factor
            isBatchEmpty <- true

    /// Deals with the sample whose last lag has just arrived.
    let complete (origin: int) =
        if not isInvariant then
            isInvariant <- regressors.Advance(stepAt origin, Settled) && repeats >= lags + Regressors.Span

        if origin >= design.Skip then
            if (stepAt origin).Count > 0 then
                isBatchEmpty <- false
                if isInvariant then sumProducts origin else addSample origin

            if (origin - design.Skip + 1) % design.BatchLength = 0 then
                closeBatch ()

    do Triangle.clear order factor

    /// The samples that took the time-invariant shortcut.
    member _.InvariantSamples: int = invariantSamples

    member _.Add(sample: inref<LinearSample>) : unit =
        let step = stepAt taken
        step.Load &sample
        weights.Apply(step, sample.Gauges)

        if taken > 0 && step.Resembles(stepAt (taken - 1), design.Scales, SameStep) then
            // The stretch keeps its first matrices, so that a slow drift cannot creep through.
            step.Adopt(stepAt (taken - 1))
            repeats <- repeats + 1
        else
            addStretch ()
            repeats <- 0
            isInvariant <- false

        taken <- taken + 1

        if taken >= lags then
            complete (taken - lags)

    /// The triangular rows [A b] of each batch.
    member _.Finish() : Matrix<float>[] =
        closeBatch ()
        batches.ToArray()
