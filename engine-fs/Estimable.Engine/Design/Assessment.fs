namespace Estimable.Engine.Design

open System
open MathNet.Numerics.Statistics
open Estimable.Engine.Simulation
open Estimable.Engine.Optimization

/// One subset in one experiment, over the scoring draws.
[<ReferenceEquality>]
type internal Score =
    {
        /// The mean criterion of the draws that neither failed nor were singular; NaN if there are none.
        Mean: float
        SamplingError: float
        FailedDraws: int
        SingularDraws: int
        /// Why the first failed draw failed, or an empty string.
        FirstFailure: string
        /// For each parameter, the median over the draws that did not fail.
        StandardErrors: float[]
        /// For each output limit, the share of all draws that are known to keep it.
        Kept: float[]
    }

[<ReferenceEquality>]
type internal Assessed =
    {
        AtNominal: float
        WithOwnInputs: Score
        WithPlan: Score
        /// The standard errors from the earlier experiments alone.
        SoFar: float[]
    }

/// Scores the plans on draws that no search has seen. The draws form independently scrambled replicates, whose spread
/// gives the sampling error, which the usual formula overstates for quasi-random points.
module internal Assessment =
    [<Literal>]
    let Replicates = 16

    [<ReferenceEquality>]
    type private Drawn = { Criterion: float; Errors: float[]; Keeps: bool[]; Problem: string }

    let private replicates (problem: DesignProblem) = if problem.Factors.Length = 0 then 1 else Replicates

    /// The draws that are made when at least `wanted` are asked for.
    let draws (problem: DesignProblem) (wanted: int) : int =
        if problem.Factors.Length = 0 then
            1
        else
            Replicates * ((wanted + Replicates - 1) / Replicates)

    let private observe
        (problem: DesignProblem)
        (information: Information)
        (subset: int[])
        (run: Result<Findings, string>)
        =
        let chances = Plan.chances problem

        match run with
        | Ok found ->
            let keeps chance =
                SampleAverage.worst chance { Values = Array.empty; Excess = found.Excesses } <= 0.0

            {
                Criterion = information.Criteria(found.Rows, [| subset |])[0]
                Errors = information.StandardErrors(found.Rows, subset)
                Keeps = Array.map keeps chances
                Problem = ""
            }
        | Error reason ->
            {
                Criterion = nan
                Errors = Array.create subset.Length nan
                Keeps = Array.create chances.Length false
                Problem = reason
            }

    let private median (values: float[]) =
        let known = values |> Array.filter (Double.IsNaN >> not) |> Array.sort
        if known.Length = 0 then
            nan
        else
            (known[(known.Length - 1) / 2] + known[known.Length / 2]) / 2.0

    let private summarise (replicates: int) (drawn: Drawn[]) : Score =
        let mean (some: Drawn[]) =
            some |> Array.map _.Criterion |> Array.filter Double.IsFinite |> ArrayStatistics.Mean
        let means = drawn |> Array.splitInto replicates |> Array.map mean |> Array.filter Double.IsFinite
        let count test = drawn |> Array.sumBy (fun each -> if test each then 1 else 0)

        {
            Mean = mean drawn
            SamplingError =
                if replicates = 1 then
                    0.0
                else
                    ArrayStatistics.StandardDeviation means / sqrt (float means.Length)
            FailedDraws = count (fun each -> Double.IsNaN each.Criterion)
            SingularDraws = count (fun each -> Double.IsInfinity each.Criterion)
            FirstFailure = drawn |> Array.map _.Problem |> Array.tryFind ((<>) "") |> Option.defaultValue ""
            StandardErrors = drawn |> Array.map _.Errors |> Array.transpose |> Array.map median
            Kept =
                drawn[0].Keeps
                |> Array.mapi (fun limit _ -> float (count (fun each -> each.Keeps[limit])) / float drawn.Length)
        }

    /// For each subset: the own inputs, its plan, and no new experiment. Each distinct plan is simulated once.
    let private underDraw
        (problem: DesignProblem)
        (subsets: int[][])
        (plans: float[][])
        (information: Information)
        scenario
        =
        let own = information.Run(scenario, problem.Planned.Experiment)
        let planned =
            Array.distinct plans
            |> Array.map (fun plan -> plan, information.Run(scenario, Plan.experiment problem plan))
        let blank = Array.zeroCreate (problem.Planned.Readings.Length * problem.Candidates.Length)
        let noExcess = Array.zeroCreate (Plan.chances problem |> Array.sumBy _.Rows)
        let soFar = scenario.Known |> Result.map (fun rows -> { Rows = Array.append blank rows; Excesses = noExcess })

        (subsets, plans)
        ||> Array.map2 (fun subset plan ->
            let chosen = planned |> Array.find (fst >> (=) plan) |> snd
            [| own; chosen; soFar |] |> Array.map (observe problem information subset))

    /// Chu and Hahn's three columns for each subset and its plan. It calls `finished` after each draw.
    let run
        (problem: DesignProblem)
        (subsets: int[][])
        (plans: float[][])
        (wanted: int)
        (finished: Action)
        : Assessed[] =
        let total = draws problem wanted
        let each = total / replicates problem
        let replicate index = (Stream.Scoring index).Balanced(problem.Seed, problem.Factors, each)
        let factors = Array.init (replicates problem) replicate |> Array.concat

        let drawn =
            Work.map problem.Threads total (fun () -> Information problem) (fun information draw ->
                let scenario = information.Scenario factors[draw]
                let found = underDraw problem subsets plans information scenario
                finished.Invoke()
                found)

        let information = Information problem
        let nominal = information.Run(information.Nominal(), problem.Planned.Experiment)

        subsets
        |> Array.mapi (fun index subset ->
            let score which =
                drawn |> Array.map (fun draw -> draw[index][which]) |> summarise (replicates problem)

            {
                AtNominal = (observe problem information subset nominal).Criterion
                WithOwnInputs = score 0
                WithPlan = score 1
                SoFar = (score 2).StandardErrors
            })
