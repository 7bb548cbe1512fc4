using Estimable.Engine.Filtering;

namespace Estimable;

/// <summary>Tells a tracker a log's events as a live plant would have, and notes its estimate at each row.</summary>
internal sealed class Replay
{
    private const int RowsPerReport = 64;

    private readonly BoundFilter filter;
    private readonly Tracker tracker;
    private readonly Moment[] operation;
    private readonly double[] times;

    // In the order of arrival.
    private readonly LoggedReading[] readings;
    private readonly double[] scores;
    private readonly TrackStatus[] statuses;
    private readonly Dictionary<TrackStatus, string?> firstReasons = [];
    private int nextMoment;
    private int nextReading;
    private int unconverged;

    public Replay(BoundFilter filter)
    {
        this.filter = filter;
        operation = filter.Operation();
        times = filter.Experiment.Engine.Times;
        readings = [.. filter.LoggedReadings().OrderBy(logged => logged.Arrival)];
        scores = [.. readings.Select(_ => double.NaN)];
        statuses = [.. readings.Select(_ => TrackStatus.Pending)];
        var delays = readings
            .Where(logged => HasArrived(logged, times[^1]))
            .Select(logged => logged.Arrival - logged.Time);
        tracker = new Tracker(filter, filter.Options.LongestDelay ?? delays.DefaultIfEmpty().Max());
    }

    public TrackResult Run(ProgressClock progress, CancellationToken cancellationToken)
    {
        string[] outputNames = [.. filter.Model.Outputs.Select(output => output.Name)];
        var (estimates, sd) = (
            new Columns(filter.TrackedNames, times.Length),
            new Columns(filter.TrackedNames, times.Length)
        );
        var (outputs, outputSd) = (new Columns(outputNames, times.Length), new Columns(outputNames, times.Length));
        string? failure = null;
        for (var row = 0; row < times.Length && (failure = Deliver(times[row])) is null; row++)
        {
            cancellationToken.ThrowIfCancellationRequested();
            var snapshot = tracker.Snapshot();
            estimates.Set(row, snapshot.Mean);
            sd.Set(row, snapshot.Sd);
            outputs.Set(row, snapshot.Outputs);
            outputSd.Set(row, snapshot.OutputSd);
            unconverged += snapshot.Converged ? 0 : 1;
            if (row % RowsPerReport == 0 || row == times.Length - 1)
            {
                progress.Report("rows", row + 1, times.Length);
            }
        }

        return new TrackResult
        {
            Method = filter.Options.Method,
            Parameters = filter.ParameterNames,
            Times = times,
            Estimates = estimates.ByName,
            Sd = sd.ByName,
            Outputs = outputs.ByName,
            OutputSd = outputSd.ByName,
            Readings = Names.Map(filter.SensorNames, ReadingsOf),
            Sensors = tracker.Sensors,
            Warnings = [.. filter.Warnings, .. Mishaps()],
            Failure = failure,
        };
    }

    // A sample at 0.1 with a delay of 0.2 has arrived at 0.3, although the sum is a little more.
    private static bool HasArrived(LoggedReading logged, double now) =>
        logged.Time <= now && logged.Arrival - now <= (1e-9 * (now - logged.Time)) + (1e-15 * Math.Abs(now));

    /// <summary>
    /// Hands over all that is new by a row's time. Returns the reason if the tracker cannot get there.
    /// </summary>
    private string? Deliver(double now)
    {
        var (firstMoment, firstReading) = (nextMoment, nextReading);
        while (nextMoment < operation.Length && operation[nextMoment].Time <= now)
        {
            nextMoment++;
        }

        while (nextReading < readings.Length && HasArrived(readings[nextReading], now))
        {
            nextReading++;
        }

        var moments = operation[firstMoment..nextMoment];
        if (!Offer(moments, firstReading, nextReading).ChangedNothing)
        {
            return null;
        }

        // One bad reading must not take the others with it. Those that are late go first, while their history is kept.
        var arrived = Enumerable
            .Range(firstReading, nextReading - firstReading)
            .ToLookup(i => readings[i].Time <= tracker.Time);
        arrived[true].ToList().ForEach(OfferAlone);
        if (tracker.Take(moments) is { ChangedNothing: true } receipt)
        {
            return receipt.Reason;
        }

        arrived[false].ToList().ForEach(OfferAlone);
        return null;
    }

    private TrackReceipt Offer(Moment[] moments, int from, int until)
    {
        var next = from;
        return tracker.Take([.. moments, .. readings[from..until].Select(logged => logged.Moment)], verdict =>
        {
            (scores[next], statuses[next]) = (
                verdict.Score,
                verdict.IsUsed ? TrackStatus.Accepted : TrackStatus.Outlier
            );
            next++;
        });
    }

    private void OfferAlone(int reading)
    {
        var receipt = Offer([], reading, reading + 1);
        statuses[reading] = receipt.Status;
        firstReasons.TryAdd(
            receipt.Status,
            $"The first is of '{filter.SensorNames[readings[reading].Reading.Gauge]}'. {receipt.Reason}"
        );
    }

    private TrackedReadings ReadingsOf(int gauge)
    {
        int[] own =
        [
            .. Enumerable
                .Range(0, readings.Length)
                .Where(i => readings[i].Reading.Gauge == gauge)
                .OrderBy(i => readings[i].Time),
        ];
        return new TrackedReadings
        {
            Times = [.. own.Select(i => readings[i].Time)],
            Arrivals = [.. own.Select(i => readings[i].Arrival)],
            Values = [.. own.Select(i => readings[i].Reading.Value)],
            Innovations = [.. own.Select(i => scores[i])],
            Status = [.. own.Select(i => statuses[i])],
        };
    }

    private IEnumerable<string> Mishaps()
    {
        if (filter.Study.Source.Experiments.Count > 1)
        {
            yield return $"Only the first experiment, {filter.Experiment.Name}, is tracked.";
        }

        if (readings.Length == 0)
        {
            yield return "The log holds no measurement, so the estimates are the model's predictions.";
        }

        foreach (
            var (status, words) in new[]
            {
                (TrackStatus.Refused, "refused"),
                (TrackStatus.Failed, "dropped after a failed step"),
            }
        )
        {
            if (statuses.Count(other => other == status) is > 0 and var count)
            {
                yield return $"Measurements {words}: {count}. {firstReasons[status]}";
            }
        }

        if (unconverged > 0)
        {
            yield return $"The fit did not converge at {unconverged} of {times.Length} rows, which show its best or "
                + "the filter's "
                + "estimate. Tighter bounds or another track.horizon may help.";
        }
    }

    private sealed class Columns(string[] names, int rows)
    {
        private readonly double[][] values = [.. names.Select(_ => Enumerable.Repeat(double.NaN, rows).ToArray())];

        public IReadOnlyDictionary<string, IReadOnlyList<double>> ByName =>
            Names.Map<IReadOnlyList<double>>(names, i => values[i]);

        public void Set(int row, double[] entries)
        {
            for (var i = 0; i < entries.Length; i++)
            {
                values[i][row] = entries[i];
            }
        }
    }
}
