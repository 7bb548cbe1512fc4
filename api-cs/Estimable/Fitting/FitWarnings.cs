namespace Estimable;

/// <summary>Puts into words every reason to doubt a fit.</summary>
internal static class FitWarnings
{
    private const int MostListed = 6;
    private const double Unlikely = 1e-3;
    private const double TightCorrelation = 0.995;
    private const double PoorCoverage = 0.75;

    /// <param name="fit">The result so far.</param>
    /// <param name="rival">Another optimum that fits about as well, if a start found one.</param>
    /// <param name="understated">The parameters whose profiles belie their standard errors.</param>
    /// <param name="options">The fit's options.</param>
    public static IEnumerable<string> Of(
        FitResult fit,
        IReadOnlyDictionary<string, double>? rival,
        IEnumerable<string> understated,
        FitOptions options
    ) =>
        [
            .. OnEstimates(fit),
            .. OnProfiles(fit, understated),
            .. OnSearch(fit, rival),
            .. OnNoise(fit),
            .. OnResiduals(fit, options),
        ];

    private static IEnumerable<string> OnEstimates(FitResult fit)
    {
        List<string> Having(EstimateStatus status) =>
            [.. fit.Status.Where(entry => entry.Value == status).Select(entry => entry.Key)];
        foreach (var change in fit.UnseenCombinations)
        {
            var parts = change.Select(part =>
                $"{part.Key} by {(part.Value > 0 ? "+" : "")}{Text.Number(part.Value, 3)}%"
            );
            yield return change.Count == 1
                ? $"Near this estimate {change.Keys.First()} has no effect on the data. "
                    + "Leave it fixed, or measure something that it changes."
                : $"The data cannot see a change of {Names.List(parts)} together. "
                    + "Fix one of them, give one a prior, or measure something else.";
        }

        if (Having(EstimateStatus.Undetermined) is [_, ..] undetermined)
        {
            var advice =
                fit.Profiles.Count == 0 && fit.StandardErrors.Values.Any(error => error is not null)
                    ? " Those may move the other estimates beyond their errors: `profile: true` shows how far."
                    : "";
            yield return $"No standard error is given for {Names.List(undetermined)}: "
                + $"quite different values fit as well.{advice}";
        }

        if (Having(EstimateStatus.AtBound) is [_, ..] atBound)
        {
            var values = atBound.Select(name => $"{name} = {Text.Number(fit.Estimates[name])}");
            yield return $"At a bound, and so without a standard error: {Names.List(values)}. "
                + "Widen the bounds if they are only a guess.";
        }

        if (Having(EstimateStatus.Weak) is [_, ..] weak)
        {
            var advice = fit.Profiles.Count == 0 ? " Linearised intervals mislead there: use `profile: true`." : "";
            yield return $"The standard error is more than half the estimate for {Names.List(weak)}.{advice}";
        }

        var tight = fit.Correlations.SelectMany(
            (row, i) =>
                row
                    .Value.Skip(i + 1)
                    .Where(r => Math.Abs(r.Value ?? 0) > TightCorrelation)
                    .Select(r => $"{row.Key} with {r.Key}")
        );
        if (Some(tight) is { } pairs)
        {
            yield return $"Some estimates are correlated beyond {Text.Number(TightCorrelation)}, so use them only "
                + $"together: {pairs}.";
        }
    }

    private static IEnumerable<string> OnProfiles(FitResult fit, IEnumerable<string> understated)
    {
        if (Some(understated) is { } misleading)
        {
            yield return $"The standard error understates the uncertainty of {misleading}: the profile reaches more "
                + "than twice as far. Quote the profile's interval.";
        }

        string? Lacking(Func<ParameterProfile, ProfileVerdict> side) =>
            Some(fit.Profiles.Keys.Where(name => side(fit.Profiles[name]) != ProfileVerdict.Found));

        if (Lacking(profile => profile.Lower) is { } below)
        {
            yield return $"The profiles find no lower limit in the data for {below}.";
        }

        if (Lacking(profile => profile.Upper) is { } above)
        {
            yield return $"The profiles find no upper limit in the data for {above}.";
        }
    }

