namespace Estimable.Engine.Filtering

open System
open Estimable.Engine.Simulation

/// The continuous-discrete extended Kalman filter (Sirohi and Choi 1996, Table 4), in square-root form.
/// A workspace for one thread: its steps allocate nothing, and after a failure its estimate must be loaded afresh.
///
///   z  the states, then the updated parameters      U  the root of z's covariance, P = Uᵀ U
///   A  the transition matrix      G  the effect of the per-sample noise      C  the observation matrix
[<Sealed>]
type internal Filter(setup: FilterSetup) =
    let size = setup.Tracked.Length
    let model = Linearisation setup
    let propagator = Propagator(setup, model)
    let correction = Correction setup.Correlation
    let restriction = setup.Restriction |> Option.map (fun create -> create setup)
    let frozen = [| 0 .. size - 1 |] |> Array.filter (fun i -> not setup.Tracked[i].Corrected)
    let isRestricted = restriction.IsSome || frozen.Length > 0
    let box = Projection.boxOf setup 1
    let gaugeOutputs = setup.Gauges |> Array.map _.Output

    let mean = setup.Tracked |> Array.map _.Start
    let root = DenseOps.ofArray2D setup.StartRoot
    let held, noiseRoot = Dense(setup.Sources.Length, size), Dense(0, 0)
    let transition, observation, gain = Dense(size, size), Dense(0, size), Dense(size, 0)
    let seen, product = Dense(0, 0), Dense(0, 0)
    let compared, used = Comparisons(), Comparisons()
    let mutable isAtSample = true

    do
        DenseOps.root (DenseOps.ofArray2D setup.PerSample) noiseRoot
        transition.SetIdentity size

    let addHeldNoise (into: Dense) =
        DenseOps.multiply noiseRoot held product
        DenseOps.append product into

    let restrictGain () =
        restriction |> Option.iter (fun restrict -> restrict.Invoke(transition, observation, gain))

        for i in frozen do
            gain.Row(i).Clear()

        DenseOps.transpose gain product
        correction.Substitute(product, root)

    let isFinite () =
        let mutable sum = 0.0

        for entry in mean do
            sum <- sum + 0.0 * entry

        sum = 0.0 && DenseOps.isFinite root

    member _.Model: Linearisation = model
    member _.Propagator: Propagator = propagator
    member _.Mean: float[] = mean
    member _.Root: Dense = root

    /// The root of the per-sample noises' covariance.
    member _.NoiseRoot: Dense = noiseRoot

    /// Gᵀ, from the last sample up to the last prediction.
    member _.Held: Dense = held

    /// C of every gauge, at the last comparison.
    member _.Observation: Dense = observation

    /// The gain of the last correction, with a column for each reading used.
    member _.Gain: Dense = gain

    /// Every reading of the last comparison.
    member _.Compared: Comparisons = compared

    /// Those that `Admit` has let in since.
    member _.Used: Comparisons = used

    member _.Load(belief: Belief) : unit =
        Array.Copy(belief.Mean, mean, size)
        root.Unpack(belief.Root, size)
        held.Unpack(belief.Held, size)
        isAtSample <- belief.Held.Length = 0
        transition.SetIdentity size

    member _.Save() : Belief =
        {
            Mean = Array.copy mean
            Root = root.Pack()
            Held = if isAtSample then Array.empty else held.Pack()
        }

    /// U, with what the noise on inputs has added since the last sample.
    member _.WholeRoot(into: Dense) : unit =
        into.CopyFrom root

        if not isAtSample then
            addHeldNoise into

    /// The time update, under the inputs in `values`.
    member _.Predict(values: float[], fromTime: float, until: Moment) : Failure option =
        let failure = propagator.Cross(values, mean, root, fromTime, until)

        if failure.IsNone then
            Array.Copy(propagator.Mean, mean, size)
            DenseOps.multiply root propagator.Flow product
            root.CopyFrom product
            DenseOps.append propagator.DriftRoot root
            product.CopyFrom propagator.Push

            if not isAtSample then
                DenseOps.multiplyAdd held propagator.Flow product

            held.CopyFrom product
            isAtSample <- until.IsSample

            if isAtSample then
                addHeldNoise root

            if restriction.IsSome then
                DenseOps.transpose propagator.Flow transition

        failure

    /// Sets the readings, which must be in the order of their gauges, beside their predictions.
    member _.Compare(values: float[], moment: Moment) : Failure option =
        let outputs = model.Observe(values, mean, moment.Time, gaugeOutputs, observation)
        let mutable failure = None
        DenseOps.transpose observation product
        DenseOps.multiply root product seen
        compared.Count <- 0
        used.Count <- 0

        for reading in moment.Readings do
            let gauge = setup.Gauges[reading.Gauge]
            let predicted = outputs[gauge.Output]
            let basis = if reading.Value <> 0.0 then reading.Value else predicted
            let usualSd = if gauge.Relative then gauge.Sd * abs basis else gauge.Sd
            let sd = if reading.OwnSd > 0.0 then reading.OwnSd else usualSd
            let spread = sqrt (seen.ColumnSquares reading.Gauge + sd * sd)
            compared.Add(reading.Gauge, reading.Value - predicted, spread, sd)

            if not (Double.IsFinite(predicted + spread)) then
                let name = setup.Model.Outputs[gauge.Output].Label.Name
                failure <- Some(FilterFailure.notFinite moment.Time $"the prediction of '{name}'")

        failure

    /// Whether a compared reading lies within the gate.
    member _.IsPlausible(reading: int) : bool =
        not (abs compared.Innovations[reading] > setup.Gate * compared.Spreads[reading])

    /// Lets a compared reading into the next correction, unless it is a zero with a relative sd and so has no weight.
    member _.Admit(reading: int) : bool =
        let sd = compared.Sds[reading]

        if sd > 0.0 then
            used.Add(compared.Gauges[reading], compared.Innovations[reading], compared.Spreads[reading], sd)

        sd > 0.0

    /// The measurement update with the admitted readings, and the bounds. It ends every step, also one without readings.
    member _.Correct(time: float) : Failure option =
        if used.Count > 0 then
            correction.Condition(used, seen, root)
            DenseOps.transpose correction.Gain gain

            if isRestricted then
                restrictGain ()

            correction.Move(used, mean)
        else
            gain.Reset(size, 0)

        if root.Rows > size then
            DenseOps.triangularise root

        if isFinite () then
            // A projection would move what the restriction protects.
            if isRestricted then Projection.clip box mean else Projection.intoBounds box root mean
            None
        else
            Some(FilterFailure.notFinite time "the corrected estimate")
