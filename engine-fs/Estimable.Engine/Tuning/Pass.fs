namespace Estimable.Engine.Tuning

open System
open MathNet.Numerics.LinearAlgebra
open Estimable.Engine.Simulation
open Estimable.Engine.Filtering

/// A log with the filter that starts on it. All records of a problem have the same noises and gauges.
[<ReferenceEquality>]
type internal Record = { Setup: FilterSetup; Log: Moment[] }

[<ReferenceEquality>]
type internal TuningProblem =
    {
        /// The first one's filter holds the first guess.
        Records: Record[]
        Lags: int
        Skip: int
        FullQ: bool
        FullR: bool
        MostPasses: int
        /// Told of the stage, the samples done and all samples. It may throw to cancel.
        Report: Action<string, int, int>
    }

/// The filter does not forget an error, which this entry of its state mostly holds.
type internal UnstableFilterException(state: int, time: float) =
    inherit Exception()
    member _.State: int = state
    member _.Time: float = time

/// No reading lies between the skipped samples and the last lags, or the gate shut all out.
type internal NothingToFitException() =
    inherit Exception()

type internal FilterFailedException(failure: Failure) =
    inherit Exception(failure.Message)

/// How to run the filter, and what to fit to its innovations.
[<ReferenceEquality>]
type internal PassPlan =
    {
        Stage: string
        Setting: Matrix<float>
        /// Whether the filter's gate applies. With a mere guess for the noise it could shut out every reading.
        Gated: bool
        Unknowns: Unknowns
        Weighting: Weighting
        /// The most samples of each record whose products are fitted.
        Fitted: int
    }

/// What one run of the filter over all records gave.
[<ReferenceEquality>]
type internal Pass =
    {
        /// One for each gauge.
        Innovations: InnovationSummary[]
        Batches: Matrix<float>[]
        InvariantSamples: int
        /// The estimate at the end of the first record.
        LastMean: float[]
    }

/// A setting is diag(Q, R). The entries of a gauge with a relative sd are fractions of its readings.
module internal Pass =
    /// Enough for the scatter between batches to give a standard error to about 13%.
    let private batchCount = 32

    let private samplesOf (record: Record) = record.Log |> Array.sumBy (fun moment -> if moment.IsSample then 1 else 0)

    let settingOf (setup: FilterSetup) : Matrix<float> =
        let sources = setup.Sources.Length
        let sd i = setup.Gauges[i - sources].Sd

        CreateMatrix.Dense(
            sources + setup.Gauges.Length,
            sources + setup.Gauges.Length,
            fun i j ->
                if max i j < sources then setup.PerSample[i, j]
                elif min i j >= sources then sd i * sd j * setup.Correlation[i - sources, j - sources]
                else 0.0
        )

    let correlation (setting: Matrix<float>) (i: int) (j: int) : float =
        if i = j then 1.0 else setting[i, j] / sqrt setting[i, i] / sqrt setting[j, j]

    let withSetting (setting: Matrix<float>) (setup: FilterSetup) : FilterSetup =
        let sources, gauges = setup.Sources.Length, setup.Gauges.Length
        let sd gauge = sqrt setting[sources + gauge, sources + gauge]

        { setup with
            PerSample = Array2D.init sources sources (fun i j -> setting[i, j])
            Gauges = setup.Gauges |> Array.mapi (fun i gauge -> { gauge with Sd = sd i })
            Correlation = Array2D.init gauges gauges (fun i j -> correlation setting (sources + i) (sources + j))
        }

    /// Runs the filter over one record, and stops at the first sign that it is unstable.
    let private walk (setup: FilterSetup) (record: Record) (visit: FilterSample -> LinearSample -> unit) =
        let stability = Stability(setup.Tracked |> Array.map _.Scale)
        let sizes = Array.zeroCreate (record.Log |> Array.fold (fun most moment -> max most moment.Readings.Length) 0)

        let step (sample: FilterSample) =
            for reading in 0 .. sample.Count - 1 do
                sizes[reading] <- sample.Sds[reading] / setup.Gauges[sample.Gauges[reading]].Sd

            let linear =
                {
                    Transition = sample.Transition
                    NoiseGain = sample.NoiseGain
                    Drift = sample.Drift
                    Observation = sample.Observation
                    Gain = sample.Gain
                    Count = sample.Count
                    Gauges = sample.Gauges
                    Innovations = sample.Innovations
                    Sizes = sizes
                }

            stability.Add &linear

            if stability.HasExploded then
                raise (UnstableFilterException(stability.State, sample.Time))

            visit sample linear

        let failure = FilterRun.run setup record.Log step

        if stability.IsGrowing then
            let time = failure |> Option.map _.Time |> Option.defaultValue (Array.last record.Log).Time
            raise (UnstableFilterException(stability.State, time))

        failure |> Option.iter (FilterFailedException >> raise)

    let private whitenessOf (problem: TuningProblem) =
        let counts = Array.zeroCreate problem.Records[0].Setup.Gauges.Length

        for record in problem.Records do
            for moment in record.Log do
                for reading in moment.Readings do
                    counts[reading.Gauge] <- counts[reading.Gauge] + 1

        counts |> Array.map (fun count -> Whiteness(problem.Lags, count))

    let run (problem: TuningProblem) (plan: PassPlan) : Pass =
        let total = problem.Records |> Array.sumBy samplesOf
        let usable = total - problem.Records.Length * (problem.Skip + problem.Lags - 1)
        let whiteness = whitenessOf problem
        let finished = ref 0

        let accumulate (record: Record) =
            let autocovariance =
                Autocovariance
                    {
                        Unknowns = plan.Unknowns
                        Lags = problem.Lags
                        Skip = problem.Skip
                        Weighting = plan.Weighting
                        Scales = record.Setup.Tracked |> Array.map _.Scale
                        BatchLength = max 1 ((usable + batchCount - 1) / batchCount)
                    }

            let lastMean = Array.zeroCreate record.Setup.Tracked.Length

            let visit (sample: FilterSample) (linear: LinearSample) =
                if plan.Fitted > 0 && sample.Index - problem.Skip - problem.Lags + 1 < plan.Fitted then
                    autocovariance.Add &linear

                if sample.Index >= problem.Skip then
                    for i in 0 .. sample.Count - 1 do
                        whiteness[sample.Gauges[i]]
                            .Add(sample.Time, sample.Innovations[i], sample.Spreads[i], linear.Sizes[i])

                sample.Mean.CopyTo(lastMean, 0)
                finished.Value <- finished.Value + 1

                if finished.Value % 64 = 0 || finished.Value = total then
                    problem.Report.Invoke(plan.Stage, finished.Value, total)

            let gate = if plan.Gated then record.Setup.Gate else infinity
            walk { withSetting plan.Setting record.Setup with Gate = gate } record visit
            let batches = autocovariance.Finish()
            batches, autocovariance.InvariantSamples, lastMean

        let batches, invariant, lastMeans = problem.Records |> Array.map accumulate |> Array.unzip3

        {
            Innovations = whiteness |> Array.map _.Summary()
            Batches = Array.concat batches
            InvariantSamples = Array.sum invariant
            LastMean = lastMeans[0]
        }
