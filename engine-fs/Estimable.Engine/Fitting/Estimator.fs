namespace Estimable.Engine.Fitting

open System.Threading
open Estimable.Engine.Optimization
open Estimable.Engine.Simulation

type internal SearchPlan =
    {
        Seed: int
        Anneals: bool
        /// The first start is drawn like the others, in place of the unknowns' own values.
        ScattersAll: bool
        Iterations: int
    }

/// Where one search began and ended. Its figures are NaN, and its cost infinite, if it failed at the start.
[<ReferenceEquality>]
type internal Descent =
    {
        Origin: float[]
        Estimate: float[]
        Cost: float
        /// How far the integrator's error may have moved the cost.
        Noise: float
        Objective: float
        LogLikelihood: float
        Stop: Stop
        Evaluations: int
        Failure: string
    }

/// A search that is half done.
[<ReferenceEquality>]
type internal Approach = { From: float[]; Near: float[]; Spent: int; IterationsLeft: int }

/// Searches for a problem's best estimate. One per thread; each search is a function of its arguments alone.
[<Sealed>]
type internal Estimator(problem: Problem, plan: SearchPlan, cancellation: CancellationToken) =
    let unknowns = problem.Unknowns
    let n = unknowns.Length
    let region = Unknowns.region unknowns
    let sample = Halton(plan.Seed, n)
    let toSearch = Array.map2 Unknowns.toSearch unknowns
    let ofSearch = Array.map2 Unknowns.ofSearch unknowns

    // Most steps are far from the optimum, where a rough integration serves and costs far less.
    let roughTolerances =
        { problem.Tolerances with
            Relative = max problem.Tolerances.Relative 1e-4
            MaxSteps = min problem.Tolerances.MaxSteps 2000
        }

    let rough = Likelihood(problem, roughTolerances, true)
    let exact = Likelihood(problem, problem.Tolerances, true)

    /// Adds the priors, and changes to the variables of the search.
    let posterior (likelihood: Likelihood) (comparison: Comparison) =
        let model = likelihood.Expand comparison
        let stretch = Array.init n (fun i -> if unknowns[i].Log then comparison.Estimate[i] else 1.0)

        for i in 0 .. n - 1 do
            for prior in Option.toList unknowns[i].Prior do
                let penalty = Beliefs.penalty prior comparison.Estimate[i]
                model.Gradient[i] <- model.Gradient[i] + penalty.Slope
                model.Curvature[i * n + i] <- model.Curvature[i * n + i] + penalty.Curvature

        { model with
            Cost = comparison.Cost
            Gradient = Array.map2 (*) model.Gradient stretch
            Curvature = model.Curvature |> Array.mapi (fun k h -> h * stretch[k / n] * stretch[k % n])
        }

    let descend (likelihood: Likelihood) (limits: Limits) (within: Region) (origin: float[]) =
        let lowest = ref (infinity, nan, nan, nan)

        let evaluate x =
            likelihood.Compare(ofSearch x)
            |> Result.map (fun comparison ->
                let model = posterior likelihood comparison
                let cost, _, _, _ = lowest.Value

                if model.Cost < cost && Quadratic.isFinite model then
                    lowest.Value <- model.Cost, model.Noise, comparison.Chi2, comparison.LogLikelihood

                model)

        let minimum = TrustRegion.minimize limits within evaluate (toSearch origin)
        let cost, noise, chi2, logLikelihood = lowest.Value

        {
            Origin = origin
            Estimate = ofSearch minimum.Point
            Cost = cost
            Noise = noise
            Objective = if problem.Divisor > 0.0 || cost = infinity then chi2 / problem.Divisor else cost
            LogLikelihood = logLikelihood
            Stop = minimum.Stop
            Evaluations = minimum.Evaluations
            Failure = minimum.Failure
        }

    // The cost is a log-likelihood, so a gain of g is a move of √(2g) standard errors.
    let limits tolerance iterations =
        { TrustRegion.defaults with
            Iterations = iterations
            Tolerance = tolerance
            Cancellation = cancellation
        }

    let polish iterations origin =
        descend exact (limits (min 1e-7 (0.1 * problem.Tolerances.Relative)) iterations) region origin

    let anneal index (origin: float[]) =
        let likelihood = Likelihood(problem, roughTolerances, false)
        let lower, upper = unknowns |> Array.map Unknowns.range |> Array.unzip

        let cost x =
            match likelihood.Compare(ofSearch x) with
            | Ok comparison when comparison.Cost < infinity -> comparison.Cost
            | _ -> infinity

        let box = toSearch lower, toSearch upper
        let best, evaluations = Annealing.minimize box 1.0 (Draws(plan.Seed, index)) cancellation cost (toSearch origin)
        ofSearch best, evaluations

    /// Where the start of this index begins.
    member _.Origin(index: int) : float[] =
        if index = 0 && not plan.ScattersAll then
            unknowns |> Array.map _.Start
        else
            Array.map2 Unknowns.scatter unknowns (sample.Point index)

    /// The first half of the search from the start of this index: to near an optimum, on rough integrations.
    member this.Approach(index: int) : Approach =
        let origin = this.Origin index
        let annealed, spent = if plan.Anneals then anneal index origin else origin, 0
        let near = descend rough (limits 1e-4 plan.Iterations) region annealed

        {
            From = origin
            Near = near.Estimate
            Spent = spent + near.Evaluations
            IterationsLeft = max (plan.Iterations - near.Evaluations) (plan.Iterations / 20)
        }

    /// The second half, at the problem's own accuracy.
    member _.Finish(approach: Approach) : Descent =
        let found = polish approach.IterationsLeft approach.Near
        { found with Origin = approach.From; Evaluations = approach.Spent + found.Evaluations }

    /// The optimum next to a good estimate.
    member _.Polish(estimate: float[]) : Descent = polish plan.Iterations estimate

    /// The best of the other unknowns, from an estimate whose entry `held` stays as it is.
    member _.Holding(held: int, estimate: float[]) : Descent =
        let x = Unknowns.toSearch unknowns[held] estimate[held]
        let within =
            { region with
                Lower = Array.updateAt held x region.Lower
                Upper = Array.updateAt held x region.Upper
            }
        descend exact (limits 1e-4 plan.Iterations) within estimate

