namespace Estimable.Engine.Selection

open System
open MathNet.Numerics.LinearAlgebra

type internal Ranking =
    {
        /// Every column, best first.
        Order: int[]
        /// By column: the figure that won it its place.
        Index: float[]
        /// The place, counted from 0, from which an effect-distance ranking looked at pairs only.
        PairwiseFrom: int option
    }

/// Forward selection.
module internal Greedy =
    /// Figures this close, relative to their size, are tied, so that rounding does not decide an order.
    [<Literal>]
    let Tie = 1e-9

    /// The first of the columns that tie for the greatest merit, which is never negative.
    let best (merit: int -> float) (columns: int[]) : int =
        let merits = Array.map merit columns
        let least = (1.0 - Tie) * Array.max merits
        columns[merits |> Array.findIndex (fun value -> value >= least)]

    /// The columns by falling merit. Ties keep their order.
    let sorted (merit: int -> float) (columns: int[]) : int[] =
        columns |> Seq.sortBy (fun column -> -Math.Round(log (merit column) / Tie)) |> Seq.toArray

    /// Takes pivots from the pool, each time the one of greatest `merit depth column`, until there are `limit` of
    /// them or none has any merit.
    let pivots (residuals: GramSchmidt) (pool: int[]) (limit: int) (merit: int -> int -> float) : int[] =
        let taken = ResizeArray<int>()
        let mutable left = pool

        while taken.Count < limit && left.Length > 0 do
            let pivot = best (merit taken.Count) left

            if merit taken.Count pivot > 0.0 then
                left <- left |> Array.filter ((<>) pivot)
                residuals.Take(taken.Count, pivot, ReadOnlySpan left)
                taken.Add pivot
            else
                left <- Array.empty

        taken.ToArray()

/// Yao et al. (2003): each next parameter is the one with the longest residual, which is column-pivoted QR.
module internal Orthogonal =
    /// The ranking that begins with the columns `first`, which must be independent. The index is the residual's length.
    /// Once every residual is zero, the rest follow by their own length.
    let rankFrom (first: int[]) (s: Matrix<float>) : Ranking =
        let reduced = Spectrum.reduce s
        let residuals = GramSchmidt.Of(reduced, false)
        let all = Array.init s.ColumnCount id

        let merit depth column =
            if depth >= first.Length || Array.contains column first then
                residuals.Square(depth, column)
            else
                0.0

        let independent = Greedy.pivots residuals all reduced.RowCount merit
        let rest = all |> Array.except independent |> Greedy.sorted (fun column -> residuals.Square(0, column))
        let index = Array.zeroCreate<float> all.Length
        independent
        |> Array.iteri (fun depth column -> index[column] <- sqrt (residuals.Square(depth, column)))
        { Order = Array.append independent rest; Index = index; PairwiseFrom = None }

    let rank (s: Matrix<float>) : Ranking = rankFrom Array.empty s
