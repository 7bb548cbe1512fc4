namespace Estimable.Engine.Tuning

open MathNet.Numerics.LinearAlgebra

/// What one pass over the record says about diag(Q, R).
[<ReferenceEquality>]
type internal NoiseEstimate =
    {
        Covariance: Matrix<float>
        /// The standard error of each entry. It is infinite where the data cannot separate the entry from others.
        Errors: Matrix<float>
        /// The standard error that each variance would have if all else were known.
        Resolution: float[]
        /// Of the least-squares matrix with columns of unit length.
        Condition: float
        /// Groups of unknowns that the data cannot separate. One that stands alone has no effect on the sensors.
        Inseparable: Unknown[][]
        /// The triangular least-squares matrix, which measures a change of the unknowns in standard errors.
        Factor: Matrix<float>
    }

/// Solves the accumulated least-squares problem and says how far the answer can be trusted.
module internal NoiseEstimate =
    /// Below this, a singular value of the unit columns is within the integrator's error of zero.
    let private nullLevel = 1e-5

    /// The singular values of the unit columns, each with its right singular vector.
    type private Direction = { Strength: float; Along: Vector<float> }

    let private directionsOf (unit: Matrix<float>) =
        let svd = unit.Svd()
        Array.init unit.ColumnCount (fun i -> { Strength = svd.S[i]; Along = svd.VT.Row i })

    /// The triangular R and the z of all batches together.
    let pool (batches: Matrix<float>[]) : Matrix<float> * Vector<float> =
        batches |> Array.collect _.ToRowArrays() |> CreateMatrix.DenseOfRowArrays |> Semidefinite.compress

    /// The condition number of a triangular matrix. Through the inverse it stays accurate far beyond 1e16 where only
    /// the scaling is at fault.
    let conditionOf (r: Matrix<float>) : float =
        let columns = CreateMatrix.DenseIdentity<float>(r.ColumnCount).EnumerateColumns()
        let inverse = CreateMatrix.DenseOfColumnVectors(columns |> Seq.map (Semidefinite.backSubstitute r))
        if inverse.FrobeniusNorm() < 1e150 then r.L2Norm() * inverse.L2Norm() else infinity

    /// Rows that make the solution unique and leave the fit alone. A noise without effect keeps its setting, and
    /// noises with one and the same effect share it equally.
    let private anchors (directions: Direction[]) (lengths: Vector<float>) (setting: Vector<float>) =
        [
            for u in 0 .. lengths.Count - 1 do
                if lengths[u] = 0.0 then
                    let size = if setting[u] = 0.0 then 1.0 else abs setting[u]
                    [|
                        yield! Array.init lengths.Count (fun v -> if v = u then 1.0 / size else 0.0)
                        setting[u] / size
                    |]
            for direction in directions do
                if direction.Strength < nullLevel then
                    [| yield! 10.0 * nullLevel * direction.Along.PointwiseMultiply lengths; 0.0 |]
        ]

    /// The larger of two standard errors of the unit columns' coefficients: that for white Gaussian innovations, and
    /// that from the scatter between batches of the record, which holds for any innovations.
    let private standardErrors (directions: Direction[]) (gradients: Vector<float>[]) =
        let seen, blind = directions |> Array.partition (fun direction -> direction.Strength >= nullLevel)
        let size = directions.Length
        let zero = CreateMatrix.Dense<float>(size, size)
        let inverse = seen |> Array.fold (fun sum d -> sum + d.Along.OuterProduct d.Along / d.Strength ** 2.0) zero
        let batches = float gradients.Length
        let mean = Array.reduce (+) gradients / batches
        let shifts = gradients |> Array.map (fun gradient -> inverse * (gradient - mean))

        CreateVector.Dense(
            size,
            fun u ->
                let scatter = (shifts |> Array.sumBy (fun shift -> shift[u] ** 2.0)) * batches / max 1.0 (batches - 1.0)
                let isBlind = blind |> Array.exists (fun direction -> abs direction.Along[u] > 0.01)
                if isBlind then infinity else sqrt (max inverse[u, u] scatter)
        )

    /// Unknowns that trade against each other along a weak direction by more than half of their joint effect.
    let private inseparable (directions: Direction[]) (effects: Vector<float>) (lengths: Vector<float>) =
        let seen, unseen = set [ 0 .. lengths.Count - 1 ] |> Set.partition (fun u -> lengths[u] > 0.0)

        let tangled (direction: Direction) =
            let least = 0.1 * direction.Along.AbsoluteMaximum()
            let members = seen |> Set.filter (fun u -> abs direction.Along[u] >= least)
            let effect = members |> Seq.sumBy (fun u -> effects[u] ** 2.0) |> sqrt
            let isWeak =
                direction.Strength < nullLevel || (direction.Strength < 0.3 && direction.Strength * effect < 2.0)
            if isWeak && members.Count > 1 then Some members else None

        let merge (groups: Set<int> list) (group: Set<int>) =
            let touching, apart = groups |> List.partition (Seq.exists group.Contains)
            Set.unionMany (group :: touching) :: apart

        let alone = [ for u in unseen -> Set.singleton u ]
        directions |> Seq.choose tangled |> Seq.fold merge alone |> List.sortBy Set.minElement

    /// The barrier stops a hair inside the cone. A variance within a millionth of a standard error of zero is at it.
    let private onBoundary (resolution: float[]) (covariance: Matrix<float>) =
        let isZero i = covariance[i, i] < 1e-6 * resolution[i] && resolution[i] < infinity
        covariance.MapIndexed(fun i j value -> if isZero i || isZero j then 0.0 else value)

    /// `batches` hold the rows [A b] of successive stretches of the record, and `setting` is what the filter ran with.
    let solve (unknowns: Unknowns) (setting: Matrix<float>) (batches: Matrix<float>[]) : NoiseEstimate =
        let r, z = pool batches
        let lengths = r.ColumnNorms 2.0
        let shrink = lengths.Map(fun length -> if length > 0.0 then 1.0 / length else 0.0)
        let directions = directionsOf (r * CreateMatrix.DiagonalOfDiagonalVector shrink)
        let rows =
            [
                yield! r.Append(z.ToColumnMatrix()).ToRowArrays()
                yield! anchors directions lengths (unknowns.Pack setting)
            ]
        let resolution = unknowns.Unpack(1.0 / lengths).Diagonal().ToArray()
        let covariance = Semidefinite.solve unknowns (CreateMatrix.DenseOfRowArrays rows) |> onBoundary resolution
        let values = unknowns.Pack covariance

        let gradient (batch: Matrix<float>) =
            let a = batch.RemoveColumn unknowns.Count
            a.TransposeThisAndMultiply(batch.Column unknowns.Count - a * values).PointwiseMultiply shrink

        {
            Covariance = covariance
            Errors = unknowns.Unpack((standardErrors directions (Array.map gradient batches)).PointwiseDivide lengths)
            Resolution = resolution
            Condition =
                if lengths.Minimum() > 0.0 then
                    directions[0].Strength / (Array.last directions).Strength
                else
                    infinity
            Inseparable =
                [|
                    for group in inseparable directions (values.PointwiseMultiply lengths) lengths ->
                        [| for u in group -> unknowns.Entries[u] |]
                |]
            Factor = r
        }

    /// What to run the filter with next: the estimate, except where the data cannot tell a variance from zero. There
    /// a zero would blind the filter and a wild value could upset it, so it stays above zero and does not rise.
    let nextSetting (estimate: NoiseEstimate) (previous: Matrix<float>) : Matrix<float> =
        let found = estimate.Covariance

        let variances =
            estimate.Resolution
            |> Array.mapi (fun i resolution ->
                if found[i, i] >= resolution then
                    found[i, i]
                else
                    min previous[i, i] (max found[i, i] (0.1 * resolution)))

        let shrink i = if variances[i] < found[i, i] then sqrt (variances[i] / found[i, i]) else 1.0

        // A correlation of exactly one would leave a combination of the sensors without any noise.
        found.MapIndexed(
            (fun i j value -> if i = j then variances[i] else 0.9999 * shrink i * shrink j * value),
            Zeros.Include
        )
