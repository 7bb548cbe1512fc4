namespace Estimable.Engine.Selection

open System.Threading
open MathNet.Numerics
open MathNet.Numerics.LinearAlgebra

[<RequireQualifiedAccess>]
type internal SearchMethod =
    | Exhaustive = 0
    | BranchAndBound = 1
    | Genetic = 2

type internal SearchSettings =
    {
        Criterion: Criterion
        Size: int
        Keep: int
        /// None chooses by cost. An exact method that is asked for runs to its end.
        Method: SearchMethod option
        /// A factor on the work allowed, which at 1 is a few seconds.
        Effort: float
        Seed: int
        Cancellation: CancellationToken
    }

type internal SearchOutcome =
    {
        /// Best first. Singular subsets are never listed, so there may be fewer than were asked for, or none.
        Subsets: Subset[]
        Method: SearchMethod
        /// No subset that is left out scores more than one that is listed.
        Proven: bool
    }

/// The best subsets of the columns of S: exhaustively while that is cheap, then by branch and bound, then genetically.
module internal SubsetSearch =
    [<Literal>]
    let private ExhaustiveBudget = 1e8

    [<Literal>]
    let private ProofBudget = 1e10

    [<Literal>]
    let private HeuristicBudget = 2e9

    /// Every subset of this size from `count` columns, in lexical order. The one array is reused.
    let combinations (count: int) (size: int) : seq<int[]> =
        seq {
            let subset = Array.init size id
            let mutable place = if size <= count then 0 else -1

            while place >= 0 do
                yield subset
                place <- size - 1

                while place >= 0 && subset[place] = count - size + place do
                    place <- place - 1

                if place >= 0 then
                    let next = subset[place] + 1

                    for later in place .. size - 1 do
                        subset[later] <- next + later - place
        }

    let private isCheap (s: Matrix<float>) (size: int) =
        let each = 0.5 * float size * float (size + 1) * float (GramSchmidt.CostOfColumn s.RowCount)
        SpecialFunctions.Binomial(s.ColumnCount, size) * each <= ExhaustiveBudget

    let private fill (settings: SearchSettings) (s: Matrix<float>) (greedy: int[]) (board: Leaderboard) : SearchMethod =
        let allow budget = Allowance(budget * settings.Effort, settings.Cancellation)
        let size = settings.Size
        let asked method = settings.Method = Some method

        if asked SearchMethod.Exhaustive || (settings.Method.IsNone && isCheap s size) then
            for subset in combinations s.ColumnCount size do
                settings.Cancellation.ThrowIfCancellationRequested()
                board.Offer subset

            SearchMethod.Exhaustive
        else
            // Good subsets at the outset let the bounds cut from the first branch on.
            board.Offer(Array.sort greedy)
            Genetic.exchange s 1 board (allow HeuristicBudget)
            let proof = allow (if asked SearchMethod.BranchAndBound then infinity else ProofBudget)

            if not (asked SearchMethod.Genetic) && BranchAndBound.search s size board proof then
                SearchMethod.BranchAndBound
            else
                Genetic.search s size settings.Seed board (allow HeuristicBudget)
                SearchMethod.Genetic

    let run (settings: SearchSettings) (s: Matrix<float>) : SearchOutcome =
        let reduced = Spectrum.reduce s
        let board = Leaderboard(reduced, settings.Criterion, settings.Keep)
        let ranking = Orthogonal.rank reduced
        let greedy = ranking.Order |> Array.truncate settings.Size |> Array.filter (fun c -> ranking.Index[c] > 0.0)

        // Above the rank of S every subset is singular.
        let method =
            if settings.Size >= 1 && greedy.Length = settings.Size then
                fill settings reduced greedy board
            else
                SearchMethod.Exhaustive

        { Subsets = board.Subsets; Method = method; Proven = method <> SearchMethod.Genetic }

    let best (criterion: Criterion) (size: int) (keep: int) (seed: int) (s: Matrix<float>) : SearchOutcome =
        let settings =
            {
                Criterion = criterion
                Size = size
                Keep = keep
                Method = None
                Effort = 1.0
                Seed = seed
                Cancellation = CancellationToken.None
            }

        run settings s
