/// Convex quadratic programs, by primal-dual path following (Nocedal and Wright 2006, section 16.6).
///
///   minimise ½ zᵀH z + cᵀz subject to A z + s = b, with slacks s ≥ 0, multipliers λ ≥ 0 and μ the mean of s λ
module internal Estimable.Engine.Optimization.InteriorPoint

open System
open MathNet.Numerics.LinearAlgebra

/// The sum of each coefficient times the variable in its column is at most `Bound`.
[<ReferenceEquality>]
type Inequality = { Columns: int[]; Coefficients: float[]; Bound: float }

let private accuracy = 1e-10

let private apply (row: Inequality) (z: Vector<float>) =
    Array.fold2 (fun sum column coefficient -> sum + coefficient * z[column]) 0.0 row.Columns row.Coefficients

/// Newton's step for z, with s and λ eliminated (16.62). `pull` is what each row adds to the gradient.
let private newtonStep (h: Matrix<float>) (gradient: Vector<float>) (rows: Inequality[]) weight pull =
    let system = h.ToArray()
    let right = -gradient

    for r, row in Array.indexed rows do
        let rowWeight, rowPull = weight r, pull r

        for i in 0 .. row.Columns.Length - 1 do
            let column, scaled = row.Columns[i], rowWeight * row.Coefficients[i]
            right[column] <- right[column] - rowPull * row.Coefficients[i]

            for j in 0 .. row.Columns.Length - 1 do
                system[column, row.Columns[j]] <- system[column, row.Columns[j]] + scaled * row.Coefficients[j]

    Matrix<float>.Build.DenseOfArray(system).LU().Solve right

/// The longest step, up to 1, that keeps the values above zero.
let private room (values: float[]) (changes: float[]) =
    Array.fold2
        (fun most value change -> if change < 0.0 then min most (-0.995 * value / change) else most)
        1.0
        values
        changes

/// The solution and the rows' multipliers. The rows must admit a solution, and c should be of order one.
let solve (h: Matrix<float>) (c: Vector<float>) (rows: Inequality[]) : float[] * float[] =
    // `unmet` is the part of the first residuals that is left, and `last` the length of the last step.
    let rec follow (iteration: int) (unmet: float) (last: float) (z: Vector<float>) (s: float[]) (lambda: float[]) =
        let mu = Array.map2 (*) s lambda |> Array.average

        if iteration = 100 || (mu < accuracy && unmet < accuracy) then
            z.ToArray(), lambda
        else
            let target = max (0.1 * accuracy) (mu * if last > 0.9 then 0.05 else 0.3)
            let residual = rows |> Array.mapi (fun r row -> apply row z + s[r] - row.Bound)
            let pull r = (target + lambda[r] * residual[r]) / s[r]
            let dz = newtonStep h (h * z + c) rows (fun r -> lambda[r] / s[r]) pull
            let ds = rows |> Array.mapi (fun r row -> -residual[r] - apply row dz)
            let dLambda = ds |> Array.mapi (fun r change -> (target - lambda[r] * change) / s[r] - lambda[r])
            let step = min (room s ds) (room lambda dLambda)
            let advance = Array.map2 (fun value change -> value + step * change)

            if dz |> Seq.forall Double.IsFinite then
                follow
                    (iteration + 1)
                    (unmet * (1.0 - step))
                    step
                    (z + step * dz)
                    (advance s ds)
                    (advance lambda dLambda)
            else
                z.ToArray(), lambda

    let slacks = rows |> Array.map (fun row -> max 1.0 row.Bound)
    follow 0 1.0 0.0 (Vector<float>.Build.Dense c.Count) slacks (Array.create rows.Length (max 1.0 (c.InfinityNorm())))
