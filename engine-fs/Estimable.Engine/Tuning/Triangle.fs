/// Upper triangular factors that grow by rows, so that RᵀR is the sum of the rows' outer products. A factor has three
/// spare columns of zeros, because reflections go to four columns at a time.
module internal Estimable.Engine.Tuning.Triangle

open System
open System.Numerics
open System.Runtime.CompilerServices
open Estimable.Engine.Filtering
open Estimable.Engine.Tuning.Kernels

/// Makes a matrix the factor of no rows.
let clear (order: int) (factor: Dense) : unit = factor.Reset(order, order + 3)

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
/// up. They need the three spare columns too.
let absorb (columns: Dense) (factor: Dense) : unit =
    if columns.Rows < factor.Rows + 3 || factor.Columns < factor.Rows + 3 then
        mismatch ()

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

/// Adds the rows of a matrix that has as many columns as the factor's order. `scratch` is overwritten.
let absorbRows (rows: Dense) (scratch: Dense) (factor: Dense) : unit =
    reshape factor.Columns rows.Rows scratch
    let source, target = rows.Data, scratch.Data

    for column in 0 .. factor.Rows - 1 do
        let start, stride = column * scratch.Stride, rows.Stride

        for row in 0 .. rows.Rows - 1 do
            target[start + row] <- source[row * stride + column]

    absorb scratch factor
