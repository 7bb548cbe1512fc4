/// A local search by moves between the bounds, where most optimal inputs lie. It is coordinate exchange (Meyer and
/// Nachtsheim 1995) with moves of whole stretches too, and each move is raced: most lose after a few draws.
module internal Estimable.Engine.Optimization.Exchange

open Estimable.Engine.Simulation
open Estimable.Engine.Optimization.UnitBox
open Estimable.Engine.Optimization.SampleAverage

/// A move is dropped once its mean gain is this many standard errors short. Assumed.
let private doubt = 1.0

/// A smaller gain is the solver's noise.
let private leastGain = 1e-4

/// Whether `challenger` is better than `holder` on all the goal's draws, unless the first few say that it is not.
let private beats (goal: Goal) (holder: float[]) (challenger: float[]) : bool =
    let held = outcomes goal holder
    let owed = goal.Price * violation goal held

    let rec race (count: int) =
        if count >= goal.Draws then
            merit goal challenger > mean goal held - owed + leastGain
        else
            let gains = goal.Sample.At(challenger, count) |> Array.mapi (fun i o -> value goal o - value goal held[i])
            let gain = Array.average gains
            let variance = Array.sumBy (fun each -> pown (each - gain) 2) gains / float (count - 1)
            let error = sqrt (variance * (1.0 / float count - 1.0 / float goal.Draws))
            gain + owed + doubt * error > leastGain && race (2 * count)

    challenger <> holder && race (max 2 (goal.Draws / 16))

/// A move that gives the variables from `first` to `last` the levels `level point i`.
let private rewrite (chain: Chain) (first: int) (last: int) (level: float[] -> int -> float) (point: float[]) =
    let moved = point |> Array.mapi (fun i x -> if first <= i && i <= last then level point i else x)
    drag chain first moved
    moved

let private singleMoves (chain: Chain) =
    [|
        for i in chain.First .. chain.Last do
            for bound in [ 0.0; 1.0 ] -> rewrite chain i i (fun _ _ -> bound)
    |]

let private stretchMoves (chain: Chain) =
    let opposite (point: float[]) i = 1.0 - point[i]

    [|
        for i in chain.First .. chain.Last - 1 do
            rewrite chain i (i + 1) opposite
            rewrite chain i chain.Last opposite
            rewrite chain (i + 1) chain.Last (fun point j -> point[j - 1])
            rewrite chain i (chain.Last - 1) (fun point j -> point[j + 1])
    |]

/// Climbs until no move gains. The stretches are tried only where single variables give no more.
let climb (box: Chain[]) (goal: Goal) (draws: Draws) (start: float[]) : float[] =
    let singles, stretches = Array.collect singleMoves box, Array.collect stretchMoves box

    let sweep (moves: (float[] -> float[])[]) (from: float[]) =
        let tryMove holder index =
            let challenger = moves[index]holder
            if beats goal holder challenger then challenger else holder

        draws.Permutation moves.Length |> Array.fold tryMove from

    let rec repeat (sweepsLeft: int) (point: float[]) =
        let near = sweep singles point
        let next = if near = point then sweep stretches point else near
        if next = point || sweepsLeft = 1 then next else repeat (sweepsLeft - 1) next

    repeat 30 start
