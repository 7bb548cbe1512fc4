/// Noise levels to start from where the study gives none: Remark 8 of Lima et al. (2013).
module internal Estimable.Engine.Tuning.FirstGuess

open MathNet.Numerics.Statistics
open Estimable.Engine.Filtering

/// A first variance for a per-sample noise, and the gauge that shows the noise best: -1 where none does.
[<Struct>]
type Guess = { Variance: float; Gauge: int }

/// No guess has an sd above this share of the size of what it disturbs, so that the filter stays near the plant.
let private largestShare = 0.01

/// The readings in one section of the record.
let private sectionLength = 20

/// The samples over which a noise is followed to the sensors.
let private reach = 50

/// A gauge's variance in a representative section: the median one, which leaves out the grade changes.
let sectionVariance (readings: float[]) : float =
    let variances = readings |> Array.splitInto (max 1 (readings.Length / sectionLength)) |> Array.map _.Variance()
    [| variances.Median(); variances.Mean(); readings.Variance() |]
    |> Array.tryFind (fun v -> v > 0.0)
    |> Option.defaultValue 0.0

/// For each per-sample noise, the variance at which it would make up half of some gauge's variance.
/// The paper takes the response C G at once. Noise on a parameter takes longer, so this takes the largest C Aʲ G.
let processVariances (setup: FilterSetup) (log: Moment[]) (gaugeVariances: float[]) : Guess[] =
    let sizeOf (quantity: int) =
        match setup.Tracked |> Array.tryFind (fun entry -> entry.Quantity = quantity) with
        | Some entry -> entry.Scale
        | None when abs setup.Values[quantity] > 0.0 -> abs setup.Values[quantity]
        | None -> 1.0

    let best = Array.create setup.Sources.Length { Variance = infinity; Gauge = -1 }
    let effect, moved, response = Dense(0, 0), Dense(0, 0), Dense(0, 0)

    let follow (sample: FilterSample) =
        if sample.Index <= 1 then
            effect.CopyFrom sample.NoiseGain
        else
            DenseOps.multiply sample.Transition effect moved
            effect.CopyFrom moved

        DenseOps.multiply sample.Observation effect response

        for source in 0 .. best.Length - 1 do
            for gauge in 0 .. gaugeVariances.Length - 1 do
                let variance = 0.5 * gaugeVariances[gauge] / response[gauge, source] ** 2.0

                if variance < best[source].Variance then
                    best[source] <- { Variance = variance; Gauge = gauge }

    // A failure here comes back in the first real run, which reports it.
    FilterRun.run setup (Array.truncate reach log) follow |> ignore
    (best, setup.Sources)
    ||> Array.map2 (fun guess quantity ->
        { guess with Variance = min guess.Variance ((largestShare * sizeOf quantity) ** 2.0) })
