namespace Estimable.Engine.Filtering

open Estimable.Engine.Simulation

/// The filter's matrices at one sample k. The object and its arrays are reused for the next.
///
///   z(k) = A z(k − 1) + G w + d        y(k) = C z(k) + v        corrected z = predicted z + L · innovations
[<Sealed>]
type internal FilterSample(filter: Filter) =
    member val Index: int = 0 with get, set
    member val Time: float = 0.0 with get, set

    /// A, from the previous sample. At the start time it is the identity.
    member val Transition: Dense = Dense(0, 0)

    /// G, with a column for each per-sample noise.
    member val NoiseGain: Dense = Dense(0, 0)

    /// The covariance of d, which the per-time noise adds.
    member val Drift: Dense = Dense(0, 0)

    /// How many readings were used: the first so many gauges, innovations, spreads and sds hold.
    member _.Count: int = filter.Used.Count
    member _.Gauges: int[] = filter.Used.Gauges
    member _.Innovations: float[] = filter.Used.Innovations
    member _.Spreads: float[] = filter.Used.Spreads
    member _.Sds: float[] = filter.Used.Sds

    /// C of every gauge, read or not.
    member _.Observation: Dense = filter.Observation

    /// L as applied, with a column for each reading used.
    member _.Gain: Dense = filter.Gain

    /// The corrected z.
    member _.Mean: float[] = filter.Mean

/// The filter over a finished log, in the order of sample times and without any history.
module internal FilterRun =
    let private beginInterval (size: int) (sample: FilterSample) =
        sample.Transition.SetIdentity size
        sample.Drift.Reset(size, size)

    let private extendInterval (propagator: Propagator) (isFirstLeg: bool) (product: Dense) (sample: FilterSample) =
        if isFirstLeg then
            DenseOps.transpose propagator.Flow sample.Transition
        else
            DenseOps.transposeMultiply propagator.Flow sample.Transition product
            sample.Transition.CopyFrom product
            DenseOps.multiply sample.Drift propagator.Flow product
            DenseOps.transposeMultiply propagator.Flow product sample.Drift

        DenseOps.addScaled 1.0 propagator.Drift sample.Drift

    let private absorb (filter: Filter) (values: float[]) (moment: Moment) =
        for change in moment.Changes do
            values[change.Input] <- change.Level

        match filter.Compare(values, moment) with
        | None ->
            for reading in 0 .. moment.Readings.Length - 1 do
                if filter.IsPlausible reading then
                    filter.Admit reading |> ignore

            filter.Correct moment.Time
        | failure -> failure

    /// Calls `visit` after the correction at each sample, until the log ends or a step fails.
    let run (setup: FilterSetup) (log: Moment[]) (visit: FilterSample -> unit) : Failure option =
        let filter = Filter setup
        let sample, product, values = FilterSample filter, Dense(0, 0), Array.copy setup.Values
        let mutable failure = None
        let mutable time = setup.StartTime
        let mutable next = 0
        beginInterval setup.Tracked.Length sample

        while failure.IsNone && next < log.Length do
            let moment = log[next]

            if moment.Time > time then
                failure <- filter.Predict(values, time, moment)

                if failure.IsNone then
                    extendInterval filter.Propagator (next = 0 || log[next - 1].IsSample) product sample

            if failure.IsNone then
                failure <- absorb filter values moment

            if failure.IsNone && moment.IsSample then
                sample.Time <- moment.Time
                DenseOps.transpose filter.Held sample.NoiseGain
                visit sample
                sample.Index <- sample.Index + 1
                beginInterval setup.Tracked.Length sample

            time <- moment.Time
            next <- next + 1

        failure
