namespace Estimable.Engine.Simulation.Integration

open System

/// Dense Gaussian elimination with row pivoting that finds the rank and allocates nothing as it works.
/// An entry counts as zero when cancellation has left less than `cancelled` of the terms that formed it,
/// which, unlike a threshold on its size, does not depend on the states' units.
[<Sealed>]
type internal Elimination(n: int, cancelled: float) =
    let entries = Array.zeroCreate<float> (n * n)
    let magnitudes = Array.zeroCreate<float> (n * n)
    let rowSizes = Array.zeroCreate<float> n
    let rowOrder = Array.zeroCreate<int> n
    let pivotColumns = Array.zeroCreate<int> n
    let filled = Array.zeroCreate<int> n
    let work = Array.zeroCreate<float> n
    let mutable rank = 0
    let mutable sign = 1

    let at (position: int) (column: int) = entries[rowOrder[position] * n + column]

    let bestRow (column: int) =
        let mutable best = -1
        let mutable largest = 0.0

        for position in rank .. n - 1 do
            let index = rowOrder[position] * n + column

            if abs entries[index] <= cancelled * magnitudes[index] then
                entries[index] <- 0.0
            elif abs entries[index] > largest * rowSizes[rowOrder[position]] then
                best <- position
                largest <- abs entries[index] / rowSizes[rowOrder[position]]

        best

    let eliminateBelow (column: int) =
        let pivot = rowOrder[rank] * n
        let mutable count = 0

        for j in column + 1 .. n - 1 do
            if magnitudes[pivot + j] > 0.0 then
                filled[count] <- j
                count <- count + 1

        for position in rank + 1 .. n - 1 do
            let row = rowOrder[position] * n

            if entries[row + column] <> 0.0 then
                let multiplier = entries[row + column] / entries[pivot + column]
                entries[row + column] <- multiplier

                for k in 0 .. count - 1 do
                    let j = filled[k]
                    entries[row + j] <- entries[row + j] - multiplier * entries[pivot + j]
                    magnitudes[row + j] <- magnitudes[row + j] + abs multiplier * magnitudes[pivot + j]

    /// The matrix by rows, to be filled before `Factor`, which overwrites it.
    member _.Entries: float[] = entries

    member _.Rank: int = rank

    /// The sign of the determinant at full rank.
    member _.Sign: int = sign

    /// `sizes` are the unknowns' usual sizes, by which rows are compared.
    member _.Factor(sizes: float[]) : unit =
        rank <- 0
        sign <- 1

        for i in 0 .. n - 1 do
            rowOrder[i] <- i
            rowSizes[i] <- Double.Epsilon

            for j in 0 .. n - 1 do
                magnitudes[i * n + j] <- abs entries[i * n + j]
                rowSizes[i] <- rowSizes[i] + magnitudes[i * n + j] * sizes[j]

        for column in 0 .. n - 1 do
            let best = bestRow column

            if best >= 0 then
                let row = rowOrder[best]
                rowOrder[best] <- rowOrder[rank]
                rowOrder[rank] <- row
                pivotColumns[rank] <- column
                sign <- if (best <> rank) = (at rank column < 0.0) then sign else -sign
                eliminateBelow column
                rank <- rank + 1

    /// Solves in place for a right-hand side whose entries lie `stride` apart. Unknowns without a pivot become zero.
    member _.Solve(values: Span<float>, stride: int) : unit =
        for position in 0 .. rank - 1 do
            let mutable sum = values[rowOrder[position] * stride]

            for k in 0 .. position - 1 do
                sum <- sum - at position pivotColumns[k] * work[k]

            work[position] <- sum

        for i in 0 .. n - 1 do
            values[i * stride] <- 0.0

        for position in rank - 1 .. -1 .. 0 do
            let mutable sum = work[position]

            for k in position + 1 .. rank - 1 do
                sum <- sum - at position pivotColumns[k] * values[pivotColumns[k] * stride]

            values[pivotColumns[position] * stride] <- sum / at position pivotColumns[position]

    /// Each row that depends on the others, with the weights by which all rows then sum to zero.
    member _.Dependencies() : (int * float[])[] =
        Array.init (n - rank) (fun offset ->
            let dependent = rank + offset
            let weights = Array.zeroCreate<float> n
            weights[rowOrder[dependent]] <- 1.0

            for k in rank - 1 .. -1 .. 0 do
                let mutable sum = at dependent pivotColumns[k]

                for position in k + 1 .. rank - 1 do
                    sum <- sum + weights[rowOrder[position]] * at position pivotColumns[k]

                weights[rowOrder[k]] <- -sum

            rowOrder[dependent], weights)
