namespace Estimable.Engine.Selection

open System
open System.Numerics

/// Modified Gram-Schmidt on the columns of S, one chosen pivot at a time. All rankings and searches share it.
///
///   depth      how many pivots have been taken
///   residual   the part of a column that is orthogonal to those pivots
///   R          the triangular factor of the pivots, in the order taken
///
/// With `backtracks` the residuals of every depth are kept, so that a search can return to one and take another
/// pivot. Without, only those of depth 0 and of the latest depth are.
[<Sealed>]
type internal GramSchmidt(rows: int, count: int, backtracks: bool) =
    let stride = (rows + Vector<float>.Count - 1) / Vector<float>.Count * Vector<float>.Count
    let levels = ResizeArray [ Array.zeroCreate<float> (stride * count) ]
    let squares = ResizeArray [ Array.zeroCreate<float> count ]
    let factors = ResizeArray<float[]>()
    let floors = Array.zeroCreate<float> count
    let mutable work = 0L

    let residualsAt depth = levels[if backtracks then depth else min depth 1]

    let dot (data: float[]) (first: int) (second: int) =
        let mutable sum = Vector<float>.Zero
        let mutable row = 0

        while row < stride do
            sum <- sum + Vector<float>(data, first * stride + row) * Vector<float>(data, second * stride + row)
            row <- row + Vector<float>.Count

        Vector.Sum sum

    // Writes column - multiple × pivot into `target`, and returns its squared length.
    let subtract (source: float[]) (target: float[]) (column: int) (pivot: int) (multiple: float) =
        let multiples = Vector<float> multiple
        let mutable sum = Vector<float>.Zero
        let mutable row = 0

        while row < stride do
            let at = column * stride + row
            let left = Vector<float>(source, at) - multiples * Vector<float>(source, pivot * stride + row)
            left.CopyTo(target, at)
            sum <- sum + left * left
            row <- row + Vector<float>.Count

        Vector.Sum sum

    let makeRoom depth =
        if factors.Count = depth then
            factors.Add(Array.zeroCreate count)
            squares.Add(Array.zeroCreate count)

            if backtracks || depth = 0 then
                levels.Add(Array.zeroCreate (stride * count))

    static member Of(s: MathNet.Numerics.LinearAlgebra.Matrix<float>, backtracks: bool) : GramSchmidt =
        let residuals = GramSchmidt(s.RowCount, s.ColumnCount, backtracks)
        residuals.Load(s.ToRowMajorArray())
        residuals

    /// What a step costs for each column that it projects, in units of about a quarter of a nanosecond.
    static member CostOfColumn(rows: int) : int64 = int64 (2 * rows + 60)

    member _.Count: int = count

    /// The cost so far. Searches are limited by it and not by a clock, so that their results repeat.
    member _.Work: int64 = work

    member _.Charge(cost: int64) : unit = work <- work + cost

    /// Takes S as `[row * columns + column]`.
    member _.Load(entries: float[]) : unit =
        let data = levels[0]
        let own = squares[0]
        let mutable longest = 0.0

        for column in 0 .. count - 1 do
            for row in 0 .. rows - 1 do
                data[column * stride + row] <- entries[row * count + column]

            own[column] <- dot data column column
            longest <- max longest own[column]

        for column in 0 .. count - 1 do
            floors[column] <- Spectrum.Rounding * Spectrum.Rounding * max own[column] (1e-6 * longest)
            own[column] <- if own[column] > floors[column] then own[column] else 0.0

    /// The squared length of a residual, and exactly 0 where it is only rounding.
    member _.Square(depth: int, column: int) : float = squares[depth][column]

    /// The sine of the angle between a column and the span of the pivots.
    member this.Sine(depth: int, column: int) : float =
        let square = this.Square(depth, column)
        if square > 0.0 then min 1.0 (sqrt (square / this.Square(0, column))) else 0.0

    member _.Dot(depth: int, first: int, second: int) : float = dot (residualsAt depth) first second

    /// R's entry in the row of the pivot taken at this depth.
    member _.Factor(depth: int, column: int) : float = factors[depth][column]

    /// Gives `others` their residuals at the next depth. A pivot that depends on the earlier ones removes nothing.
    member _.Take(depth: int, pivot: int, others: ReadOnlySpan<int>) : unit =
        makeRoom depth
        let source = residualsAt depth
        let target = residualsAt (depth + 1)
        let factor = factors[depth]
        let next = squares[depth + 1]
        let pivotSquare = squares[depth][pivot]
        let inverseLength = if pivotSquare > 0.0 then 1.0 / sqrt pivotSquare else 0.0

        for column in others do
            factor[column] <- dot source column pivot * inverseLength
            let square = subtract source target column pivot (factor[column] * inverseLength)
            next[column] <- if square > floors[column] then square else 0.0

        work <- work + int64 (others.Length + 1) * GramSchmidt.CostOfColumn rows
