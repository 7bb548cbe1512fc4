namespace Estimable.Reports;

/// <summary>The tables of a fit.</summary>
internal static class FitTables
{
    public static IEnumerable<Table> Of(Model model, FitResult result)
    {
        if (result.Reliability.Count > 0)
        {
            yield return Reliability(result);
        }

        yield return Estimates(model, result);
        yield return new(
            "fit-summary",
            "Goodness of fit",
            ["Objective", "Chi2", "Log-likelihood", "Points", "Identifiable", "Chance of a larger chi2"],
            [
                [
                    result.Objective,
                    result.Chi2,
                    result.LogLikelihood,
                    result.Points,
                    result.IdentifiableCount,
                    result.Chi2Probability,
                ],
            ]
        );
        yield return Checks(model, result);
        if (result.Noise.Count > 0)
        {
            yield return new(
                "fit-noise",
                "Noise estimated from the residuals",
                ["output", "sd", "unit"],
                result.Noise.Select(noise =>
                    noise.Value.IsRelative
                        ? Row(noise.Key, 100 * noise.Value.Sd, "%")
                        : Row(noise.Key, noise.Value.Sd, model.UnitOf(noise.Key))
                )
            );
        }

        foreach (var table in Bulk(result))
        {
            yield return table with
            {
                FileOnly = true,
            };
        }
    }

    private static object?[] Row(params object?[] cells) => cells;

    private static Table Reliability(FitResult result) =>
        new(
            "fit-reliability",
            "How many parameters the data supports",
            ["Count", "Adds", "Objective", "Starts at best", "Worst error %", "Verdict"],
            result.Reliability.Select(
                (trial, i) =>
                    Row(
                        trial.Parameters.Count,
                        string.Join(
                            ", ",
                            trial.Parameters.Skip(i == 0 ? 0 : result.Reliability[i - 1].Parameters.Count)
                        ),
                        trial.Objective,
                        $"{trial.StartsAtBest} of {trial.Starts}",
                        100 * trial.WorstError,
                        FitSection.Words(trial.Verdict)
                    )
            )
        );

    private static Table Estimates(Model model, FitResult result) =>
        new(
            "fit-estimates",
            result.Profiles.Count > 0 ? "Estimates, with profile intervals" : "Estimates",
            ["Parameter", "Estimate", "Standard error", "95% low", "95% high", "Unit", "Verdict"],
            result.Estimates.Keys.Select(name =>
                Row(
                    name,
                    result.Estimates[name],
                    result.StandardErrors[name],
                    Finite(result.Intervals[name]?.Low),
                    Finite(result.Intervals[name]?.High),
                    model.UnitOf(name),
                    Verdict(result.Status[name], result.Profiles.GetValueOrDefault(name))
                )
            )
        );

    private static double? Finite(double? value) => value is { } number && double.IsFinite(number) ? number : null;

    private static string Verdict(EstimateStatus status, ParameterProfile? profile)
    {
        static string Side(string side, ProfileVerdict? verdict) =>
            verdict switch
            {
                ProfileVerdict.AtBound => $"; {side} end at the bound",
                ProfileVerdict.Open => $"; {side} end open",
                _ => "",
            };

        var words = status == EstimateStatus.AtBound ? "at a bound" : status.ToString().ToLowerInvariant();
        return words + Side("low", profile?.Lower) + Side("high", profile?.Upper);
    }

    private static Table Checks(Model model, FitResult result) =>
        new(
            "fit-checks",
            "Data minus model",
            ["Experiment", "Output", "Points", "RMS", "Mean", "Unit", "Autocorrelation", "In band %"],
            result.Series.Select(series =>
                Row(
                    series.Validation ? $"{series.Experiment} (held out)" : series.Experiment,
                    series.Output,
                    series.Times.Count,
                    series.Rmse,
                    series.Bias,
                    model.UnitOf(series.Output),
                    series.Autocorrelation,
                    100 * series.Coverage
                )
            )
        );

    private static IEnumerable<Table> Bulk(FitResult result)
    {
        yield return new(
            "fit-correlations",
            "Correlations",
            ["parameter", .. result.Estimates.Keys],
            result.Correlations.Select(row => Row([row.Key, .. row.Value.Values.Cast<object?>()]))
        );
        yield return new(
            "fit-starts",
            "Starts",
            ["start", "outcome", "objective", "evaluations", .. result.Estimates.Keys],
            result.Starts.Select(start =>
                Row([
                    start.Index,
                    start.Outcome.ToString(),
                    start.Objective,
                    start.Evaluations,
                    .. start.Estimates.Values.Cast<object?>(),
                ])
            )
        );
        yield return new(
            "fit-residuals",
            "Residuals",
            ["experiment", "output", "time", "measured", "fitted", "residual in sds"],
            result.Series.SelectMany(s =>
                s.Times.Select(
                    (time, i) => Row(s.Experiment, s.Output, time, s.Measured[i], s.Fitted[i], s.Residuals[i])
                )
            )
        );
        yield return new(
            "fit-bands",
            "95% bands",
            ["experiment", "output", "time", "fitted", "low", "high", "measurement low", "measurement high"],
            result.Series.SelectMany(s =>
                s.Bands.Times.Select(
                    (time, i) =>
                        Row(
                            s.Experiment,
                            s.Output,
                            time,
                            s.Bands.Values[i],
                            s.Bands.Low[i],
                            s.Bands.High[i],
                            s.Bands.MeasurementLow[i],
                            s.Bands.MeasurementHigh[i]
                        )
                )
            )
        );
        if (result.Profiles.Count > 0)
        {
            yield return new(
                "fit-profiles",
                "Profiles",
                ["parameter", "value", "rise", "threshold"],
                result.Profiles.SelectMany(p =>
                    p.Value.Values.Select((value, i) => Row(p.Key, value, p.Value.Rise[i], p.Value.Threshold))
                )
            );
        }
    }
}
