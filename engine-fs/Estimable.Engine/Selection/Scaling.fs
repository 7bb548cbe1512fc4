/// Makes the scaled sensitivity matrix S from a simulator's derivatives.
module internal Estimable.Engine.Selection.Scaling

open MathNet.Numerics.LinearAlgebra

/// One row of S: a row of some derivatives, which are laid out `[row * Directions + direction]`, and its divisor.
[<Struct>]
type Row = { Derivatives: float[]; Directions: int; Index: int; Divisor: float }

/// Equation (6) of Li, Henson and Kurtz (2004), for as many directions from `first` on as there are scales.
let matrix (rows: Row[]) (first: int) (scales: float[]) : Matrix<float> =
    let entry (row: Row) column =
        row.Derivatives[row.Index * row.Directions + first + column] * scales[column] / row.Divisor
    CreateMatrix.Dense(rows.Length, scales.Length, (fun row column -> entry rows[row] column))

/// Their equation (18): each output's rows, times their weights, added up.
let weightedSum (s: Matrix<float>) (outputOfRow: int[]) (weightOfRow: float[]) (outputs: int) : Matrix<float> =
    let sum = CreateMatrix.Dense<float>(outputs, s.ColumnCount)

    for column in 0 .. s.ColumnCount - 1 do
        for row in 0 .. s.RowCount - 1 do
            sum[outputOfRow[row], column] <- sum[outputOfRow[row], column] + weightOfRow[row] * s[row, column]

    sum

/// The root mean square of each output's rows.
let rootMeanSquare (s: Matrix<float>) (outputOfRow: int[]) (outputs: int) : Matrix<float> =
    let counts = outputOfRow |> Array.countBy id |> dict
    let weights = outputOfRow |> Array.map (fun output -> 1.0 / float counts[output])
    (weightedSum (s.PointwiseMultiply s) outputOfRow weights outputs).PointwiseSqrt()

/// Their equation (19).
let average (matrices: Matrix<float>[]) : Matrix<float> = Array.reduce (+) matrices / float matrices.Length

/// The columns that lose over half their mean length in the average, because their signs differ between the matrices.
let cancelled (matrices: Matrix<float>[]) : int[] =
    let mean = average (matrices |> Array.map (fun s -> s.ColumnNorms(2.0).ToRowMatrix()))
    let kept = Spectrum.lengths (average matrices)
    let least = Spectrum.Rounding * mean.Row(0).Maximum()
    Array.init kept.Length id
    |> Array.filter (fun column -> mean[0, column] > max least (2.0 * kept[column]))
