namespace Estimable.Engine.Filtering

open MathNet.Numerics.LinearAlgebra
open Estimable.Engine.Modeling
open Estimable.Engine.Simulation

/// An integrating disturbance: a state that stands still but for its noise, and adds to an input or an output.
type internal Offset =
    {
        Label: Label
        OnOutput: bool
        /// The index of the input among the model's quantities, or of the output among its outputs.
        Target: int
    }

/// The disturbance models of Lima, Rajamani, Soderstrom and Rawlings (2013, section II-A).
module internal Disturbances =
    /// The model with the offsets as its last states. All else keeps its index.
    let add (model: ModelDefinition) (offsets: Offset[]) : ModelDefinition =
        let draft = ModelDraft model.Name
        let symbols = ResizeArray<Expr>()
        let plain = Walk.substitute (fun index -> symbols[index])

        for quantity in model.Quantities do
            symbols.Add(draft.Declare(quantity.Role, quantity.Label, plain quantity.Value))

        let states = offsets |> Array.map (fun offset -> draft.Declare(Role.State, offset.Label, Expr.Zero))

        let shift (onOutput: bool) (index: int) (formula: Expr) =
            match offsets |> Array.tryFindIndex (fun offset -> offset.OnOutput = onOutput && offset.Target = index) with
            | Some found -> formula + states[found]
            | None -> formula

        let disturbed = Walk.substitute (fun index -> shift false index symbols[index])
        Array.iter2 (fun state rate -> draft.Der(symbols[state], disturbed rate)) model.States model.Rates
        states |> Array.iter (fun state -> draft.Der(state, Expr.Zero))
        let built = draft.Build()

        // An output that bears a state's name may differ from it now, which a draft would refuse.
        let outputs =
            model.Outputs
            |> Array.mapi (fun i output -> { output with Formula = shift true i (disturbed output.Formula) })
        ModelDefinition(model.Name, built.Quantities, built.Rates, outputs)

    /// The model's outputs at its start values.
    let startOutputs (model: ModelDefinition) (values: float[]) : float[] =
        let resolved = model.Resolve values
        let evaluate = Walk.evaluate 0.0 (fun index -> resolved[index])
        model.Outputs |> Array.map (fun output -> evaluate output.Formula)

    /// Gives rows and columns a like size, so that a rank does not depend on the units.
    let private equilibrate (matrix: Matrix<float>) =
        let inverse (lengths: Vector<float>) =
            CreateMatrix.DiagonalOfDiagonalVector(lengths.Map(fun length -> if length > 0.0 then 1.0 / length else 0.0))

        let balance (m: Matrix<float>) _ =
            let rows = inverse (m.RowNorms 2.0) * m
            rows * inverse (rows.ColumnNorms 2.0)

        List.fold balance matrix [ 1..4 ]

    /// The entries of z that can shift together, for good, with no sensor the wiser, if one of the `offsets` is among
    /// them. This is the test of Hautus at eigenvalue zero: a null vector of [J; C].
    let private hiddenAt (setup: FilterSetup) (model: Linearisation) (values: float[]) (offsets: int[]) (z: float[]) =
        let slopes, observation = Dense(0, 0), Dense(0, 0)
        model.Slopes(values, z, setup.StartTime, slopes)
        model.Observe(values, z, setup.StartTime, setup.Gauges |> Array.map _.Output, observation) |> ignore
        let scale (_: int) (column: int) (slope: float) =
            if abs slope < infinity then slope * setup.Tracked[column].Scale else 0.0
        let svd = (slopes.ToMatrix().Transpose().Stack(observation.ToMatrix()).MapIndexed scale |> equilibrate).Svd()
        let blind =
            [|
                for i in 0 .. z.Length - 1 do
                    if svd.S[i] <= 1e-10 * svd.S[0] then
                        svd.VT.Row i
            |]

        // Projecting each offset on the null space keeps out what is hidden for other reasons.
        let shared (offset: int) (i: int) = blind |> Array.sumBy (fun direction -> direction[offset] * direction[i])
        [| 0 .. z.Length - 1 |]
        |> Array.filter (fun i -> offsets |> Array.exists (fun offset -> abs (shared offset i) > 1e-8))

    /// The entries of z that hide one of the `offsets`, and whether they do so also away from the start, where an
    /// empty vessel or a closed valve may hide what shows later. Empty where the offsets are detectable.
    let undetectable (setup: FilterSetup) (offsets: int[]) : int[] * bool =
        let model, draws, values = Linearisation setup, Draws(0, 0), Array.copy setup.Values
        let atStart = hiddenAt setup model values offsets (setup.Tracked |> Array.map _.Start)
        let nudge (size: float) = 0.01 * size * (0.5 + draws.Uniform())

        for i in 0 .. values.Length - 1 do
            if setup.Model.Quantities[i].Role = Role.Input && values[i] = 0.0 then
                values[i] <- nudge 1.0

        let nearby =
            setup.Tracked
            |> Array.map (fun entry -> entry.Start + (if entry.Start = 0.0 then nudge entry.Scale else 0.0))
        atStart, atStart.Length > 0 && (hiddenAt setup model values offsets nearby).Length > 0
