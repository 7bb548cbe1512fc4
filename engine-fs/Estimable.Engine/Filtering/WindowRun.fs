namespace Estimable.Engine.Filtering

open System.Runtime.CompilerServices
open MathNet.Numerics.LinearAlgebra
open Estimable.Engine.Modeling
open Estimable.Engine.Simulation

/// The model's run through a window, against the readings.
[<ReferenceEquality>]
type internal WindowMisfit =
    {
        /// (model + bias − reading) / sd, for each reading used.
        Residuals: float[]
        /// Their derivatives by the chosen entries of the first z.
        Slopes: float[][]
        LastStates: float[]
        /// Their derivatives by the same.
        LastSlopes: Matrix<float>
    }

/// Runs the model from a window's first node to its last, with sensitivities to some entries of z.
[<Sealed>]
type internal WindowRun(setup: FilterSetup, entries: int[]) =
    static let revealed = ConditionalWeakTable<ModelDefinition, ModelDefinition>()

    /// The same model with its states as further outputs, because only outputs have their sensitivities recorded.
    static let reveal (model: ModelDefinition) =
        let asOutput (state: int) : Output =
            { Label = model.Quantities[state].Label; Formula = Expr(Shape.Symbol(model, state)) }

        ModelDefinition(
            model.Name,
            model.Quantities,
            model.Rates,
            Array.append model.Outputs (Array.map asOutput model.States)
        )

    let model = revealed.GetValue(setup.Model, reveal)
    let simulator = Simulator(model, entries |> Array.map (fun i -> setup.Tracked[i].Direction), setup.Tolerances)

    let experimentOf (nodes: Node[]) : Experiment =
        let changes =
            nodes[1..]
            |> Array.collect (fun node -> node.Moment.Changes |> Array.map (fun c -> node.Moment.Time, c))

        let schedule (input: int, steps: (float * InputChange)[]) : Schedule =
            { Input = input; Changes = Array.map fst steps; Levels = steps |> Array.map (snd >> _.Level) }

        {
            StartTime = nodes[0].Moment.Time
            Times = nodes[1..] |> Array.map _.Moment.Time
            Set = Array.empty
            Inputs = changes |> Array.groupBy (snd >> _.Input) |> Array.map schedule
            Start = Start.Given
        }

    let misfitOf (nodes: Node[]) (bias: float[]) (run: Trajectory) : WindowMisfit =
        let place (sample: int) (output: int) = sample * model.Outputs.Length + output
        let slope (at: int) (k: int) = run.Sensitivities[at * entries.Length + k]

        let rows =
            [|
                for sample in 0 .. nodes.Length - 2 do
                    for reading, verdict in nodes[sample + 1].UsedReadings do
                        let at = place sample setup.Gauges[reading.Gauge].Output
                        let residual = (run.Outputs[at] + bias[reading.Gauge] - reading.Value) / verdict.Sd
                        residual, Array.init entries.Length (fun k -> slope at k / verdict.Sd)
            |]

        let lastSlope state k = slope (place (nodes.Length - 2) (setup.Model.Outputs.Length + state)) k

        {
            Residuals = Array.map fst rows
            Slopes = Array.map snd rows
            LastStates = run.LastStates
            LastSlopes = Matrix<float>.Build.Dense(model.States.Length, entries.Length, lastSlope)
        }

    /// A function of the first z.
    member _.Through(nodes: Node[], bias: float[]) : float[] -> Result<WindowMisfit, string> =
        let experiment, values = experimentOf nodes, Array.copy nodes[0].Values

        fun z ->
            setup.Tracked |> Array.iteri (fun i tracked -> values[tracked.Quantity] <- z[i])
            let run = simulator.Run(values, experiment)

            match run.Failure with
            | Some failure -> Error failure.Message
            | None -> Ok(misfitOf nodes bias run)
