namespace Estimable.Engine.Filtering

open System
open MathNet.Numerics.LinearAlgebra

/// A small row-major matrix for the filter's step, which must not allocate. Rows are padded to a pair of vectors
/// and their count to a multiple of four, so that the kernels need no remainder loops.
[<Sealed>]
type internal Dense(initialRows: int, initialColumns: int) =
    static let padded (count: int) (unit: int) = (max count 1 + unit - 1) / unit * unit

    let mutable rows = initialRows
    let mutable columns = initialColumns
    let mutable stride = padded initialColumns (2 * System.Numerics.Vector<float>.Count)
    let mutable data: float[] = Array.zeroCreate (padded initialRows 4 * stride)

    member _.Rows: int = rows
    member _.Columns: int = columns
    member _.Stride: int = stride
    member _.Data: float[] = data

    member _.Item
        with get (row: int, column: int): float = data[row * stride + column]
        and set (row: int, column: int) (value: float) = data[row * stride + column] <- value

    /// Drops the last rows, or adds rows of zeros.
    member _.SetRows(count: int) : unit =
        let length = padded count 4 * stride

        if data.Length < length then
            Array.Resize(&data, length)

        let kept = min rows count * stride
        data.AsSpan(kept, length - kept).Clear()
        rows <- count

    /// Becomes a matrix of zeros.
    member this.Reset(newRows: int, newColumns: int) : unit =
        rows <- 0
        columns <- newColumns
        stride <- padded newColumns (2 * System.Numerics.Vector<float>.Count)
        this.SetRows newRows

    member this.SetIdentity(size: int) : unit =
        this.Reset(size, size)

        for i in 0 .. size - 1 do
            this[i, i] <- 1.0

    member _.Row(row: int) : Span<float> = data.AsSpan(row * stride, columns)

    member this.CopyFrom(other: Dense) : unit =
        this.Reset(other.Rows, other.Columns)
        Array.Copy(other.Data, data, rows * stride)

    /// The entries row by row, without padding.
    member _.Pack() : float[] =
        let packed = Array.zeroCreate (rows * columns)

        for row in 0 .. rows - 1 do
            Array.Copy(data, row * stride, packed, row * columns, columns)

        packed

    member this.Unpack(packed: float[], width: int) : unit =
        this.Reset(packed.Length / width, width)

        for row in 0 .. rows - 1 do
            Array.Copy(packed, row * columns, data, row * stride, columns)

    member this.ToMatrix() : Matrix<float> = Matrix<float>.Build.Dense(rows, columns, (fun i j -> this[i, j]))

    /// The sum of a column's squares: a variance, where the matrix is the root of a covariance.
    member _.ColumnSquares(column: int) : float =
        let mutable sum = 0.0

        for row in 0 .. rows - 1 do
            let entry = data[row * stride + column]
            sum <- sum + entry * entry

        sum
