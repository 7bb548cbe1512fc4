namespace Estimable.Engine.Selection

open MathNet.Numerics.LinearAlgebra

/// How one set of parameters follows one disturbance. All is scaled.
type internal Response =
    {
        /// NaN where the set removes nothing of the disturbance.
        Dcn: float
        /// NaN in the row of an output that the disturbance does not change.
        Rdg: Matrix<float>
        Moves: float[]
        /// Whether each parameter's move changes any output.
        Needed: bool[]
        /// What is left of δ after the moves.
        Offset: float[]
        /// ‖offset‖ / ‖δ‖.
        OffsetShare: float
    }

/// A set of parameters that is not singular, at one operating point.
type internal Interaction =
    {
        Condition: float
        Rga: Matrix<float>
        /// The sign of det K, and 0 where K is not square.
        Orientation: int
        Responses: Response[]
    }

/// The measures of Sandink, McAuley and McLellan (2001).
///
///   K   the scaled steady gains from the set's parameters (columns) to the outputs (rows)
///   δ   the scaled change of the outputs that a disturbance causes
///
/// With fewer parameters than outputs, K⁻¹ is the pseudo-inverse, and the DCN is for the part of δ that is removed.
module internal Interactions =
    /// A condition number that no scaling brings below this is a singular matrix seen through the solver's error.
    [<Literal>]
    let private SingularAbove = 1e9

    /// A change of the outputs this small, relative to δ, is none.
    [<Literal>]
    let private Negligible = 1e-6

    let private reciprocals (sizes: Vector<float>) =
        CreateMatrix.DenseOfDiagonalVector(sizes.Map(fun size -> if size > 0.0 then 1.0 / size else 1.0))

    // Equilibration keeps the user's scales from deciding what is singular. With fewer columns than rows the rows'
    // scales are the weights of a least-squares problem, and stay.
    let private tryInvert (k: Matrix<float>) : Matrix<float> option =
        let columns = reciprocals (k.ColumnNorms 2.0)
        let unit = k * columns
        let isSquare = k.RowCount = k.ColumnCount
        let rows =
            if isSquare then
                reciprocals (unit.RowNorms 2.0)
            else
                CreateMatrix.DenseIdentity k.RowCount
        let balanced = rows * unit

        if Spectrum.condition balanced > SingularAbove then None
        elif isSquare then Some(columns * balanced.Inverse() * rows)
        else Some(columns * balanced.QR().Solve rows)

    let private respond (k: Matrix<float>) (inverse: Matrix<float>) (largest: float) (change: Vector<float>) =
        let size = change.L2Norm()
        let moves = inverse * change
        let removed = if k.RowCount = k.ColumnCount then change else k * moves
        let offset = (change - removed).Map(fun left -> if abs left > Spectrum.Rounding * size then left else 0.0)

        let relativeGain output parameter gain =
            if abs change[output] > Spectrum.Rounding * size then
                moves[parameter] * gain / change[output]
            else
                nan

        {
            // Equation (30).
            Dcn =
                if removed.L2Norm() > Negligible * size then
                    largest * moves.L2Norm() / removed.L2Norm()
                else
                    nan
            // Equations (16), (22) and (23).
            Rdg = k.MapIndexed(relativeGain, Zeros.Include)
            Moves = moves.ToArray()
            Needed = Spectrum.lengths k |> Array.mapi (fun j length -> abs moves[j] * length > Negligible * size)
            Offset = offset.ToArray()
            OffsetShare = if size > 0.0 then offset.L2Norm() / size else 0.0
        }

    /// None where K is singular.
    let analyse (k: Matrix<float>) (changes: Vector<float>[]) : Interaction option =
        tryInvert k
        |> Option.map (fun inverse ->
            let largest = k.L2Norm()

            {
                Condition = largest * inverse.L2Norm()
                // Equation (10).
                Rga = k.PointwiseMultiply(inverse.Transpose())
                Orientation = if k.RowCount = k.ColumnCount then sign (k.NormalizeColumns(2.0).Determinant()) else 0
                Responses = changes |> Array.map (respond k inverse largest)
            })
