/// The exact search for the best subsets. A node holds some members and the candidates that may still join them, by
/// falling residual. Its i-th branch takes the i-th candidate and gives up those before it.
module internal Estimable.Engine.Selection.BranchAndBound

open System
open MathNet.Numerics.LinearAlgebra

/// Each depth keeps its own residuals. Above this many numbers a proof is out of reach anyway.
[<Literal>]
let private MostStored = 2e7

[<Sealed>]
type private Tree(s: Matrix<float>, size: int, board: Leaderboard, allowance: Allowance) =
    let criterion = board.Criterion
    let residuals = GramSchmidt.Of(s, true)
    let appraisal = Appraisal(residuals, size)
    let members = Array.zeroCreate<int> size
    let candidates = Array.init size (fun _ -> Array.zeroCreate<int> s.ColumnCount)
    let squares = Array.init size (fun _ -> Array.zeroCreate<float> s.ColumnCount)
    let mutable finished = true

    // An insertion sort that leaves out the dependent columns; the parent's order is nearly right already.
    member private _.Sort(depth: int, pool: ReadOnlySpan<int>) : int =
        let columns = candidates[depth]
        let keys = squares[depth]
        let mutable count = 0

        for column in pool do
            let square = residuals.Square(depth, column)

            if square > 0.0 then
                let mutable place = count

                while place > 0 && keys[place - 1] < square do
                    keys[place] <- keys[place - 1]
                    columns[place] <- columns[place - 1]
                    place <- place - 1

                keys[place] <- square
                columns[place] <- column
                count <- count + 1

        count

    // Whether the first `held` members can reach the board with the candidates of a node from `first` on.
    member private _.Promising(depth: int, held: int, first: int) : bool =
        appraisal.Bound(criterion, held, ReadOnlySpan(squares[depth], first, size - held))
        >= board.Threshold

    member private this.Branch(depth: int, place: int, count: int) : unit =
        let column = candidates[depth][place]
        members[depth] <- column
        appraisal.Extend(criterion, depth, column)

        if this.Promising(depth, depth + 1, place + 1) then
            if depth + 1 = size then
                board.Offer(Array.sort members)
            else
                let rest = ReadOnlySpan(candidates[depth], place + 1, count - place - 1)
                residuals.Take(depth, column, rest)
                this.Explore(depth + 1, rest)

    member this.Explore(depth: int, pool: ReadOnlySpan<int>) : unit =
        let count = this.Sort(depth, pool)
        let mutable place = 0
        finished <- finished && allowance.Covers(residuals.Work + board.Work)

        while finished && place + size - depth <= count && this.Promising(depth, depth, place) do
            this.Branch(depth, place, count)
            place <- place + 1

    member _.Finished: bool = finished

/// Offers the board every subset that could enter it. False if the allowance ran out first.
let search (s: Matrix<float>) (size: int) (board: Leaderboard) (allowance: Allowance) : bool =
    if float size * float s.RowCount * float s.ColumnCount > MostStored then
        false
    else
        let tree = Tree(s, size, board, allowance)
        tree.Explore(0, ReadOnlySpan(Array.init s.ColumnCount id))
        tree.Finished
