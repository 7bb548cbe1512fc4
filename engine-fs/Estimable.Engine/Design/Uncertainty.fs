namespace Estimable.Engine.Design

open System
open MathNet.Numerics.Distributions
open Estimable.Engine.Simulation
open Estimable.Engine.Optimization

[<RequireQualifiedAccess>]
type internal Spread =
    | Uniform
    | LogUniform
    | Normal of mean: float * sd: float

/// A parameter or other factor whose value is not known. It lies between `Low` and `High`, which cut off a normal one.
type internal Factor = { Varied: int; Spread: Spread; Low: float; High: float }

module internal Uncertainty =
    let private truncatedNormal (low: float) (high: float) (share: float) =
        let from, upTo = Normal.CDF(0.0, 1.0, low), Normal.CDF(0.0, 1.0, high)
        Normal.InvCDF(0.0, 1.0, from + share * (upTo - from))

    /// The value that this share of the draws lies below.
    let quantile (factor: Factor) (share: float) : float =
        let value =
            match factor.Spread with
            | Spread.Uniform -> factor.Low + share * (factor.High - factor.Low)
            | Spread.LogUniform -> factor.Low * (factor.High / factor.Low) ** share
            // The upper tail is mirrored into the lower, where the distribution function keeps its digits.
            | Spread.Normal(mean, sd) when factor.Low > mean ->
                mean - sd * truncatedNormal ((mean - factor.High) / sd) ((mean - factor.Low) / sd) (1.0 - share)
            | Spread.Normal(mean, sd) ->
                mean + sd * truncatedNormal ((factor.Low - mean) / sd) ((factor.High - mean) / sd) share

        Math.Clamp(value, factor.Low, factor.High)

/// The independent streams of draws that a design uses. No search sees a stream of the scoring.
[<RequireQualifiedAccess>]
type internal Stream =
    | Start of start: int
    | Refinement
    | Scoring of replicate: int

    member this.Draws(seed: int) : Draws =
        match this with
        | Refinement -> Draws(seed, 0)
        | Start start -> Draws(seed, 2 * start + 1)
        | Scoring replicate -> Draws(seed, 2 * replicate + 2)

    member private this.Sequence(seed: int, factors: Factor[]) : Halton =
        Halton(int (this.Draws(seed).Bits() >>> 32), factors.Length)

    /// A function from a draw's index to the factors' values, quasi-random.
    member this.Values(seed: int, factors: Factor[]) : int -> float[] =
        let sequence = this.Sequence(seed, factors)
        fun index -> Array.map2 Uncertainty.quantile factors (sequence.Point index)

    /// A known number of draws, moved by their ranks into a Latin hypercube. Halton's large bases cover a factor's
    /// range unevenly, and that is most of the error of a mean.
    member this.Balanced(seed: int, factors: Factor[], count: int) : float[][] =
        let sequence, draws = this.Sequence(seed, factors), this.Draws seed
        let points = Array.init count sequence.Point
        let values = Array.init count (fun _ -> Array.zeroCreate factors.Length)

        for place, factor in Array.indexed factors do
            for rank, draw in Array.init count id |> Array.sortBy (fun draw -> points[draw][place]) |> Array.indexed do
                values[draw][place] <- Uncertainty.quantile factor ((float rank + draws.Uniform()) / float count)

        values
