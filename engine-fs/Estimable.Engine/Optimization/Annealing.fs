/// Simulated annealing for continuous variables (Corana, Marchesi, Martini and Ridella 1987). It moves one variable at
/// a time, and adapts each one's reach so that about half of its moves are accepted.
module internal Estimable.Engine.Optimization.Annealing

open System.Threading
open Estimable.Engine.Simulation

// N_S = 20 and r_T = 0.85 are the paper's. Its N_T of 100 or more also settles the last digits, which a local polish
// does here, so a far smaller one is assumed.
[<Literal>]
let private CyclesPerAdjustment = 20

[<Literal>]
let private AdjustmentsPerTemperature = 3

[<Literal>]
let private Cooling = 0.85

[<Literal>]
let private MostTemperatures = 150

/// The share of moves that go anywhere in a variable's range. The paper has none, but on so short a schedule the reach
/// shrinks to one basin too early: without them half of the chains miss the centre of Rastrigin's function.
[<Literal>]
let private Leaps = 0.1

/// The paper's step adjustment, with its c = 2.
let private adjusted (reach: float) (accepted: float) =
    if accepted > 0.6 then reach * (1.0 + 2.0 * (accepted - 0.6) / 0.4)
    elif accepted < 0.4 then reach / (1.0 + 2.0 * (0.4 - accepted) / 0.4)
    else reach

/// One chain inside a finite box. A cost is infinite where it cannot be evaluated.
[<Sealed>]
type private Chain(lower: float[], upper: float[], cost: float[] -> float, draws: Draws, start: float[]) =
    let reach = Array.map2 (-) upper lower
    let mutable current = start, cost start
    let mutable best = current
    let mutable evaluations = 1

    let tryAt point temperature =
        let there = cost point
        let accepted = there <= snd current || draws.Uniform() < exp ((snd current - there) / temperature)
        evaluations <- evaluations + 1

        if accepted then
            current <- point, there

        if there < snd best then
            best <- current

        accepted

    let anywhere i = lower[i] + draws.Uniform() * (upper[i] - lower[i])

    let move i temperature =
        let point = Array.copy (fst current)
        let moved = point[i] + (2.0 * draws.Uniform() - 1.0) * reach[i]
        let leaps = moved < lower[i] || moved > upper[i] || draws.Uniform() < Leaps
        point[i] <- if leaps then anywhere i else moved
        tryAt point temperature

    member _.Best = best
    member _.Evaluations = evaluations

    /// A first temperature at which a typical point of the box is often accepted.
    member _.Warm(cancellation: CancellationToken) =
        let costs =
            [|
                for _ in 1 .. 10 + 2 * start.Length do
                    if
                        not cancellation.IsCancellationRequested && tryAt (Array.init start.Length anywhere) infinity
                    then
                        snd current
            |]
            |> Array.filter (fun found -> found < infinity)
            |> Array.sort

        if costs.Length = 0 then 0.0 else costs[costs.Length / 2] - snd best

    /// The moves of one temperature, from the best point so far.
    member _.Hold(temperature: float, cancellation: CancellationToken) =
        current <- best

        for _ in 1..AdjustmentsPerTemperature do
            let accepted = Array.zeroCreate<float> start.Length

            for _ in 1..CyclesPerAdjustment do
                for i in 0 .. start.Length - 1 do
                    if not cancellation.IsCancellationRequested && move i temperature then
                        accepted[i] <- accepted[i] + 1.0 / float CyclesPerAdjustment

            for i in 0 .. start.Length - 1 do
                reach[i] <- min (adjusted reach[i] accepted[i]) (upper[i] - lower[i])

/// The best point met while cooling to `coldest`, in units of the cost, and the number of evaluations.
let minimize
    (lower: float[], upper: float[])
    (coldest: float)
    (draws: Draws)
    (cancellation: CancellationToken)
    (cost: float[] -> float)
    (start: float[])
    : float[] * int =
    let chain = Chain(lower, upper, cost, draws, start)
    let hottest = max (chain.Warm cancellation) (10.0 * coldest)
    let cooling = min Cooling ((coldest / hottest) ** (1.0 / float MostTemperatures))
    let mutable temperature = hottest

    while temperature > coldest && snd chain.Best < infinity && not cancellation.IsCancellationRequested do
        chain.Hold(temperature, cancellation)
        temperature <- temperature * cooling

    fst chain.Best, chain.Evaluations
