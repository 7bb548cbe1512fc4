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
[<Sealed>]
type internal Regressors(states: int, unknowns: Unknowns) =
    let known = unknowns.Count
    let entries = Array.append unknowns.Entries [| { First = unknowns.Noises; Second = unknowns.Noises } |]
    let errors = entries |> Array.map (fun _ -> Dense(states, states))

    /// The rows [Xᵀ S] of each unknown. Only the lower triangle of S holds.
    let seen = entries |> Array.map (fun _ -> Dense(0, 0))

    /// The sample's part of [A b], transposed: a row for each unknown, then the measured products.
    let columns = Dense(0, 0)

    let half, joint, response = Dense(0, 0), Dense(0, 0), Dense(0, 0)
    let mutable carried = known

    let whole (matrix: Dense) = { Data = matrix.Data; Offset = 0; Stride = matrix.Stride }

    let hasSettled (before: Dense) (tolerance: float) =
        let mutable settled = true
        let mutable i = 0

        while settled && i < states do
            settled <- abs (joint[i, i] - before[i, i]) <= tolerance * abs joint[i, i]
            i <- i + 1

        settled

    let keep (error: Dense) (own: Dense) =
        let source, target, sourceStride, stride = joint.Data, error.Data, joint.Stride, error.Stride

        for row in 0 .. states - 1 do
            for column in 0..row do
                let entry = source[row * sourceStride + column]
                target[row * stride + column] <- entry
                target[column * stride + row] <- entry

        if own.Columns <> joint.Columns then
            own.Reset(joint.Rows - states, joint.Columns)

        System.Array.Copy(source, states * sourceStride, own.Data, 0, own.Rows * sourceStride)

    /// Lag 0 is symmetric, so each product counts once. The square of a unit Gaussian has twice a product's variance.
    let putLagZero (source: Dense) (firstColumn: int) (weight: float) (row: int) =
        let target, entries = columns.Data, source.Data
        let mutable at = row * columns.Stride + source.Rows * padded response.Columns

        for a in 0 .. source.Rows - 1 do
            for b in 0..a do
                target[at + b] <- weight * entries[a * source.Stride + firstColumn + b]

            target[at + a] <- sqrt 0.5 * target[at + a]
            at <- at + a + 1

    /// Moves every P on by one sample, and says whether no variance moved by more than this fraction.
    member _.Advance(step: ErrorStep, tolerance: float) : bool =
        let mutable settled = true
        half.Reset(step.Map.Rows, states)
        joint.Reset(step.Map.Rows, step.Map.Rows)

        if step.FirstRow[unknowns.Noises] < step.Noise.Rows then
            carried <- known + 1

        for u in 0 .. carried - 1 do
            multiply step.Map errors[u] false (whole half)
            multiply half step.MapTransposed true (whole joint)
            step.AddNoise(entries[u], joint)
            settled <- settled && (not entries[u].IsVariance || hasSettled errors[u] tolerance)
            keep errors[u] seen[u]

        settled

    /// Adds the rows [A b] of the last sample to the triangular `factor`, times `weight`. `outlook` begins with the
    /// factor of the stacked O(j). `lagZero` holds the measured S, and `later` the measured (O X)ᵀ in its rows.
    member _.AddTo(factor: Dense, outlook: Dense, lagZero: Dense, later: Dense, weight: float) : unit =
        let count, stride = lagZero.Rows, padded later.Columns
        columns.Reset(factor.Columns, count * stride + count * (count + 1) / 2)
        response.Reset(states, later.Columns)

        for row in 0 .. later.Columns - 1 do
            for state in row .. states - 1 do
                response[state, row] <- weight * outlook[row, state]

        // The known noise's row is the first spare one, until it has been taken from the measured products.
        for u in 0 .. carried - 1 do
            let row = if u = known then known + 1 else u
            multiply seen[u] response false { Data = columns.Data; Offset = row * columns.Stride; Stride = stride }
            putLagZero seen[u] states weight row

        putLagZero lagZero 0 weight known

        for a in 0 .. count - 1 do
            for b in 0 .. later.Columns - 1 do
                columns[known, a * stride + b] <- weight * later[a, b]

        DenseOps.addRow -1.0 columns (known + 1) columns known
        columns.Row(known + 1).Clear()
        absorb columns factor
