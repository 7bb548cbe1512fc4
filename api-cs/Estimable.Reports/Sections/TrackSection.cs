namespace Estimable.Reports;

/// <summary>What a replay through the tracker has to show.</summary>
internal static class TrackSection
{
    private const int MostParametersTold = 8;

    public static Section Of(Study study, TrackResult result)
    {
        // A failure leaves NaN from its row on.
        var reached = result.Estimates.Values.First().Count(double.IsFinite);
        List<string> findings =
        [
            Overview(result, reached),
            .. Parameters(study.Model, result, reached),
            .. Health(result),
        ];
        if (result.WeakModes is { } weak)
        {
            findings.Add(weak.Sentence);
        }

        return new Section("Tracking")
        {
            Findings = findings,
            Warnings = result.Failure is null
                ? result.Warnings
                : [.. result.Warnings, $"The replay stopped short. {result.Failure}"],
            Tables =
            [
                LatestTable(study.Model, result, reached),
                SensorTable(result),
                HistoryTable(result),
                ReadingTable(result),
            ],
            Charts = [.. TrackCharts.Of(study.Model, result)],
        };
    }

    private static string Overview(TrackResult result, int reached)
    {
        var method = result.Method switch
        {
            TrackMethod.Window => "The window fit",
            TrackMethod.Mhe => "The moving-horizon estimator",
            TrackMethod.Reduced => "The reduced Kalman filter",
            _ => "The extended Kalman filter",
        };
        var readings = result.Readings.Values;
        var late = readings.Sum(own =>
            own.Times.Where((time, i) => own.Status[i] == TrackStatus.Accepted && own.Arrivals[i] > time).Count()
        );
        int Having(TrackStatus status) => readings.Sum(own => own.Status.Count(other => other == status));
        (int Count, string Words)[] remarks =
        [
            (late, "of them arrived late"),
            (Having(TrackStatus.Outlier), "more lay outside the gate"),
            (Having(TrackStatus.Pending), "had not arrived by the end"),
        ];
        var told = remarks.Where(remark => remark.Count > 0).Select(remark => $"; {remark.Count} {remark.Words}");
        return $"{method} followed {reached} rows and used {Having(TrackStatus.Accepted)} measurements"
            + $"{string.Concat(told)}.";
    }

    private static IEnumerable<string> Parameters(Model model, TrackResult result, int reached) =>
        from name in result.Parameters.Take(reached > 0 ? MostParametersTold : 0)
        select $"{name} ends at {Text.Number(result.Estimates[name][reached - 1], 4)} "
            + $"± {Text.Number(result.Sd[name][reached - 1], 2)} {model.UnitOf(name)}".TrimEnd()
            + " (one sd).";

    private static IEnumerable<string> Health(TrackResult result) =>
        from sensor in result.Sensors
        where sensor.Value.Verdict != InnovationVerdict.TooFewReadings
        group sensor.Key by sensor.Value.Verdict into sensors
        orderby sensors.Key
        select $"The innovations of {Names.List(sensors)} "
            + sensors.Key switch
            {
                InnovationVerdict.Biased => "are biased: an offset remains. "
                    + "Update a parameter that can remove it, or give the present ones more noise.",
                InnovationVerdict.Overconfident =>
                    "are larger than the noise levels predict. Raise those, or let `estimable tune` find them.",
                InnovationVerdict.Underconfident =>
                    "are smaller than the noise levels predict. Lower those, or let `estimable tune` find them.",
                InnovationVerdict.Correlated =>
                    "are correlated in time: process and measurement noise are out of balance. Try `estimable tune`.",
                _ => "agree with the noise levels.",
            };

    private static Table LatestTable(Model model, TrackResult result, int reached) =>
        new(
            "track-latest",
            reached > 0 ? $"Estimates at time {Text.Number(result.Times[reached - 1])}" : "Estimates",
            ["name", "estimate", "sd", "unit"],
            result
                .Parameters.Union(result.Estimates.Keys)
                .Where(_ => reached > 0)
                .Select(
                    IReadOnlyList<object?> (name) =>
                        [name, result.Estimates[name][reached - 1], result.Sd[name][reached - 1], model.UnitOf(name)]
                )
        );

    private static Table SensorTable(TrackResult result) =>
        new(
            "track-sensors",
            "Innovations over their expected spread",
            ["sensor", "used", "outliers", "mean", "mean square", "autocorrelation", "verdict"],
            from sensor in result.Sensors
            let health = sensor.Value
            let verdict = health.Verdict == InnovationVerdict.TooFewReadings ? "too few readings" : Word(health.Verdict)
            select (IReadOnlyList<object?>)
                [
                    sensor.Key,
                    health.Used,
                    health.Outliers,
                    health.Mean,
                    health.MeanSquare,
                    health.Autocorrelation,
                    verdict,
                ]
        );

    private static Table HistoryTable(TrackResult result)
    {
        (string Name, IReadOnlyList<double> Values)[] Pair(
            string name,
            IReadOnlyList<double> values,
            IReadOnlyList<double> sd
        ) => [(name, values), ($"sd({name})", sd)];

        (string Name, IReadOnlyList<double> Values)[] columns =
        [
            ("time", result.Times),
            .. result.Estimates.SelectMany(pair => Pair(pair.Key, pair.Value, result.Sd[pair.Key])),
            .. result
                .Outputs.ExceptBy(result.Estimates.Keys, pair => pair.Key)
                .SelectMany(pair => Pair(pair.Key, pair.Value, result.OutputSd[pair.Key])),
        ];
        var rows = result.Times.Select(
            IReadOnlyList<object?> (_, row) => [.. columns.Select(column => (object)column.Values[row])]
        );
        string[] headings = [.. columns.Select(column => column.Name)];
        return new Table("track-estimates", "Estimates at every row", headings, rows) { FileOnly = true };
    }

    private static Table ReadingTable(TrackResult result)
    {
        var rows = result.Readings.SelectMany(sensor =>
            sensor.Value.Times.Select(
                IReadOnlyList<object?> (time, i) =>
                    [
                        sensor.Key,
                        time,
                        sensor.Value.Arrivals[i],
                        sensor.Value.Values[i],
                        sensor.Value.Innovations[i],
                        Word(sensor.Value.Status[i]),
                    ]
            )
        );
        string[] headings = ["sensor", "time", "arrival", "value", "innovation", "status"];
        return new Table("track-readings", "Measurements", headings, rows) { FileOnly = true };
    }

    private static string Word(Enum value) => value.ToString().ToLowerInvariant();
}
