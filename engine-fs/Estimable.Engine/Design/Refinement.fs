/// Chooses among the starts' plans on more draws, and refines the best for each subset.
module internal Estimable.Engine.Design.Refinement

open System
open Estimable.Engine.Optimization
open Estimable.Engine.Optimization.SampleAverage

// Assumed. A limit is checked on enough draws that about 50 may break it, and is kept with a margin of 2.5 standard
// errors, so that it also holds on fresh draws.
let private expectedBreaches = 50.0
let private margin = 2.5
let private backOffRounds = 6

let private checkingDraws (goal: Goal) =
    let needed (chance: Chance) = Math.Clamp(expectedBreaches / (1.0 - chance.Probability), 2048.0, 16384.0)
    if goal.Draws = 1 then
        1
    else
        goal.Chances |> Array.fold (fun most chance -> max most (int (needed chance))) 1

/// Each chance's excess on the many draws of the check: at most zero where it holds.
let private checkedExcess (goal: Goal) (plan: float[]) : float[] =
    let found = goal.Sample.At(plan, checkingDraws goal)

    goal.Chances
    |> Array.map (fun chance ->
        let breaches = (1.0 - chance.Probability) * float found.Length
        let spared = max 0 (int (breaches - margin * sqrt (breaches * chance.Probability)))
        found |> Array.map (worst chance) |> largestBut spared)

let private breach (goal: Goal) (plan: float[]) = checkedExcess goal plan |> Array.fold max 0.0

/// The best plan that keeps the limits or, if none does, the one that comes nearest.
let private safest (goal: Goal) (plans: float[][]) =
    plans |> Array.minBy (fun plan -> breach goal plan, -mean goal (outcomes goal plan))

/// The search's few draws misjudge a quantile. So it is repeated, backed off from each limit by the amount that the
/// check showed it to be wrong, and by a slack that grows until the check passes.
let private keepLimits (climb: Goal -> float[] -> float[]) (goal: Goal) (start: float[]) =
    let rec repeat (round: int) (plan: float[]) (tried: float[] list) =
        let slack = 1e-4 * pown 3.0 round
        let misjudged chance actual = actual - excess chance (outcomes goal plan) + slack
        let next = climb { goal with BackOff = Array.map2 misjudged goal.Chances (checkedExcess goal plan) } plan
        let settled = breach goal next = 0.0 && (round > 0 || Array.max (checkedExcess goal next) > -0.01)
        if settled || round = backOffRounds then
            plan :: next :: tried
        else
            repeat (round + 1) next (plan :: tried)

    repeat 0 start [] |> Array.ofList |> safest goal

let private refine (problem: DesignProblem) (budget: SearchBudget) (found: float[][]) (goal: Goal) =
    let box = Plan.box problem

    let fine: Sqp.Effort =
        {
            Iterations = if goal.Draws = 1 then 200 else 25
            Tolerance = if goal.Draws = 1 then 1e-7 else 1e-3
            Difference = Exploration.difference problem
            Central = goal.Draws = 1 || UnitBox.size box <= 4
        }

    let climb (aim: Goal) = Sqp.climb box aim fine
    let chosen = best goal found

    if goal.Chances.Length > 0 then
        let kept = keepLimits climb goal chosen
        let cautious () = keepLimits climb goal (best { goal with Price = 1e6 } found)
        if breach goal kept = 0.0 then kept else safest goal [| kept; cautious () |]
    elif budget.Optimizer = Optimizer.Spsa then
        chosen
    else
        chosen |> Exchange.climb box goal (Stream.Refinement.Draws problem.Seed) |> climb goal

/// The plan for each subset, with all the simulations that the search took. It calls `finished` after each subset.
let run
    (problem: DesignProblem)
    (subsets: int[][])
    (budget: SearchBudget)
    (starts: Explored[])
    (finished: Action)
    : Explored =
    let trials = Trials(problem, subsets, Stream.Refinement, problem.Threads)
    let goals = Array.init subsets.Length (fun subset -> trials.Goal(subset, budget.SearchDraws))

    let next (found: float[][]) (goal: Goal) =
        let plan = refine problem budget found goal
        finished.Invoke()
        plan, Array.append [| plan |] found

    let refined, _ =
        goals |> Array.mapFold next (Array.append (starts |> Array.collect _.Plans) [| Plan.own problem |])
    let plans = goals |> Array.map (fun goal -> safest goal (Array.distinct refined))
    { Plans = plans; Spent = starts |> Array.fold (fun sum start -> start.Spent.Plus sum) trials.Tally }
