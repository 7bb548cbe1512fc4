namespace Estimable.Engine.Fitting

open System
open MathNet.Numerics

[<RequireQualifiedAccess>]
type internal Transform =
    | None = 0
    | Log = 1
    | Log10 = 2

module internal Transforms =
    let apply (transform: Transform) (value: float) : float =
        match transform with
        | Transform.Log -> log value
        | Transform.Log10 -> log10 value
        | _ -> value

    let undo (transform: Transform) (value: float) : float =
        match transform with
        | Transform.Log -> exp value
        | Transform.Log10 -> 10.0 ** value
        | _ -> value

    /// The derivative of `apply`.
    let slope (transform: Transform) (value: float) : float =
        match transform with
        | Transform.Log -> 1.0 / value
        | Transform.Log10 -> 1.0 / (value * log 10.0)
        | _ -> 1.0

/// The shape of an error distribution. Its density is exp(−ρ(z)) / (σ · area), where z is the error over σ.
[<RequireQualifiedAccess>]
type internal Density =
    | Normal = 0
    | Laplace = 1
    | Huber = 2
    | Cauchy = 3

module internal Densities =
    // Both losses keep 95% efficiency on normal errors (Holland and Welsch 1977).
    [<Literal>]
    let private Huber = 1.345

    [<Literal>]
    let private Cauchy = 2.385

    /// ρ(z).
    let loss (density: Density) (z: float) : float =
        match density with
        | Density.Laplace -> abs z
        | Density.Huber when abs z > Huber -> Huber * (abs z - 0.5 * Huber)
        | Density.Cauchy -> 0.5 * Cauchy * Cauchy * log (1.0 + z * z / (Cauchy * Cauchy))
        | _ -> 0.5 * z * z

    /// ρ'(z) / z: the curvature of the parabola that touches ρ at z from above. Laplace's corner is rounded off.
    let weight (density: Density) (z: float) : float =
        match density with
        | Density.Laplace -> 1.0 / max (abs z) 1e-6
        | Density.Huber when abs z > Huber -> Huber / abs z
        | Density.Cauchy -> 1.0 / (1.0 + z * z / (Cauchy * Cauchy))
        | _ -> 1.0

    let isRobust (density: Density) : bool = density = Density.Huber || density = Density.Cauchy

    /// What a measurement tells about the centre, in units of 1/σ². For a robust loss it is ρ''(z), but not below zero.
    let information (density: Density) (z: float) : float =
        match density with
        | Density.Huber when abs z > Huber -> 0.0
        | Density.Cauchy -> max 0.0 (1.0 - z * z / (Cauchy * Cauchy)) * pown (weight density z) 2
        | _ -> 1.0

    /// What a measurement tells about ln σ.
    let scaleInformation (density: Density) : float = if density = Density.Laplace then 1.0 else 2.0

    let private logAreas =
        let normal = sqrt (2.0 * Math.PI)
        let huber = normal * SpecialFunctions.Erf(Huber / sqrt 2.0) + 2.0 * exp (-0.5 * Huber * Huber) / Huber
        let cauchy = Cauchy * SpecialFunctions.Beta(0.5, 0.5 * (Cauchy * Cauchy - 1.0))
        Array.map log [| normal; 2.0; huber; cauchy |]

    /// The logarithm of the integral of exp(−ρ).
    let logArea (density: Density) : float = logAreas[int density]
