/// The searches that find good subsets without proving them best.
module internal Estimable.Engine.Selection.Genetic

open System
open MathNet.Numerics.LinearAlgebra
open Estimable.Engine.Simulation

[<Literal>]
let private Population = 40

[<Literal>]
let private Generations = 100

/// The subsets that differ from `subset` in the member at one place and could enter the board as it then stands.
let private neighbours (residuals: GramSchmidt) (board: Leaderboard) (subset: int[]) (place: int) : seq<int[]> =
    let kept = Array.removeAt place subset
    let outsiders = Array.init residuals.Count id |> Array.except subset
    let columns = Array.append kept outsiders
    let appraisal = Appraisal(residuals, subset.Length)

    for depth in 0 .. kept.Length - 1 do
        appraisal.Extend(board.Criterion, depth, kept[depth])
        residuals.Take(depth, kept[depth], ReadOnlySpan(columns).Slice(depth + 1))

    let promising outsider =
        appraisal.Extend(board.Criterion, kept.Length, outsider)
        appraisal.Bound(board.Criterion, subset.Length, ReadOnlySpan.Empty) >= board.Threshold

    outsiders
    |> Seq.filter (fun outsider -> residuals.Square(kept.Length, outsider) > 0.0 && promising outsider)
    |> Seq.map (fun outsider -> Array.append kept [| outsider |] |> Array.sort)

/// Exchanges one member at a time, until no exchange in the first `leaders` subsets improves them.
let exchange (s: Matrix<float>) (leaders: int) (board: Leaderboard) (allowance: Allowance) : unit =
    let residuals = GramSchmidt.Of(s, false)
    let tried = Collections.Generic.HashSet<int[]>(HashIdentity.Structural)
    let before = board.Work
    let affordable () = allowance.Covers(residuals.Work + board.Work - before)

    let rec improve () =
        match board.Subsets |> Array.truncate leaders |> Array.tryFind (fun subset -> tried.Add subset.Columns) with
        | Some subset when affordable () ->
            Seq.init subset.Columns.Length id
            |> Seq.takeWhile (ignore >> affordable)
            |> Seq.collect (neighbours residuals board subset.Columns)
            |> Seq.takeWhile (ignore >> affordable)
            |> Seq.iter board.Offer

            improve ()
        | _ -> ()

    improve ()

/// Forward selection from a pool, with random weights on the residuals. A child made so is never singular, as nearly
/// every blind one is when parameters are confounded. `favour` is added to the logarithm of a column's weight.
let private breed (residuals: GramSchmidt) (size: int) (draws: Draws) (pool: int[]) (favour: int -> float) : int[] =
    let spread = 0.05 * 100.0 ** draws.Uniform()
    let weights = Array.zeroCreate<float> residuals.Count

    for column in pool do
        weights[column] <- exp (favour column + spread * draws.Normal())

    Greedy.pivots residuals pool size (fun depth column -> weights[column] * residuals.Square(depth, column))

/// A child of two parents, each the better of two drawn at random. It keeps what they share, and has one mutation.
let private child (residuals: GramSchmidt) (size: int) (draws: Draws) (parents: Subset[]) : int[] =
    let parent () = parents[min (draws.Below parents.Length) (draws.Below parents.Length)].Columns
    let mother, father = parent (), parent ()
    let mutation = draws.Below residuals.Count
    let pool = Array.concat [ mother; father; [| mutation |] ] |> Array.distinct

    let favour column =
        if column = mutation then 20.0
        elif Array.contains column mother && Array.contains column father then 2.0
        else 0.0

    breed residuals size draws pool favour

/// A genetic search (Chu and Hahn 2007) that begins with the board's subsets and offers it the last generation.
let search (s: Matrix<float>) (size: int) (seed: int) (board: Leaderboard) (allowance: Allowance) : unit =
    let residuals = GramSchmidt.Of(s, false)
    let all = Array.init s.ColumnCount id
    let population = Leaderboard(s, board.Criterion, max Population board.Subsets.Length)
    board.Subsets |> Array.iter (fun subset -> population.Offer subset.Columns)

    for generation in 0..Generations do
        let parents = population.Subsets

        for birth in 0 .. Population - 1 do
            if allowance.Covers(residuals.Work + population.Work) then
                let draws = Draws(seed, generation * Population + birth)

                // A quarter of the births are strangers, lest the population become one family.
                let columns =
                    if generation = 0 || birth % 4 = 0 || parents.Length = 0 then
                        breed residuals size draws all (fun _ -> 0.0)
                    else
                        child residuals size draws parents

                if columns.Length = size then
                    population.Offer(Array.sort columns)

    exchange s Population population allowance
    population.Subsets |> Array.iter (fun subset -> board.Offer subset.Columns)
