module Estimable.Engine.Tests.IntegratorTests

open System
open Xunit
open Estimable.Engine.Modeling
open Estimable.Engine.Compilation
open Estimable.Engine.Simulation
open Estimable.Engine.Simulation.Integration

/// x' = −k t x², so x = 1/(1 + k t²/2): nonlinear, and dependent on time.
let private timed () =
    model (fun m ->
        let k = m.Parameter("k", 1.5)
        let x = measured m "x" (number 1.0)
        m.Der(x, -k * Expr.Time * x * x))

let private timedExact t =
    let x = 1.0 / (1.0 + 0.75 * t * t)
    [ x; -0.5 * t * t * x * x ]

/// The state and its sensitivity after equal steps to time 1, and in the middle of the last step.
let private fixedSteps (method: Method) (steps: int) =
    let definition = timed ()
    let space = Workspace(CompiledModel.Of(definition, Varied.ParametersAndStarts), 1)
    let loader = Loader(space, [| { Quantity = 0; Scale = 1.0 } |], [| 1.0 |])
    let stepper = Stepper(space, tolerance 0.1)
    let read register = [ (space.States register).[0]; space.Derivatives(0, register).[0] ]
    let h = 1.0 / float steps
    loader.Load(definition.DefaultValues(), [||])
    space.Hoist()
    loader.Start Register.Current
    stepper.Restart 0.0

    for step in 0 .. steps - 1 do
        stepper.TryStates(method, float step * h, h, h, false) |> ignore
        stepper.TryDirections() |> ignore
        stepper.Interpolate 0.5
        stepper.Accept()

    read Register.Current, read Register.Point

[<Theory>]
[<InlineData(true)>]
[<InlineData(false)>]
let ``states, sensitivities and the interpolant converge with order 5`` (stiff: bool) =
    let errors steps =
        let final, between = fixedSteps (if stiff then Method.Rosenbrock else Method.Explicit) steps
        List.map2 (fun a b -> abs (a - b)) (final @ between) (timedExact 1.0 @ timedExact (1.0 - 0.5 / float steps))

    for coarse, fine in List.zip (errors 32) (errors 64) do
        Assert.InRange(Math.Log2(coarse / fine), 4.6, 5.6)

[<Theory>]
[<InlineData(1e-3)>]
[<InlineData(1e-6)>]
[<InlineData(1e-10)>]
let ``the error follows the tolerance at any sample time`` (rtol: float) =
    let definition, times = timed (), [ 0.0..0.037..5.0 ]
    let run = (simulator definition [ "k" ] rtol).Run(definition.DefaultValues(), at times)
    closeWithin (5.0 * rtol) (times |> List.map (fun t -> (timedExact t)[0])) run.Outputs
    closeWithin (5.0 * rtol) (times |> List.map (fun t -> (timedExact t)[1])) run.Sensitivities

[<Fact>]
let ``Robertson's kinetics match Hairer and Wanner's reference in a few hundred steps`` () =
    let definition = robertson ()
    let run = (simulator definition [ "k1"; "k2"; "k3" ] 1e-7).Run(definition.DefaultValues(), at [ 40.0 ])

    for wanted, found in Seq.zip [ 0.7158270687; 9.185534764e-6; 0.2841637457 ] run.Outputs do
        closeWithin 1e-6 [ wanted ] [ found ]

    Assert.InRange(run.Effort.Steps + run.Effort.Rejected, 10, 300)

[<Fact>]
let ``samples inside the long steps of a stiff model are under error control`` () =
    // Prothero and Robinson (1974): the solution is sin t, however stiff.
    let definition =
        model (fun m ->
            let x = measured m "x" Expr.Zero
            m.Der(x, -1e9 * (x - sin Expr.Time) + cos Expr.Time))

    for times in [ [ 0.0..0.1..20.0 ]; [ 0.95; 1.0 ]; [ 0.5; 1.97; 2.0 ] ] do
        close (List.map sin times) (simulate definition [] (at times)).Outputs

[<Fact>]
let ``a fast growing mode is not damped away by a long first step`` () =
    let definition =
        model (fun m ->
            let x = measured m "x" (number 1e-3)
            m.Der(x, 1e4 * x * (1.0 - x)))

    let run = (simulator definition [] 1e-4).Run(definition.DefaultValues(), at [ 1e6 ])
    closeWithin 1e-4 [ 1.0 ] run.Outputs

[<Fact>]
let ``an input step restarts the integration, and a sample at the step sees the new value`` () =
    let definition = lag ()
    let steps = { Input = indexOf definition "u"; Changes = [| 1.0; 3.0 |]; Levels = [| 4.0; 0.0 |] }
    let run = simulate definition [] { at [ 0.5; 1.0; 1.0; 3.0 ] with Inputs = [| steps |] }
    let atOne = 1.0 - exp -0.5
    close [ 1.0 - exp -0.25; 1.0; atOne; 4.0; atOne; 4.0; 4.0 + (atOne - 4.0) * exp -1.0; 0.0 ] run.Outputs

