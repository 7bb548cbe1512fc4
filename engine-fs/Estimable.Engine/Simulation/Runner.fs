namespace Estimable.Engine.Simulation

open System
open Estimable.Engine.Compilation
open Estimable.Engine.Simulation.Integration
open Estimable.Engine.Simulation.Steady

/// A compiled model with its workspace and solvers, which runs experiments.
[<Sealed>]
type internal Runner(model: CompiledModel, directions: Direction[], tolerances: Tolerances) =
    // Powers of two, so that scaling rounds nothing.
    let scales =
        directions
        |> Array.map (fun d -> if Double.IsNormal d.Scale then Math.ScaleB(1.0, Math.ILogB d.Scale) else 1.0)

    let space = Workspace(model, directions.Length)
    let loader = Loader(space, directions, scales)
    let recorder = Recorder(space, scales)
    let integrator = Integrator(space, recorder, tolerances)
    let steady = lazy (SteadySolver(space, integrator, tolerances))
    let smallStates = SmallStates(space, integrator, tolerances)
    let n = space.StateCount

    let states () = space.States(Register.Current).Span(n).ToArray()

    let load (values: float[]) (assignments: Assignment[]) (inputs: Schedule[]) (time: float) =
        loader.Load(values, assignments)
        let feed = InputFeed(inputs, loader.Quantities)
        feed.Apply time
        space.Hoist()
        feed

    let comeToRest (time: float) =
        Settling.run space integrator tolerances true |> Option.map (Failures.noSteadyState time false)

    let start (values: float[]) (experiment: Experiment) =
        let loadWith assignments = load values assignments experiment.Inputs experiment.StartTime

        match experiment.Start with
        | Start.Settled before -> loader.Arrange(Array.append before experiment.Set)
        | _ -> loader.Arrange experiment.Set

        match experiment.Start with
        | Start.Given ->
            let feed = loadWith experiment.Set
            loader.Start Register.Current
            feed, None
        | Start.Steady ->
            let feed = loadWith experiment.Set
            feed, steady.Value.Solve(experiment.StartTime, fun () -> loader.Start Register.Current)
        | Start.Settled before ->
            load values before Array.empty experiment.StartTime |> ignore
            loader.Start Register.Current
            integrator.Begin(experiment.StartTime, true)
            let failure = comeToRest experiment.StartTime
            let feed = loadWith experiment.Set
            loader.StartAssigned experiment.Set
            feed, failure

    /// From stop to stop, where a stop is an input change or the last finite sample.
    let follow (experiment: Experiment) (feed: InputFeed) =
        let last = experiment.Times |> Array.tryFindBack Double.IsFinite |> Option.defaultValue experiment.StartTime
        let mutable time = experiment.StartTime
        let mutable failure = None
        integrator.Begin(time, true)

        while failure.IsNone && not recorder.IsDone do
            let stop = if time < last then min last feed.NextChange else feed.NextChange

            if recorder.NextTime <= time then
                recorder.Take Register.Current
            elif Double.IsFinite stop then
                failure <- integrator.Run(stop - time)
                time <- stop
                integrator.Pause time
                feed.Apply time
                integrator.Resume()
            else
                failure <- comeToRest time
                time <- infinity

        failure

    let run (values: float[]) (experiment: Experiment) : Trajectory =
        let rows = experiment.Times.Length * model.Outputs.Count
        let outputs = Array.zeroCreate<float> rows
        let sensitivities = Array.zeroCreate<float> (Checked.(*) rows directions.Length)
        let feed, startFailure = start values experiment
        let first = states ()
        recorder.Begin(experiment.Times, outputs, sensitivities)
        let failure = if startFailure.IsSome then startFailure else follow experiment feed
        recorder.End()

        {
            Outputs = outputs
            Sensitivities = sensitivities
            FirstStates = first
            LastStates = states ()
            Failure = failure
            Effort = integrator.Effort
        }

    let findSteady (values: float[]) : SteadyState =
        loader.Arrange Array.empty
        load values Array.empty Array.empty 0.0 |> ignore
        let failure = steady.Value.Solve(0.0, fun () -> loader.Start Register.Current)
        let undefined rows =
            { Values = Array.create rows nan; Derivatives = Array.create (rows * directions.Length) nan }
        let found, outputs = undefined n, undefined model.Outputs.Count

        if failure.IsNone then
            recorder.WriteStates(found.Values, found.Derivatives)
            recorder.Write(model.Outputs, Register.Current, outputs.Values, outputs.Derivatives, 0)

        {
            States = found
            Outputs = outputs
            Unstable = failure.IsNone && steady.Value.IsUnstable()
            Failure = failure
        }

    member _.Run(values: float[], experiment: Experiment) : Trajectory =
        smallStates.Refine(
            (fun () -> run values experiment),
            fun found -> if found.Failure.IsNone then Some found.Outputs else None
        )

    member _.Steady(values: float[]) : SteadyState =
        smallStates.Refine(
            (fun () -> findSteady values),
            fun found -> if found.Failure.IsNone then Some found.Outputs.Values else None
        )

    member _.StartsUnstable(values: float[], experiment: Experiment) : bool =
        (snd (start values experiment)).IsNone && steady.Value.IsUnstable()

    member _.Place(values: float[], time: float) : unit =
        loader.Arrange Array.empty
        loader.Load(values, Array.empty)
        space.Hoist()
        loader.Start Register.Current
        space.Time <- time

    member this.Advance
        (values: float[], fromTime: float, toTime: float, states: float[], derivatives: float[])
        : Failure option =
        this.Place(values, fromTime)
        integrator.Begin(fromTime, true)
        let failure = integrator.Run(toTime - fromTime)
        recorder.WriteStates(states, derivatives)
        failure

    member this.Observe(values: float[], time: float, outputs: float[], derivatives: float[]) : unit =
        this.Place(values, time)
        recorder.Write(model.Outputs, Register.Current, outputs, derivatives, 0)

    member this.Rates(values: float[], time: float, rates: float[], derivatives: float[]) : unit =
        this.Place(values, time)
        integrator.Switches.Reset false
        recorder.Write(model.Rates, Register.Current, rates, derivatives, 0)
