namespace Estimable.Reports;

/// <summary>The tuned noise levels, and the innovations before and after.</summary>
internal static class TuneSection
{
    private const int MostCharted = 6;

    /// <summary>
    /// Above this share of an estimate, its standard error makes it no more than an order of magnitude.
    /// </summary>
    private const double Vague = 0.5;

    public static Section Of(Study study, TuneResult result) =>
        new("Noise tuning")
        {
            Findings = [.. Findings(result)],
            Warnings = result.Warnings,
            Tables = [Variances(study, result), Innovations(result), .. CorrelationTables(result)],
            Charts =
            [
                SizeChart(result),
                .. CorrelationCharts(result),
                .. Worst(result).SelectMany(sensor => SensorCharts(result, sensor)),
            ],
        };

    private static IEnumerable<string> Findings(TuneResult result)
    {
        var entries = Entries(result).ToList();
        yield return $"The variances of {Counted(result.ProcessNoise.Count, "process noise")} and "
            + $"{Counted(result.MeasurementNoise.Count, "sensor")} were estimated from {result.Samples} samples, and "
            + $"{(result.Converged ? "settled" : "had not settled")} at pass {result.Passes}.";

        var vague = entries
            .Where(entry => !(entry.Error <= Vague * entry.Variance))
            .Select(entry => $"{entry.Name} ({entry.Kind})")
            .ToList();
        yield return vague.Count == 0
            ? "The largest standard error is "
                + $"{Text.Number(100 * entries.Max(entry => entry.Error / entry.Variance), 2)}% of its estimate."
            : $"The record says little about the variance of {Names.List(vague)}: "
                + "the standard error is over half the estimate.";

        yield return $"The innovations are white for {WhiteCount(result.After)} of "
            + $"{Counted(result.After.Count, "sensor")} ({WhiteCount(result.Before)} before tuning), and are "
            + $"{SizeRange(result.After)} times as large as the filter expects ({SizeRange(result.Before)} before).";

        yield return $"The condition number is {Condition(result.Condition)}; "
            + $"unscaled it would be {Condition(result.UnscaledCondition)}.";
        if (result.WeakModes is { } weak)
        {
            yield return weak.Sentence;
        }
    }

    private static string Counted(int count, string noun) => $"{count} {noun}{(count == 1 ? "" : "s")}";

    private static int WhiteCount(IReadOnlyDictionary<string, InnovationCheck> checks) =>
        checks.Values.Count(check => check.White);

    private static string Condition(double value) => double.IsFinite(value) ? Text.Number(value, 3) : "infinite";

    private static string SizeRange(IReadOnlyDictionary<string, InnovationCheck> checks) =>
        string.Join(
            " to ",
            new[] { checks.Values.Min(check => check.NormalisedRms), checks.Values.Max(check => check.NormalisedRms) }
                .Select(size => Text.Number(size, 3))
                .Distinct()
        );

    private static IEnumerable<Entry> Entries(TuneResult result)
    {
        IEnumerable<Entry> Part(string kind, Func<NoiseLevels, IReadOnlyDictionary<string, double>> pick) =>
            pick(result.Estimates)
                .Select(estimate => new Entry(
                    kind,
                    estimate.Key,
                    estimate.Value,
                    pick(result.StandardErrors)[estimate.Key],
                    pick(result.FirstGuess)[estimate.Key],
                    pick(result.Settings)[estimate.Key]
                ));

        return
        [
            .. Part("process", levels => levels.ProcessNoise),
            .. Part("sensor", levels => levels.MeasurementNoise),
        ];
    }

    private static Table Variances(Study study, TuneResult result) =>
        new(
            "tune-variances",
            "Noise variances",
            ["Noise", "On", "First guess", "Variance", "Standard error", "Tuned sd", "Unit of sd"],
            Entries(result)
                .Select(entry =>
                    new object?[]
                    {
                        entry.Kind,
                        entry.Name,
                        entry.Guess,
                        entry.Variance,
                        entry.Error,
                        Math.Sqrt(entry.Setting),
                        study.Model.UnitOf(entry.Name),
                    }
                )
        );

    private static Table Innovations(TuneResult result) =>
        new(
            "tune-innovations",
            "Innovations: size against the filter's expectation, and whiteness",
            ["Sensor", "RMS before", "RMS after", "Size before", "Size after", "p before", "p after", "White"],
            from name in result.After.Keys
            let before = result.Before[name]
            let after = result.After[name]
            select new object?[]
            {
                name,
                before.Rms,
                after.Rms,
                before.NormalisedRms,
                after.NormalisedRms,
                before.PValue,
                after.PValue,
                after.White,
            }
        );