[<Fact>]
let ``start values and derived parameters carry sensitivities`` () =
    let definition =
        model (fun m ->
            let a = m.Parameter("a", 3.0)
            let k = m.Parameter("k", a / 6.0)
            let x = measured m "x" (a * a)
            m.Der(x, -k * x))

    let decay = exp -1.0
    close [ 6.0 * decay - 3.0 * decay ] (simulate definition [ "a" ] (at [ 2.0 ])).Sensitivities

    // A derived value that is a direction itself no longer follows its formula.
    close [ 6.0 * decay; -18.0 * decay ] (simulate definition [ "a"; "k" ] (at [ 2.0 ])).Sensitivities
    close [ -3.0 * decay; decay ] (simulate definition [ "a"; "x" ] (at [ 2.0 ])).Sensitivities

[<Fact>]
let ``a link hands its direction on, and a fixed value has none`` () =
    let definition =
        model (fun m ->
            let own, k, gain = m.Parameter("own", 0.25), m.Constant("k", 1.0), m.Parameter("gain", 1.0)
            let x = m.State("x", 1.0)
            m.Output("y", gain * x + 0.0 * own)
            m.Der(x, -k * x))

    let set =
        [|
            { Target = indexOf definition "k"; Source = Source.SameAs(indexOf definition "own") }
            { Target = indexOf definition "gain"; Source = Source.Fixed 3.0 }
        |]

    close [ -6.0 * exp -0.5; 0.0 ] (simulate definition [ "own"; "gain" ] { at [ 2.0 ] with Set = set }).Sensitivities

[<Fact>]
let ``a vessel fills from empty under a root`` () =
    let definition =
        model (fun m ->
            let k = m.Parameter("k", 1.0)
            let h = measured m "h" Expr.Zero
            m.Der(h, 1.0 - k * sqrt h))

    // With r = √h, the time is −2(kr + ln(1 − kr))/k², so at k = 1, dh/dk = (1 − r)(2t − 2r²/(1 − r)).
    let r = 0.6
    let time = -2.0 * (r + log (1.0 - r))
    let run = simulate definition [ "k" ] (at [ time ])
    close [ r * r ] run.Outputs
    close [ (1.0 - r) * 2.0 * time - 2.0 * r * r ] run.Sensitivities

[<Fact>]
let ``vessels in series fill from empty under roots`` () =
    let definition =
        model (fun m ->
            let k = m.Parameter("k", 1.0)
            let upper, lower = m.State("upper", Expr.Zero), measured m "lower" Expr.Zero
            m.Der(upper, k * k)
            m.Der(lower, sqrt upper - 1e-12 * sqrt lower))

    // The outflow is all but nothing, so lower = 2/3 k t^1.5.
    let run = simulate definition [ "k" ] (at [ 9.0 ])
    close [ 18.0 ] run.Outputs
    close [ 18.0 ] run.Sensitivities

[<Fact>]
let ``a vessel drains under a root and stays empty`` () =
    let definition =
        model (fun m ->
            let k = m.Parameter("k", 1.0)
            let h = measured m "h" (number 1.0)
            m.Der(h, -k * sqrt h))

    let run = simulate definition [ "k" ] (at [ 1.0; 3.0; 10.0 ])
    close [ 0.25; 0.0; 0.0 ] run.Outputs
    close [ -0.5; 0.0; 0.0 ] run.Sensitivities

[<Fact>]
let ``powers with an uncertain exponent take their limits at zero`` () =
    let definition =
        model (fun m ->
            let n = m.Parameter("n", 1.5)
            let x, absent = m.State("x", 0.0), m.State("absent", 0.0)
            let y = measured m "y" Expr.Zero
            m.Der(x, 1.0)
            m.Der(absent, 0.0)
            m.Der(y, x ** n + 1.0 / (1.0 + (n / absent) ** n)))

    let run = simulate definition [ "n" ] (at [ 1.0 ])
    close [ 0.4 ] run.Outputs
    close [ -0.16 ] run.Sensitivities

[<Fact>]
let ``pivots that fail in the fixed order fall back to row exchanges`` () =
    // A damped oscillator in a cycle of three, so fast that a long step's diagonal vanishes beside the rest.
    let definition =
        model (fun m ->
            let k = m.Parameter("k", 1e8)
            let x, v = measured m "x" (number 1.0), m.State("v", 1.0)
            m.Der(x, k * v)
            m.Der(v, -k * (x - Expr.Time) - k * v))

    let space = Workspace(CompiledModel.Of(definition, Varied.Nothing), 0)
    Loader(space, [||], [||]).Load(definition.DefaultValues(), [||])
    space.Hoist()
    space.EvaluateJacobian false
    let matrix = StageMatrix(space, [| 1.0; 1.0 |])
    Assert.True(matrix.Factor 1.0 && matrix.IsDense)

    // After the transient, x = t − 1/k.
    let run = simulate definition [ "k" ] (at [ 5.0 ])
    close [ 5.0 - 1e-8 ] run.Outputs
    closeWithin 1e-3 [ 1e-16 ] run.Sensitivities