    private static IEnumerable<string> OnSearch(FitResult fit, IReadOnlyDictionary<string, double>? rival)
    {
        if (fit.Reliability.Count > 0 && fit.Reliability.All(trial => trial.Verdict != ReliabilityVerdict.Reliable))
        {
            yield return "No set of parameters passed the reliability test. The smallest set was fitted all the same.";
        }

        if (fit.StartsAtBest < Math.Min(2, fit.Starts.Count) && !fit.Cancelled)
        {
            var finder = fit.StartsAtBest == 0 ? "A profile, and none" : "Only one";
            yield return $"{finder} of the {fit.Starts.Count} starts found the best fit, so there may be a better "
                + "one. Raise fit.starts.";
        }

        if (rival is not null)
        {
            var values = rival.Select(entry => $"{entry.Key} = {Text.Number(entry.Value, 4)}");
            yield return $"Another optimum fits about as well: {Names.List(values)}. "
                + "The intervals describe only the best one.";
        }

        if (fit.Starts.Where(start => start.Outcome == StartOutcome.Failed).ToList() is [var first, ..] failed)
        {
            yield return $"The model could not be simulated from {failed.Count} of the {fit.Starts.Count} starts. "
                + $"Start {first.Index}: {first.Failure}";
        }
    }

    private static IEnumerable<string> OnNoise(FitResult fit)
    {
        var freedom = fit.Points - fit.IdentifiableCount;
        if (fit.Noise.Count > 0 && freedom <= 0)
        {
            yield return "No data is left over to estimate the noise from. Add data, or give each output an sd.";
        }

        if (fit.Chi2Probability is < Unlikely or > 1 - Unlikely)
        {
            var meaning =
                fit.Chi2 > freedom
                    ? "too large for the given sds. The model or the sds are wrong, and the standard errors are too "
                        + "small"
                    : "too small for the given sds. "
                        + "The data is more exact than stated, and the standard errors are too large";
            yield return $"A chi2 of {Text.Number(fit.Chi2, 4)} on {freedom} degrees of freedom is {meaning}. "
                + "`estimateNoise: true` takes the noise from the residuals.";
        }
    }

    private static IEnumerable<string> OnResiduals(FitResult fit, FitOptions options)
    {
        var several = fit.Series.DistinctBy(series => series.Experiment).Skip(1).Any();
        string Label(FittedSeries series) => several ? $"{series.Output} in {series.Experiment}" : series.Output;
        var fitted = fit.Series.Where(series => !series.Validation).ToList();
        var correlated = fitted.Where(series => series.IsCorrelated);
        if (Some(correlated.Select(s => $"{Label(s)} ({Text.Number(s.Autocorrelation, 2)})")) is { } runs)
        {
            yield return $"Neighbouring residuals are correlated for {runs}. "
                + "The model misses something, or the noise drifts; either way the standard errors are too small.";
        }

        if (Some(fitted.Where(series => series.IsBiased).Select(Label)) is { } biased)
        {
            yield return $"The model lies to one side of the data for {biased}.";
        }

        var outliers = fitted.SelectMany(s => s.OutlierTimes.Select(time => $"{Label(s)} at time {Text.Number(time)}"));
        if (Some(outliers) is { } far)
        {
            var advice =
                options.Loss == FitLoss.Squares
                    ? "If they are outliers, use `loss: cauchy`"
                    : "The robust loss discounts them";
            yield return $"Some measurements lie too far from the model to be noise: {far}. {advice}.";
        }

        var missed = fit.Series.Where(series => series.Validation && series.Coverage < PoorCoverage);
        if (Some(missed.Select(series => $"{Label(series)} ({Text.Number(100 * series.Coverage, 2)}%)")) is { } held)
        {
            yield return $"The fit predicts held-out data worse than its errors promise. Inside the 95% band: {held}.";
        }
    }

    /// <summary>The first few in words, or null if there are none.</summary>
    private static string? Some(IEnumerable<string> items) =>
        items.ToList() switch
        {
            [] => null,
            { Count: > MostListed } many => Names.List([.. many[..MostListed], $"{many.Count - MostListed} more"]),
            var few => Names.List(few),
        };
}
