[<AutoOpen>]
module Estimable.Engine.Tests.Support

open Xunit
open Estimable.Engine.Modeling
open Estimable.Engine.Simulation

let internal tolerance rtol = { Relative = rtol; Absolute = 1e-14; MaxSteps = 100_000 }

let model (write: ModelDraft -> unit) =
    let draft = ModelDraft "Test"
    write draft
    draft.Build()

/// A state that is also an output.
let measured (draft: ModelDraft) name (start: Expr) =
    let state = draft.State(name, start)
    draft.Output(name, state)
    state

let number = Expr.Of

let indexOf (definition: ModelDefinition) name = definition.Quantities |> Array.findIndex (fun q -> q.Label.Name = name)

let internal simulator (definition: ModelDefinition) (names: string list) rtol =
    let values = definition.Resolve(definition.DefaultValues())
    let direction name =
        { Quantity = indexOf definition name; Scale = abs values[indexOf definition name] }
    Simulator(definition, [| for name in names -> direction name |], tolerance rtol)

let internal at (times: float list) =
    { StartTime = 0.0; Times = Array.ofList times; Set = [||]; Inputs = [||]; Start = Start.Given }

let internal attempt (definition: ModelDefinition) names experiment =
    (simulator definition names 1e-9).Run(definition.DefaultValues(), experiment)

let internal simulate definition names experiment =
    let run = attempt definition names experiment
    run.Failure |> Option.iter (fun failure -> Assert.Fail failure.Message)
    run

/// Agreement relative to the largest expected value.
let closeWithin (relative: float) (expected: float seq) (actual: float seq) =
    let allowed = relative * (expected |> Seq.map abs |> Seq.max)
    Assert.Equal(Seq.length expected, Seq.length actual)

    for index, (wanted, found) in Seq.zip expected actual |> Seq.indexed do
        if not (abs (found - wanted) <= allowed) then
            Assert.Fail $"Entry {index} is {found}, not {wanted} within {allowed}."

let close (expected: float seq) (actual: float seq) = closeWithin 1e-7 expected actual

let robertson () =
    model (fun m ->
        let k1, k2, k3 = m.Parameter("k1", 0.04), m.Parameter("k2", 3e7), m.Parameter("k3", 1e4)
        let a, b, c = measured m "a" (number 1.0), measured m "b" Expr.Zero, measured m "c" Expr.Zero
        m.Der(a, -k1 * a + k3 * b * c)
        m.Der(b, k1 * a - k3 * b * c - k2 * b ** 2.0)
        m.Der(c, k2 * b ** 2.0))

/// x' = (u − x)/tau
let lag () =
    model (fun m ->
        let tau, u = m.Parameter("tau", 2.0), m.Input("u", 1.0)
        let x = measured m "x" Expr.Zero
        m.Output("feed", u)
        m.Der(x, (u - x) / tau))
