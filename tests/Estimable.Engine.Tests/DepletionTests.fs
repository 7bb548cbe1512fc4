module Estimable.Engine.Tests.DepletionTests

open global.FsCheck.Xunit
open global.Xunit
open Estimable.Engine.Modeling
open Estimable.Engine.Simulation

let private run (definition: ModelDefinition) names rtol times =
    let found = (simulator definition names rtol).Run(definition.DefaultValues(), at times)
    found.Failure |> Option.iter (fun failure -> Assert.Fail failure.Message)
    found

/// Michaelis and Menten's law integrates to y + K ln(y/y0) = y0 − V t.
let private substrateLeft (y0: float) (k: float) (used: float) =
    let excess y = y + k * log (y / y0) - (y0 - used)
    MathNet.Numerics.RootFinding.Bisection.FindRoot(excess, 1e-3 * y0, y0, 1e-13, 200)

[<Property(MaxTest = 200, Replay = "(41, 43)")>]
let ``a substrate is used up and stays at zero, however small its constant`` (k: byte) (rtol: byte) (y0: byte) =
    let k, rtol, y0 = 10.0 ** (-2.0 - float k / 28.0), 10.0 ** -float(3uy + rtol % 6uy), 1.0 + float y0

    let definition =
        model (fun m ->
            let y = measured m "y" (number y0)
            m.Der(y, -m.Parameter("V", y0) * y / (m.Parameter("K", k) + y)))

    let found = run definition [ "V"; "K" ] rtol [ 0.5; 1.7; 30.0 ]
    closeWithin (10.0 * rtol) [ substrateLeft y0 k (0.5 * y0); 0.0; 0.0 ] found.Outputs
    Assert.All(found.Sensitivities[2..], fun slope -> Assert.InRange(slope, -1e-3, 1e-3))

/// The constants are so small that both steps are of order zero.
[<Theory>]
[<InlineData(1e-6)>]
[<InlineData(1e-8)>]
[<InlineData(1e-10)>]
let ``each of a chain of saturating steps ends at zero`` (k: float) =
    let definition =
        model (fun m ->
            let a, b, c = measured m "a" (number 10.0), measured m "b" Expr.Zero, measured m "c" Expr.Zero
            let first, second = 2.0 * a / (k + a), b / (k + b)
            m.Der(a, -first)
            m.Der(b, first - second)
            m.Der(c, second))

    closeWithin 1e-4 [ 0.0; 3.0; 7.0; 0.0; 0.0; 10.0 ] (run definition [] 1e-5 [ 7.0; 25.0 ]).Outputs

[<Fact>]
let ``a fed substrate settles where its use meets its feed`` () =
    let k = 1e-8

    let definition =
        model (fun m ->
            let y = m.State("y", 10.0)
            m.Output("saturation", y / (k + y))
            m.Der(y, 0.25 - y / (k + y)))

    closeWithin 1e-4 [ 0.25 ] (run definition [] 1e-4 [ 40.0 ]).Outputs

[<Fact>]
let ``states that truly pass zero take no more steps than if they were far from it`` () =
    let falling (offset: float) =
        model (fun m ->
            let x, follower = measured m "x" (number (offset + 1.0)), measured m "follower" (number (offset + 1.0))
            m.Der(x, number -1.0)
            m.Der(follower, 1e6 * (x - follower) - 1.0))

    let near, far = run (falling 0.0) [] 1e-6 [ 3.0 ], run (falling 100.0) [] 1e-6 [ 3.0 ]
    close [ -2.0; -2.0 ] near.Outputs
    Assert.Equal(far.Effort, near.Effort)

[<Property(MaxTest = 100, Replay = "(47, 53)")>]
let ``a reaction of any order below 1 ends, and its yield then hangs on the charge alone``
    (order: byte)
    (charge: byte)
    (isClipped: bool)
    =
    let order, charge = 0.02 + float order / 300.0, 10.0 ** float (int charge % 7 - 3)

    let definition =
        model (fun m ->
            let c = measured m "c" (m.Parameter("charge", charge))
            let product = measured m "product" Expr.Zero
            let left = if isClipped then Expr.Max(c, Expr.Zero) else c
            let rate = m.Parameter("k", 1.0) * left ** m.Parameter("order", order)
            m.Der(c, -rate)
            m.Der(product, 2.0 * rate))

    // c^(1 − order) falls linearly.
    let lifetime = charge ** (1.0 - order) / (1.0 - order)
    let found = run definition [ "charge"; "k"; "order" ] 1e-8 [ 0.5 * lifetime; 3.0 * lifetime ]
    let midway = charge * 0.5 ** (1.0 / (1.0 - order))
    let scaled =
        Array.map2 (*) found.Sensitivities[6..] [| 1.0; 1.0 / charge; 1.0 / charge; 1.0; 1.0 / charge; 1.0 / charge |]
    closeWithin 1e-6 [ midway; 2.0 * (charge - midway); 0.0; 2.0 * charge ] found.Outputs
    closeWithin 1e-5 [ 0.0; 0.0; 0.0; 2.0; 0.0; 0.0 ] scaled
