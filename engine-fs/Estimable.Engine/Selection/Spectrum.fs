/// What the singular values of a sensitivity matrix S say. S has a row per measurement and a column per parameter.
module internal Estimable.Engine.Selection.Spectrum

open MathNet.Numerics.LinearAlgebra
open MathNet.Numerics.LinearAlgebra.Factorization

/// A part of a column or a singular value this small, relative to the whole, is rounding.
[<Literal>]
let Rounding = 1e-11

/// Chu and Hahn's share of the singular values' sum.
[<Literal>]
let private Share = 0.99

/// A matrix with the same SᵀS and no more rows than columns.
let reduce (s: Matrix<float>) : Matrix<float> = if s.RowCount > s.ColumnCount then s.QR(QRMethod.Thin).R else s

/// Falling; as many as S has rows or columns, whichever is less.
let singularValues (s: Matrix<float>) : float[] = (reduce s).Svd(false).S.ToArray()

/// The number of singular values that are more than rounding.
let rank (singularValues: float[]) : int =
    singularValues |> Array.sumBy (fun value -> if value > Rounding * singularValues[0] then 1 else 0)

/// The fewest singular values that exceed 99% of their sum, or 0 if all are zero.
let suggestedSize (singularValues: float[]) : int =
    let sums = Array.scan (+) 0.0 singularValues
    sums |> Array.tryFindIndex (fun sum -> sum > Share * Array.last sums) |> Option.defaultValue 0

/// Some columns of S, in the order given.
let columns (s: Matrix<float>) (chosen: int[]) : Matrix<float> =
    CreateMatrix.Dense(s.RowCount, chosen.Length, (fun row column -> s[row, chosen[column]]))

/// σmax / σmin, which is infinite where the columns are dependent.
let condition (s: Matrix<float>) : float =
    let values = singularValues s
    if values.Length < s.ColumnCount || Array.last values = 0.0 then
        infinity
    else
        values[0] / Array.last values

/// The length of each column.
let lengths (s: Matrix<float>) : float[] = s.ColumnNorms(2.0).ToArray()

/// S with columns of length 1. A column that is only rounding has no direction, and becomes zero.
let unitColumns (s: Matrix<float>) : Matrix<float> =
    let length = lengths s
    let least = Rounding * Array.max length
    s.MapIndexed(fun _ column entry -> if length[column] > least then entry / length[column] else 0.0)
