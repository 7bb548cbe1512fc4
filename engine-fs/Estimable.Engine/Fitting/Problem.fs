namespace Estimable.Engine.Fitting

open Estimable.Engine.Modeling
open Estimable.Engine.Simulation

/// A measurement and its noise. Its standard deviation, on the transformed scale, is the product of `Sd`, the output
/// `SdOutput` and the noise level `Level`; an index of -1 leaves that factor out.
[<ReferenceEquality>]
type internal Observation =
    {
        /// The index in the experiment's times.
        Sample: int
        Output: int
        Value: float
        Transform: Transform
        Density: Density
        Sd: float
        /// `Sd` is in proportion to `Value`.
        IsProportional: bool
        SdOutput: int
        Level: int
    }

[<ReferenceEquality>]
type internal Run = { Name: string; Experiment: Experiment; Observations: Observation[] }

[<ReferenceEquality>]
type internal Problem =
    {
        Model: ModelDefinition
        Values: float[]
        Tolerances: Tolerances
        Unknowns: Unknown[]
        /// The experiments to fit.
        Runs: Run[]
        /// How many noise levels are estimated from the residuals.
        Levels: int
        /// Where the fit is plain least squares, the objective is the sum of squares over this. It is 0 elsewhere.
        Divisor: float
    }

    member this.Observations() : Observation[] = this.Runs |> Array.collect _.Observations

    /// The engine's `values` with an estimate in place.
    member this.ValuesAt(estimate: float[]) : float[] =
        let values = Array.copy this.Values
        this.Unknowns |> Array.iteri (fun i unknown -> values[unknown.Quantity] <- estimate[i])
        values

/// Simulates a problem's experiments at values of its unknowns. One per thread.
[<Sealed>]
type internal Predictor(problem: Problem, tolerances: Tolerances, withSensitivities: bool) =
    let mutable prepared: (Direction[] * Simulator) option = None

    // Error control needs each unknown's present size, which a search changes by decades. Rounding it keeps the
    // simulator for many calls, and the result still a function of the values alone.
    let directionOf (unknown: Unknown) value =
        let ratio = Unknowns.size unknown value / unknown.Scale
        { Quantity = unknown.Quantity; Scale = unknown.Scale * 16.0 ** round (log ratio / log 16.0) }

    let simulatorAt (estimate: float[]) =
        let directions = if withSensitivities then Array.map2 directionOf problem.Unknowns estimate else [||]

        let simulator =
            match prepared with
            | Some(known, simulator) when known = directions -> simulator
            | _ -> Simulator(problem.Model, directions, tolerances)

        prepared <- Some(directions, simulator)
        simulator

    member _.Run(estimate: float[], experiment: Experiment) : Trajectory =
        (simulatorAt estimate).Run(problem.ValuesAt estimate, experiment)

    member _.StartsUnstable(estimate: float[], experiment: Experiment) : bool =
        (simulatorAt estimate).StartsUnstable(problem.ValuesAt estimate, experiment)
