namespace Estimable.Engine.Filtering

open System
open Estimable.Engine.Modeling
open Estimable.Engine.Simulation

/// The model as a function of z, with exact derivatives. Updated parameters are states that stand still
/// (Sirohi and Choi 1996, eq. 6).
[<Sealed>]
type internal Linearisation(setup: FilterSetup) =
    let size = setup.Tracked.Length
    let states = setup.Model.States.Length
    let values = Array.copy setup.Values

    /// The places in `setup.Sources` of the noises on inputs. Their directions follow those of z.
    let inputSources =
        [| 0 .. setup.Sources.Length - 1 |]
        |> Array.filter (fun source -> setup.Model.Quantities[setup.Sources[source]].Role = Role.Input)

    let directions: Direction[] =
        [|
            for tracked in setup.Tracked do
                tracked.Direction
            for source in inputSources do
                let sd = sqrt setup.PerSample[source, source]
                { Quantity = setup.Sources[source]; Scale = if sd > 0.0 then sd else 1.0 }
        |]

    let simulator = Simulator(setup.Model, directions, setup.Tolerances)
    let stateResults = Array.zeroCreate<float> states
    let outputResults = Array.zeroCreate<float> setup.Model.Outputs.Length
    let derivatives = Array.zeroCreate<float> (max states outputResults.Length * directions.Length)

    let place (given: float[]) (z: float[]) =
        Array.Copy(given, values, values.Length)

        for i in 0 .. size - 1 do
            values[setup.Tracked[i].Quantity] <- z[i]

    let copyColumn (direction: int) (into: Dense) (row: int) =
        for state in 0 .. states - 1 do
            into[row, state] <- derivatives[state * directions.Length + direction]

    /// Moves z to `toTime`. `flow` is the transposed transition matrix; `push` has a row for each per-sample noise,
    /// with the effect of holding it on its input. A failure changes none of them.
    member _.Advance
        (given: float[], z: float[], fromTime: float, toTime: float, flow: Dense, push: Dense)
        : Failure option =
        place given z
        let failure = simulator.Advance(values, fromTime, toTime, stateResults, derivatives)

        if failure.IsNone then
            Array.Copy(stateResults, z, states)
            flow.SetIdentity size
            push.Reset(setup.Sources.Length, size)

            for i in 0 .. size - 1 do
                copyColumn i flow i

            for i in 0 .. inputSources.Length - 1 do
                copyColumn (size + i) push inputSources[i]

        failure

    /// The transposed Jacobian of z's rate. An infinite slope, as of a root at zero, counts as none.
    member _.Slopes(given: float[], z: float[], time: float, into: Dense) : unit =
        place given z
        simulator.Rates(values, time, stateResults, derivatives)
        into.Reset(size, size)

        for state in 0 .. states - 1 do
            for i in 0 .. size - 1 do
                let slope = derivatives[state * directions.Length + i]
                into[i, state] <- if Double.IsFinite slope then slope else 0.0

    /// All of the model's outputs, valid until the next call, and the observation matrix of `wanted` among them.
    member _.Observe(given: float[], z: float[], time: float, wanted: int[], observation: Dense) : float[] =
        place given z
        simulator.Observe(values, time, outputResults, derivatives)
        observation.Reset(wanted.Length, size)

        for row in 0 .. wanted.Length - 1 do
            Array.Copy(derivatives, wanted[row] * directions.Length, observation.Data, row * observation.Stride, size)

        outputResults
