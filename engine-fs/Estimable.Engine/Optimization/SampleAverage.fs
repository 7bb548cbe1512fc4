/// An expectation, and limits that must hold with a probability, estimated on draws that are common to all points.
module internal Estimable.Engine.Optimization.SampleAverage

open System
open System.Collections.Generic
open System.Runtime.InteropServices

/// What one simulation says about one point under one draw.
[<ReferenceEquality>]
type Outcome =
    {
        /// One for each goal, to be maximised. A draw is lost to a goal whose value is not finite.
        Values: float[]
        /// By how much each row of the limits is exceeded: at most zero where it holds, NaN where unknown.
        Excess: float[]
    }

/// Rows that must all hold at once, with a probability.
type Chance = { FirstRow: int; Rows: int; Probability: float }

let private samePoint =
    HashIdentity.FromFunctions
        (fun (point: float[]) ->
            let mutable hash = HashCode()
            hash.AddBytes(MemoryMarshal.AsBytes(ReadOnlySpan point))
            hash.ToHashCode())
        (=)

/// Remembers outcomes, so that no goal pays for a simulation that another has asked for. Points must not change.
[<Sealed>]
type Sample(simulate: (float[] * int)[] -> Outcome[]) =
    let mostStored = 8_000_000
    let known = Dictionary<float[], List<Outcome>>(samePoint)
    let mutable stored = 0

    /// The outcomes of the first `count` draws at each point.
    member _.AtEach(points: float[][], count: int) : Outcome[][] =
        if stored > mostStored then
            known.Clear()
            stored <- 0

        let wanted =
            [|
                for point in Array.distinct points do
                    known.TryAdd(point, List()) |> ignore

                    for draw in known[point].Count .. count - 1 -> point, draw
            |]

        for (point, _), outcome in Array.zip wanted (simulate wanted) do
            known[point].Add outcome
            stored <- stored + outcome.Values.Length + outcome.Excess.Length + 12

        points |> Array.map (fun point -> known[point].GetRange(0, count).ToArray())

    member this.At(point: float[], count: int) : Outcome[] = this.AtEach([| point |], count)[0]

/// One of a sample's values, averaged over its first draws.
[<ReferenceEquality>]
type Goal =
    {
        Sample: Sample
        Index: int
        Draws: int
        Chances: Chance[]
        /// For each chance, how far inside its limits to stay.
        BackOff: float[]
        /// What a unit of excess costs, where points that break a limit are compared with others.
        Price: float
    }

/// A lost draw counts as this, so that losing fewer draws comes before any other gain.
let private lost = -1e6

let outcomes (goal: Goal) (point: float[]) : Outcome[] = goal.Sample.At(point, goal.Draws)

let value (goal: Goal) (outcome: Outcome) : float =
    if Double.IsFinite outcome.Values[goal.Index] then outcome.Values[goal.Index] else lost

let mean (goal: Goal) (found: Outcome[]) : float = found |> Array.averageBy (value goal)

/// The largest excess of any row of a chance; NaN if one is unknown.
let worst (chance: Chance) (outcome: Outcome) : float =
    Array.sub outcome.Excess chance.FirstRow chance.Rows |> Array.reduce (fun a b -> Math.Max(a, b))

/// The values, rising. An unknown one counts as the largest known.
let ranked (values: float[]) : float[] =
    let known = values |> Array.filter (Double.IsNaN >> not)
    Array.Sort known
    let largest = Array.tryLast known |> Option.defaultValue 0.0
    Array.append known (Array.create (values.Length - known.Length) largest)

/// A triangular average of the ranks within two standard errors of the quantile's. A single rank would hang on one
/// draw, and have a kink wherever two draws change places.
let private quantile (chance: Chance) (values: float[]) =
    let centre = chance.Probability * float values.Length
    let width = 1.0 + 2.0 * sqrt (centre * (1.0 - chance.Probability))
    let weights = Array.init values.Length (fun rank -> max 0.0 (width - abs (float rank + 0.5 - centre)))
    Array.sum (Array.map2 (*) weights (ranked values)) / Array.sum weights

/// A chance holds on these draws where this is at most zero.
let excess (chance: Chance) (found: Outcome[]) : float = found |> Array.map (worst chance) |> quantile chance

/// The worst excess of any chance, with its back-off; zero where all hold.
let violation (goal: Goal) (found: Outcome[]) : float =
    Array.fold2 (fun most chance back -> max most (excess chance found + back)) 0.0 goal.Chances goal.BackOff

/// Few draws misjudge a quantile, by much the same amount at nearby points. This backs a goal off by that amount,
/// given each chance's actual excess at a point.
let backOff (goal: Goal) (point: float[]) (actual: float[]) : Goal =
    let misjudged chance truth = truth - excess chance (outcomes goal point)
    { goal with BackOff = Array.map2 misjudged goal.Chances actual }

/// The constraints, one for each row, whose largest is the violation. The worst over the rows has a kink wherever two
/// are active, as at an optimum. So each row gets its own quantile, and all are raised to meet the joint one.
let constraints (goal: Goal) (found: Outcome[]) : float[] =
    let ofChance (chance: Chance) (back: float) =
        let ofRow row =
            found |> Array.map (fun outcome -> outcome.Excess[chance.FirstRow + row]) |> quantile chance
        let rows = Array.init chance.Rows ofRow
        let lift = excess chance found - Array.max rows + back
        rows |> Array.map ((+) lift)

    Array.map2 ofChance goal.Chances goal.BackOff |> Array.concat

/// One number by which to compare points, whether or not they keep the limits.
let merit (goal: Goal) (point: float[]) : float =
    let found = outcomes goal point
    mean goal found - goal.Price * violation goal found

/// The best of many points, by successive halving (Karnin, Koren and Somekh 2013): the better half goes on to twice
/// the draws.
let best (goal: Goal) (points: float[][]) : float[] =
    let rec halve (draws: int) (left: float[][]) =
        goal.Sample.AtEach(left, draws) |> ignore
        let order = left |> Seq.sortByDescending (merit { goal with Draws = draws }) |> Seq.toArray

        if draws = goal.Draws || order.Length = 1 then
            order[0]
        else
            halve (min goal.Draws (2 * draws)) (Array.truncate (max 2 (order.Length / 2)) order)

    halve (min goal.Draws 16) (Array.distinct points)
