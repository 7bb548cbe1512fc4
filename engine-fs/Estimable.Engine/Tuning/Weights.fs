namespace Estimable.Engine.Tuning

open MathNet.Numerics.LinearAlgebra
open Estimable.Engine.Filtering
open Estimable.Engine.Tuning.Kernels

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
    /// The covariance of the corrected error.
    let error = Dense(states, states)

    let half, joint, covariance, weighted, root = Dense(0, 0), Dense(0, 0), Dense(0, 0), Dense(0, 0), Dense(0, 0)

    /// Cholesky's method on the innovations' corner of `joint`. Where rounding leaves a reading no variance of its
    /// own, it keeps a trace.
    let factorise (count: int) =
        root.Reset(count, count)

        for column in 0 .. count - 1 do
            for row in 0..column do
                let whole = joint[states + column, states + row]
                let mutable rest = whole

                for earlier in 0 .. row - 1 do
                    rest <- rest - root[earlier, row] * root[earlier, column]

                root[row, column] <- if row < column then rest / root[row, row] else sqrt (max rest (1e-12 * abs whole))

    let expectedRoot (setting: Matrix<float>) (step: ErrorStep) =
        step.NoiseCovariance(setting, covariance)
        DenseOps.multiply covariance step.Noise weighted
        joint.Reset(step.Map.Rows, step.Map.Rows)
        multiply step.Map error Skipping.Nothing half
        multiply half step.MapTransposed Skipping.UpperResult joint
        DenseOps.transposeMultiplyAdd step.Noise weighted joint
        copySymmetric joint error
        factorise step.Count

    member _.Apply(step: ErrorStep, gauges: int[]) : unit =
        match weighting with
        | Weighting.Expected setting -> expectedRoot setting step
        | Weighting.Spreads spreads ->
            root.Reset(step.Count, step.Count)

            for reading in 0 .. step.Count - 1 do
                root[reading, reading] <- spreads[gauges[reading]]

        step.Divide root
