using Estimable.Engine.Fitting;
using Estimable.Engine.Optimization;

namespace Estimable;

/// <summary>Turns the engine's findings into a result with names.</summary>
internal static class FitResults
{
    public static double? Defined(double value) => double.IsNaN(value) ? null : value;

    public static FitResult Of(BoundFit fit, ParameterChoice choice)
    {
        var (pool, names) = (choice.Pool, choice.Pool.Names);
        var optimum = Optimum.Of(fit, pool);
        var cancelled = fit.Cancellation.IsCancellationRequested;
        var (best, uncertainty, reruns, sides) = optimum;
        var result = new FitResult
        {
            Study = fit.Study.Source,
            Cancelled = cancelled,
            Advice = cancelled
                ? "The fit was cancelled, so this is only the best so far."
                : AdviceOn(best, fit.Options),
            Estimates = Names.Map(names, i => best.Estimate[i]),
            StandardErrors = Names.Map(names, i => Defined(uncertainty.Errors[i])),
            Intervals = Names.Map(names, i => IntervalOf(optimum, i)),
            Status = Names.Map(names, i => (EstimateStatus)uncertainty.Standings[i]),
            Correlations = Names.Map(names, i => Names.Map(names, j => Defined(uncertainty.Correlation(i, j)))),
            Objective = best.Objective,
            Chi2 = uncertainty.Comparison.Chi2,
            Chi2Probability = Defined(uncertainty.Chi2Probability),
            LogLikelihood = best.LogLikelihood,
            Points = fit.Data.Points,
            IdentifiableCount = uncertainty.Rank,
            UnseenCombinations = [.. uncertainty.Unseen().Select(change => PartsOf(change, names))],
            Noise = NoiseOf(fit, uncertainty.Levels),
            StartsAtBest = pool.Searches.Count(search => MultiStart.reaches(best, search.Value)),
            Starts = [.. pool.Searches.Select(search => StartOf(search.Key, search.Value, names))],
            Profiles = Names.Map(sides.Length > 0 ? names : [], i => ProfileOf(optimum, i)),
            Reliability = choice.Trials,
            LeftFixed = Names.Map(choice.LeftFixed.Select(candidate => candidate.Name), i => choice.LeftFixed[i].Value),
            Series = [.. reruns.SelectMany(rerun => SeriesOf(rerun, fit))],
        };

        var understated = names.Where((_, i) => optimum.IsUnderstated(i));
        var rivals = Reliability.rivals(uncertainty, best, [.. pool.Searches.Select(search => search.Value)]);
        var rival = rivals.Length > 0 ? Names.Map(names, i => rivals[0].Estimate[i]) : null;
        return result with
        {
            Warnings = [.. FitWarnings.Of(result, rival, understated, fit.Options), .. Doubts(choice, reruns)],
        };
    }

    private static IEnumerable<string> Doubts(ParameterChoice choice, Rerun[] reruns)
    {
        if (choice.Warning is { } warning)
        {
            yield return warning;
        }

        foreach (var rerun in reruns.Where(rerun => rerun.StartsUnstable))
        {
            yield return $"At these estimates {rerun.Run.Name} starts from a steady state that is unstable.";
        }

        foreach (var rerun in reruns.Where(rerun => rerun.Traces.IsError))
        {
            yield return $"The fitted model could not be simulated on {rerun.Run.Name}. {rerun.Traces.ErrorValue}";
        }
    }

    private static string? AdviceOn(Descent best, FitOptions options) =>
        best.Stop switch
        {
            Stop.Converged => null,
            Stop.BudgetSpent => $"The best search was still improving after {options.MaxIterations} steps. "
                + "Raise fit.maxIterations, put these estimates under `set` and fit again, or estimate fewer "
                + "parameters.",
            _ => "The best search stopped where the model can no longer be simulated. "
                + $"Narrow the bounds to keep it away. {best.Failure}",
        };

    private static (double, double)? IntervalOf(Optimum optimum, int i) =>
        optimum.Sides.Length > 0 ? (optimum.Sides[2 * i].End, optimum.Sides[(2 * i) + 1].End)
        : double.IsNaN(optimum.Uncertainty.Errors[i]) ? null
        : optimum.Uncertainty.Interval(i);

