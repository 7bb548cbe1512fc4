namespace Estimable.Engine.Filtering

open Estimable.Engine.Modeling
open Estimable.Engine.Simulation

/// Where an experiment's states begin, and how that depends on the updated parameters.
[<ReferenceEquality>]
type internal StartPoint = { States: Linearised; Unstable: bool; Failure: Failure option }

module internal FilterStart =
    /// `values` with the experiment's assignments and the inputs that hold at its start.
    let firstValues (model: ModelDefinition) (values: float[]) (experiment: Experiment) : float[] =
        let resolved, first = model.Resolve values, Array.copy values

        for assignment in experiment.Set do
            first[assignment.Target] <-
                match assignment.Source with
                | Source.Fixed value
                | Source.Moved value -> value
                | Source.SameAs other -> resolved[other]

        for schedule in experiment.Inputs do
            schedule.Changes
            |> Array.tryFindIndexBack (fun time -> time <= experiment.StartTime)
            |> Option.iter (fun step -> first[schedule.Input] <- schedule.Levels[step])

        first

    let locate
        (model: ModelDefinition)
        (tolerances: Tolerances)
        (values: float[])
        (experiment: Experiment)
        (parameters: Direction[])
        : StartPoint =
        let simulator, time = Simulator(model, parameters, tolerances), experiment.StartTime
        let states = Array.zeroCreate model.States.Length
        let derivatives = Array.zeroCreate (states.Length * parameters.Length)

        match experiment.Start with
        | Start.Steady ->
            let steady = simulator.Steady(firstValues model values experiment)
            { States = steady.States; Unstable = steady.Unstable; Failure = steady.Failure }
        | Start.Given ->
            let failure = simulator.Advance(firstValues model values experiment, time, time, states, derivatives)
            { States = { Values = states; Derivatives = derivatives }; Unstable = false; Failure = failure }
        | Start.Settled _ ->
            let run = simulator.Run(values, { experiment with Times = [| time |] })
            {
                States = { Values = run.FirstStates; Derivatives = derivatives }
                Unstable = false
                Failure = run.Failure
            }

    /// The root of the first covariance. Entries of z with an sd are independent; a state whose sd is NaN is as
    /// uncertain as the parameters make its start.
    let root (start: StartPoint) (sds: float[]) : float[,] =
        let states = start.States.Values.Length
        let parameters = sds.Length - states

        Array2D.init sds.Length sds.Length (fun cause i ->
            if not (System.Double.IsNaN sds[i]) then
                (if i = cause then sds[i] else 0.0)
            elif cause >= states then
                sds[cause] * start.States.Derivatives[i * parameters + cause - states]
            else
                0.0)

    /// The smallest eigenvalue of a symmetric matrix: below zero, it is no correlation matrix.
    let smallestEigenvalue (matrix: float[,]) : float =
        let evd = (DenseOps.ofArray2D matrix).ToMatrix().Evd(MathNet.Numerics.LinearAlgebra.Symmetricity.Symmetric)
        evd.EigenValues |> Seq.map _.Real |> Seq.min

    let covariance (correlation: float[,]) (variances: float[]) : float[,] =
        correlation
        |> Array2D.mapi (fun i j shared ->
            if i = j then variances[i] else shared * sqrt variances[i] * sqrt variances[j])
