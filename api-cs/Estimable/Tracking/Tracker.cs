using System.Collections.ObjectModel;
using Estimable.Engine.Filtering;
using Estimable.Engine.Modeling;
using Estimable.Engine.Simulation;
using Microsoft.FSharp.Core;

namespace Estimable;

/// <summary>
/// A live estimator. Tell it inputs and measurements as they come, each with its own time and in any order: the
/// estimate
/// is the one that in-order processing would give. It may be called from several threads.
/// </summary>
/// <remarks>
/// A value that is not finite, or an unknown name, throws a <see cref="BadInputException"/>. A result that is too old,
/// or a step on which the model fails, gets a receipt with the reason. Either way the tracker is as it was before.
/// </remarks>
public sealed class Tracker
{
    private readonly Lock gate = new();
    private readonly BoundFilter filter;
    private readonly Timeline timeline;
    private readonly string[] outputNames;
    private readonly IReadOnlyDictionary<string, int> gauges;
    private readonly Lazy<string> fingerprint;

    internal Tracker(BoundFilter filter, double longestDelay)
    {
        this.filter = filter;
        timeline = new Timeline(filter.Setup, filter.Estimator, longestDelay);
        outputNames = [.. filter.Model.Outputs.Select(output => output.Name)];
        gauges = Names.Map(filter.SensorNames, gauge => gauge);
        fingerprint = new(() => TrackerCheckpoint.FingerprintOf(filter));
    }

    /// <summary>The latest time that it has been told of.</summary>
    public double Time => Locked(() => timeline.Last.Moment.Time);

    /// <summary>What was doubtful at the start, such as parameters that are not observable.</summary>
    public IReadOnlyList<string> Warnings => filter.Warnings.AsReadOnly();

    /// <summary>Each sensor's innovation statistics, which show a mistuned filter.</summary>
    public IReadOnlyDictionary<string, SensorHealth> Sensors =>
        Locked(() => Names.Map(filter.SensorNames, gauge => new SensorHealth(timeline.Last.Records[gauge])));

    /// <summary>
    /// An input takes a value, and holds it until its next change. Another value for the same time replaces it.
    /// </summary>
    public TrackReceipt SetInput(string input, double time, double value) =>
        Take([new Moment(Finite(time, "A time"), isSample: false, [ChangeOf(input, value)], [])]);

    /// <summary>
    /// A measurement, by the time at which its sample was taken, with its own sd if that is not the sensor's.
    /// Another for the same time is a replicate.
    /// </summary>
    public TrackReceipt Measure(string output, double time, double value, double? sd = null) =>
        Take([new Moment(Finite(time, "A time"), isSample: true, [], [ReadingOf(output, value, sd)])]);

    /// <summary>
    /// Inputs and measurements of one time, in a single step: all are taken, or none. With neither, the estimate
    /// just moves on to that time.
    /// </summary>
    public TrackReceipt Sample(
        double time,
        IReadOnlyDictionary<string, double>? inputs = null,
        IReadOnlyDictionary<string, double>? measurements = null
    )
    {
        var none = ReadOnlyDictionary<string, double>.Empty;
        InputChange[] changes = [.. (inputs ?? none).Select(input => ChangeOf(input.Key, input.Value))];
        Reading[] readings = [.. (measurements ?? none).Select(measured => ReadingOf(measured.Key, measured.Value))];
        return Take([new Moment(Finite(time, "A time"), isSample: true, changes, readings)]);
    }

    /// <summary>
    /// Takes back an output's measurements at one sample time, as when the laboratory corrects a result.
    /// </summary>
    public TrackReceipt Withdraw(string output, double time)
    {
        var gauge = GaugeOf(output);
        lock (gate)
        {
            var isThere = timeline
                .Find(Finite(time, "A time"))
                ?.Value.Moment.Readings.Any(reading => reading.Gauge == gauge);
            return RefusalOf(time)
                ?? (
                    isThere is true
                        ? FailureOf(timeline.Withdraw(gauge, time)) ?? TrackReceipt.Accepted
                        : new(TrackStatus.Refused, $"There is no measurement of '{output}' at time {Exact(time)}.")
                );
        }
    }

    /// <summary>The estimate at <see cref="Time"/>.</summary>
    public TrackEstimate Estimate() => new(Snapshot(), filter.TrackedNames, outputNames);

