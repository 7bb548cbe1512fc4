namespace Estimable.Engine.Filtering

open System
open Estimable.Engine.Simulation

/// Carries z over an interval of constant inputs, and linearises the move:
///
///   z(end) = Mean + Flowᵀ (z(start) − start) + Pushᵀ w + d
///
/// where w is the per-sample noise and d, with the covariance Drift, is what the per-time noise adds.
/// Flow and Push are exact sensitivities. Drift is exact for a linear model; otherwise the interval is cut into
/// pieces over which the Jacobian is nearly constant.
[<Sealed>]
type internal Propagator(setup: FilterSetup, model: Linearisation) =
    /// A piece is cut in up to this many, and those once more.
    [<Literal>]
    let MostPieces = 8.0

    let tracked = setup.Tracked
    let size = tracked.Length
    let drifting = [| 0 .. size - 1 |] |> Array.filter (fun i -> tracked[i].PerTime > 0.0)
    let places = setup.Sources |> Array.map (fun q -> tracked |> Array.tryFindIndex (fun t -> t.Quantity = q))

    /// Nobody knows a noise level to many digits, so Drift gets half of the solver's.
    let tolerance = sqrt setup.Tolerances.Relative

    let integral = NoiseIntegral tracked
    let mean, trial, variances =
        Array.zeroCreate<float> size, Array.zeroCreate<float> size, Array.zeroCreate<float> size
    let flow, push, drift, driftRoot = Dense(size, size), Dense(0, size), Dense(size, size), Dense(0, size)
    let pieceFlow, piecePush, product = Dense(size, size), Dense(0, size), Dense(size, size)
    let firstSlopes, slopes = Dense(size, size), Dense(size, size)
    let mutable isFirstPiece = true

    /// Noise that enters early in a piece is forgotten by a fast state, so each rate is linearised the nearer to the
    /// end the faster its state is. The weight cancels the first-order error in the variance of a single state.
    let freezeSlopes (values: float[]) (fromTime: float) (toTime: float) =
        model.Slopes(values, mean, fromTime, firstSlopes)
        model.Slopes(values, trial, toTime, slopes)

        for state in 0 .. size - 1 do
            let weight = 1.0 / (3.0 + 2.0 * abs slopes[state, state] * (toTime - fromTime))

            for i in 0 .. size - 1 do
                slopes[i, state] <- slopes[i, state] + weight * (firstSlopes[i, state] - slopes[i, state])

    /// The largest relative error in a variance, judged by how far the frozen flow is from the exact one.
    let driftError (span: float) =
        let mutable worst = 0.0

        for i in 0 .. size - 1 do
            let mutable missed = 0.0

            for source in drifting do
                let gap = pieceFlow[source, i] - integral.Flow[source, i]
                missed <- missed + span * tracked[source].PerTime * gap * gap

            let added = abs integral.Covariance[i, i]
            let resolution = setup.Tolerances.Relative * max (abs trial[i]) (1e-6 * tracked[i].Scale)
            let total = added + drift[i, i] + variances[i] + resolution * resolution
            worst <- max worst (sqrt missed * sqrt added / total)

        if Double.IsNaN worst then infinity else worst

    let acceptPiece () =
        Array.Copy(trial, mean, size)

        if isFirstPiece then
            flow.CopyFrom pieceFlow
        else
            DenseOps.multiply flow pieceFlow product
            flow.CopyFrom product
            DenseOps.multiplyAdd push pieceFlow piecePush
            DenseOps.multiply drift pieceFlow product
            DenseOps.transposeMultiply pieceFlow product drift

        push.CopyFrom piecePush
        DenseOps.addScaled 1.0 integral.Covariance drift
        isFirstPiece <- false

    let rec cross (values: float[]) (fromTime: float) (toTime: float) (cutsLeft: int) : Failure option =
        Array.Copy(mean, trial, size)
        let mutable failure = model.Advance(values, trial, fromTime, toTime, pieceFlow, piecePush)
        let mutable pieces = 1

        if failure.IsNone && drifting.Length > 0 then
            freezeSlopes values fromTime toTime
            integral.Integrate(slopes, toTime - fromTime)
            let excess = driftError (toTime - fromTime) / tolerance

            if excess > 1.0 && cutsLeft > 0 then
                pieces <- int (min MostPieces (ceil (sqrt excess)))

        if pieces > 1 then
            let span = (toTime - fromTime) / float pieces

            for piece in 1..pieces do
                if failure.IsNone then
                    let until = if piece = pieces then toTime else fromTime + float piece * span
                    failure <- cross values (fromTime + float (piece - 1) * span) until (cutsLeft - 1)
        elif failure.IsNone then
            acceptPiece ()

        failure

    member _.Mean: float[] = mean
    member _.Flow: Dense = flow
    member _.Push: Dense = push
    member _.Drift: Dense = drift
    member _.DriftRoot: Dense = driftRoot

    /// `root` is that of the start's covariance, against which the error in Drift is weighed. At a sample, the noises
    /// on states and parameters are added.
    member _.Cross(values: float[], start: float[], root: Dense, fromTime: float, until: Moment) : Failure option =
        Array.Copy(start, mean, size)
        drift.Reset(size, size)
        isFirstPiece <- true

        if drifting.Length > 0 then
            for i in 0 .. size - 1 do
                variances[i] <- root.ColumnSquares i

        match cross values fromTime until.Time 2 with
        | None when DenseOps.isFinite drift && DenseOps.isFinite flow ->
            DenseOps.root drift driftRoot

            for source in 0 .. places.Length - 1 do
                if until.IsSample && places[source].IsSome then
                    push[source, places[source].Value] <- 1.0

            None
        | None -> Some(FilterFailure.notFinite until.Time "the predicted covariance")
        | failure -> failure
