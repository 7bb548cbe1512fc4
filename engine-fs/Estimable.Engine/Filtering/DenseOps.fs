/// Products and factors of `Dense` matrices. The result is always the last argument, and never one of the others.
module internal Estimable.Engine.Filtering.DenseOps

open System
open System.Numerics

let inline private load (data: float[]) (index: int) = Vector.LoadUnsafe(&data[index])
let inline private store (data: float[]) (index: int) (value: Vector<float>) = Vector.StoreUnsafe(value, &data[index])
let inline private fused (x: Vector<float>) (y: Vector<float>) (sum: Vector<float>) =
    Vector.MultiplyAddEstimate(x, y, sum)

/// into += left · b, where left[i, k] is at i · down + k · across. A tile of 4 rows by 2 vectors stays in registers.
let private accumulate (left: float[]) (down: int) (across: int) (b: Dense) (into: Dense) =
    let right, sums, stride, width = b.Data, into.Data, b.Stride, Vector<float>.Count

    for tileRow in 0 .. (into.Rows + 3) / 4 - 1 do
        for tileColumn in 0 .. stride / (2 * width) - 1 do
            let corner = 4 * tileRow * stride + 2 * width * tileColumn
            let mutable a0 = load sums corner
            let mutable a1 = load sums (corner + width)
            let mutable b0 = load sums (corner + stride)
            let mutable b1 = load sums (corner + stride + width)
            let mutable c0 = load sums (corner + 2 * stride)
            let mutable c1 = load sums (corner + 2 * stride + width)
            let mutable d0 = load sums (corner + 3 * stride)
            let mutable d1 = load sums (corner + 3 * stride + width)
            let mutable atLeft = 4 * tileRow * down
            let mutable atRight = 2 * width * tileColumn

            for _ in 1 .. b.Rows do
                let first = load right atRight
                let second = load right (atRight + width)
                let factorA = Vector<float>(left[atLeft])
                a0 <- fused factorA first a0
                a1 <- fused factorA second a1
                let factorB = Vector<float>(left[atLeft + down])
                b0 <- fused factorB first b0
                b1 <- fused factorB second b1
                let factorC = Vector<float>(left[atLeft + 2 * down])
                c0 <- fused factorC first c0
                c1 <- fused factorC second c1
                let factorD = Vector<float>(left[atLeft + 3 * down])
                d0 <- fused factorD first d0
                d1 <- fused factorD second d1
                atLeft <- atLeft + across
                atRight <- atRight + stride

            store sums corner a0
            store sums (corner + width) a1
            store sums (corner + stride) b0
            store sums (corner + stride + width) b1
            store sums (corner + 2 * stride) c0
            store sums (corner + 2 * stride + width) c1
            store sums (corner + 3 * stride) d0
            store sums (corner + 3 * stride + width) d1

let private requireShapes (fit: bool) =
    if not fit then
        invalidOp "The matrices' shapes do not match."

/// into += a · b
let multiplyAdd (a: Dense) (b: Dense) (into: Dense) : unit =
    requireShapes (a.Columns = b.Rows && into.Rows = a.Rows && into.Columns = b.Columns)
    accumulate a.Data a.Stride 1 b into

let multiply (a: Dense) (b: Dense) (into: Dense) : unit =
    into.Reset(a.Rows, b.Columns)
    multiplyAdd a b into

/// into += aᵀ · b
let transposeMultiplyAdd (a: Dense) (b: Dense) (into: Dense) : unit =
    requireShapes (a.Rows = b.Rows && into.Rows = a.Columns && into.Columns = b.Columns)
    accumulate a.Data 1 a.Stride b into

let transposeMultiply (a: Dense) (b: Dense) (into: Dense) : unit =
    into.Reset(a.Columns, b.Columns)
    transposeMultiplyAdd a b into

let transpose (a: Dense) (into: Dense) : unit =
    into.Reset(a.Columns, a.Rows)

    for row in 0 .. a.Rows - 1 do
        for column in 0 .. a.Columns - 1 do
            into[column, row] <- a[row, column]

let inline private addRun (factor: float) (source: float[]) (from: int) (target: float[]) (at: int) (length: int) =
    let scale = Vector<float> factor
    let mutable i = 0

    while i < length do
        store target (at + i) (fused scale (load source (from + i)) (load target (at + i)))
        i <- i + Vector<float>.Count

/// into += factor · a
let addScaled (factor: float) (a: Dense) (into: Dense) : unit =
    requireShapes (a.Rows = into.Rows && a.Columns = into.Columns)
    addRun factor a.Data 0 into.Data 0 (a.Rows * a.Stride)

