namespace Estimable.Engine.Selection

open System
open System.Threading
open MathNet.Numerics.LinearAlgebra

/// Some columns, rising, and their score.
type internal Subset = { Columns: int[]; Score: float }

/// The best subsets that a search has seen. It scores each afresh, so the figures and the order of ties are the same
/// whichever search found them.
[<Sealed>]
type internal Leaderboard(s: Matrix<float>, criterion: Criterion, keep: int) =
    let scorer = Criteria.scorer s
    let best = ResizeArray<Subset>()
    let mutable ties = 0

    // Identical units in a model can make millions of subsets tie. After this many, a tie no longer enters, so that
    // bounds can cut the rest. Only which of the tied subsets are listed then depends on the search.
    [<Literal>]
    let MostTies = 10_000

    static let order =
        let key (subset: Subset) = -Math.Round(subset.Score / Greedy.Tie), subset.Columns
        ComparisonIdentity.FromFunction(fun first second -> compare (key first) (key second))

    member _.Criterion: Criterion = criterion

    member _.Subsets: Subset[] = best.ToArray()

    member _.Work: int64 = scorer.Work

    /// No subset below this score can enter. The margin covers the rounding of a bound.
    member _.Threshold: float =
        if best.Count < keep then Double.MinValue
        elif ties < MostTies then best[keep - 1].Score - 1e-6
        else best[keep - 1].Score + Greedy.Tie

    /// Enters a subset if it is good enough and new. Its columns must be rising; they are copied.
    member this.Offer(columns: int[]) : unit =
        let score = scorer.ScoreAbove(criterion, columns, this.Threshold)

        if score >= this.Threshold then
            let subset = { Columns = Array.copy columns; Score = score }
            let found = best.BinarySearch(subset, order)

            if found < 0 then
                best.Insert(~~~found, subset)

            if best.Count > keep then
                ties <- if best[keep - 1].Score - best[keep].Score < Greedy.Tie then ties + 1 else ties
                best.RemoveAt keep

/// How much work a search may do, in the units of `GramSchmidt.Work`.
[<Sealed>]
type internal Allowance(work: float, cancellation: CancellationToken) =
    member _.Covers(spent: int64) : bool =
        cancellation.ThrowIfCancellationRequested()
        float spent <= work
