/// Whether a steady state is unstable, from the eigenvalues of its Jacobian.
module internal Estimable.Engine.Simulation.Steady.Stability

open MathNet.Numerics.LinearAlgebra

/// Sets aside each state that drives no other, or that no other drives: its eigenvalue is its own diagonal entry.
let rec private coupled (entry: int -> int -> float) (states: int[]) =
    let isCoupled i =
        states |> Array.exists (fun j -> j <> i && entry i j <> 0.0)
        && states |> Array.exists (fun j -> j <> i && entry j i <> 0.0)

    let kept = Array.filter isCoupled states
    if kept.Length = states.Length then kept else coupled entry kept

/// `jacobian` is by rows, and `sizes` are the states' sizes, which balance it.
let isUnstable (jacobian: float[]) (sizes: float[]) : bool =
    let n = sizes.Length
    let entry i j = jacobian[i * n + j] * sizes[j] / sizes[i]
    let core = coupled entry [| 0 .. n - 1 |]

    let coreGrows () =
        let matrix = Matrix<float>.Build.Dense(core.Length, core.Length, fun i j -> entry core[i] core[j])
        let eigenvalues = matrix.Evd(Symmetricity.Asymmetric).EigenValues.ToArray()

        // A conserved total's eigenvalue is zero only to rounding.
        let noise = 1e-11 * (eigenvalues |> Array.map _.Magnitude |> Array.max)
        eigenvalues |> Array.exists (fun value -> value.Real > noise)

    [| 0 .. n - 1 |] |> Array.exists (fun i -> entry i i > 0.0 && not (Array.contains i core))
    || (core.Length > 0 && coreGrows ())
