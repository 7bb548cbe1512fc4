module Estimable.Engine.Tests.SteadyStateTests

open Xunit
open Estimable.Engine.Modeling
open Estimable.Engine.Simulation

let private steady (definition: ModelDefinition) names =
    let found = (simulator definition names 1e-9).Steady(definition.DefaultValues())
    found.Failure |> Option.iter (fun failure -> Assert.Fail failure.Message)
    found

let private scalar (start: float) (rate: Expr -> Expr -> Expr) =
    model (fun m ->
        let p = m.Parameter("p", 2.0)
        let x = measured m "x" (number start)
        m.Der(x, rate x p))

[<Fact>]
let ``a nonlinear steady state has exact sensitivities`` () =
    let found = steady (scalar 50.0 (fun x p -> p - x * x * x)) [ "p" ]
    closeWithin 1e-13 [ 2.0 ** (1.0 / 3.0) ] found.Outputs.Values
    closeWithin 1e-13 [ 2.0 ** (-2.0 / 3.0) / 3.0 ] found.Outputs.Derivatives
    Assert.False found.Unstable

[<Fact>]
let ``a conserved total that depends on parameters is kept, with its sensitivities`` () =
    // Two vessels exchange a solute: a + V b stays at a0, and at rest b = K a.
    let definition =
        model (fun m ->
            let k, volume, a0 = m.Parameter("K", 3.0), m.Parameter("V", 2.0), m.Parameter("a0", 7.0)
            let a, b = measured m "a" a0, m.State("b", 0.0)
            let flux = 1e3 * (k * a - b)
            m.Der(a, -flux)
            m.Der(b, flux / volume))

    let found = steady definition [ "K"; "V"; "a0" ]
    close [ 1.0 ] found.Outputs.Values
    close [ -2.0 / 7.0; -3.0 / 7.0; 1.0 / 7.0 ] found.Outputs.Derivatives
    Assert.False found.Unstable

[<Fact>]
let ``an end point that depends on the path is followed`` () =
    // A catalyst y dies while it consumes x, which ends at exp(−k).
    let definition =
        model (fun m ->
            let k = m.Parameter("k", 0.7)
            let x, y = measured m "x" (number 1.0), m.State("y", 1.0)
            m.Der(x, -k * x * y)
            m.Der(y, -y))

    let found = steady definition [ "k" ]
    close [ exp -0.7 ] found.Outputs.Values
    close [ -exp -0.7 ] found.Outputs.Derivatives

[<Fact>]
let ``a slow mode behind a fast equilibrium is waited for`` () =
    let definition =
        model (fun m ->
            let a, b, c = m.State("a", 1.0), m.State("b", 1.0), measured m "c" Expr.Zero
            m.Der(a, 1e4 * (b - a))
            m.Der(b, 1e4 * (a - b) + 1e-4 * (c - b))
            m.Der(c, 1e-4 * (b - c)))

    close [ 2.0 / 3.0 ] (steady definition []).Outputs.Values

[<Fact>]
let ``an unstable state near the start is found and called unstable`` () =
    let found = steady (scalar 1.9 (fun x p -> x * (x - p) * (5.0 - x))) [ "p" ]
    close [ 2.0 ] found.Outputs.Values
    close [ 1.0 ] found.Outputs.Derivatives
    Assert.True found.Unstable

[<Fact>]
let ``the only steady state is found even where it repels`` () =
    let found = steady (scalar 100.0 (-)) [ "p" ]
    close [ 2.0; 1.0 ] [ found.Outputs.Values[0]; found.Outputs.Derivatives[0] ]
    Assert.True found.Unstable

[<Fact>]
let ``a growing oscillation makes a state unstable`` () =
    let definition =
        model (fun m ->
            let x, v = measured m "x" (number 1.0), m.State("v", 0.0)
            m.Der(x, v - 0.1 * x)
            m.Der(v, 1.0 - x + 0.2 * v))

    Assert.True (steady definition []).Unstable

[<Fact>]
let ``a population goes to its capacity, not to extinction`` () =
    close [ 2.0 ] (steady (scalar 0.1 (fun x p -> x * (p - x))) []).Outputs.Values

[<Fact>]
let ``a drifting model has no steady state, and the failure says what was tried`` () =
    let definition = scalar 0.0 (fun _ p -> p)
    let failure = (simulator definition [] 1e-6).Steady(definition.DefaultValues()).Failure.Value
    Assert.Equal(Cause.NoSteadyState, failure.Cause)
    Assert.Matches("Newton.*integration.*'x'", failure.Message)

[<Fact>]
let ``a steady start is at the first inputs and carries its sensitivities`` () =
    let definition =
        model (fun m ->
            let k, u = m.Parameter("k", 2.0), m.Input("u", 1.0)
            let x = measured m "x" Expr.Zero
            m.Der(x, u - k * x))

    let inputs = [| { Input = 1; Changes = [| 0.0; 1.0 |]; Levels = [| 6.0; 0.0 |] } |]
    let run = simulate definition [ "k" ] { at [ 0.0; 2.0 ] with Start = Start.Steady; Inputs = inputs }
    close [ 3.0; 3.0 * exp -2.0 ] run.Outputs
    close [ -1.5; (-1.5 - 3.0) * exp -2.0 ] run.Sensitivities

[<Fact>]
let ``a model settles under one condition, and is sampled at rest under another`` () =
    let definition = lag ()
    let feed level = [| { Target = indexOf definition "u"; Source = Source.Fixed level } |]
    let run =
        simulate definition [] { at [ 0.0; 2.0; infinity ] with Start = Start.Settled(feed 5.0); Set = feed 3.0 }
    close [ 5.0; 3.0; 3.0 + 2.0 * exp -1.0; 3.0; 3.0; 3.0 ] run.Outputs

[<Fact>]
let ``a state far below the absolute tolerance is held to its own size`` () =
    // Radicals that end in pairs: r = 1e-20 √k tanh(√k t).
    let definition =
        model (fun m ->
            let k = m.Parameter("k", 4.0)
            let r = measured m "r" Expr.Zero
            m.Der(r, 1e-20 * k - 1e20 * r * r))

    let times = [ 0.3; 1.0; 5.0 ]
    close [ for t in times -> 2e-20 * tanh (2.0 * t) ] (simulate definition [ "k" ] (at times)).Outputs
    close [ 0.25e-20 ] (steady definition [ "k" ]).Outputs.Derivatives
