namespace Estimable.Reports;

/// <summary>What a fit has to show.</summary>
internal static class FitSection
{
    private const int MostNamed = 8;

    public static Section Of(Study study, FitResult result) =>
        new("Fit")
        {
            Findings = [.. Choice(result), .. Estimates(study.Model, result), .. Quality(result)],
            Warnings = result.Warnings,
            Tables = [.. FitTables.Of(study.Model, result)],
            Charts = [.. FitCharts.Of(study, result)],
        };

    /// <summary>What a verdict means, to follow "With …,".</summary>
    public static string Words(ReliabilityVerdict verdict) =>
        verdict switch
        {
            ReliabilityVerdict.Reliable => "reliable",
            ReliabilityVerdict.NotConverged => "no search converges",
            ReliabilityVerdict.NotIdentifiable => "the data cannot tell them apart",
            ReliabilityVerdict.AtBound => "an estimate runs to a bound",
            ReliabilityVerdict.StartsDisagree => "the starts disagree",
            _ => "the errors are too large",
        };

    private static IEnumerable<string> Choice(FitResult result)
    {
        var count = result.Estimates.Count;
        if (!result.Reliability.Any(trial => trial.Verdict == ReliabilityVerdict.Reliable))
        {
            yield break;
        }

        yield return $"The data supports {count} of the {count + result.LeftFixed.Count} candidates: "
            + $"estimate {Names.List(result.Estimates.Keys)}.";
        if (result.Reliability.FirstOrDefault(trial => trial.Parameters.Count > count) is { } next)
        {
            var error = next is { Verdict: ReliabilityVerdict.ErrorsTooLarge, WorstError: { } worst }
                ? $" (up to {Percent(worst)})"
                : "";
            yield return $"Leave {Names.List(result.LeftFixed.Keys)} fixed: "
                + $"with {Names.List(next.Parameters.Skip(count))} as well, "
                + $"{Words(next.Verdict)}{error}. The errors below take the fixed values as exact.";
        }
    }

    private static IEnumerable<string> Estimates(Model model, FitResult result)
    {
        string Describe(string name) =>
            $"{name} = {Text.Number(result.Estimates[name], 4)} ± "
            + $"{Text.Number(result.StandardErrors[name]!.Value, 2)} {model.UnitOf(name)}".TrimEnd();

        var determined = result
            .Status.Where(entry => entry.Value == EstimateStatus.Determined)
            .Select(entry => entry.Key)
            .ToList();
        var opening = result.Converged ? "The data gives" : "The fit did not converge. So far it gives";
        if (determined.Count > 0)
        {
            yield return determined.Count <= MostNamed
                ? $"{opening} {Names.List(determined.Select(Describe))} (± one standard error)."
                : $"{opening} {determined.Count} of the {result.Estimates.Count} parameters with a standard error "
                    + "below half their size.";
        }

        if (result.Estimates.Keys.Except(determined).ToList() is [_, ..] others)
        {
            var seen =
                result.IdentifiableCount < result.Estimates.Count
                    ? $" It sees only {result.IdentifiableCount} of the {result.Estimates.Count} combinations of "
                        + "the parameters."
                    : "";
            yield return $"The data does not pin down {Names.List(others)}.{seen}";
        }
    }

    private static IEnumerable<string> Quality(FitResult result)
    {
        yield return $"{result.StartsAtBest} of {result.Starts.Count} starts reached the best fit to the "
            + $"{result.Points} measurements.";
        if (result.Series.Where(series => series.Validation && !double.IsNaN(series.Coverage)).ToList() is [_, ..] held)
        {
            var points = held.Sum(series => series.Times.Count);
            var inside = held.Sum(series => series.Coverage * series.Times.Count) / points;
            yield return $"Of the {points} measurements held out for validation, {Percent(inside)} lie "
                + "inside the 95% band.";
        }
    }

    private static string Percent(double share) => FormattableString.Invariant($"{100 * share:0}%");
}