/// Adds a multiple of a row of `a` to a row of `into`, which may be the same matrix.
let addRow (factor: float) (a: Dense) (row: int) (into: Dense) (intoRow: int) : unit =
    requireShapes (a.Columns = into.Columns)
    addRun factor a.Data (row * a.Stride) into.Data (intoRow * a.Stride) a.Columns

/// Stacks `rows` below `into`.
let append (rows: Dense) (into: Dense) : unit =
    requireShapes (rows.Columns = into.Columns)
    let start = into.Rows
    into.SetRows(start + rows.Rows)
    Array.Copy(rows.Data, 0, into.Data, start * into.Stride, rows.Rows * rows.Stride)

/// Applies I − vvᵀ·weight to the columns from `pivot` on, where v is the column `pivot` from its diagonal down.
/// The pair of vectors that holds v goes last, because it overwrites v.
let private reflect (a: Dense) (pivot: int) (weight: float) =
    let data, stride, width = a.Data, a.Stride, Vector<float>.Count

    for pair in stride / (2 * width) - 1 .. -1 .. pivot / (2 * width) do
        let offset = 2 * width * pair
        let mutable first = Vector<float>.Zero
        let mutable second = Vector<float>.Zero

        for row in pivot .. a.Rows - 1 do
            let v = Vector<float>(data[row * stride + pivot])
            first <- fused v (load data (row * stride + offset)) first
            second <- fused v (load data (row * stride + offset + width)) second

        first <- first * -weight
        second <- second * -weight

        for row in pivot .. a.Rows - 1 do
            let v = Vector<float>(data[row * stride + pivot])
            let at = row * stride + offset
            store data at (fused v first (load data at))
            store data (at + width) (fused v second (load data (at + width)))

/// Makes the first columns upper triangular by Householder's reflections, so aᵀa does not change.
let eliminate (columns: int) (a: Dense) : unit =
    for pivot in 0 .. min a.Rows columns - 1 do
        let mutable squares = 0.0

        for row in pivot .. a.Rows - 1 do
            squares <- squares + a[row, pivot] * a[row, pivot]

        let diagonal = -Math.CopySign(sqrt squares, a[pivot, pivot])

        // A variance that has decayed to the end of the number range is zero.
        if not (squares < 1e-290) then
            a[pivot, pivot] <- a[pivot, pivot] - diagonal
            reflect a pivot (-1.0 / (diagonal * a[pivot, pivot]))

        a[pivot, pivot] <- diagonal

        for row in pivot + 1 .. a.Rows - 1 do
            a[row, pivot] <- 0.0

/// QR in place, keeping only R: no more rows than columns remain.
let triangularise (a: Dense) : unit =
    eliminate a.Columns a
    a.SetRows(min a.Rows a.Columns)

/// intoᵀ · into = covariance, with as many rows as its rank. Cholesky's method, pivoting on the share of each
/// variance that is still unexplained, so that the units do not matter.
let root (covariance: Dense) (into: Dense) : unit =
    let size = covariance.Rows
    let unexplained = size
    into.Reset(size + 1, size)

    for i in 0 .. size - 1 do
        into[unexplained, i] <- covariance[i, i]

    let mutable rank = 0
    let mutable pivot = 0

    while pivot >= 0 && rank < size do
        let mutable largestShare = 1e-14
        pivot <- -1

        for i in 0 .. size - 1 do
            if covariance[i, i] > 0.0 && into[unexplained, i] > largestShare * covariance[i, i] then
                largestShare <- into[unexplained, i] / covariance[i, i]
                pivot <- i

        if pivot >= 0 then
            let scale = 1.0 / sqrt into[unexplained, pivot]
            addRow scale covariance pivot into rank

            for earlier in 0 .. rank - 1 do
                addRow (-scale * into[earlier, pivot]) into earlier into rank

            for i in 0 .. size - 1 do
                into[unexplained, i] <- into[unexplained, i] - into[rank, i] * into[rank, i]

            into[unexplained, pivot] <- 0.0
            rank <- rank + 1

    into.SetRows rank

let ofArray2D (entries: float[,]) : Dense =
    let matrix = Dense(entries.GetLength 0, entries.GetLength 1)
    entries |> Array2D.iteri (fun row column entry -> matrix[row, column] <- entry)
    matrix

let isFinite (a: Dense) : bool =
    let mutable zeros = Vector<float>.Zero

    for i in 0 .. a.Rows * a.Stride / Vector<float>.Count - 1 do
        zeros <- fused (load a.Data (i * Vector<float>.Count)) Vector<float>.Zero zeros

    Vector.Sum zeros = 0.0
