/// Simultaneous perturbation stochastic approximation (Spall 1992), as in Chu and Hahn's equations (8) to (12).
///
///   w    the point          Δ    a random vector of ±1        v_k  the draw of iteration k
///   a_k  the step's gain    c_k  the perturbation's size      ĝ    the estimate of the gradient
module internal Estimable.Engine.Optimization.Spsa

open System
open Estimable.Engine.Simulation

// The exponents, and A as a tenth of the iterations, are from Spall (1998).
let private alpha = 0.602
let private gamma = 0.101
let private stability (iterations: int) = 0.1 * float iterations

// Fractions of a variable's range, tuned on the stirred tank. Both sides of a difference share v_k, so c can be small.
let private firstPerturbation = 0.03
let private firstStep = 0.05
let private calibrationDraws = 16

/// Maximises the expectation of `value w k`, the objective at w for draw k, which is not finite where it fails.
let maximize
    (box: UnitBox.Chain[])
    (iterations: int)
    (draws: Draws)
    (value: float[] -> int -> float)
    (start: float[])
    : float[] =
    // Equation (10): ĝ is this slope times Δ. The pair is centred where both sides are within bounds (Sadegh 1997).
    let perturb (w: float[]) (c: float) (k: int) =
        let delta = w |> Array.map (fun _ -> float (2 * draws.Below 2 - 1))

        let side sign =
            let found = value (Array.map2 (fun x d -> Math.Clamp(x, c, 1.0 - c) + sign * c * d) w delta) k
            if Double.IsFinite found then found else -infinity

        delta, (side 1.0 - side -1.0) / (2.0 * c)

    let slopes =
        Array.init calibrationDraws (fun k -> abs (snd (perturb start firstPerturbation (iterations + k))))
        |> Array.filter (fun slope -> slope > 0.0 && slope < infinity)

    // Spall (1998): choose a so that a usual slope at the start gives the wanted first step.
    let usualSlope = if slopes.Length = 0 then 1.0 else Array.average slopes
    let a = firstStep * (1.0 + stability iterations) ** alpha / usualSlope

    let step (w: float[]) (k: int) =
        let gain = a / (float k + 1.0 + stability iterations) ** alpha // (11)
        let delta, found = perturb w (firstPerturbation / (float k + 1.0) ** gamma) k // (12)

        // Where one side fails, take a usual step towards the other.
        let slope =
            if Double.IsNaN found then 0.0
            elif Double.IsInfinity found then Math.CopySign(usualSlope, found)
            else found

        Array.map2 (fun x d -> x + gain * slope * d) w delta |> UnitBox.project box // (8)

    Seq.fold step start (seq { 0 .. iterations - 1 })
