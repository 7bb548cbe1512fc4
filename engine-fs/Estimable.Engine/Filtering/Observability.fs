/// Which updated parameters the sensors cannot see at the starting point.
///
/// Parameters are modes with the eigenvalue zero, so by Hautus's test they are observable exactly if no direction of
/// z leaves both the rates and the outputs unchanged: the stack of the Jacobian on C must have full column rank.
module internal Estimable.Engine.Filtering.Observability

open System
open MathNet.Numerics.LinearAlgebra

/// Of the largest singular value. The derivatives are exact, so only rounding blurs a zero.
[<Literal>]
let private Negligible = 1e-10

/// Of a unit vector's squared length.
[<Literal>]
let private LeastShare = 1e-6

/// Rows and columns of unit length, so that the answer does not depend on units.
let private equilibrate (matrix: Matrix<float>) =
    let inverses (norms: Vector<float>) =
        Matrix<float>.Build.DiagonalOfDiagonalVector(norms.Map(fun norm -> if norm > 0.0 then 1.0 / norm else 1.0))

    let once (m: Matrix<float>) =
        let rows = inverses (m.RowNorms 2.0) * m
        rows * inverses (rows.ColumnNorms 2.0)

    matrix |> once |> once |> once

/// Their places in z.
let hiddenParameters (setup: FilterSetup) : int[] =
    let size, states = setup.Tracked.Length, setup.Model.States.Length
    let model, slopes, observation = Linearisation setup, Dense(0, 0), Dense(0, 0)
    let z = setup.Tracked |> Array.map _.Start
    model.Slopes(setup.Values, z, setup.StartTime, slopes)
    model.Observe(setup.Values, z, setup.StartTime, setup.Gauges |> Array.map _.Output, observation)
    |> ignore

    let entry row i =
        let slope = if row < size then slopes[i, row] else observation[row - size, i]
        if Double.IsFinite slope then slope * setup.Tracked[i].Scale else 0.0

    let svd = (equilibrate (Matrix<float>.Build.Dense(size + observation.Rows, size, entry))).Svd true
    let unseen = [| 0 .. size - 1 |] |> Array.filter (fun k -> svd.S[k] <= Negligible * svd.S[0])

    [| states .. size - 1 |]
    |> Array.filter (fun i -> unseen |> Array.sumBy (fun k -> svd.VT[k, i] * svd.VT[k, i]) > LeastShare)