    /// <summary>
    /// What to expect at some times from <see cref="Time"/> on, rising and each once. Each counts as a sample, for
    /// per-sample noise. Inputs hold their values, except for the planned steps. The tracker does not change.
    /// </summary>
    /// <exception cref="NumericsException">The model fails on the way.</exception>
    public IReadOnlyList<TrackEstimate> Forecast(
        IEnumerable<double> times,
        IReadOnlyDictionary<string, IReadOnlyList<InputStep>>? inputs = null
    )
    {
        ArgumentNullException.ThrowIfNull(times);
        var steps = inputs?.SelectMany(input =>
            input.Value.Select(step => new Moment(
                Finite(step.Time, "A time"),
                isSample: false,
                [ChangeOf(input.Key, step.Value)],
                []
            ))
        );
        Moment[] plan =
        [
            .. times.Select(time => new Moment(Finite(time, "A time"), isSample: true, [], [])),
            .. steps ?? [],
        ];
        lock (gate)
        {
            if (Array.Find(plan, moment => moment.Time < Time) is { } past)
            {
                throw new BadInputException(
                    $"A forecast cannot reach back to {Exact(past.Time)}: the tracker is at {Exact(Time)}."
                );
            }

            var forecast = timeline.Forecast(plan);
            return forecast.IsOk
                ?
                [
                    .. forecast.ResultValue.Select(snapshot => new TrackEstimate(
                        snapshot,
                        filter.TrackedNames,
                        outputNames
                    )),
                ]
                : throw new NumericsException($"The forecast failed. {forecast.ErrorValue.Message}");
        }
    }

    /// <summary>
    /// Writes a checkpoint, whole or not at all. <see cref="Study.RestoreTracker"/> continues from it.
    /// </summary>
    public void Save(string path)
    {
        ArgumentException.ThrowIfNullOrEmpty(path);
        TrackerCheckpoint.Write(path, fingerprint.Value, Locked(() => timeline.Nodes.ToArray()));
    }

    internal int HistoryLength => Locked(() => timeline.Nodes.Count);

    internal void Restore(string path) => timeline.Restore(TrackerCheckpoint.Read(path, fingerprint.Value));

    internal Snapshot Snapshot() => Locked(timeline.Estimate);

    /// <summary>
    /// Takes checked news in one step, and tells <paramref name="judged"/> what became of each reading.
    /// </summary>
    internal TrackReceipt Take(Moment[] news, Action<ReadingVerdict>? judged = null)
    {
        lock (gate)
        {
            var refusal = news.Select(moment => RefusalOf(moment.Time)).FirstOrDefault(found => found is not null);
            if ((refusal ?? FailureOf(timeline.Apply(news))) is { } declined)
            {
                return declined;
            }

            List<string>? outliers = null;
            foreach (var moment in news)
            {
                foreach (var reading in moment.Readings)
                {
                    var verdict = timeline.VerdictOn(moment.Time, reading);
                    judged?.Invoke(verdict);
                    if (!verdict.IsUsed)
                    {
                        (outliers ??= []).Add(Describe(moment.Time, reading, verdict));
                    }
                }
            }

            timeline.Forget();
            return outliers is null ? TrackReceipt.Accepted : new(TrackStatus.Outlier, string.Join(" ", outliers));
        }
    }

    private static string Exact(double time) => Text.Number(time, digits: 12);

    private static double Finite(double value, string what) =>
        double.IsFinite(value)
            ? value
            : throw new BadInputException($"{what} must be a finite number; it is {Text.Number(value)}.");

    private static TrackReceipt? FailureOf(FSharpOption<Failure>? failure) =>
        failure is null ? null : new(TrackStatus.Failed, failure.Value.Message);

    private string Describe(double time, Reading reading, ReadingVerdict verdict) =>
        $"'{filter.SensorNames[reading.Gauge]}' = {Text.Number(reading.Value)} at time {Exact(time)} "
        + (
            verdict.Sd > 0
                ? $"is {Text.Number(Math.Abs(verdict.Score), 3)} standard deviations from its prediction, and is "
                    + "left out."
                : "is left out, because a relative sd gives a zero no weight."
        );

    private TrackReceipt? RefusalOf(double time)
    {
        var (now, start) = (timeline.Last.Moment.Time, filter.Setup.StartTime);
        var reason =
            time < start ? $"is before the start, {Exact(start)}"
            : time < timeline.Earliest
                ? $"is too old: the tracker is at {Exact(now)} and keeps history back to "
                    + $"{Text.Number(timeline.Earliest, 8)}. "
                    + "Raise track.longestDelay to take such results"
            : time - now > filter.Options.LongestGap
                ? $"is more than track.longestGap beyond the tracker's time, {Exact(now)}"
            : null;
        return reason is null ? null : new(TrackStatus.Refused, $"The time {Exact(time)} {reason}.");
    }

    private InputChange ChangeOf(string input, double value)
    {
        ArgumentNullException.ThrowIfNull(input);
        var quantity = filter.Model.QuantityOf(input, "inputs", Role.Input);
        return new(quantity, double.IsFinite(value) ? value : Finite(value, $"The input '{input}'"));
    }

    private Reading ReadingOf(string output, double value, double? sd = null) =>
        new(
            GaugeOf(output),
            double.IsFinite(value) ? value : Finite(value, $"The measurement of '{output}'"),
            sd is { } own ? Require.Positive(own, $"The sd of '{output}'") : 0
        );

    private int GaugeOf(string output) =>
        gauges.TryGetValue(output, out var gauge)
            ? gauge
            : throw new BadInputException(
                $"The study has no sensor '{output}'. {Names.Suggest(output, filter.SensorNames)}"
            );

    private T Locked<T>(Func<T> read)
    {
        lock (gate)
        {
            return read();
        }
    }
}
