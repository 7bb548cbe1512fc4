namespace Estimable.Engine.Tuning

open MathNet.Numerics.LinearAlgebra
open Estimable.Engine.Filtering
open Estimable.Engine.Tuning.Kernels

/// A filter's matrices at one sample: z(k) = A z(k − 1) + G w + d, y(k) = C z(k) + v, and its gain L.
[<Struct; NoEquality; NoComparison>]
type internal LinearSample =
    {
        Transition: Dense
        NoiseGain: Dense
        /// The covariance of d, which is known.
        Drift: Dense
        /// A row for every gauge, read or not.
        Observation: Dense
        /// A column for each reading.
        Gain: Dense
        /// The number of readings. The first so many entries of the arrays hold, in the order of the gauges.
        Count: int
        Gauges: int[]
        Innovations: float[]
        /// What multiplies each reading's noise: 1, or the reading's size where the sd is relative.
        Sizes: float[]
    }

/// One sample of the innovations' model, (7) of Lima et al. (2013), written for the corrected error e:
///
///   | e(k) |                                        | (I − L C) A |             | (I − L C) G   −L |
///   | Y(k) |  =  Map e(k − 1) + Noiseᵀ (w, v)   Map = |     C A     |    Noiseᵀ = |     C G        I |
///
/// The object is reused, and allocates nothing once it has its size.
[<Sealed>]
type internal ErrorStep(states: int, unknowns: Unknowns) =
    let map, mapTransposed, noise = Dense(0, states), Dense(0, 0), Dense(0, 0)
    let seen, joint, product, driftRoot = Dense(0, states), Dense(0, states), Dense(0, 0), Dense(0, 0)
    let innovations = Dense(0, 1)

    /// The rows of Noise from `firstRow[i]` up to `firstRow[i + 1]` belong to noise i. The last noise is the known one.
    let firstRow = Array.zeroCreate<int> (unknowns.Noises + 2)

    /// joint = [I − L C; C].
    let fillJoint (sample: inref<LinearSample>) =
        seen.Reset(sample.Count, states)

        for reading in 0 .. sample.Count - 1 do
            sample.Observation.Row(sample.Gauges[reading]).CopyTo(seen.Row reading)

        DenseOps.multiply sample.Gain seen product
        joint.SetIdentity states
        DenseOps.addScaled -1.0 product joint
        DenseOps.append seen joint

    let fillNoise (sample: inref<LinearSample>) =
        DenseOps.transpose joint product
        DenseOps.transposeMultiply sample.NoiseGain product noise
        noise.SetRows(unknowns.Sources + sample.Count)

        for i in 0 .. unknowns.Noises do
            firstRow[i] <- min i unknowns.Sources

        for reading in 0 .. sample.Count - 1 do
            let row, size = unknowns.Sources + reading, sample.Sizes[reading]
            noise[row, states + reading] <- size

            for state in 0 .. states - 1 do
                noise[row, state] <- -size * sample.Gain[state, reading]

            for later in unknowns.Sources + sample.Gauges[reading] + 1 .. unknowns.Noises do
                firstRow[later] <- row + 1

        DenseOps.root sample.Drift driftRoot
        DenseOps.multiply driftRoot product seen
        DenseOps.append seen noise
        firstRow[unknowns.Noises + 1] <- noise.Rows

    member _.Map: Dense = map
    member _.MapTransposed: Dense = mapTransposed
    member _.Noise: Dense = noise
    member _.FirstRow: int[] = firstRow

    /// One column.
    member _.Innovations: Dense = innovations

    member _.Count: int = innovations.Rows

    member _.Load(sample: inref<LinearSample>) : unit =
        fillJoint &sample
        fillNoise &sample
        multiply joint sample.Transition Skipping.Nothing map
        DenseOps.transpose map mapTransposed
        innovations.Reset(sample.Count, 1)

        for reading in 0 .. sample.Count - 1 do
            innovations[reading, 0] <- sample.Innovations[reading]

    /// Replaces the innovations Y by U⁻ᵀ Y, for an upper triangular U.
    member this.Divide(root: Dense) : unit =
        DenseOps.transpose noise product

        let solve (rows: Dense) (offset: int) =
            for reading in 0 .. root.Rows - 1 do
                for earlier in 0 .. reading - 1 do
                    DenseOps.addRow -root[earlier, reading] rows (offset + earlier) rows (offset + reading)

                for column in 0 .. rows.Columns - 1 do
                    rows[offset + reading, column] <- rows[offset + reading, column] / root[reading, reading]

        solve map states
        solve product states
        solve innovations 0
        DenseOps.transpose map mapTransposed
        DenseOps.transpose product noise

    /// Takes another step's matrices and keeps its own innovations.
    member _.Adopt(other: ErrorStep) : unit =
        map.CopyFrom other.Map
        mapTransposed.CopyFrom other.MapTransposed
        noise.CopyFrom other.Noise
        other.FirstRow.CopyTo(firstRow, 0)

    /// The covariance of Noise's rows, for this diag(Q, R).
    member _.NoiseCovariance(setting: Matrix<float>, into: Dense) : unit =
        into.SetIdentity noise.Rows

        for i in 0 .. unknowns.Noises - 1 do
            for j in 0 .. unknowns.Noises - 1 do
                for k in 0 .. min (firstRow[i + 1] - firstRow[i]) (firstRow[j + 1] - firstRow[j]) - 1 do
                    into[firstRow[i] + k, firstRow[j] + k] <- setting.At(i, j)

    /// Whether each scaled row of Map and Noise equals the other step's to this fraction of its largest entry.
    member _.Resembles(other: ErrorStep, scales: float[], tolerance: float) : bool =
        let inline rowsAgree (own: Dense) (others: Dense) (weight: int -> float) =
            let mutable agree = true
            let mutable row = 0

            while agree && row < own.Rows do
                let mutable largest = 0.0
                let mutable gap = 0.0

                for column in 0 .. own.Columns - 1 do
                    largest <- max largest (abs own[row, column] * weight column)
                    gap <- max gap (abs (own[row, column] - others[row, column]) * weight column)

                agree <- gap <= tolerance * largest
                row <- row + 1

            agree

        System.MemoryExtensions.SequenceEqual(System.ReadOnlySpan firstRow, System.ReadOnlySpan other.FirstRow)
        && rowsAgree map other.Map (fun state -> scales[state])
        && rowsAgree noise other.Noise (fun column -> if column < states then 1.0 / scales[column] else 1.0)
