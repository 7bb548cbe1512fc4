namespace Estimable.Engine.Design

open System
open Estimable.Engine.Simulation
open Estimable.Engine.Optimization

[<RequireQualifiedAccess>]
type internal Optimizer =
    | Exchange = 0
    | Spsa = 1

type internal SearchBudget =
    {
        Optimizer: Optimizer
        /// SPSA's, for each start and subset.
        SpsaIterations: int
        /// The draws on which the best plans are compared and refined.
        SearchDraws: int
    }

/// What one start found: a plan for each subset.
[<ReferenceEquality>]
type internal Explored = { Plans: float[][]; Spent: Tally }

/// The starts. Each depends on the seed and its own index alone, so any thread or machine may do it.
module internal Exploration =
    /// A start sees an eighth of the search's draws, and its own ones, so that starts differ in where they end.
    let private drawsOf (budget: SearchBudget) = max 2 (budget.SearchDraws / 8)

    /// Differences must be well above the solver's error and well below the range.
    let difference (problem: DesignProblem) : float = Math.Clamp(0.3 * sqrt problem.Tolerances.Relative, 1e-5, 0.02)

    /// The goal, with its limits set right by eight times as many draws at this plan.
    let private calibrated (goal: SampleAverage.Goal) (plan: float[]) =
        let draws = if goal.Draws = 1 then 1 else 8 * goal.Draws

        goal.Chances
        |> Array.map (fun chance -> SampleAverage.excess chance (goal.Sample.At(plan, draws)))
        |> SampleAverage.backOff goal plan

    /// Each subset climbs from the best plan that the start has found for it, whichever subset it was sought for.
    let private byExchange (problem: DesignProblem) (goals: SampleAverage.Goal[]) (draws: Draws) (first: float[]) =
        let box = Plan.box problem
        let rough: Sqp.Effort = { Iterations = 12; Tolerance = 0.02; Difference = difference problem; Central = false }
        let settle goal plan = Sqp.climb box (calibrated goal plan) rough plan

        // The best plan may lie on a limit next to a corner that breaks it. So the starts differ in how much their
        // first exchange cares for the limits, and the settling restores them.
        let leniency = 30.0 ** draws.Uniform()

        let climb (found: float[][]) (goal: SampleAverage.Goal) =
            let from = found |> Array.maxBy (SampleAverage.merit goal)
            let price = if found.Length = 1 then goal.Price / leniency else goal.Price
            let corner = Exchange.climb box { calibrated goal from with Price = price } draws from
            let plan = if goal.Chances.Length = 0 then settle goal corner else settle goal (settle goal corner)
            plan, Array.append found [| plan |]

        goals |> Array.mapFold climb [| first |] |> fst

    /// The paper has no limits on outputs, so they enter as a penalty on each draw.
    let private bySpsa
        (problem: DesignProblem)
        (trials: Trials)
        (iterations: int)
        (draws: Draws)
        first
        (goal: SampleAverage.Goal)
        =
        let value plan draw =
            let outcome = trials.Once(plan, draw)
            outcome.Values[goal.Index] - goal.Price * Array.fold max 0.0 outcome.Excess

        Spsa.maximize (Plan.box problem) iterations draws value first

    let private explore (problem: DesignProblem) (subsets: int[][]) (budget: SearchBudget) (threads: int) (start: int) =
        let trials = Trials(problem, subsets, Stream.Start start, threads)
        let draws = (Stream.Start start).Draws problem.Seed
        let first =
            if start = 0 then
                Plan.own problem
            else
                UnitBox.scatter (Plan.box problem) (start % 4 <> 2) draws

        // The subsets take turns to lead.
        let goals = Array.init subsets.Length (fun i -> trials.Goal((start + i) % subsets.Length, drawsOf budget))

        let plans =
            if first.Length = 0 then
                [| first |]
            elif budget.Optimizer = Optimizer.Spsa then
                goals |> Array.map (bySpsa problem trials budget.SpsaIterations draws first)
            else
                byExchange problem goals draws first

        { Plans = Array.distinct plans; Spent = trials.Tally }

    /// Does the starts with these indices, and calls `finished` after each.
    let run
        (problem: DesignProblem)
        (subsets: int[][])
        (budget: SearchBudget)
        (starts: int[])
        (finished: Action)
        : Explored[] =
        let threadsEach = max 1 (problem.Threads / max 1 starts.Length)

        Work.map problem.Threads starts.Length ignore (fun () job ->
            let found = explore problem subsets budget threadsEach starts[job]
            finished.Invoke()
            found)