[<Fact>]
let ``a model in many pieces with many blocks matches a chain's closed form`` () =
    let n, parameters = 300, 20

    let definition =
        model (fun m ->
            let rates = Array.init parameters (fun i -> m.Parameter($"k{i}", 1.0))
            let x = Array.init n (fun i -> m.State($"x{i}", (if i = 0 then 1.0 else 0.0)))
            let flow i = if i < 0 then Expr.Zero else rates[i % parameters] * x[i]
            x |> Array.iteri (fun i state -> m.Der(state, flow (i - 1) - flow i))
            m.Output("third", x[3])
            m.Output("total", Array.sum x))

    let names = List.init parameters (fun i -> $"k{i}")
    let run = (simulator definition names 1e-8).Run(definition.DefaultValues(), at [ 2.0 ])

    // Poisson's law. Speeding every step alike is the same as letting more time pass.
    close [ exp -2.0 * 8.0 / 6.0; 1.0 ] run.Outputs
    close [ exp -2.0 * 8.0 / 6.0 * (3.0 - 2.0) ] [ Array.sum run.Sensitivities[.. parameters - 1] ]

[<Fact>]
let ``stepping allocates nothing`` () =
    let definition = robertson ()
    let solver, values = simulator definition [ "k1"; "k2"; "k3" ] 1e-8, definition.DefaultValues()
    let states, derivatives = Array.zeroCreate 3, Array.zeroCreate 9
    solver.Advance(values, 0.0, 1e3, states, derivatives) |> ignore
    let before = GC.GetAllocatedBytesForCurrentThread()
    let failure = solver.Advance(values, 0.0, 1e3, states, derivatives)
    solver.Observe(values, 0.0, states, derivatives)
    Assert.Equal(0L, GC.GetAllocatedBytesForCurrentThread() - before)
    Assert.True failure.IsNone

[<Fact>]
let ``a simulator remembers nothing between calls`` () =
    let definition = robertson ()
    let solver, values = simulator definition [ "k1" ] 1e-6, definition.DefaultValues()
    let first = solver.Run(values, at [ 1.0; 10.0 ])
    solver.Run(values, { at [ 1e5 ] with Set = [| { Target = 0; Source = Source.Fixed -1.0 } |] })
    |> ignore
    Assert.Equal<float>(first.Sensitivities, solver.Run(values, at [ 1.0; 10.0 ]).Sensitivities)

[<Fact>]
let ``a solution that runs away is reported with its time and state`` () =
    let definition =
        model (fun m ->
            let x = measured m "x" (number 1.0)
            m.Der(x, x * x))

    let run = attempt definition [] (at [ 0.5; 2.0 ])
    Assert.Equal(1.0, run.Failure.Value.Time, 1e-6)
    Assert.Contains("'x'", run.Failure.Value.Message)
    close [ 2.0 ] run.Outputs[..0]
    Assert.True(Double.IsNaN run.Outputs[1])

[<Fact>]
let ``a root of a value that truly turns negative is a failure`` () =
    let definition =
        model (fun m ->
            let x, y = m.State("x", 1.0), measured m "y" Expr.Zero
            m.Der(x, -1.0)
            m.Der(y, sqrt x))

    let failure = (attempt definition [] (at [ 2.0 ])).Failure.Value
    Assert.Equal(Cause.NotFinite, failure.Cause)
    Assert.Equal(1.0, failure.Time, 1e-6)
    Assert.Contains("'y'", failure.Message)

[<Fact>]
let ``a model without states has outputs and sensitivities`` () =
    let definition = model (fun m -> m.Output("y", m.Parameter("a", 2.0) * Expr.Time))
    let run = simulate definition [ "a" ] (at [ 0.0; 1.5; 3.0 ])
    close [ 0.0; 3.0; 6.0 ] run.Outputs
    close [ 0.0; 1.5; 3.0 ] run.Sensitivities

/// The runs of these tests with narrower vectors say what they expect, so that they cannot pass by changing nothing.
[<Fact>]
let ``lanes are no wider than the run allows`` () =
    let most = Environment.GetEnvironmentVariable "ESTIMABLE_MOST_LANES" |> Option.ofObj |> Option.map int
    Assert.InRange(Lanes.width, 1, defaultArg most 8)

[<Fact>]
let ``directions that move no state are not integrated, and keep their places`` () =
    let offsets = List.init 17 (fun i -> $"offset{i}")

    let definition =
        model (fun m ->
            let added = offsets |> List.mapi (fun i name -> float i * m.Parameter(name, 1.0))
            let k = m.Parameter("k", 0.5)
            let x = m.State("x", 1.0)
            m.Der(x, -k * x)
            m.Output("y", x + List.sum added))

    let solver = simulator definition (offsets @ [ "k" ]) 1e-9
    let atFirstSample set =
        solver.Run(definition.DefaultValues(), { at [ 0.7; 2.0 ] with Set = set }).Sensitivities[..17]
    let link = { Target = indexOf definition "k"; Source = Source.SameAs(indexOf definition "offset16") }

    for _ in 1..2 do
        close [ yield! List.init 17 float; -0.7 * exp -0.35 ] (atFirstSample [||])
        close [ yield! List.init 16 float; 16.0 - 0.7 * exp -0.7; 0.0 ] (atFirstSample [| link |])