module internal MultiStart =
    /// The searches from these starts. `finished` hears of each on its own thread. Once cancelled, those under way stop
    /// where they are and no more begin, but for the first, so that there is always an estimate.
    let run
        (problem: Problem, plan: SearchPlan, threads: int, cancellation: CancellationToken)
        (indices: int[])
        (finished: System.Action<int, Descent>)
        : unit =
        Work.inHalves threads indices.Length (fun () -> Estimator(problem, plan, cancellation)) (fun estimator job ->
            if job = 0 || not cancellation.IsCancellationRequested then
                let approach = estimator.Approach indices[job]
                fun finisher -> finished.Invoke(indices[job], finisher.Finish approach)
            else
                ignore)

    /// Costs this close, in log-likelihood, count as one optimum.
    let reaches (best: Descent) (other: Descent) : bool = other.Cost <= best.Cost + 0.1 + best.Noise

    /// How far apart two estimates are, relative to the first.
    let private distance (unknowns: Unknown[]) (first: float[]) (second: float[]) : float =
        let apart (unknown: Unknown) (a: float) (b: float) =
            if unknown.Log then abs (log (b / a)) else abs (b - a) / Unknowns.size unknown a

        Array.map3 apart unknowns first second |> BoundedStep.length

    /// A perfect fit's cost is all noise, so the smaller noise of the two decides.
    let private isTied (least: Descent) (other: Descent) : bool =
        other.Cost <= least.Cost + 1e-6 || other.Cost <= least.Cost + min least.Noise other.Noise

    /// The lowest search, or one that converged to the same cost. Where a symmetry or an unseen combination makes
    /// several optima tie, rounding must not choose: the one nearest to the study's values is taken.
    let best (unknowns: Unknown[]) (descents: Descent[]) : Descent =
        let lowest = descents |> Array.minBy _.Cost
        let converged = descents |> Array.filter (fun other -> other.Stop = Stop.Converged)

        if not (converged |> Array.exists (fun other -> other.Cost <= lowest.Cost + 1e-3)) then
            lowest
        else
            let least = converged |> Array.minBy _.Cost
            let ties = converged |> Array.filter (isTied least)
            let given = unknowns |> Array.map _.Start
            let nearest = ties |> Array.minBy (fun tie -> distance unknowns given tie.Estimate)

            ties
            |> Array.filter (fun tie -> distance unknowns nearest.Estimate tie.Estimate <= 0.01)
            |> Array.minBy _.Cost
