namespace Estimable.Engine.Fitting

open System
open MathNet.Numerics.Distributions
open Estimable.Engine.Optimization

[<RequireQualifiedAccess>]
type internal Reliable =
    | Yes = 0
    | NoFit = 1
    | Unseen = 2
    | AtBound = 3
    | StartsDisagree = 4
    | ErrorsTooLarge = 5

/// The evidence on one set of unknowns.
[<ReferenceEquality>]
type internal Rung =
    {
        Size: int
        Best: Descent
        Starts: int
        StartsAtBest: int
        /// The largest relative standard error: NaN if one is undefined.
        WorstError: float
        Verdict: Reliable
    }

/// The reliability test of Li, Henson and Kurtz (2004), section IV-C: fit ever more of the ranked parameters, and keep
/// the most that come out the same from scattered starts and with acceptable errors.
module internal Reliability =
    /// Other optima that the data cannot tell from the best, though they lie well outside its intervals.
    let rivals (uncertainty: Uncertainty) (best: Descent) (descents: Descent[]) : Descent[] =
        let isApart (other: Descent) =
            Array.map2 (-) other.Estimate best.Estimate
            |> Array.exists2
                (fun error distance -> abs distance > 3.0 * uncertainty.Quantile * error)
                uncertainty.Errors

        descents
        |> Array.filter (fun other ->
            other.Stop = Stop.Converged && other.Cost < best.Cost + uncertainty.Rise && isApart other)
        |> Array.sortBy _.Cost

    /// The unknowns that move a standard deviation and no measured output. A ranking cannot see them.
    let noiseOnly (problem: Problem) : int[] =
        let n = problem.Unknowns.Length
        let moves (slopes: float[]) j = seq { j..n .. slopes.Length - 1 } |> Seq.exists (fun k -> slopes[k] <> 0.0)

        match Likelihood(problem, problem.Tolerances, true).Compare(problem.Unknowns |> Array.map _.Start) with
        | Ok found -> [| 0 .. n - 1 |] |> Array.filter (fun j -> moves found.SdSlopes j && not (moves found.Slopes j))
        | Error _ -> [||]

    let judge (problem: Problem) (acceptable: float) (descents: Descent[]) : Rung =
        let best = MultiStart.best problem.Unknowns descents
        let agreeing = descents |> Array.filter (fun other -> other.Cost < infinity && MultiStart.reaches best other)

        let worst, verdict =
            match Likelihood(problem, problem.Tolerances, true).Compare best.Estimate with
            | Ok comparison when best.Cost < infinity ->
                let uncertainty = Uncertainty(problem, comparison)
                let worst = Array.reduce max uncertainty.RelativeErrors

                worst,
                if uncertainty.Rank < problem.Unknowns.Length then Reliable.Unseen
                elif Array.contains Standing.AtBound uncertainty.Standings then Reliable.AtBound
                elif not (worst <= acceptable) then Reliable.ErrorsTooLarge
                elif best.Stop <> Stop.Converged then Reliable.NoFit
                elif agreeing.Length < min 2 descents.Length then Reliable.StartsDisagree
                elif (rivals uncertainty best descents).Length > 0 then Reliable.StartsDisagree
                else Reliable.Yes
            | _ -> nan, Reliable.NoFit

        {
            Size = problem.Unknowns.Length
            Best = best
            Starts = descents.Length
            StartsAtBest = agreeing.Length
            WorstError = worst
            Verdict = verdict
        }

    /// The smallest larger set that fits better than the chosen one by more than chance (likelihood ratio, at 0.1%).
    let outdoing (chosen: int) (rungs: Rung[]) : Rung option =
        rungs
        |> Array.tryFind (fun rung -> rung.Size = chosen)
        |> Option.bind (fun kept ->
            let isBetter (rung: Rung) =
                2.0 * (kept.Best.Cost - rung.Best.Cost) > ChiSquared.InvCDF(float (rung.Size - chosen), 0.999)

            rungs |> Array.tryFind (fun rung -> rung.Size > chosen && isBetter rung))

    /// Tries the sizes from `fewest` to `most`: each up to 16, then an eighth more at a time. A small set may fail only
    /// because the rest are held at wrong values, so it ends early only after three unreliable sets in a row that fit
    /// no better than the one before (by Akaike's rule), or when `rungOf` has no more to give.
    let climb (fewest: int, most: int) (rungOf: Func<int, Rung option>) : Rung[] =
        let rec from size (below: Rung list) idle =
            match rungOf.Invoke size with
            | None -> below
            | Some rung ->
                let helps =
                    match below with
                    | last :: _ -> rung.Best.Cost < last.Best.Cost - float (size - last.Size)
                    | [] -> true

                let idle = if rung.Verdict = Reliable.Yes || helps then 0 else idle + 1

                if size >= most || idle = 3 then
                    rung :: below
                else
                    from (min most (size + max 1 (size / 8))) (rung :: below) idle

        from fewest [] 0 |> List.rev |> List.toArray
