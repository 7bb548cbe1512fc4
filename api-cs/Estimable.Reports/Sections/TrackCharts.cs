namespace Estimable.Reports;

/// <summary>A replay's charts: parameters, sensors with late samples marked, hidden states, innovations.</summary>
internal static class TrackCharts
{
    private const int MostOfAKind = 12;
    private const int MostStates = 6;

    private static readonly Axis Time = new("time");

    public static IEnumerable<Chart> Of(Model model, TrackResult result)
    {
        XyChart Tracked(string name, Series estimate, params IEnumerable<Series> points) =>
            new($"{name}, tracked", Time, new Axis(name, model.UnitOf(name)), [estimate, .. points]);

        var measured = result.Readings.Where(sensor => sensor.Value.Times.Count > 0).Take(MostOfAKind).ToList();
        var hidden = result.Estimates.Keys.Except(result.Parameters).Except(result.Readings.Keys).Take(MostStates);
        XyChart OfEstimate(string name) => Tracked(name, Banded(result.Times, result.Estimates[name], result.Sd[name]));
        XyChart OfSensor(string name) =>
            Tracked(
                name,
                Banded(result.Times, result.Outputs[name], result.OutputSd[name]),
                Samples(result.Readings[name])
            );
        return
        [
            .. result.Parameters.Take(MostOfAKind).Select(OfEstimate),
            .. measured.Select(sensor => OfSensor(sensor.Key)),
            .. hidden.Select(OfEstimate),
            .. measured.Count == 0 ? [] : new[] { Innovations(measured) },
        ];
    }

    private static XyChart Innovations(IEnumerable<KeyValuePair<string, TrackedReadings>> sensors) =>
        new(
            "Innovations",
            Time,
            new Axis("innovation over its expected spread"),
            [.. sensors.Select(own => new Series(own.Key, Mark.Points, own.Value.Times, own.Value.Innovations))]
        );

    private static Series Banded(IReadOnlyList<double> times, IReadOnlyList<double> values, IReadOnlyList<double> sd)
    {
        double[] Shifted(double sds) => [.. values.Zip(sd, (value, spread) => value + (sds * spread))];
        return new Series("estimate ± 2 sd", Mark.Line, times, values) { Band = (Shifted(-2), Shifted(2)) };
    }

    private static IEnumerable<Series> Samples(TrackedReadings readings) =>
        from i in Enumerable.Range(0, readings.Times.Count)
        group i by readings.Status[i] switch
        {
            TrackStatus.Accepted when readings.Arrivals[i] > readings.Times[i] => (
                "measured, known later",
                Mark.Crosses
            ),
            TrackStatus.Accepted => ("measured", Mark.Points),
            TrackStatus.Pending => ("not yet known", Mark.Points),
            _ => ("left out", Mark.Crosses),
        } into kind
        select new Series(
            kind.Key.Item1,
            kind.Key.Item2,
            [.. kind.Select(i => readings.Times[i])],
            [.. kind.Select(i => readings.Values[i])]
        );
}
