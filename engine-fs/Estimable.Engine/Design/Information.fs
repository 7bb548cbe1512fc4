namespace Estimable.Engine.Design

open System
open System.Collections.Concurrent
open MathNet.Numerics.LinearAlgebra
open Estimable.Engine.Simulation
open Estimable.Engine.Selection
open Estimable.Engine.Optimization

/// One draw of the uncertain factors.
[<ReferenceEquality>]
type internal Scenario =
    {
        Quantities: float[]
        /// The quantities that the draw has changed.
        Drawn: int[]
        /// The earlier experiments' rows under this draw, reduced to at most one for each candidate.
        Known: Result<float[], string>
    }

/// What one experiment gives under one draw.
[<ReferenceEquality>]
type internal Findings =
    {
        /// The scaled sensitivities, `[row * candidates + candidate]`, with the earlier experiments' rows last.
        Rows: float[]
        /// As `SampleAverage.Outcome.Excess`.
        Excesses: float[]
    }

/// The simulations of a search, and how many of them failed or left some subset singular.
[<Struct>]
type internal Tally =
    {
        Simulations: int64
        Failed: int64
        Singular: int64
    }

    member this.Plus(other: Tally) : Tally =
        {
            Simulations = this.Simulations + other.Simulations
            Failed = this.Failed + other.Failed
            Singular = this.Singular + other.Singular
        }

/// Turns experiments into information, by Chu and Hahn's (14). One for each thread.
[<Sealed>]
type internal Information(problem: DesignProblem) =
    let simulator = Simulator(problem.Model, problem.Candidates, problem.Tolerances)
    let columns, outputs = problem.Candidates.Length, problem.Model.Outputs.Length
    let knownRows = min columns (problem.Earlier |> Array.sumBy _.Readings.Length)
    let scorer = SubsetScorer(problem.Planned.Readings.Length + knownRows, columns)

    let scaled (readings: Reading[]) (trajectory: Trajectory) =
        let rows = Array.zeroCreate<float> (readings.Length * columns)

        for row in 0 .. readings.Length - 1 do
            let reading = readings[row]
            let at = reading.Sample * outputs + reading.Output
            let size =
                if reading.LeastSize > 0.0 then
                    max reading.LeastSize (abs trajectory.Outputs[at])
                else
                    1.0
            let factor =
                if reading.SdOutput < 0 then
                    1.0
                else
                    trajectory.Outputs[reading.Sample * outputs + reading.SdOutput]
            let weight = 1.0 / (reading.Sd * size * factor)

            for column in 0 .. columns - 1 do
                rows[row * columns + column] <-
                    trajectory.Sensitivities[at * columns + column] * problem.Candidates[column].Scale * weight

        rows

    let simulate (values: float[]) (experiment: Experiment) (readings: Reading[]) =
        problem.Cancellation.ThrowIfCancellationRequested()
        let trajectory = simulator.Run(values, experiment)
        let rows = scaled readings trajectory

        match trajectory.Failure with
        | Some failure -> Error failure.Message
        | None when rows |> Array.forall (fun entry -> abs entry < 1e150) -> Ok(rows, trajectory)
        | None -> Error "A measured output's sensitivity, divided by its standard deviation, is not finite."

    let known (values: float[]) =
        let add (soFar: Result<float[], string>) (run: Run) =
            soFar
            |> Result.bind (fun rows ->
                simulate values run.Experiment run.Readings |> Result.map (fst >> Array.append rows))

        let reduce (rows: float[]) =
            (Spectrum.reduce (Matrix<float>.Build.DenseOfRowMajor(rows.Length / columns, columns, rows)))
                .ToRowMajorArray()

        if knownRows = 0 then
            Ok Array.empty
        else
            Array.fold add (Ok Array.empty) problem.Earlier |> Result.map reduce

    let excesses (trajectory: Trajectory) =
        [|
            for limit in problem.OutputLimits do
                for bound, sign in [ limit.Floor, -1.0; limit.Ceiling, 1.0 ] do
                    if Double.IsFinite bound then
                        for at in limit.Watched .. outputs .. trajectory.Outputs.Length - 1 do
                            let excess = sign * (trajectory.Outputs[at] - bound) / limit.Unit
                            if Double.IsFinite excess then excess else nan
        |]

    /// The study's own values.
    member _.Nominal() : Scenario =
        { Quantities = problem.Nominal; Drawn = Array.empty; Known = known problem.Nominal }

    /// The study with a value for each factor.
    member _.Scenario(factors: float[]) : Scenario =
        let values, drawn = Array.copy problem.Nominal, problem.Factors |> Array.map _.Varied
        Array.iter2 (Array.set values) drawn factors
        { Quantities = values; Drawn = drawn; Known = known values }

    /// Simulates a version of the planned experiment. A draw takes the place of a value that the experiment sets.
    member _.Run(scenario: Scenario, experiment: Experiment) : Result<Findings, string> =
        let redrawn (assignment: Assignment) =
            if Array.contains assignment.Target scenario.Drawn then
                { assignment with Source = Source.Fixed scenario.Quantities[assignment.Target] }
            else
                assignment

        scenario.Known
        |> Result.bind (fun earlier ->
            simulate
                scenario.Quantities
                { experiment with Set = Array.map redrawn experiment.Set }
                problem.Planned.Readings
            |> Result.map (fun (rows, trajectory) ->
                { Rows = Array.append rows earlier; Excesses = excesses trajectory }))

    /// Each subset's criterion, from the one simulation; minus infinity where it is singular.
    member _.Criteria(rows: float[], subsets: int[][]) : float[] =
        scorer.Load rows
        subsets |> Array.map (fun subset -> scorer.Score(problem.Criterion, subset))

    /// The roots of the diagonal of F⁻¹, in the parameters' units, by Cramer's rule; infinite where F is singular.
    member _.StandardErrors(rows: float[], subset: int[]) : float[] =
        scorer.Load rows
        let whole = scorer.Score(Criterion.D, subset)

        let error (place: int) (column: int) =
            let others = scorer.Score(Criterion.D, Array.removeAt place subset)
            if Double.IsFinite whole then
                problem.Candidates[column].Scale * exp ((others - whole) / 2.0)
            else
                infinity

        Array.mapi error subset

