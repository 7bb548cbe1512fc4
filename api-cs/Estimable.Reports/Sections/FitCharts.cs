using System.Globalization;

namespace Estimable.Reports;

/// <summary>The charts of a fit.</summary>
internal static class FitCharts
{
    /// <summary>Of more series than this, only the worst fitted get a chart. The CSV files hold them all.</summary>
    private const int MostSeries = 24;

    public static IEnumerable<Chart> Of(Study study, FitResult result)
    {
        var worst = result
            .Series.OrderByDescending(series => series.Residuals.Average(z => z * z))
            .Take(MostSeries)
            .ToHashSet();
        var shown = result.Series.Where(worst.Contains).ToList();
        var several = result.Series.DistinctBy(series => series.Experiment).Skip(1).Any();
        string Label(FittedSeries series) =>
            series.Output + (several ? $" in {series.Experiment}" : "") + (series.Validation ? " (held out)" : "");

        return
        [
            .. shown.Select(series => AgainstData(series, Label(series), study.Model)),
            new XyChart(
                "Residuals",
                new("time"),
                new("data minus model", "sd"),
                [.. shown.Select(series => new Series(Label(series), Mark.Points, series.Times, series.Residuals))]
            ),
            .. Correlations(result),
            Starts(result),
            .. result.Profiles.Select(profile => Profile(profile.Key, profile.Value, study.Model)),
        ];
    }

    private static XyChart AgainstData(FittedSeries series, string label, Model model)
    {
        var bands = series.Bands;

        // A measurement of the state at rest has no time. It is drawn after the last that has one.
        var rest = bands.Times.Count > 0 ? 1.1 * bands.Times[^1] : 0;
        double[] times = [.. series.Times.Select(time => double.IsFinite(time) ? time : rest)];
        int[] Where(Func<double, bool> test) =>
            [.. Enumerable.Range(0, times.Length).Where(i => test(series.Times[i]))];
        Series Some(string name, int[] points, IReadOnlyList<double> values) =>
            new(name, Mark.Crosses, [.. points.Select(i => times[i])], [.. points.Select(i => values[i])]);

        Series[] drawn =
        [
            new("95% of new data", Mark.Dashed, bands.Times, bands.Values)
            {
                Band = (bands.MeasurementLow, bands.MeasurementHigh),
            },
            new("model", Mark.Line, bands.Times, bands.Values) { Band = (bands.Low, bands.High) },
            new("data", Mark.Points, times, series.Measured),
            Some("outliers", Where(series.OutlierTimes.ToHashSet().Contains), series.Measured),
            Some("model at rest", Where(double.IsInfinity), series.Fitted),
        ];
        return new(
            $"Fit of {label}",
            new("time"),
            new(series.Output, model.UnitOf(series.Output)),
            [.. drawn.Where(s => s.X.Count > 0)]
        );
    }

    private static IEnumerable<Chart> Correlations(FitResult result)
    {
        List<string> names = [.. result.Estimates.Keys.Where(name => result.StandardErrors[name] is not null)];
        return names.Count < 2
            ? []
            :
            [
                new HeatMap(
                    "Correlations of the estimates",
                    names,
                    names,
                    [
                        .. names.Select(row =>
                            names.Select(column => result.Correlations[row][column] ?? double.NaN).ToArray()
                        ),
                    ]
                ),
            ];
    }

    private static XyChart Starts(FitResult result)
    {
        // Rounded, or the axis of starts that all agree would spread their last digits over the chart.
        double[] objectives =
        [
            .. result
                .Starts.Select(start => start.Objective)
                .Where(double.IsFinite)
                .Order()
                .Select(objective => double.Parse(Text.Number(objective, 5), CultureInfo.InvariantCulture)),
        ];
        var spansDecades = objectives is [> 0 and var lowest, .., var highest] && highest > 100 * lowest;
        return new(
            "Where the starts ended",
            new("start, best first"),
            new("objective", Log: spansDecades),
            [new("starts", Mark.Points, [.. objectives.Select((_, i) => i + 1.0)], objectives)]
        );
    }

    private static XyChart Profile(string name, ParameterProfile profile, Model model)
    {
        var (first, last) = (profile.Values[0], profile.Values[^1]);
        return new(
            $"Profile of {name}",
            new(name, model.UnitOf(name), Log: first > 0 && last > 100 * first),
            new("rise in −2 ln L"),
            [
                new("profile", Mark.Line, profile.Values, profile.Rise),
                new("95% threshold", Mark.Dashed, [first, last], [profile.Threshold, profile.Threshold]),
            ]
        );
    }
}