    private static IEnumerable<Covariances> FullMatrices(TuneResult result)
    {
        if (result is { ProcessCovariance: { Count: > 1 } q, StandardErrors.ProcessCovariance: { } qErrors })
        {
            yield return new("process", q, qErrors);
        }

        if (result is { MeasurementCovariance: { Count: > 1 } r, StandardErrors.MeasurementCovariance: { } rErrors })
        {
            yield return new("sensor", r, rErrors);
        }
    }

    private static IEnumerable<Table> CorrelationTables(TuneResult result) => FullMatrices(result).Select(Pairs);

    private static Table Pairs(Covariances matrix) =>
        new(
            $"tune-{matrix.Kind}-covariances",
            $"Covariances of the {matrix.Kind} noises, the surest first",
            ["First", "Second", "Covariance", "Standard error", "Correlation"],
            from first in matrix.Values.Keys.Index()
            from second in matrix.Values.Keys.Skip(first.Index + 1)
            let value = matrix.Values[first.Item][second]
            let error = matrix.Errors[first.Item][second]
            orderby Math.Abs(value) / error descending
            select new object?[] { first.Item, second, value, error, matrix.Correlation(first.Item, second) }
        );

    private static IEnumerable<Chart> CorrelationCharts(TuneResult result) =>
        from matrix in FullMatrices(result)
        let names = matrix.Values.Keys.ToList()
        select new HeatMap(
            $"Correlations of the {matrix.Kind} noises",
            names,
            names,
            [.. names.Select(row => names.ConvertAll(column => matrix.Correlation(row, column)))]
        );

    private static BarChart SizeChart(TuneResult result) =>
        new(
            "Size of the innovations, which is 1 for a well-tuned filter",
            [.. result.After.Keys],
            new Axis("RMS over expected sd", Log: true),
            [.. Runs(result).Select(run => new Bars(run.Name, [.. run.Checks.Values.Select(c => c.NormalisedRms)]))]
        );

    private static double Mistuning(InnovationCheck check) =>
        Math.Abs(Math.Log(check.NormalisedRms)) + check.Autocorrelation.Select(Math.Abs).DefaultIfEmpty().Max();

    private static IEnumerable<string> Worst(TuneResult result) =>
        result.Before.OrderByDescending(check => Mistuning(check.Value)).Take(MostCharted).Select(check => check.Key);

    private static IEnumerable<Chart> SensorCharts(TuneResult result, string sensor)
    {
        var runs = Runs(result).Select(run => (run.Name, Check: run.Checks[sensor])).ToList();
        Series Trace(string name, InnovationCheck check) =>
            new(name, Mark.Points, check.Trace.Times, check.Trace.Normalised);

        yield return new XyChart(
            $"Innovations of {sensor}",
            new Axis("Time"),
            new Axis("Innovation over expected sd"),
            [.. runs.Select(run => Trace(run.Name, run.Check))]
        );

        double[] lags = [.. Enumerable.Range(1, result.Lags - 1).Select(lag => (double)lag)];
        double[] Level(double value) => [.. lags.Select(_ => value)];
        var limit = 1.96 / Math.Sqrt(result.After[sensor].Count);
        yield return new XyChart(
            $"Autocorrelation of the innovations of {sensor}",
            new Axis("Lag", "readings"),
            new Axis("Autocorrelation"),
            [
                .. from run in runs
                let values = run.Check.Autocorrelation
                select new Series(run.Name, Mark.Line, lags[..values.Count], values),
                new Series("white noise, 95%", Mark.Dashed, lags, Level(0)) { Band = (Level(-limit), Level(limit)) },
            ]
        );
    }

    private static (string Name, IReadOnlyDictionary<string, InnovationCheck> Checks)[] Runs(TuneResult result) =>
        [("before tuning", result.Before), ("after tuning", result.After)];

    private sealed record Entry(string Kind, string Name, double Variance, double Error, double Guess, double Setting);

    private sealed record Covariances(
        string Kind,
        IReadOnlyDictionary<string, IReadOnlyDictionary<string, double>> Values,
        IReadOnlyDictionary<string, IReadOnlyDictionary<string, double>> Errors
    )
    {
        public double Correlation(string first, string second) =>
            Values[first][second] / Math.Sqrt(Values[first][first]) / Math.Sqrt(Values[second][second]);
    }
}
