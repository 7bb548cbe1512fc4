namespace Estimable.Engine.Simulation.Integration

open System
open Estimable.Engine.Compilation

/// The factors of shift·I − J, which the states and all directions share. They are in Crout's form, as the solve
/// kernels want them: the inverse of each pivot, minus the lower entries, and minus the upper entries over their pivot.
[<Sealed>]
type internal StageMatrix(space: Workspace, sizes: float[]) =
    let n = space.StateCount
    let pattern = space.Model.Pattern
    let rows = space.Model.Jacobian.Rows
    let factors = space.Shared.Skip space.Model.Factors
    let dense = lazy (Elimination(n, 0.0))
    let row = Array.zeroCreate<float> (n + 1)
    let mutable isDense = false

    /// Beyond this growth of a pivot, elimination in the fixed order has lost too many digits.
    [<Literal>]
    let MostGrowth = 1e6

    /// The sign of the determinant, or 0 where the fixed pivots cannot be trusted.
    member private _.FactorSparse(shift: float) : int =
        let values, columns, row = space.JacobianValues, pattern.Columns, row
        let mutable sign = 1

        for i in 0 .. n - 1 do
            let state, diagonal, finish = pattern.Order[i], pattern.Diagonals[i], pattern.Starts[i + 1]

            // The row holds J − shift·I, whose entries have the sign that the kernels want.
            for entry in rows[state] do
                row[entry.Column] <- entry.Sign * values[entry.Result]

            let size = abs row[state] + shift
            row[state] <- row[state] - shift

            for at in pattern.Starts[i] .. diagonal - 1 do
                let lower, earlier = row[columns[at]], pattern.Positions[columns[at]]
                factors[at] <- lower
                row[columns[at]] <- 0.0

                for upper in pattern.Diagonals[earlier] + 1 .. pattern.Starts[earlier + 1] - 1 do
                    row[columns[upper]] <- row[columns[upper]] + lower * factors[upper]

            let pivot = -row[state]
            let inverse = 1.0 / pivot
            factors[diagonal] <- inverse
            row[state] <- 0.0

            for at in diagonal + 1 .. finish - 1 do
                factors[at] <- row[columns[at]] * inverse
                row[columns[at]] <- 0.0

            if not (abs pivot <= MostGrowth * size && pivot <> 0.0) then
                sign <- 0
            elif pivot < 0.0 then
                sign <- -sign

        sign

    /// The kernels are given the identity, so they leave the right-hand sides for `Complete`.
    member private _.FactorDense(shift: float) : int =
        factors.Span(pattern.Columns.Length).Clear()
        let entries = dense.Value.Entries
        space.WriteJacobian(-1.0, entries)

        for i in 0 .. n - 1 do
            factors[pattern.Diagonals[i]] <- 1.0
            entries[i * n + i] <- entries[i * n + i] + shift

        dense.Value.Factor sizes
        if dense.Value.Rank = n then dense.Value.Sign else 0

    /// Whether the last factorisation needed row exchanges.
    member _.IsDense: bool = isDense

    /// False unless the determinant is positive. Otherwise a mode grows faster than the shift, and an L-stable
    /// method would damp it unnoticed.
    member this.Factor(shift: float) : bool =
        let sign = this.FactorSparse shift
        isDense <- sign = 0
        (if isDense then this.FactorDense shift else sign) > 0

    /// After a dense factorisation, finishes what a solve kernel began on rows of `width` numbers.
    member _.Complete(values: Cells, width: int) : unit =
        for lane in 0 .. width - 1 do
            dense.Value.Solve(values.Skip(lane).Span((n - 1) * width + 1), width)
