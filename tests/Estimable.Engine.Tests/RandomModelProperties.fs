module Estimable.Engine.Tests.RandomModelProperties

open FsCheck
open FsCheck.FSharp
open global.FsCheck.Xunit
open global.Xunit
open Estimable
open Estimable.Engine.Modeling
open Estimable.Engine.Tests.Formulas

// Nine parameters need more than one vector on any CPU.
let private parameters, private states = 9, 3
let private names = Array.init (parameters + states) (fun i -> if i < parameters then $"p{i}" else $"x{i}")
let private values = names |> Array.mapi (fun i _ -> 0.3 + 0.117 * float i)

/// Each state's rate, which is damped so that no solution runs away, and then an output.
let private models (smooth: bool) =
    let damped i rate =
        Infix("-", Infix("*", Number 2.0, Call("tanh", rate)), Variable(parameters + i))

    Gen.arrayOfLength (states + 1) (formula names.Length smooth)
    |> Gen.map (Array.mapi (fun i rate -> if i < states then damped i rate else rate))
    |> Arb.fromGen

/// A fast state that nothing else sees makes the integrator take its stiff method.
let private inFSharp (stiff: bool) (formulas: Formula[]) =
    model (fun m ->
        let variables =
            names
            |> Array.mapi (fun i name ->
                if i < parameters then m.Parameter(name, values[i]) else m.State(name, values[i]))
        formulas[.. states - 1]
        |> Array.iteri (fun i rate -> m.Der(variables[parameters + i], inFSharp variables rate))
        m.Output("y", inFSharp variables formulas[states])

        if stiff then
            let fast = m.State("fast", 0.0)
            m.Der(fast, -1e9 * fast))

let private inCSharp (formulas: Formula[]) =
    let m = ModelBuilder "Test"
    let variables =
        names
        |> Array.mapi (fun i name -> if i < parameters then m.Parameter(name, values[i]) else m.State(name, values[i]))
    formulas[.. states - 1]
    |> Array.iteri (fun i rate -> m.Der(variables[parameters + i], inCSharp variables rate))
    m.Output("y", inCSharp variables formulas[states])
    m.Build()

let private inText (formulas: Formula[]) =
    let declare i name =
        let value = inText [||] (Number values[i])
        if i < parameters then
            $"parameter Real {name} = {value};"
        else
            $"Real {name}(start={value});"

    let equate i formula =
        (if i < states then $"der({names[parameters + i]})" else "y") + $" = {inText names formula};"
    let lines =
        [
            "model Test"
            yield! Array.mapi declare names
            "output Real y;"
            "equation"
            yield! Array.mapi equate formulas
            "end Test;"
        ]
    Files.ModelFile.Parse(String.concat "\n" lines)

let private seeded (direction: int) =
    values |> Array.mapi (fun i value -> { V = value; D = if i = direction then 1.0 else 0.0 })

[<Property(MaxTest = 60, Replay = "(11, 13)")>]
let ``compiled rates, outputs and their derivatives agree with dual numbers`` () =
    Prop.forAll (models false) (fun formulas ->
        let solver = simulator (inFSharp false formulas) (List.ofArray names) 1e-6
        let rates, ofRates = Array.zeroCreate states, Array.zeroCreate (states * names.Length)
        let output, ofOutput = Array.zeroCreate 1, Array.zeroCreate names.Length
        solver.Rates(values, 0.77, rates, ofRates)
        solver.Observe(values, 0.77, output, ofOutput)

        let expected =
            formulas |> Array.collect (fun f -> Array.init names.Length (fun d -> inDuals 0.77 (seeded d) f))
        closeWithin
            1e-12
            (expected |> Array.chunkBySize names.Length |> Array.map (fun row -> row[0].V))
            (Array.append rates output)
        closeWithin 1e-12 (expected |> Array.map _.D) (Array.append ofRates ofOutput))

/// The output at time 1 by the classical Runge-Kutta method on dual numbers.
let private rungeKutta (formulas: Formula[]) (direction: int) =
    let steps = 200
    let h = 1.0 / float steps
    let slopes time variables = formulas[.. states - 1] |> Array.map (inDuals time variables)

    let along (length: float) (k: Dual[]) (variables: Dual[]) =
        variables
        |> Array.mapi (fun i x ->
            if i < parameters then
                x
            else
                { V = x.V + length * k[i - parameters].V; D = x.D + length * k[i - parameters].D })

    let step x index =
        let t = float index * h
        let k1 = slopes t x
        let k2 = slopes (t + h / 2.0) (along (h / 2.0) k1 x)
        let k3 = slopes (t + h / 2.0) (along (h / 2.0) k2 x)
        let k4 = slopes (t + h) (along h k3 x)
        x |> along (h / 6.0) k1 |> along (h / 3.0) k2 |> along (h / 3.0) k3 |> along (h / 6.0) k4

    inDuals 1.0 (List.fold step (seeded direction) [ 0 .. steps - 1 ]) formulas[states]

[<Property(MaxTest = 15, Replay = "(17, 19)")>]
let ``both methods' sensitivities agree with Runge-Kutta on dual numbers`` () =
    Prop.forAll (models true) (fun formulas ->
        let withStates =
            [ 0 .. states - 1 ]
            |> List.fold (fun sum i -> Infix("+", sum, Variable(parameters + i))) formulas[states]
        let formulas = Array.append formulas[.. states - 1] [| withStates |]
        let exact = Array.init names.Length (rungeKutta formulas)

        for stiff in [ false; true ] do
            let run = simulate (inFSharp stiff formulas) (List.ofArray names) (at [ 1.0 ])
            closeWithin 1e-6 [ exact[0].V; yield! exact |> Array.map _.D ] (Array.append run.Outputs run.Sensitivities)

            // A wrong Jacobian, or a wrong derivative of it, would still converge, but only in very many steps.
            Assert.InRange(run.Effort.Steps, 1, 150))

[<Property(MaxTest = 15, Replay = "(23, 29)")>]
let ``the F#, C# and text forms of a model give the same numbers`` () =
    Prop.forAll (models false) (fun formulas ->
        let numbers (model: Model) =
            let run = Study(model, Experiments = [ Experiment(Times = [ 0.5; 1.0 ]) ]).Simulate().Experiments[0]
            [|
                yield! run.Outputs["y"]
                for column in run.Sensitivities["y"].Values do
                    yield! column
            |]

        let expected = numbers (Model.From(inFSharp false formulas))
        let nearly =
            System.Func<float, float, bool>(fun a b ->
                abs (a - b) <= 1e-9 || (System.Double.IsNaN a && System.Double.IsNaN b))
        Assert.Equal<float>(expected, numbers (inCSharp formulas), nearly)
        Assert.Equal<float>(expected, numbers (inText formulas), nearly))
