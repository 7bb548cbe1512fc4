/// The coefficients of Rodas5P (Steinebach 2023): a stiffly accurate, L-stable Rosenbrock method of order 5, with
/// an error estimate and an interpolant of order 4. In the notation of Hairer and Wanner (1996), IV.7.25, stage i solves
///
///     (I/(γh) − J) k(i) = f(t + α(i) h, y + Σ a(i,j) k(j)) + Σ c(i,j) k(j)/h + d(i) h ∂f/∂t.
///
/// The new solution is the last stage's point plus its increment, and that increment is the error estimate.
module internal Estimable.Engine.Compilation.Rodas

[<Literal>]
let Stages = 8

[<Literal>]
let Gamma = 0.21193756319429014

let private sixth =
    [|
        -7.502846399306121
        2.561846144803919
        -11.627539656261098
        -0.18268767659942256
        0.030198172008377946
    |]

/// The rows of a. The two stages after these each start from the one before, plus its increment.
let a: float[][] =
    [|
        [||]
        [| 3.0 |]
        [| 2.849394379747939; 0.45842242204463923 |]
        [| -6.954028509809101; 2.489845061869568; -10.358996098473584 |]
        [| 2.8029986275628964; 0.5072464736228206; -0.3988312541770524; -0.04721187230404641 |]
        sixth
    |]

let c: float[][] =
    [|
        [||]
        [| -14.155112264123755 |]
        [| -17.97296035885952; -2.859693295451294 |]
        [| 147.12150275711716; -1.41221402718213; 71.68940251302358 |]
        [| 165.43517024871676; -0.4592823456491126; 42.90938336958603; -5.961986721573306 |]
        [|
            24.854864614690072
            -3.0009227002832186
            47.4931110020768
            5.5814197821558125
            -0.6610691825249471
        |]
        [|
            30.91273214028599
            -3.1208243349937974
            77.79954646070892
            34.28646028294783
            -19.097331116725623
            -28.087943162872662
        |]
        [|
            37.80277123390563
            -3.2571969029072276
            112.26918849496327
            66.9347231244047
            -40.06618937091002
            -54.66780262877968
            -9.48861652309627
        |]
    |]

/// Where in the step the interpolant is checked, by a ninth stage of our own: its defect there, filtered by the
/// stage matrix. Without it, a stiff model's samples inside a long step would have no error control.
[<Literal>]
let CheckedAt = 0.5

/// α, with the ninth stage.
let alpha: float[] =
    [|
        0.0
        0.6358126895828704
        0.4095798393397535
        0.9769306725060716
        0.4288403609558664
        1.0
        1.0
        1.0
        CheckedAt
    |]

/// d, with the ninth stage.
let d: float[] =
    [|
        Gamma
        -0.42387512638858027
        -0.3384627126235924
        1.8046452872882734
        2.325825639765069
        0.0
        0.0
        0.0
        0.0
    |]

let private b = Array.append sixth [| 1.0; 1.0; 1.0 |]

let private h1 =
    [|
        25.948786856663858
        -2.5579724845846235
        10.433815404888879
        -2.3679251022685204
        0.524948541321073
        1.1241088310450404
        0.4272876194431874
        -0.17202221070155493
    |]

let private h2 =
    [|
        -9.91568850695171
        -0.9689944594115154
        3.0438037242978453
        -24.495224566215796
        20.176138334709044
        15.98066361424651
        -6.789040303419874
        -6.710236069923372
    |]

let private h3 =
    [|
        11.419903575922262
        2.8879645146136994
        72.92137995996029
        80.12511834622643
        -52.072871366152654
        -59.78993625266729
        -0.15582684282751913
        4.883087185713722
    |]

/// At the fraction θ of the step the interpolant is y + Σ w(j) k(j), with w = θ (b + (1 − θ)(h1 + θ h2 + θ² h3)).
/// Here are each w's coefficients of θ, θ², θ³ and θ⁴.
let interpolant: float[][] = Array.init Stages (fun j -> [| b[j] + h1[j]; h2[j] - h1[j]; h3[j] - h2[j]; -h3[j] |])

/// The weights w at the ninth stage.
let checkedWeights: float[] =
    interpolant |> Array.map (Array.mapi (fun i w -> w * pown CheckedAt (i + 1)) >> Array.sum)

/// Their derivatives with respect to θ.
let checkedSlopes: float[] =
    interpolant |> Array.map (Array.mapi (fun i w -> float (i + 1) * w * pown CheckedAt i) >> Array.sum)
