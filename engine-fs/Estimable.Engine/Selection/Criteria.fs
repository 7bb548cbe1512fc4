namespace Estimable.Engine.Selection

open System
open MathNet.Numerics.LinearAlgebra

/// A score of a subset's information F = SᵀS. Larger is better, and a singular subset scores minus infinity.
[<RequireQualifiedAccess>]
type internal Criterion =
    /// ln det F.
    | D = 0
    /// -ln trace F⁻¹.
    | A = 1
    /// ln λmin(F).
    | E = 2
    /// ln (det F / cond F), after Weijers and Vanrolleghem (1997).
    | DeterminantCondition = 3

/// Scores a subset as it grows by one pivot at a time, and bounds the subsets that it can grow into.
///
///   R, T   the pivots' triangular factor and its inverse, so F = RᵀR and F⁻¹ = TTᵀ, stored column after column
///
/// The arrays of figures hold one for each number of members.
[<Sealed>]
type internal Appraisal(residuals: GramSchmidt, capacity: int) =
    let r = Array.zeroCreate<float> (capacity * capacity)
    let t = Array.zeroCreate<float> (capacity * capacity)
    let logDet = Array.zeroCreate<float> (capacity + 1)
    let trace = Array.zeroCreate<float> (capacity + 1)
    // Lower bounds on λmax(F) and λmax(F⁻¹).
    let largest = Array.zeroCreate<float> (capacity + 1)
    let largestInverse = Array.zeroCreate<float> (capacity + 1)

    let dot (triangle: float[]) (first: int) (last: int) =
        let mutable sum = 0.0

        for row in 0..first do
            sum <- sum + triangle[first * capacity + row] * triangle[last * capacity + row]

        sum

    // The Rayleigh quotient of XXᵀ at the last column of X.
    let rayleigh (triangle: float[]) (last: int) =
        let mutable sum = 0.0

        for column in 0..last do
            let product = dot triangle column last
            sum <- sum + product * product

        sum / dot triangle last last

    let extendFactors (depth: int) (column: int) =
        let length = sqrt (residuals.Square(depth, column))
        let at = depth * capacity
        r[at + depth] <- length
        t[at + depth] <- 1.0 / length

        for earlier in 0 .. depth - 1 do
            r[at + earlier] <- residuals.Factor(earlier, column)
            t[at + earlier] <- 0.0
            let multiple = r[at + earlier] / length

            for row in 0..earlier do
                t[at + row] <- t[at + row] - multiple * t[earlier * capacity + row]

    let logSquaredNorm (triangle: float[]) (members: int) =
        residuals.Charge(8000L + 30L * pown (int64 members) 3)
        let matrix = CreateMatrix.Dense(members, members, (fun row column -> triangle[column * capacity + row]))
        2.0 * log (matrix.L2Norm())

    /// Makes a column whose residual is not zero the member that follows the first `depth`.
    member _.Extend(criterion: Criterion, depth: int, column: int) : unit =
        logDet[depth + 1] <- logDet[depth] + log (residuals.Square(depth, column))

        if criterion <> Criterion.D then
            residuals.Charge(int64 (100 + 5 * depth * depth))
            extendFactors depth column
            trace[depth + 1] <- trace[depth] + dot t depth depth

        if criterion = Criterion.E || criterion = Criterion.DeterminantCondition then
            largest[depth + 1] <- max largest[depth] (rayleigh r depth)
            largestInverse[depth + 1] <- max largestInverse[depth] (rayleigh t depth)

    /// No subset scores more that holds the first `members`, and further columns whose squared residuals are at most
    /// `squares`. More pivots only shorten a residual (Hadamard's inequality) and only spread the eigenvalues.
    member _.Bound(criterion: Criterion, members: int, squares: ReadOnlySpan<float>) : float =
        let mutable gain = logDet[members]
        let mutable variance = trace[members]
        let mutable worst = largestInverse[members]

        for square in squares do
            gain <- gain + log square
            variance <- variance + 1.0 / square
            worst <- max worst (1.0 / square)

        match criterion with
        | Criterion.D -> gain
        | Criterion.A -> -log variance
        | Criterion.E -> -log worst
        | _ -> gain - log worst - log (max largest[members] (1.0 / worst))

    /// The score of the first `members`.
    member this.Score(criterion: Criterion, members: int) : float =
        match criterion with
        | Criterion.E -> -logSquaredNorm t members
        | Criterion.DeterminantCondition -> logDet[members] - logSquaredNorm t members - logSquaredNorm r members
        | _ -> this.Bound(criterion, members, ReadOnlySpan.Empty)

/// Scores subsets of one matrix after another. For D and A it allocates nothing after its first use.
[<Sealed>]
type internal SubsetScorer(rows: int, columns: int) =
    let residuals = GramSchmidt(rows, columns, false)
    let appraisal = Appraisal(residuals, min rows columns)

    member _.Work: int64 = residuals.Work

    /// Takes S as `[row * columns + column]`.
    member _.Load(entries: float[]) : unit = residuals.Load entries

    /// The score, or minus infinity where a bound already shows that it is below `least`.
    member _.ScoreAbove(criterion: Criterion, subset: int[], least: float) : float =
        let mutable depth = 0

        while depth < min rows subset.Length && residuals.Square(depth, subset[depth]) > 0.0 do
            appraisal.Extend(criterion, depth, subset[depth])
            residuals.Take(depth, subset[depth], ReadOnlySpan(subset).Slice(depth + 1))
            depth <- depth + 1

        if depth = subset.Length && appraisal.Bound(criterion, depth, ReadOnlySpan.Empty) >= least then
            appraisal.Score(criterion, depth)
        else
            -infinity

    member this.Score(criterion: Criterion, subset: int[]) : float = this.ScoreAbove(criterion, subset, -infinity)

module internal Criteria =
    let scorer (s: Matrix<float>) : SubsetScorer =
        let scorer = SubsetScorer(s.RowCount, s.ColumnCount)
        scorer.Load(s.ToRowMajorArray())
        scorer

    let score (criterion: Criterion) (s: Matrix<float>) (subset: int[]) : float = (scorer s).Score(criterion, subset)
