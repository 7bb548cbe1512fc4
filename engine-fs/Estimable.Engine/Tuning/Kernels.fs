/// The two loops in which tuning spends its time. Unlike `DenseOps` they work on parts of matrices, skip the upper
/// triangle of a symmetric product, and keep enough sums in flight to fill the processor's multipliers.
module internal Estimable.Engine.Tuning.Kernels

open System
open System.Numerics
open System.Runtime.CompilerServices
open Estimable.Engine.Filtering

/// Where a product goes: its entry (i, j) is `Data[Offset + i * Stride + j]`.
[<Struct; NoEquality; NoComparison>]
type Target = { Data: float[]; Offset: int; Stride: int }

/// The least multiple of the vector width that holds so many numbers.
let inline padded (count: int) : int = (count + Vector<float>.Count - 1) &&& -Vector<float>.Count

let inline private load (start: byref<float>) (index: int) = Vector.LoadUnsafe(&Unsafe.Add(&start, index))
let inline private spread (start: byref<float>) (index: int) = Vector<float>(Unsafe.Add(&start, index))
let inline private store (value: Vector<float>) (start: byref<float>) (index: int) =
    Vector.StoreUnsafe(value, &Unsafe.Add(&start, index))
let inline private fused (x: Vector<float>) (y: Vector<float>) (sum: Vector<float>) =
    Vector.MultiplyAddEstimate(x, y, sum)

/// Four rows by `vectors` vectors of a · b. `vectors` is a literal, so the tests on it vanish.
let inline private tile (vectors: int) (a: Dense) (row: int) (b: Dense) (column: int) (into: inref<Target>) =
    let width, down, across = Vector<float>.Count, a.Stride, b.Stride
    let left = &a.Data[row * down]
    let right = &b.Data[column]
    let zero = Vector<float>.Zero
    let mutable a0, a1, a2, b0, b1, b2 = zero, zero, zero, zero, zero, zero
    let mutable c0, c1, c2, d0, d1, d2 = zero, zero, zero, zero, zero, zero
    let second = &Unsafe.Add(&left, down)
    let third = &Unsafe.Add(&second, down)
    let fourth = &Unsafe.Add(&third, down)
    let inner = b.Rows
    let mutable at = 0

    for k in 0 .. inner - 1 do
        let r0 = load &right at
        let r1 = if vectors > 1 then load &right (at + width) else zero
        let r2 = if vectors > 2 then load &right (at + 2 * width) else zero
        let x = spread &left k
        a0 <- fused x r0 a0
        a1 <- if vectors > 1 then fused x r1 a1 else a1
        a2 <- if vectors > 2 then fused x r2 a2 else a2
        let x = spread &second k
        b0 <- fused x r0 b0
        b1 <- if vectors > 1 then fused x r1 b1 else b1
        b2 <- if vectors > 2 then fused x r2 b2 else b2
        let x = spread &third k
        c0 <- fused x r0 c0
        c1 <- if vectors > 1 then fused x r1 c1 else c1
        c2 <- if vectors > 2 then fused x r2 c2 else c2
        let x = spread &fourth k
        d0 <- fused x r0 d0
        d1 <- if vectors > 1 then fused x r1 d1 else d1
        d2 <- if vectors > 2 then fused x r2 d2 else d2
        at <- at + across

    let data, stride = into.Data, into.Stride
    let corner = into.Offset + row * stride + column

    let inline put (line: int) (v0: Vector<float>) (v1: Vector<float>) (v2: Vector<float>) =
        if row + line < a.Rows then
            store v0 &data[corner + line * stride] 0

            if vectors > 1 then
                store v1 &data[corner + line * stride] width

            if vectors > 2 then
                store v2 &data[corner + line * stride] (2 * width)

    put 0 a0 a1 a2
    put 1 b0 b1 b2
    put 2 c0 c1 c2
    put 3 d0 d1 d2

