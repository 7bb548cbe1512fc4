/// The products in which tuning spends its time. Unlike `DenseOps` they work on parts of matrices, skip the upper
/// triangle of a symmetric product, and keep enough sums in flight to fill the processor's multipliers.
module internal Estimable.Engine.Tuning.Kernels

open System
open System.Numerics
open System.Runtime.CompilerServices
open Estimable.Engine.Filtering

/// Where a product goes: its entry (i, j) is `Data[Offset + i * Stride + j]`.
[<Struct; NoEquality; NoComparison>]
type Target = { Data: float[]; Offset: int; Stride: int }

/// What a product may leave out.
type Skipping =
    | Nothing = 0
    /// The result is symmetric, and what lies above its diagonal may be left as it was.
    | UpperResult = 1
    /// The right factor has only zeros above its diagonal.
    | UpperRight = 2

/// The least multiple of the vector width that holds so many numbers.
let inline padded (count: int) : int = (count + Vector<float>.Count - 1) &&& -Vector<float>.Count

let inline load (start: byref<float>) (index: int) : Vector<float> = Vector.LoadUnsafe(&Unsafe.Add(&start, index))
let inline private spread (start: byref<float>) (index: int) = Vector<float>(Unsafe.Add(&start, index))
let inline store (value: Vector<float>) (start: byref<float>) (index: int) : unit =
    Vector.StoreUnsafe(value, &Unsafe.Add(&start, index))
let inline fused (x: Vector<float>) (y: Vector<float>) (sum: Vector<float>) : Vector<float> =
    Vector.MultiplyAddEstimate(x, y, sum)

let mismatch () : unit = invalidOp "The matrices' shapes do not match."

/// Four rows by `vectors` vectors of a · b, from the row `first` of b on. Tests on the literal `vectors` vanish.
let inline private tile
    (vectors: int)
    (a: Dense)
    (row: int)
    (b: Dense)
    (column: int)
    (first: int)
    (into: inref<Target>)
    =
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
    let mutable at = first * across

    for k in first .. inner - 1 do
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

/// Writes the product of `b` with as many columns of `a` as it has rows, in whole vectors.
let multiplyTo (a: Dense) (b: Dense) (skipping: Skipping) (into: Target) : unit =
    let width, columns = Vector<float>.Count, padded b.Columns

    if a.Columns < b.Rows || into.Stride < columns || into.Offset + a.Rows * into.Stride > into.Data.Length then
        mismatch ()

    for tileRow in 0 .. (a.Rows + 3) / 4 - 1 do
        let row = 4 * tileRow
        let limit = if skipping = Skipping.UpperResult then min columns (padded (row + 4)) else columns
        let mutable column = 0

        while column < limit do
            let first = if skipping = Skipping.UpperRight then column else 0

            // Four vectors go as two and two, because a tile of one leaves the multipliers half idle.
            match (limit - column) / width with
            | 1 ->
                tile 1 a row b column first &into
                column <- column + width
            | 2
            | 4 ->
                tile 2 a row b column first &into
                column <- column + 2 * width
            | _ ->
                tile 3 a row b column first &into
                column <- column + 3 * width

/// Gives a matrix this shape. Where it has it already, the old entries stay, which saves clearing them.
let reshape (rows: int) (columns: int) (matrix: Dense) : unit =
    if matrix.Rows <> rows || matrix.Columns <> columns then
        matrix.Reset(rows, columns)

let multiply (a: Dense) (b: Dense) (skipping: Skipping) (into: Dense) : unit =
    reshape a.Rows b.Columns into
    multiplyTo a b skipping { Data = into.Data; Offset = 0; Stride = into.Stride }

/// Adds the outer product of `left` and a row of `right`, in whole vectors.
let addOuter (left: Span<float>) (right: Dense) (row: int) (into: Target) : unit =
    let length = padded right.Columns

    if into.Stride < length || into.Offset + left.Length * into.Stride > into.Data.Length then
        mismatch ()

    let source = &right.Data[row * right.Stride]

    for line in 0 .. left.Length - 1 do
        let factor = Vector<float>(left[line])
        let target = &into.Data[into.Offset + line * into.Stride]
        let mutable i = 0

        while i < length do
            store (fused factor (load &source i) (load &target i)) &target i
            i <- i + Vector<float>.Count

/// Copies the corner of a symmetric matrix, of which only the lower triangle holds.
let copySymmetric (source: Dense) (into: Dense) : unit =
    if into.Rows <> into.Columns || source.Rows < into.Rows || source.Columns < into.Rows then
        mismatch ()

    let stride = into.Stride

    for row in 0 .. into.Rows - 1 do
        let from = &source.Data[row * source.Stride]
        let across = &into.Data[row * stride]
        let down = &into.Data[row]

        for column in 0..row do
            let entry = Unsafe.Add(&from, column)
            Unsafe.Add(&across, column) <- entry
            Unsafe.Add(&down, column * stride) <- entry
