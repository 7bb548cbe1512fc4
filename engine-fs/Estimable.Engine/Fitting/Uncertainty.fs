namespace Estimable.Engine.Fitting

open System
open MathNet.Numerics.Distributions
open MathNet.Numerics.LinearAlgebra
open Estimable.Engine.Optimization
open Estimable.Engine.Selection

[<RequireQualifiedAccess>]
type internal Standing =
    | Determined = 0
    | Weak = 1
    | AtBound = 2
    | Undetermined = 3

/// What the data says about an estimate, to first order.
///   J   the weighted Jacobian, with the priors as rows and each column scaled by its unknown's size
///   s   its singular values         v   its right singular vectors
/// A direction whose s is within the integrator's error is unseen. The covariance is Σ v vᵀ / s² over the others.
[<Sealed>]
type internal Uncertainty(problem: Problem, comparison: Comparison) =
    /// A standard error above this share of the value is weak.
    static let weak = 0.5

    /// One above this multiple of the value and of its scale says nothing.
    static let huge = 20.0

    let unknowns, estimate = problem.Unknowns, comparison.Estimate
    let n = unknowns.Length
    let observations = problem.Observations()
    let count = observations.Length
    let blur = sqrt (Quadratic.dot comparison.Blur comparison.Blur)

    // A size that is kept away from zero must not move the predictions by more than their own size. Where a tiny value
    // matters, its column would dwarf the others, and hide that it belongs to an unseen combination.
    let sizes =
        let signal = max 1.0 (blur / problem.Tolerances.Relative)

        Array.init n (fun j ->
            let effect = BoundedStep.length (Array.init count (fun i -> comparison.Slopes[i * n + j]))
            max (abs estimate[j]) (min (Unknowns.size unknowns[j] estimate[j]) (signal / effect)))

    let magnitudes = Array.map2 Unknowns.magnitude unknowns estimate
    let information =
        Array.map2 (fun (o: Observation) z -> Densities.information o.Density z) observations comparison.Errors

    let decompose (dataWeight: float) =
        let row (slopes: float[]) i weight =
            Array.init n (fun j -> slopes[i * n + j] * sizes[j] * sqrt (weight * dataWeight))

        let rows =
            [|
                for i in 0 .. count - 1 do
                    row comparison.Slopes i information[i]

                    if observations[i].SdOutput >= 0 then
                        row comparison.SdSlopes i (Densities.scaleInformation observations[i].Density)
                for j in 0 .. n - 1 do
                    let prior =
                        unknowns[j].Prior |> Option.fold (fun _ p -> (Beliefs.penalty p estimate[j]).Information) 0.0
                    Array.init n (fun k -> if k = j then sizes[j] * sqrt prior else 0.0)
            |]

        let svd = (Spectrum.reduce (CreateMatrix.DenseOfRowArrays rows)).Svd true
        svd.S.ToArray(), svd.VT.ToRowArrays()

    let s, v, threshold, rank =
        let s, v = decompose 1.0
        let threshold = max (max problem.Tolerances.Relative 1e-10 * s[0]) (0.1 * blur)
        let rank = s |> Array.filter (fun value -> value > threshold) |> Array.length
        // A level from the residuals is too low by the share of them that the fit has used up.
        let s, v =
            if problem.Levels > 0 && count > rank then
                decompose (float (count - rank) / float count)
            else
                s, v
        s, v, threshold, rank

    let freedom = count - rank
    let hasNoiseScale = problem.Levels = 0 || freedom > 0

    // A robust loss is not the errors' true density, so its curvature needs the sandwich factor (Huber 1981).
    let inflation =
        let robust = [| 0 .. count - 1 |] |> Array.filter (fun i -> Densities.isRobust observations[i].Density)
        let pull i =
            Densities.weight observations[i].Density comparison.Errors[i] * comparison.Errors[i]
        let curvature = robust |> Array.sumBy (Array.get information)

        if curvature = 0.0 then
            1.0
        else
            max (Array.sumBy (fun i -> pull i * pull i) robust / curvature) (if problem.Levels > 0 then 0.0 else 1.0)

    let quantile =
        if problem.Levels = 0 then Normal.InvCDF(0.0, 1.0, 0.975)
        elif freedom > 0 then StudentT.InvCDF(0.0, 1.0, float freedom, 0.975)
        else nan

    /// A function's gradient in the basis v.
    let project (gradient: float[]) = Array.map (Quadratic.dot (Array.map2 (*) gradient sizes)) v

    let covariance (a: float[]) (b: float[]) =
        if hasNoiseScale then
            inflation * Array.sum (Array.init rank (fun k -> a[k] * b[k] / (s[k] * s[k])))
        else
            nan

    let unseenPart (a: float[]) = BoundedStep.length a[rank..]
    let axes = Array.init n (fun j -> Array.init n (fun k -> v[k][j] * sizes[j]))

    // An error of `threshold` in J leaks that much of each seen v, over its s, into the unseen ones. More is real.
    let isUnseen =
        axes
        |> Array.map (fun axis ->
            unseenPart axis > threshold * BoundedStep.length (Array.init rank (fun k -> axis[k] / s[k])))

    let linearised = axes |> Array.map (fun axis -> sqrt (covariance axis axis))

    let standings =
        Array.init n (fun j ->
            let limit = huge * (if unknowns[j].Log then sizes[j] else max sizes[j] unknowns[j].Scale)

            if Unknowns.isAtBound unknowns[j] estimate[j] then Standing.AtBound
            elif isUnseen[j] || not (linearised[j] <= limit) then Standing.Undetermined
            elif linearised[j] > weak * magnitudes[j] then Standing.Weak
            else Standing.Determined)

    let errors = Array.init n (fun j -> if standings[j] <= Standing.Weak then linearised[j] else nan)

    member _.Comparison: Comparison = comparison

    /// The number of directions that the data and the priors see.
    member _.Rank: int = rank

    member _.Standings: Standing[] = standings

    /// NaN for an unknown that is at a bound or undetermined.
    member _.Errors: float[] = errors

    member _.RelativeErrors: float[] = Array.map2 (/) errors magnitudes

    /// The standard errors either side of a 95% interval: Student's t where noise levels are estimated.
    member _.Quantile: float = quantile

    /// The noise levels, corrected for the degrees of freedom.
    member _.Levels: float[] =
        comparison.Levels
        |> Array.map (fun level -> if freedom > 0 then level * sqrt (float count / float freedom) else nan)

    /// The rise in cost at the ends of a 95% profile interval: half the χ² quantile. With estimated noise it is the
    /// form for a finite sample, which is exact for a linear model and tends to the same (Bates and Watts 1988).
    member _.Rise: float =
        let squared = quantile * quantile
        0.5
        * inflation
        * (if problem.Levels = 0 then squared else float count * log (1.0 + squared / float freedom))

    /// The chance of a larger chi2, where the standard deviations are known and normal; otherwise NaN.
    member _.Chi2Probability: float =
        let isKnown (o: Observation) = o.Level < 0 && o.SdOutput < 0 && o.Density = Density.Normal

        if freedom > 0 && Array.forall isKnown observations then
            MathNet.Numerics.SpecialFunctions.GammaUpperRegularized(0.5 * float freedom, 0.5 * comparison.Chi2)
        else
            nan

    member _.Correlation(i: int, j: int) : float =
        Math.Clamp(covariance axes[i] axes[j] / (errors[i] * errors[j]), -1.0, 1.0)

    /// The linearised 95% interval, symmetric on the scale of the search and cut off at the bounds.
    member _.Interval(j: int) : struct (float * float) =
        let reach = quantile * errors[j] / (if unknowns[j].Log then estimate[j] else 1.0)
        let away distance =
            Unknowns.ofSearch unknowns[j] (Unknowns.toSearch unknowns[j] estimate[j] + distance)
        struct (away -reach, away reach)

    /// The standard error of a prediction with this gradient. It is NaN where the unseen directions move the prediction
    /// by more than that, and by more than `negligible`.
    member _.Spread(gradient: float[], negligible: float) : float =
        let projected = project gradient
        let spread = sqrt (covariance projected projected)
        if unseenPart projected > max spread negligible then nan else spread

    /// The unseen directions as relative changes, combined by Gauss-Jordan elimination so that each holds few unknowns.
    member _.Unseen() : float[][] =
        let basis = Array.map Array.copy v[rank..]
        let largest (row: float[]) = Array.maxBy (fun j -> abs row[j]) [| 0 .. n - 1 |]

        for k in 0 .. basis.Length - 1 do
            let pivot = largest basis[k]

            for other in 0 .. basis.Length - 1 do
                if other <> k then
                    let factor = basis[other][pivot] / basis[k][pivot]
                    basis[other] <- Array.map2 (fun x y -> x - factor * y) basis[other] basis[k]

        basis
        |> Array.map (fun row ->
            let top = row[largest row]
            row
            |> Array.mapi (fun j x -> if x = top || (isUnseen[j] && abs (x / top) > 1e-4) then x / top else 0.0))
