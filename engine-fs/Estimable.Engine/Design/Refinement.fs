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

/// How near a limit is on it, in the limit's unit.
let private closeEnough = 1e-3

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
        (found |> Array.map (worst chance) |> ranked)[found.Length - 1 - spared])

let private breach (goal: Goal) (plan: float[]) = checkedExcess goal plan |> Array.fold max 0.0

/// The best plan that keeps the limits or, if none does, the one that comes nearest.
let private safest (goal: Goal) (plans: float[][]) =
    plans |> Array.minBy (fun plan -> breach goal plan, -mean goal (outcomes goal plan))

/// Climbs and checks in turn, each time backed off by what the check showed. The slack grows while the check fails.
let private keepLimits (climb: Goal -> float[] -> float[]) (goal: Goal) (start: float[]) =
    let rec repeat (slack: float) (tried: float[] list) =
        let aim = checkedExcess goal tried.Head |> Array.map ((+) slack) |> backOff goal tried.Head
        let next = climb aim tried.Head
        let expected, actual = Array.max (constraints aim (outcomes aim next)), Array.max (checkedExcess goal next)
        let isSettled = actual <= 0.0 && (actual > -slack - closeEnough || expected < -closeEnough)
        let isHopeless = actual > 0.0 && expected > 0.5 * actual + slack && actual > 0.9 * breach goal tried.Head

        if isSettled || isHopeless || tried.Length = backOffRounds then
            next :: tried
        else
            repeat (if actual > 0.0 then 2.0 * slack else slack) (next :: tried)

    repeat (if goal.Draws = 1 then 1e-4 else closeEnough) [ start ] |> Array.ofList |> safest goal

/// Refines the most promising plan, and the most promising cautious one. If neither can be made to keep the limits,
/// it tries the plan that breaks them least.
let private withinLimits (climb: Goal -> float[] -> float[]) (goal: Goal) (found: float[][]) =
    let pick (aim: Goal) (caution: float) = found |> Array.maxBy (merit { aim with Price = caution * goal.Price })
    let aim = pick goal 1.0 |> fun plan -> backOff goal plan (checkedExcess goal plan)
    let starts = Array.distinct [| pick aim 0.2; pick aim 1.0 |]
    let kept = starts |> Array.map (keepLimits climb goal) |> safest goal

    if breach goal kept = 0.0 || Array.contains (pick aim 1e6) starts then
        kept
    else
        safest goal [| kept; keepLimits climb goal (pick aim 1e6) |]

let private refine (problem: DesignProblem) (budget: SearchBudget) (found: float[][]) (goal: Goal) =
    let box = Plan.box problem
    let exact: Sqp.Effort =
        { Iterations = 200; Tolerance = 1e-7; Difference = Exploration.difference problem; Central = true }

    let effort =
        if goal.Draws = 1 then exact
        elif UnitBox.size box <= 4 then { exact with Iterations = 25; Tolerance = 1e-4 }
        else { exact with Iterations = 15; Tolerance = 0.01; Central = false }

    let climb (aim: Goal) = Sqp.climb box aim effort

    if goal.Chances.Length > 0 then
        withinLimits climb goal found
    elif budget.Optimizer = Optimizer.Spsa then
        best goal found
    else
        best goal found |> Exchange.climb box goal (Stream.Refinement.Draws problem.Seed) |> climb goal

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
