namespace Estimable.Engine.Fitting

open System
open Estimable.Engine.Optimization
open Estimable.Engine.Simulation

/// Model and data compared at one estimate. Arrays have an entry, or a row of derivatives, for each observation.
[<ReferenceEquality>]
type internal Comparison =
    {
        Estimate: float[]
        Predicted: float[]
        /// z = (model − data) / σ, on the transformed scale.
        Errors: float[]
        /// The derivatives of the transformed model over σ.
        Slopes: float[]
        /// The derivatives of ln σ. Empty where no output gives a σ.
        SdSlopes: float[]
        Levels: float[]
        /// How far the integrator's error may move each z.
        Blur: float[]
        Chi2: float
        LogLikelihood: float
        LogPrior: float
    }

    /// What the search minimises.
    member this.Cost: float = -(this.LogLikelihood + this.LogPrior)

/// The likelihood of a problem's data. A measurement costs ρ(z) + ln σ and a constant. Each noise level takes its best
/// value for the residuals at hand (Bard 1974), so it needs no search and drops out of the gradient.
/// One per thread.
[<Sealed>]
type internal Likelihood(problem: Problem, tolerances: Tolerances, withDerivatives: bool) =
    let predictor = Predictor(problem, tolerances, withDerivatives)
    let observations = problem.Observations()
    let count = observations.Length
    let outputs = problem.Model.Outputs.Length
    let n = if withDerivatives then problem.Unknowns.Length else 0
    let hasSdOutputs = observations |> Array.exists (fun o -> o.SdOutput >= 0)
    let measured = observations |> Array.map (fun o -> Transforms.apply o.Transform o.Value)
    let magnitudes = observations |> Array.map (fun o -> abs (o.Value * Transforms.slope o.Transform o.Value))

    let constant =
        observations
        |> Array.sumBy (fun o -> log (Transforms.slope o.Transform o.Value) - Densities.logArea o.Density)

    let groups =
        Array.init problem.Levels (fun level ->
            [| 0 .. count - 1 |] |> Array.filter (fun i -> observations[i].Level = level))

    let describe (run: Run) (o: Observation) output (value: float) wanted =
        let name, time = problem.Model.Outputs[output].Label.Name, run.Experiment.Times[o.Sample]
        FormattableString.Invariant
            $"In {run.Name}, '{name}' is {value:G4} at time {time:G6}, where it must be {wanted}."

    // Fills row i with σ still lacking its level.
    let read (into: Comparison) (sds: float[]) (run: Run) (trajectory: Trajectory) i =
        let o = observations[i]
        let at, sdAt = o.Sample * outputs + o.Output, o.Sample * outputs + o.SdOutput
        let value = trajectory.Outputs[at]
        let spread = if o.SdOutput < 0 then 1.0 else trajectory.Outputs[sdAt]
        sds[i] <- o.Sd * spread
        into.Predicted[i] <- value
        into.Errors[i] <- (Transforms.apply o.Transform value - measured[i]) / sds[i]
        let slope = Transforms.slope o.Transform value / sds[i]

        for j in 0 .. n - 1 do
            into.Slopes[i * n + j] <- slope * trajectory.Sensitivities[at * n + j]

            if o.SdOutput >= 0 then
                into.SdSlopes[i * n + j] <- trajectory.Sensitivities[sdAt * n + j] / spread

        if not (spread > 0.0 && spread < infinity) then
            Some(describe run o o.SdOutput spread "a standard deviation above zero")
        elif not (Double.IsFinite into.Errors[i]) then
            Some(describe run o o.Output value (if o.Transform = Transform.None then "finite" else "above zero"))
        else
            None

    let readAll (into: Comparison) sds =
        let mutable failure = None
        let mutable row = 0

        for run in problem.Runs do
            if failure.IsNone then
                let trajectory = predictor.Run(into.Estimate, run.Experiment)
                failure <- trajectory.Failure |> Option.map (fun reason -> $"In {run.Name}: {reason.Message}")

                for i in row .. row + run.Observations.Length - 1 do
                    if failure.IsNone then
                        failure <- read into sds run trajectory i

                row <- row + run.Observations.Length

        failure

    // The root of Σ ρ'(z) z = count, by reweighting. Residuals below the integrator's error are not believed.
    let levelOf (errors: float[]) (sds: float[]) (group: int[]) =
        let rms (value: int -> float) = sqrt (Array.sumBy value group / float group.Length)
        let least = max 1e-100 (tolerances.Relative * rms (fun i -> pown (magnitudes[i] / sds[i]) 2))

        let rec refine level rounds =
            let weighted i =
                Densities.weight observations[i].Density (errors[i] / level) * errors[i] * errors[i]
            let next = max least (rms weighted)
            if rounds > 0 && abs (next - level) > 1e-13 * level then
                refine next (rounds - 1)
            else
                next

        if group.Length = 0 then
            nan
        else
            refine (max least (rms (fun i -> errors[i] * errors[i]))) 200

    let squares (errors: float[]) = Quadratic.dot errors errors

    let complete (read: Comparison) (sds: float[]) =
        let levels = Array.map (levelOf read.Errors sds) groups
        let unlevelled = squares read.Errors
        let mutable logLikelihood = constant

        for i in 0 .. count - 1 do
            let level = if observations[i].Level < 0 then 1.0 else levels[observations[i].Level]
            read.Errors[i] <- read.Errors[i] / level
            read.Blur[i] <- tolerances.Relative * magnitudes[i] / (sds[i] * level)
            logLikelihood <-
                logLikelihood - Densities.loss observations[i].Density read.Errors[i] - log (sds[i] * level)

            for j in i * n .. i * n + n - 1 do
                read.Slopes[j] <- read.Slopes[j] / level

        let priorCost (unknown: Unknown) value =
            unknown.Prior |> Option.fold (fun _ prior -> (Beliefs.penalty prior value).Cost) 0.0

        { read with
            Levels = levels
            // One level for all is the s² of least squares, which is no part of chi2.
            Chi2 = if groups.Length = 1 && groups[0].Length = count then unlevelled else squares read.Errors
            LogLikelihood = logLikelihood
            LogPrior = -Array.sum(Array.map2 priorCost problem.Unknowns read.Estimate)
        }

    member _.Compare(estimate: float[]) : Result<Comparison, string> =
        let sds = Array.zeroCreate count

        let blank =
            {
                Estimate = estimate
                Predicted = Array.zeroCreate count
                Errors = Array.zeroCreate count
                Slopes = Array.zeroCreate (count * n)
                SdSlopes = Array.zeroCreate (if hasSdOutputs then count * n else 0)
                Levels = [||]
                Blur = Array.zeroCreate count
                Chi2 = nan
                LogLikelihood = nan
                LogPrior = nan
            }

        match readAll blank sds with
        | Some failure -> Error failure
        | None -> Ok(complete blank sds)

    /// Minus the log-likelihood near an estimate, by the unknowns' own values: its exact gradient, and a curvature
    /// that is the Fisher information at a good fit. Away from one, it limits a step in ln σ to 1.
    member _.Expand(comparison: Comparison) : Quadratic =
        let gradient = Array.zeroCreate n
        let rows = Array.zeroCreate (comparison.Slopes.Length + comparison.SdSlopes.Length)
        let mutable noise = 0.0

        let add (slopes: float[]) i offset (pull: float) (curvature: float) =
            let root = sqrt curvature

            for j in 0 .. n - 1 do
                gradient[j] <- gradient[j] + pull * slopes[i * n + j]
                rows[offset + i * n + j] <- root * slopes[i * n + j]

        for i in 0 .. count - 1 do
            let density, z = observations[i].Density, comparison.Errors[i]
            let weight = Densities.weight density z
            add comparison.Slopes i 0 (weight * z) weight
            noise <- noise + pown (weight * z * comparison.Blur[i]) 2

            if observations[i].SdOutput >= 0 then
                let strain = weight * z * z
                add
                    comparison.SdSlopes
                    i
                    (count * n)
                    (1.0 - strain)
                    (0.5 * (1.0 + strain) * Densities.scaleInformation density)

        {
            Cost = -comparison.LogLikelihood
            Gradient = gradient
            Curvature = Quadratic.gram n rows
            Noise = sqrt noise
        }
