namespace Estimable.Engine.Tuning

open MathNet.Numerics.LinearAlgebra
open Estimable.Engine.Filtering

/// How the innovations are scaled before their products are fitted.
[<RequireQualifiedAccess; NoEquality; NoComparison>]
type internal Weighting =
    /// Each gauge by this number.
    | Spreads of float[]
    /// By the Cholesky factor of the covariance that they would have under this diag(Q, R). For a well-tuned filter
    /// their products are then uncorrelated and of one variance, which is the best weight W of Lima et al. (2013, 16).
    | Expected of Matrix<float>

/// Scales the steps of one record, which it must see in order.
[<Sealed>]
type internal Weights(states: int, weighting: Weighting) =
    /// The root of the corrected error's covariance.
    let errorRoot = Dense(0, states)

    let covariance, noiseRoot, product, stack, root = Dense(0, 0), Dense(0, 0), Dense(0, 0), Dense(0, 0), Dense(0, 0)

    /// Splits a root of the covariance of (e, Y) into a triangular root for each.
    let expectedRoot (setting: Matrix<float>) (step: ErrorStep) =
        step.NoiseCovariance(setting, covariance)
        DenseOps.root covariance noiseRoot
        DenseOps.multiply errorRoot step.MapTransposed stack
        DenseOps.multiply noiseRoot step.Noise product
        DenseOps.append product stack
        errorRoot.Reset(stack.Rows, states)
        root.Reset(stack.Rows, step.Count)

        for row in 0 .. stack.Rows - 1 do
            stack.Row(row).Slice(0, states).CopyTo(errorRoot.Row row)
            stack.Row(row).Slice(states).CopyTo(root.Row row)

        DenseOps.triangularise errorRoot
        DenseOps.triangularise root

        // Householder's signs may alternate from sample to sample, which would hide that the steps are the same.
        for row in 0 .. root.Rows - 1 do
            if root[row, row] < 0.0 then
                DenseOps.addRow -2.0 root row root row

    member _.Apply(step: ErrorStep, gauges: int[]) : unit =
        match weighting with
        | Weighting.Expected setting -> expectedRoot setting step
        | Weighting.Spreads spreads ->
            root.Reset(step.Count, step.Count)

            for reading in 0 .. step.Count - 1 do
                root[reading, reading] <- spreads[gauges[reading]]

        step.Divide root
