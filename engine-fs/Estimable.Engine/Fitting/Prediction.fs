namespace Estimable.Engine.Fitting

open System
open MathNet.Numerics.Distributions
open Estimable.Engine.Simulation

/// The fitted model at one time, with the 95% bands of the model and of a new measurement. An unknown band is NaN.
[<Struct>]
type internal Forecast = { Time: float; Value: float; Low: float; High: float; NewLow: float; NewHigh: float }

/// One output of one experiment beside its data, which is in time order.
[<ReferenceEquality>]
type internal Trace =
    {
        Output: int
        Measured: float[]
        AtData: Forecast[]
        /// (data − model) / σ.
        Residuals: float[]
        Curve: Forecast[]
    }

[<ReferenceEquality>]
type internal ResidualCheck =
    {
        Rmse: float
        /// The mean of data − model.
        Bias: float
        /// Between neighbouring residuals.
        Autocorrelation: float
        /// The share of the data inside the band of a new measurement.
        Coverage: float
        IsBiased: bool
        IsCorrelated: bool
        Outliers: int[]
    }

module internal Prediction =
    [<Literal>]
    let private FewestPoints = 100

    [<Literal>]
    let private MostPoints = 2000

    /// The sample times, with more between them where they are too few to draw a curve.
    let curveTimes (experiment: Experiment) : float[] =
        let finite = Array.filter Double.IsFinite experiment.Times

        if finite.Length = 0 || finite.Length >= FewestPoints then
            experiment.Times
        else
            let span = Array.last finite - experiment.StartTime
            let grid = Array.init FewestPoints (fun i -> experiment.StartTime + span * float i / float FewestPoints)
            let isApart time = finite |> Array.forall (fun sample -> abs (sample - time) > 1e-6 * span)
            Array.append experiment.Times (Array.filter isApart grid) |> Array.sort

    /// The model at a sample with the noise of a measurement like `o`, and that measurement's standardised residual.
    let private forecast (problem: Problem) (uncertainty: Uncertainty) (trajectory: Trajectory) =
        let n, outputs, levels = problem.Unknowns.Length, problem.Model.Outputs.Length, uncertainty.Levels

        fun (o: Observation) (sample: int) (time: float) ->
            let at = sample * outputs + o.Output
            let value = trajectory.Outputs[at]
            let centre, slope = Transforms.apply o.Transform value, Transforms.slope o.Transform value
            let negligible = 100.0 * problem.Tolerances.Relative * abs value
            let spread = slope * uncertainty.Spread(Array.sub trajectory.Sensitivities (at * n) n, negligible)

            let sd =
                o.Sd
                * (if o.SdOutput < 0 then 1.0 else trajectory.Outputs[sample * outputs + o.SdOutput])
                * (if o.Level < 0 then 1.0 else levels[o.Level])

            let noise =
                sd
                * (if o.IsProportional then abs (value / o.Value) else 1.0)
                * (if o.Density = Density.Laplace then sqrt 2.0 else 1.0)

            let total = sqrt (spread * spread + noise * noise)
            let away distance = Transforms.undo o.Transform (centre + uncertainty.Quantile * distance)

            {
                Time = time
                Value = value
                Low = away -spread
                High = away spread
                NewLow = away -total
                NewHigh = away total
            },
            (Transforms.apply o.Transform o.Value - centre) / sd

    /// Each measured output of an experiment, from its trajectory at `times`, or why it could not be simulated.
    let traces
        (problem: Problem, uncertainty: Uncertainty)
        (run: Run, times: float[], trajectory: Trajectory)
        : Result<Trace[], string> =
        let forecastAt = forecast problem uncertainty trajectory
        let stride = 1 + times.Length / MostPoints

        let trace (output, observations: Observation[]) =
            let data = observations |> Seq.sortBy _.Sample |> Seq.toArray
            let samples = data |> Array.map (fun o -> Array.BinarySearch(times, run.Experiment.Times[o.Sample]))
            let atData, residuals =
                Array.map2 (fun o sample -> forecastAt o sample times[sample]) data samples |> Array.unzip

            let onCurve sample =
                let found = Array.BinarySearch(samples, sample)
                fst (
                    forecastAt data[min (if found < 0 then ~~~found else found) (data.Length - 1)] sample times[sample]
                )

            {
                Output = output
                Measured = data |> Array.map _.Value
                AtData = atData
                Residuals = residuals
                Curve =
                    [| 0..stride .. times.Length - 1 |]
                    |> Array.filter (fun i -> times[i] < infinity)
                    |> Array.map onCurve
            }

        match trajectory.Failure with
        | Some failure -> Error failure.Message
        | None -> Ok(run.Observations |> Array.groupBy _.Output |> Array.sortBy fst |> Array.map trace)

    /// Looks for what independent noise would not do. Each test raises a false alarm about once in a thousand series;
    /// that for outliers once in a hundred fits of `points` measurements.
    let check (points: int) (trace: Trace) : ResidualCheck =
        let z, count = trace.Residuals, float trace.Residuals.Length
        let errors = Array.map2 (fun measured (model: Forecast) -> measured - model.Value) trace.Measured trace.AtData
        let mean = Array.average z
        let squares = z |> Array.sumBy (fun x -> (x - mean) * (x - mean))
        let autocorrelation = (Array.pairwise z |> Array.sumBy (fun (a, b) -> (a - mean) * (b - mean))) / squares
        let farthest = Normal.InvCDF(0.0, 1.0, 1.0 - 0.005 / float points)

        let inside measured (band: Forecast) =
            if Double.IsNaN band.NewLow then nan
            elif band.NewLow <= measured && measured <= band.NewHigh then 1.0
            else 0.0

        // Residuals far inside the stated noise are rounding, whatever their pattern.
        let matters = Array.exists (fun x -> abs x > 0.5) z

        {
            Rmse = sqrt (Array.averageBy (fun error -> error * error) errors)
            Bias = Array.average errors
            Autocorrelation = autocorrelation
            Coverage = Array.average (Array.map2 inside trace.Measured trace.AtData)
            IsBiased =
                matters
                && z.Length > 2
                && abs mean > StudentT.InvCDF(0.0, 1.0, count - 1.0, 0.9995) * sqrt (squares / (count * (count - 1.0)))
            IsCorrelated = matters && autocorrelation > 3.1 / sqrt count
            Outliers = [| 0 .. z.Length - 1 |] |> Array.filter (fun i -> abs z[i] > farthest)
        }