/// Writes the product of `b` with as many columns of `a` as it has rows, in whole vectors. With `lowerOnly`, what lies
/// above the diagonal may be left as it was.
let multiply (a: Dense) (b: Dense) (lowerOnly: bool) (into: Target) : unit =
    let width, columns = Vector<float>.Count, padded b.Columns

    if a.Columns < b.Rows || into.Stride < columns || into.Offset + a.Rows * into.Stride > into.Data.Length then
        invalidOp "The matrices' shapes do not match."

    for tileRow in 0 .. (a.Rows + 3) / 4 - 1 do
        let row = 4 * tileRow
        let limit = if lowerOnly then min columns (padded (row + 4)) else columns
        let mutable column = 0

        while column < limit do
            // Four vectors go as two and two, because a tile of one leaves the multipliers half idle.
            match (limit - column) / width with
            | 1 ->
                tile 1 a row b column &into
                column <- column + width
            | 2
            | 4 ->
                tile 2 a row b column &into
                column <- column + 2 * width
            | _ ->
                tile 3 a row b column &into
                column <- column + 3 * width

/// Applies one reflection to four columns of the rows to absorb, which are rows of `columns`, and to the factor's row.
/// Its vector is `head` on the factor's diagonal and the column `pivot` from `from` on.
let private reflectFour
    (columns: Dense)
    (from: int)
    (length: int)
    (pivot: int)
    (first: int)
    (head: float)
    (weight: float)
    (factor: Dense)
    =
    let v = &columns.Data[pivot * columns.Stride + from]
    let a = &columns.Data[first * columns.Stride + from]
    let b = &Unsafe.Add(&a, columns.Stride)
    let c = &Unsafe.Add(&b, columns.Stride)
    let d = &Unsafe.Add(&c, columns.Stride)
    let mutable sa, sb, sc, sd = Vector<float>.Zero, Vector<float>.Zero, Vector<float>.Zero, Vector<float>.Zero
    let mutable i = 0

    while i < length do
        let x = load &v i
        sa <- fused x (load &a i) sa
        sb <- fused x (load &b i) sb
        sc <- fused x (load &c i) sc
        sd <- fused x (load &d i) sd
        i <- i + Vector<float>.Count

    let inline amount (column: int) (sum: Vector<float>) =
        let moved = weight * (head * factor[pivot, column] + Vector.Sum sum)
        factor[pivot, column] <- factor[pivot, column] + moved * head
        Vector<float> moved

    let ma, mb, mc, md = amount first sa, amount (first + 1) sb, amount (first + 2) sc, amount (first + 3) sd
    i <- 0

    while i < length do
        let x = load &v i
        store (fused x ma (load &a i)) &a i
        store (fused x mb (load &b i)) &b i
        store (fused x mc (load &c i)) &c i
        store (fused x md (load &d i)) &d i
        i <- i + Vector<float>.Count

/// The rows that `absorb` takes at a time, so that they stay in the cache.
[<Literal>]
let private Chunk = 320

/// Adds rows to an upper triangular factor by Householder's reflections. The rows are given transposed, and are used
/// up. Both matrices need three spare columns of zeros beyond the factor's order, which is its number of rows.
let absorb (columns: Dense) (factor: Dense) : unit =
    if columns.Rows < factor.Rows + 3 || factor.Columns < factor.Rows + 3 then
        invalidOp "The matrices' shapes do not match."

    for chunk in 0 .. (columns.Columns - 1) / Chunk do
        let from = chunk * Chunk
        let length = min Chunk (padded columns.Columns - from)

        for pivot in 0 .. factor.Rows - 1 do
            let mutable sum = Vector<float>.Zero

            for i in 0 .. length / Vector<float>.Count - 1 do
                let x = Vector(columns.Data, pivot * columns.Stride + from + i * Vector<float>.Count)
                sum <- fused x x sum

            let squares, old = Vector.Sum sum, factor[pivot, pivot]

            if not (squares < 1e-290) then
                let diagonal = -Math.CopySign(sqrt (old * old + squares), old)
                factor[pivot, pivot] <- diagonal

                for group in 0 .. (factor.Rows - pivot + 2) / 4 - 1 do
                    reflectFour
                        columns
                        from
                        length
                        pivot
                        (pivot + 1 + 4 * group)
                        (old - diagonal)
                        (1.0 / (diagonal * (old - diagonal)))
                        factor
