module Estimable.Engine.Tests.SwitchTests

open System
open Xunit
open Estimable.Engine.Modeling
open Estimable.Engine.Simulation

/// x' = 3 while the condition on (x, p) holds and 1 otherwise, from x = 0, with p = 2.
let private switched (condition: Expr -> Expr -> Expr) =
    model (fun m ->
        let p, u = m.Parameter("p", 2.0), m.Input("u", 0.0)
        let x = measured m "x" Expr.Zero
        m.Der(x, Expr.If(condition x p, 3.0, 1.0) + 0.0 * u))

let private check condition experiment (value: float) (sensitivity: float) =
    let run = simulate (switched condition) [ "p" ] experiment
    close [ value; sensitivity ] [ Array.last run.Outputs; Array.last run.Sensitivities ]

[<Fact>]
let ``a switch at an uncertain time makes the sensitivity jump`` () =
    check (fun _ p -> Expr.Greater(Expr.Time, p)) (at [ 5.0 ]) 11.0 -2.0

[<Fact>]
let ``a switch on a state makes the sensitivity jump`` () =
    // The crossing is at p/3, so x = p + (t − p/3).
    check (fun x p -> Expr.Less(x, p)) (at [ 5.0 ]) (2.0 + 5.0 - 2.0 / 3.0) (2.0 / 3.0)

[<Theory>]
[<InlineData(true)>]
[<InlineData(false)>]
let ``the jump is kept where a switch falls on a sample and an input step`` (inclusive: bool) =
    let condition _ p =
        if inclusive then Expr.GreaterOrEqual(Expr.Time, p) else Expr.Greater(Expr.Time, p)
    let step = { Input = 1; Changes = [| 2.0 |]; Levels = [| 1.0 |] }
    check condition { at [ 2.0; 5.0 ] with Inputs = [| step |] } 11.0 -2.0
    check condition { at [ 5.0 ] with StartTime = 2.0 } 9.0 -2.0

[<Fact>]
let ``a short pulse inside a long step is found`` () =
    let between _ (p: Expr) = Expr.And(Expr.Greater(Expr.Time, p), Expr.Less(Expr.Time, p + 1e-3))
    check between (at [ 100.0 ]) 100.002 0.0
    check (fun _ p -> Expr.Less(abs (Expr.Time - 45.0 * p), 1e-3 * p)) (at [ 100.0 ]) 100.008 0.004

[<Fact>]
let ``no period of a square wave is missed`` () =
    check (fun _ _ -> Expr.Greater(sin (2.0 * Math.PI * Expr.Time), 0.0)) (at [ 40.0 ]) 80.0 0.0

[<Fact>]
let ``a branch that is off may be undefined`` () =
    let definition =
        model (fun m ->
            let k = m.Parameter("k", 2.0)
            let x, y = m.State("x", -1.0), measured m "y" Expr.Zero
            let root = sqrt (k * x + 0.0 * y)
            m.Der(x, 1.0)
            m.Der(y, Expr.If(Expr.Greater(x, 1.0), root + root * root + root * k, 0.0)))

    // y = (1 + k)√k · (2/3)(4^1.5 − 1) + k(4² − 1)/2
    let run = simulate definition [ "k" ] (at [ 5.0 ])
    close [ 3.0 * sqrt 2.0 * 14.0 / 3.0 + 15.0 ] run.Outputs
    close [ (0.5 / sqrt 2.0 + 1.5 * sqrt 2.0) * 14.0 / 3.0 + 7.5 ] run.Sensitivities

[<Fact>]
let ``a tank that runs dry stays dry`` () =
    let definition =
        model (fun m ->
            let k = m.Parameter("k", 0.5)
            let h = measured m "h" (number 1.0)
            m.Der(h, Expr.If(Expr.Greater(h, 0.0), -k, 0.0)))

    let run = simulate definition [ "k" ] (at [ 1.0; 4.0 ])
    close [ 0.5; 0.0 ] run.Outputs
    close [ -1.0; 0.0 ] run.Sensitivities

[<Fact>]
let ``the kink of a saturation is passed under error control`` () =
    let definition =
        model (fun m ->
            let limit = m.Parameter("limit", 2.0)
            let x = measured m "x" (number 1.0)
            m.Der(x, Expr.Min(x, limit)))

    // x reaches the limit L at ln L, and is L(1 + t − ln L) after.
    let run = simulate definition [ "limit" ] (at [ 3.0 ])
    close [ 2.0 * (4.0 - log 2.0) ] run.Outputs
    close [ 3.0 - log 2.0 ] run.Sensitivities

[<Fact>]
let ``endless switching is reported`` () =
    let definition =
        model (fun m ->
            let x = measured m "x" (number 1.0)
            m.Der(x, Expr.If(Expr.Greater(x, 0.0), -1.0, 1.0)))

    let failure = (attempt definition [] (at [ 2.0 ])).Failure.Value
    Assert.Equal(Cause.Chattering, failure.Cause)
    Assert.Equal(1.0, failure.Time, 1e-6)
