/// The ranking of Li, Henson and Kurtz (2004).
///
///   m   the rows of S
///   E   a parameter's overall effect (12)
///   d   the sine of the angle between its column and the span of those ranked before it (16)
///   I   its index, E d (17)
///
/// m columns span everything, so from then on d is the least over all (m - 1)-tuples of them.
module internal Estimable.Engine.Selection.EffectDistance

open System
open MathNet.Numerics
open MathNet.Numerics.LinearAlgebra

/// The work allowed for tuples: about a second.
[<Literal>]
let private Budget = 4e9

/// Equation (12). The eigenvalues of SᵀS are the squared singular values, and its eigenvectors the right singular ones.
let effects (s: Matrix<float>) : float[] =
    let svd = (Spectrum.reduce s).Svd true
    let eigenvalues = svd.S.PointwisePower 2.0
    let weights = if eigenvalues[0] > 0.0 then eigenvalues / eigenvalues.Sum() else eigenvalues
    (weights * svd.VT.SubMatrix(0, weights.Count, 0, s.ColumnCount).PointwiseAbs()).ToArray()

/// The d of each column that is still to be ranked. It can only fall as more are ranked.
type private Distances(s: Matrix<float>) =
    let reduced = Spectrum.reduce s
    let span = GramSchmidt.Of(reduced, false)
    let tuples = GramSchmidt.Of(reduced, true)
    let least = Array.init s.ColumnCount (fun column -> span.Sine(0, column))

    let lower (residuals: GramSchmidt) (depth: int) (left: int[]) =
        for column in left do
            least[column] <- min least[column] (residuals.Sine(depth, column))

    member _.Item(column: int) : float = least[column]

    member _.Work: float = float tuples.Work

    /// Step 2: to the span of all that are ranked.
    member _.ToSpan(ranked: int[], left: int[]) : unit =
        span.Take(ranked.Length - 1, Array.last ranked, ReadOnlySpan left)
        lower span ranked.Length left

    /// Step 3: to each tuple of this size that holds the newest column. The others were seen at earlier steps.
    member _.ToTuples(size: int, ranked: int[], left: int[]) : unit =
        let earlier = ranked.Length - 1
        let columns = Array.append ranked[.. earlier - 1] left

        let rec complete depth next =
            if depth = size then
                lower tuples depth left
            else
                for place in next .. earlier - (size - depth) do
                    tuples.Take(depth, columns[place], ReadOnlySpan(columns).Slice(place + 1))
                    complete (depth + 1) (place + 1)

        tuples.Take(0, Array.last ranked, ReadOnlySpan columns)
        complete 1 0

/// Steps 1 and 4. `update` brings the distances up to date for the ranked columns and those left.
let private recursion (s: Matrix<float>) (update: Distances -> int[] -> int[] -> unit) : Ranking =
    let effect = effects s
    let distances = Distances s
    let index = Array.zeroCreate<float> s.ColumnCount
    let indexOf column = effect[column] * distances[column]
    let ranked = ResizeArray<int>()
    // In this order, a tie goes to the larger effect.
    let mutable left = Array.init s.ColumnCount id |> Greedy.sorted (Array.get effect)

    while left.Length > 0 do
        let next = Greedy.best indexOf left
        index[next] <- indexOf next
        ranked.Add next
        left <- left |> Array.filter ((<>) next)

        if left |> Array.exists (fun column -> indexOf column > 0.0) then
            update distances (ranked.ToArray()) left

    { Order = ranked.ToArray(); Index = index; PairwiseFrom = None }

/// The cheaper variant that the paper suggests: d is the least sine to any one ranked column.
let pairwise (s: Matrix<float>) : Ranking =
    recursion s (fun distances ranked left -> distances.ToTuples(1, ranked, left))

/// The paper's ranking while the tuples stay within `effort` times the budget. After that, d keeps its least value so
/// far and each newly ranked column is compared in pairs. With one row the tuples are empty, so d is 1 and E decides.
let rankWithin (effort: float) (s: Matrix<float>) : Ranking =
    let m = s.RowCount
    let pairwiseFrom = ref None
    let costOfNode = float s.ColumnCount * float (GramSchmidt.CostOfColumn m)

    let update (distances: Distances) (ranked: int[]) (left: int[]) =
        if ranked.Length < m then
            distances.ToSpan(ranked, left)
        elif m > 1 then
            let cost = SpecialFunctions.Binomial(ranked.Length, m - 2) * costOfNode

            if pairwiseFrom.Value.IsNone && m > 2 && distances.Work + cost > effort * Budget then
                pairwiseFrom.Value <- Some ranked.Length

            distances.ToTuples((if pairwiseFrom.Value.IsSome then 1 else m - 1), ranked, left)

    let ranking = recursion s update
    { ranking with PairwiseFrom = pairwiseFrom.Value }

let rank (s: Matrix<float>) : Ranking = rankWithin 1.0 s
