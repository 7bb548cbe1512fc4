/// The coefficients of the explicit pair of Tsitouras (2011): order 5, with an error estimate and an interpolant
/// of order 4. Stage i is k(i) = f(t + α(i) h, y + h Σ a(i,j) k(j)).
/// The last stage is at the new solution, so it is also the first of the next step.
module internal Estimable.Engine.Compilation.Tsitouras

[<Literal>]
let Stages = 7

let a: float[][] =
    [|
        [||]
        [| 0.161 |]
        [| -0.008480655492356989; 0.335480655492357 |]
        [| 2.8971530571054935; -6.359448489975075; 4.3622954328695815 |]
        [| 5.325864828439257; -11.748883564062828; 7.4955393428898365; -0.09249506636175525 |]
        [|
            5.86145544294642
            -12.92096931784711
            8.159367898576159
            -0.071584973281401
            -0.028269050394068383
        |]
        [|
            0.09646076681806523
            0.01
            0.4798896504144996
            1.379008574103742
            -3.290069515436081
            2.324710524099774
        |]
    |]

let alpha: float[] = [| 0.0; 0.161; 0.327; 0.9; 0.9800255409045097; 1.0; 1.0 |]

/// The weights of the error estimate. The factor of 8 is ours (assumed): with it a tolerance gives about the same
/// accuracy under either method.
let error: float[] =
    [|
        -0.00178001105222577714
        -0.0008164344596567469
        0.007880878010261995
        -0.1447110071732629
        0.5823571654525552
        -0.45808210592918697
        0.015151515151515152
    |]
    |> Array.map ((*) 8.0)

/// The interpolant is y + h Σ w(j) k(j). Here are each w's coefficients of θ, θ², θ³ and θ⁴.
let interpolant: float[][] =
    [|
        [| 1.0; -2.763706197274826; 2.9132554618219126; -1.0530884977290216 |]
        [| 0.0; 0.1317; -0.2234; 0.1017 |]
        [| 0.0; 3.9302962368947516; -5.941033872131505; 2.490627285651253 |]
        [| 0.0; -12.411077166933676; 30.33818863028232; -16.548102889244902 |]
        [| 0.0; 37.50931341651104; -88.1789048947664; 47.37952196281928 |]
        [| 0.0; -27.896526289197286; 65.09189467479366; -34.87065786149661 |]
        [| 0.0; 1.5; -4.0; 2.5 |]
    |]