/// Tries plans under the draws of one stream, for all subsets at once, and keeps count.
[<Sealed>]
type internal Trials(problem: DesignProblem, subsets: int[][], stream: Stream, threads: int) =
    let factorsOf = stream.Values(problem.Seed, problem.Factors)
    let scenarios = ConcurrentDictionary<int, Scenario>()
    let idle = ConcurrentBag<Information>()
    let chances = Plan.chances problem
    let mutable tally = { Simulations = 0L; Failed = 0L; Singular = 0L }

    let failed: SampleAverage.Outcome =
        {
            Values = Array.create subsets.Length nan
            Excess = Array.create (chances |> Array.sumBy _.Rows) nan
        }

    let attempt (plan: float[], draw: int) : SampleAverage.Outcome =
        let information =
            match idle.TryTake() with
            | true, free -> free
            | _ -> Information problem

        let scenario = scenarios.GetOrAdd(draw, (fun _ -> information.Scenario(factorsOf draw)))

        let outcome: SampleAverage.Outcome =
            match information.Run(scenario, Plan.experiment problem plan) with
            | Ok found -> { Values = information.Criteria(found.Rows, subsets); Excess = found.Excesses }
            | Error _ -> failed

        idle.Add information
        outcome

    let run (wanted: (float[] * int)[]) =
        let outcomes = Work.map threads wanted.Length ignore (fun () job -> attempt wanted[job])
        let count test =
            outcomes |> Array.sumBy (fun outcome -> if Array.exists test outcome.Values then 1L else 0L)
        tally <-
            tally.Plus
                { Simulations = outcomes.Length; Failed = count Double.IsNaN; Singular = count Double.IsInfinity }
        outcomes

    let sample = SampleAverage.Sample run

    member _.Tally: Tally = tally

    /// One simulation, which is not remembered.
    member _.Once(plan: float[], draw: int) : SampleAverage.Outcome = (run [| plan, draw |])[0]

    /// A subset's mean criterion over the first draws, or over one where nothing is uncertain.
    member _.Goal(subset: int, draws: int) : SampleAverage.Goal =
        {
            Sample = sample
            Index = subset
            Draws = if problem.Factors.Length = 0 then 1 else draws
            Chances = chances
            BackOff = Array.zeroCreate chances.Length
            // Outputs that swing 1% further raise ln det F by about 2% for each parameter. Excess must cost more.
            Price = 10.0 * float subsets[subset].Length
        }
