/// Least squares over positive semidefinite matrices: problem (19) of Lima et al. (2013), by a logarithmic barrier.
///
///     minimise  ½ |R θ - z|² - μ ln det X(θ)   as μ falls to zero
///
///     θ   the unknowns, which are entries of the block-diagonal X
///     L   the Cholesky factor of X. Only L is stored, so X cannot leave the cone
///     D   a step, X → L (I + D) Lᵀ. In these coordinates the barrier's Hessian is the identity
///     d   the entries of D, those off the diagonal times √2, so that |d| is the Frobenius norm of D
module internal Estimable.Engine.Tuning.Semidefinite

open MathNet.Numerics.LinearAlgebra
open Estimable.Engine.Filtering

/// The last μ, relative to |z|². The objective then lies within μ times the order of X of its minimum.
let private lastBarrier = 1e-16

/// A tenfold fall of μ takes about three steps.
let private mostSteps = 500

let private symmetricEigenvalues (matrix: Matrix<float>) = matrix.Evd(Symmetricity.Symmetric).EigenValues.Real()

/// The triangular R and the z for which |R θ - z| differs from |A θ - b| by a constant, from the rows [A b].
let compress (rows: Matrix<float>) : Matrix<float> * Vector<float> =
    let size = rows.ColumnCount - 1
    let factor = DenseOps.ofArray2D (rows.ToArray())
    DenseOps.triangularise factor
    let entry row column = if row < factor.Rows then factor[row, column] else 0.0
    CreateMatrix.Dense(size, size, entry), CreateVector.Dense(size, fun row -> entry row size)

/// The solution of an upper triangular system.
let backSubstitute (r: Matrix<float>) (z: Vector<float>) : Vector<float> =
    let x = z.Clone()

    for row in x.Count - 1 .. -1 .. 0 do
        for column in row + 1 .. x.Count - 1 do
            x[row] <- x[row] - r[row, column] * x[column]

        x[row] <- x[row] / r[row, row]

    x

let private isDefinite (x: Matrix<float>) =
    let correlation () = x.MapIndexed(fun i j value -> value / sqrt x[i, i] / sqrt x[j, j])
    x.Diagonal().Minimum() > 0.0 && (symmetricEigenvalues (correlation ())).Minimum() > 0.0

/// The change in θ for a unit change in each entry of d.
let private stepBasis (unknowns: Unknowns) (l: Matrix<float>) =
    CreateMatrix.Dense(
        unknowns.Count,
        unknowns.Count,
        fun row column ->
            let entry, moved = unknowns.Entries[row], unknowns.Entries[column]
            let direct = l[entry.First, moved.First] * l[entry.Second, moved.Second]
            let mirrored = l[entry.First, moved.Second] * l[entry.Second, moved.First]
            if moved.IsVariance then direct else (direct + mirrored) / sqrt 2.0
    )

/// The longest of the halved steps that stays inside the cone and lowers the objective enough (Armijo).
/// `curvature` is the squared change of the residual, and `eigenvalues` are those of D.
let private stepLength (barrier: float) (curvature: float) (eigenvalues: Vector<float>) =
    let slope = -(curvature + barrier * eigenvalues.DotProduct eigenvalues)

    let change (length: float) =
        let bend = eigenvalues |> Seq.sumBy (fun value -> length * value - log (1.0 + length * value))
        length * slope + 0.5 * length * length * curvature + barrier * bend

    let mutable length = 0.9 / max 0.9 -(eigenvalues.Minimum())

    while length > 1e-6 && change length > 0.1 * length * slope + 1e-12 * barrier do
        length <- 0.5 * length

    length

/// One Newton step: the new L, and whether the old one was already near the minimum for this μ.
let private newtonStep (unknowns: Unknowns) (r: Matrix<float>) (z: Vector<float>) (barrier: float) (l: Matrix<float>) =
    let identity = CreateMatrix.DenseIdentity<float> unknowns.Noises
    let misfit = z - r * unknowns.Pack(l.TransposeAndMultiply l)
    let response = r * stepBasis unknowns l
    let centring = CreateMatrix.DenseIdentity<float>(unknowns.Count).Append(unknowns.Pack(identity).ToColumnMatrix())
    let d =
        response.Append(misfit.ToColumnMatrix()).Stack(sqrt barrier * centring)
        |> compress
        ||> backSubstitute
    let step =
        unknowns.Unpack(d.MapIndexed(fun u value -> if unknowns.Entries[u].IsVariance then value else value / sqrt 2.0))
    let moved = response * d
    let length = stepLength barrier (moved.DotProduct moved) (symmetricEigenvalues step)
    l * (identity + length * step).Cholesky().Factor, d.L2Norm() < 0.5

let private followCentralPath (unknowns: Unknowns) (r: Matrix<float>) (z: Vector<float>) =
    // At the start each variance alone is as large as all the data.
    let alone = unknowns.Unpack(z.L2Norm() / r.ColumnNorms 2.0)
    let mutable l = CreateMatrix.DenseOfDiagonalVector(alone.Diagonal().PointwiseSqrt())
    let mutable barrier = z.DotProduct z
    let mutable steps = 0

    while barrier > lastBarrier * z.DotProduct z && steps < mostSteps do
        let next, centred = newtonStep unknowns r z barrier l
        l <- next
        steps <- steps + 1

        if centred then
            barrier <- 0.1 * barrier

    l.TransposeAndMultiply l

/// The positive semidefinite diag(Q, R) that minimises |A θ - b|, from the rows [A b]. A must have full column rank.
let solve (unknowns: Unknowns) (rows: Matrix<float>) : Matrix<float> =
    let r, z = compress rows
    let free = unknowns.Unpack(backSubstitute r z)
    if z.L2Norm() = 0.0 || isDefinite free then free else followCentralPath unknowns r z
