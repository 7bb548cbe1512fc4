namespace Estimable.Engine.Filtering

open System.Numerics

/// The orthogonal observability staircase of (A, C), in states divided by their usual sizes. Its first stair is what
/// the sensors see at once, and each next one what reaches the stair before it within one sample. A direction that
/// adds less than the tolerance is weak. Each stair is a Gram-Schmidt QR with pivoting.
[<Sealed>]
type internal Staircase(scales: float[], tolerance: float) =
    let size = scales.Length
    let basis, stair, candidates, scaled = Dense(0, size), Dense(0, size), Dense(0, size), Dense(size, size)

    let dot (a: Dense) (row: int) (b: Dense) (other: int) =
        let mutable sum = Vector<float>.Zero
        let mutable i = 0

        while i < size do
            sum <- sum + Vector(a.Data, row * a.Stride + i) * Vector(b.Data, other * b.Stride + i)
            i <- i + Vector<float>.Count

        Vector.Sum sum

    let lengthOf (candidate: int) = sqrt (dot candidates candidate candidates candidate)

    let remove (firstRow: int) (candidate: int) =
        for row in firstRow .. basis.Rows - 1 do
            DenseOps.addRow -(dot candidates candidate basis row) basis row candidates candidate

    let longest () =
        let mutable best = -1
        let mutable length = tolerance

        for candidate in 0 .. candidates.Rows - 1 do
            if lengthOf candidate > length then
                best <- candidate
                length <- lengthOf candidate

        best

    /// Moves what is new in the candidates into the basis, and into the stair.
    let climb () =
        stair.SetRows 0

        for candidate in 0 .. candidates.Rows - 1 do
            remove 0 candidate

        let mutable best = longest ()

        while best >= 0 && basis.Rows < size do
            // A second removal restores the orthogonality that cancellation cost the first.
            remove 0 best
            stair.SetRows(stair.Rows + 1)
            basis.SetRows(basis.Rows + 1)
            DenseOps.addRow (1.0 / lengthOf best) candidates best stair (stair.Rows - 1)
            DenseOps.addRow 1.0 stair (stair.Rows - 1) basis (basis.Rows - 1)

            for candidate in 0 .. candidates.Rows - 1 do
                remove (basis.Rows - 1) candidate

            best <- longest ()

    /// Each sensor's row gets unit length, so that the outputs need no scale.
    let loadSensors (observation: Dense) =
        candidates.CopyFrom observation

        for row in 0 .. candidates.Rows - 1 do
            for i in 0 .. size - 1 do
                candidates[row, i] <- candidates[row, i] * scales[i]

            let length = lengthOf row

            for i in 0 .. size - 1 do
                candidates[row, i] <- if length > 0.0 then candidates[row, i] / length else 0.0

    /// The strong modes as orthonormal rows, in scaled states.
    member _.Basis: Dense = basis

    /// A in scaled states.
    member _.Transition: Dense = scaled

    /// The states in `kept` count as strong whatever the sensors see of them.
    member _.Build(transition: Dense, observation: Dense, kept: int[]) : unit =
        for row in 0 .. size - 1 do
            let shrink = 1.0 / scales[row]

            for i in 0 .. size - 1 do
                scaled[row, i] <- transition[row, i] * scales[i] * shrink

        basis.SetRows 0
        loadSensors observation
        climb ()

        while stair.Rows > 0 && basis.Rows < size do
            DenseOps.multiply stair scaled candidates
            climb ()

        candidates.Reset(kept.Length, size)

        for row in 0 .. kept.Length - 1 do
            candidates[row, kept[row]] <- 1.0

        climb ()
