namespace Estimable.Engine.Tuning

open Estimable.Engine.Filtering
open Estimable.Engine.Tuning.Kernels

/// The expected products of the innovations, as linear functions of the unknowns: (11) of Lima et al. (2013), by a
/// recursion in place of the Kronecker products of their (15). With one P for each unknown, and for the known noise:
///
///   | P(k)    X |                                                E[Y(k) Y(k)ᵀ]     = S
///   | Xᵀ      S |  =  Map P(k − 1) Mapᵀ + the noise's part       E[Y(k + j) Y(k)ᵀ] = O(j) X
///
/// O(j) is the response of Y(k + j) to e(k). It is the same for all unknowns, so the triangular factor of the stacked
/// O(j) turns the rows of all later lags into as many as X has, with the same least-squares solution.
///
/// Only X and S are needed at every sample. So each P is brought up to date once in a few, and in between the effects
/// of that older error and of each noise since are carried, which all unknowns share. That halves the work.
[<Sealed>]
type internal Regressors(states: int, unknowns: Unknowns) =
    let known = unknowns.Count
    let entries = Array.append unknowns.Entries [| { First = unknowns.Noises; Second = unknowns.Noises } |]

    /// Each P, as it was `depth` samples ago.
    let errors = entries |> Array.map (fun _ -> Dense(states, states))

    /// For each of those samples, where each noise's rows begin among the effects.
    let firstRows = Array.init Regressors.Span (fun _ -> Array.zeroCreate<int> (unknowns.Noises + 2))

    /// The effects on (e, Y): a row for each entry of the older error, then one for each noise since.
    let mutable effects = Dense(0, 0)

    let mutable spare = Dense(0, 0)
    let mutable depth = 0
    let mutable carried = known

    /// The sample's part of [A b], transposed: a row for each unknown, then the measured products.
    let columns = Dense(0, 0)

    let flow, flowTransposed, half, joint = Dense(0, 0), Dense(0, 0), Dense(0, 0), Dense(0, 0)
    let turn, turned, turnedError, seen, seenHalf = Dense(0, 0), Dense(0, 0), Dense(0, 0), Dense(0, 0), Dense(0, 0)

    do effects.SetIdentity states

    let copyCorner (source: Dense) (width: int) (into: Dense) =
        reshape states width into

        for row in 0 .. states - 1 do
            source.Row(row).Slice(0, width).CopyTo(into.Row row)

    /// Adds what a unit of this entry of diag(Q, R) brings to the covariance of `count` columns of the effects with
    /// the columns of `right`. Replicates are independent, and the k-th readings of two gauges belong together.
    let addNoise (entry: Unknown) (firstColumn: int) (count: int) (right: Dense) (into: Target) =
        for sample in 0 .. depth - 1 do
            let starts = firstRows[sample]
            let first, second = starts[entry.First], starts[entry.Second]

            for k in 0 .. min (starts[entry.First + 1] - first) (starts[entry.Second + 1] - second) - 1 do
                addOuter (effects.Row(first + k).Slice(firstColumn, count)) right (second + k) into

                if not entry.IsVariance then
                    addOuter (effects.Row(second + k).Slice(firstColumn, count)) right (first + k) into

    let hasSettled (before: Dense) (tolerance: float) =
        let mutable settled = true

        for i in 0 .. states - 1 do
            settled <- settled && abs (joint[i, i] - before[i, i]) <= tolerance * abs joint[i, i]

        settled

    /// Brings every P up to date, and says whether no variance moved by more than this fraction.
    let catchUp (tolerance: float) =
        let mutable settled = true
        copyCorner effects states flowTransposed
        DenseOps.transpose flowTransposed flow
        joint.Reset(states, effects.Columns)
        let target = { Data = joint.Data; Offset = 0; Stride = joint.Stride }

        for u in 0 .. carried - 1 do
            multiply flow errors[u] Skipping.Nothing half
            multiplyTo half flowTransposed Skipping.UpperResult target
            addNoise entries[u] 0 states effects target
            settled <- settled && (not entries[u].IsVariance || hasSettled errors[u] tolerance)
            copySymmetric joint errors[u]

        effects.SetIdentity states
        depth <- 0
        settled

    /// Takes the effects from (e, Y) to the rows of the least-squares problem. S holds each product twice.
    let turnEffects (outlook: Dense) (weight: float) =
        reshape effects.Columns effects.Columns turn
        reshape (effects.Columns - states) states seen

        for row in 0 .. states - 1 do
            for state in row .. states - 1 do
                turn[state, row] <- weight * outlook[row, state]

        for reading in 0 .. seen.Rows - 1 do
            turn[states + reading, states + reading] <- weight * sqrt 0.5

            for state in 0 .. states - 1 do
                seen[reading, state] <- effects[state, states + reading]

        multiply effects turn Skipping.UpperRight turned
        copyCorner turned turned.Columns turnedError

    /// The samples from one update of P to the next. Longer, and the noises' effects cost more than they save.
    static member Span: int = 8

    /// Moves on by one sample. True if P was updated, and no variance moved by more than this fraction.
    member _.Advance(step: ErrorStep, tolerance: float) : bool =
        let settled = depth = Regressors.Span && catchUp tolerance
        let next = spare
        multiply effects step.MapTransposed Skipping.Nothing next

        for noise in 0 .. unknowns.Noises + 1 do
            firstRows[depth][noise] <- next.Rows + step.FirstRow[noise]

        if step.FirstRow[unknowns.Noises] < step.Noise.Rows then
            carried <- known + 1

        DenseOps.append step.Noise next
        spare <- effects
        effects <- next
        depth <- depth + 1
        settled

    /// Adds the rows [A b] of the last sample to the triangular `factor`, times `weight`. `outlook` begins with the
    /// factor of the stacked O(j). `lagZero` holds the measured S, and `later` the measured (O X)ᵀ in its rows.
    member _.AddTo(factor: Dense, outlook: Dense, lagZero: Dense, later: Dense, weight: float) : unit =
        let count, stride = lagZero.Rows, padded effects.Columns
        turnEffects outlook weight
        reshape factor.Columns (count * stride) columns

        // The known noise's row is the first spare one, until it has been taken from the measured products.
        for u in 0 .. carried - 1 do
            let row = if u = known then known + 1 else u
            let target = { Data = columns.Data; Offset = row * columns.Stride; Stride = stride }
            multiply seen errors[u] Skipping.Nothing seenHalf
            multiplyTo seenHalf turnedError Skipping.Nothing target
            addNoise entries[u] states count turned target

        for a in 0 .. count - 1 do
            for b in 0 .. states - 1 do
                columns[known, a * stride + b] <- weight * later[a, b]

            for b in 0 .. count - 1 do
                columns[known, a * stride + states + b] <- weight * sqrt 0.5 * lagZero[a, b]

        DenseOps.addRow -1.0 columns (known + 1) columns known
        columns.Row(known + 1).Clear()
        Triangle.absorb columns factor