    private static IReadOnlyDictionary<string, double> PartsOf(double[] change, IReadOnlyList<string> names)
    {
        var parts = change.Index().Where(part => part.Item != 0).ToList();
        return Names.Map(parts.Select(part => names[part.Index]), i => parts[i].Item);
    }

    private static IReadOnlyDictionary<string, NoiseEstimate> NoiseOf(BoundFit fit, double[] levels)
    {
        var outputs = fit
            .Data.Fitted.SelectMany(run => run.Observations)
            .Where(o => o.Level >= 0)
            .GroupBy(o => o.Output)
            .ToList();
        return Names.Map(outputs.Select(output => fit.Study.Model.Outputs[output.Key].Name), i =>
        {
            var isRelative = outputs[i].All(o => o.IsProportional);
            var sd = outputs[i].Average(o => levels[o.Level] * o.Sd / (isRelative ? Math.Abs(o.Value) : 1));
            return new NoiseEstimate { Sd = sd, IsRelative = isRelative };
        });
    }

    private static FitStart StartOf(int index, Descent search, IReadOnlyList<string> names) =>
        new()
        {
            Index = index,
            From = Names.Map(names, i => search.Origin[i]),
            Estimates = Names.Map(names, i => search.Estimate[i]),
            Objective = search.Objective,
            LogLikelihood = search.LogLikelihood,
            Outcome = (StartOutcome)search.Stop,
            Evaluations = search.Evaluations,
            Failure = search.Stop is Stop.Failed or Stop.Blocked ? search.Failure : null,
        };

    private static ParameterProfile ProfileOf(Optimum optimum, int i)
    {
        var (lower, upper) = (optimum.Sides[2 * i], optimum.Sides[(2 * i) + 1]);
        Descent[] path = [.. lower.Path.Reverse(), optimum.Best, .. upper.Path];
        return new ParameterProfile
        {
            Lower = (ProfileVerdict)lower.Verdict,
            Upper = (ProfileVerdict)upper.Verdict,
            Values = [.. path.Select(point => point.Estimate[i])],
            Rise = [.. path.Select(point => 2 * (point.Cost - optimum.Best.Cost))],
            Threshold = 2 * optimum.Uncertainty.Rise,
        };
    }

    private static IEnumerable<FittedSeries> SeriesOf(Rerun rerun, BoundFit fit) =>
        (rerun.Traces.IsOk ? rerun.Traces.ResultValue : []).Select(trace =>
            SeriesOf(trace, fit) with
            {
                Experiment = rerun.Run.Name,
                Validation = !fit.Data.Fitted.Contains(rerun.Run),
            }
        );

    private static FittedSeries SeriesOf(Trace trace, BoundFit fit)
    {
        var check = Prediction.check(fit.Data.Points, trace);
        return new FittedSeries
        {
            Output = fit.Study.Model.Outputs[trace.Output].Name,
            Rmse = check.Rmse,
            Bias = check.Bias,
            Autocorrelation = check.Autocorrelation,
            Coverage = check.Coverage,
            OutlierTimes = [.. check.Outliers.Select(i => trace.AtData[i].Time)],
            IsBiased = check.IsBiased,
            IsCorrelated = check.IsCorrelated,
            Times = [.. trace.AtData.Select(point => point.Time)],
            Measured = trace.Measured,
            Fitted = [.. trace.AtData.Select(point => point.Value)],
            Residuals = trace.Residuals,
            Bands = new PredictionBands
            {
                Times = [.. trace.Curve.Select(point => point.Time)],
                Values = [.. trace.Curve.Select(point => point.Value)],
                Low = [.. trace.Curve.Select(point => point.Low)],
                High = [.. trace.Curve.Select(point => point.High)],
                MeasurementLow = [.. trace.Curve.Select(point => point.NewLow)],
                MeasurementHigh = [.. trace.Curve.Select(point => point.NewHigh)],
            },
        };
    }
}
