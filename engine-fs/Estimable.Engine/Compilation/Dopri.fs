/// The coefficients of the explicit pair of Dormand and Prince (1980): order 5, with an error estimate and
/// Shampine's (1986) interpolant of order 4. Stage i is k(i) = f(t + α(i) h, y + h Σ a(i,j) k(j)).
/// The last stage is at the new solution, so it is also the first of the next step.
module internal Estimable.Engine.Compilation.Dopri

[<Literal>]
let Stages = 7

let a: float[][] =
    [|
        [||]
        [| 1.0 / 5.0 |]
        [| 3.0 / 40.0; 9.0 / 40.0 |]
        [| 44.0 / 45.0; -56.0 / 15.0; 32.0 / 9.0 |]
        [| 19372.0 / 6561.0; -25360.0 / 2187.0; 64448.0 / 6561.0; -212.0 / 729.0 |]
        [| 9017.0 / 3168.0; -355.0 / 33.0; 46732.0 / 5247.0; 49.0 / 176.0; -5103.0 / 18656.0 |]
        [| 35.0 / 384.0; 0.0; 500.0 / 1113.0; 125.0 / 192.0; -2187.0 / 6784.0; 11.0 / 84.0 |]
    |]

let alpha: float[] = [| 0.0; 0.2; 0.3; 0.8; 8.0 / 9.0; 1.0; 1.0 |]

/// The weights of the error estimate. The factor of 8 is ours (assumed): with it a tolerance gives about the same
/// accuracy under either method.
let error: float[] =
    [|
        71.0 / 57600.0
        0.0
        -71.0 / 16695.0
        71.0 / 1920.0
        -17253.0 / 339200.0
        22.0 / 525.0
        -1.0 / 40.0
    |]
    |> Array.map ((*) 8.0)

let private b = Array.append a[Stages - 1] [| 0.0 |]

let private quartic =
    [|
        -12715105075.0 / 11282082432.0
        0.0
        87487479700.0 / 32700410799.0
        -10690763975.0 / 1880347072.0
        701980252875.0 / 199316789632.0
        -1453857185.0 / 822651844.0
        69997945.0 / 29380423.0
    |]

/// The interpolant is y + h Σ w(j) k(j): Hermite's cubic plus θ²(1 − θ)² times the quartic weights (Hairer, Nørsett
/// and Wanner 1993, II.6). Here are each w's coefficients of θ, θ², θ³ and θ⁴.
let interpolant: float[][] =
    Array.init Stages (fun j ->
        let first, last = (if j = 0 then 1.0 else 0.0), (if j = Stages - 1 then 1.0 else 0.0)
        [|
            first
            3.0 * b[j] - 2.0 * first - last + quartic[j]
            first + last - 2.0 * b[j] - 2.0 * quartic[j]
            quartic[j]
        |])
