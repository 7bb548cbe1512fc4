namespace Estimable.Engine.Simulation

open Estimable.Engine.Modeling
open Estimable.Engine.Compilation

/// Simulates a model with its sensitivities along some directions: the one way into the integrator.
/// It belongs to one thread, and every call is a pure function of its arguments.
/// `values` has an entry for each of the model's quantities, and derivatives are `[row * directions + direction]`.
[<Sealed>]
type internal Simulator(model: ModelDefinition, directions: Direction[], tolerances: Tolerances) =
    let isRarelyVaried (quantity: int) =
        model.Quantities[quantity].Role = Role.Constant || model.Quantities[quantity].Role = Role.Input

    let runnerFor (varied: Varied) =
        lazy
            (Runner(
                CompiledModel.Of(model, (if directions.Length = 0 then Varied.Nothing else varied)),
                directions,
                tolerances
            ))

    let general = runnerFor Varied.Everything
    let usual =
        if directions |> Array.exists (fun d -> isRarelyVaried d.Quantity) then
            general
        else
            runnerFor Varied.ParametersAndStarts

    /// A link can hand a parameter's direction on to a constant or an input.
    let runnerOf (experiment: Experiment) =
        let links (assignments: Assignment[]) =
            assignments |> Array.exists (fun a -> a.Source.IsSameAs && isRarelyVaried a.Target)

        match experiment.Start with
        | Start.Settled before when links before -> general.Value
        | _ -> if links experiment.Set then general.Value else usual.Value

    member _.Run(values: float[], experiment: Experiment) : Trajectory = (runnerOf experiment).Run(values, experiment)

    /// Whether an experiment with a steady start begins at an unstable state.
    member _.StartsUnstable(values: float[], experiment: Experiment) : bool =
        experiment.Start.IsSteady && (runnerOf experiment).StartsUnstable(values, experiment)

    /// The steady state at the inputs in `values`, searched for from the start values in it.
    member _.Steady(values: float[]) : SteadyState = usual.Value.Steady values

    /// The states at `toTime`, from those in `values` at `fromTime`, with the inputs held. It allocates nothing.
    member _.Advance
        (values: float[], fromTime: float, toTime: float, states: float[], derivatives: float[])
        : Failure option =
        usual.Value.Advance(values, fromTime, toTime, states, derivatives)

    /// The outputs at the states in `values`. It allocates nothing.
    member _.Observe(values: float[], time: float, outputs: float[], derivatives: float[]) : unit =
        usual.Value.Observe(values, time, outputs, derivatives)

    /// The rates at the states in `values`. It allocates nothing.
    member _.Rates(values: float[], time: float, rates: float[], derivatives: float[]) : unit =
        usual.Value.Rates(values, time, rates, derivatives)
