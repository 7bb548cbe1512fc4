using Estimable.Engine.Filtering;

namespace Estimable;

/// <summary>A measurement in a log, with the time at which its result became known.</summary>
internal readonly record struct LoggedReading(double Time, double Arrival, Reading Reading)
{
    public Moment Moment => new(Time, isSample: true, [], [Reading]);
}

internal sealed partial class BoundFilter
{
    /// <summary>The whole experiment in the order of its sample times, as if nothing were late.</summary>
    public Moment[] Log() => Moments.arrange([.. Operation(), .. LoggedReadings().Select(logged => logged.Moment)]);

    /// <summary>The experiment's samples and input changes without its measurements, rising in time.</summary>
    public Moment[] Operation()
    {
        var times = Experiment.Engine.Times;
        if (times.Length == 0 || double.IsInfinity(times[^1]))
        {
            throw BadInputException.At(
                Experiment.Key,
                $"Tracking replays a log, so {Experiment.Name} needs data, all of it at finite times."
            );
        }

        var changes = Experiment.Engine.Inputs.SelectMany(schedule =>
            schedule
                .Changes.Select(
                    (time, step) => new Moment(time, isSample: false, [new(schedule.Input, schedule.Levels[step])], [])
                )
                .Where(moment => moment.Time > Setup.StartTime && moment.Time <= times[^1])
        );
        return Moments.arrange(changes.Concat(times.Select(time => new Moment(time, isSample: true, [], []))));
    }

    /// <summary>The experiment's measurements of the study's sensors.</summary>
    public IEnumerable<LoggedReading> LoggedReadings()
    {
        var gauges = Names.Map(SensorNames, gauge => gauge);
        foreach (var measurement in Experiment.Source.Measurements)
        {
            if (!gauges.TryGetValue(measurement.Output, out var gauge))
            {
                continue;
            }

            var ownSd = measurement.Sd is { } sd ? Require.Positive(sd, $"{Experiment.Key}.sd") : 0;
            var arrival = measurement.Arrival ?? measurement.Time + Study.Sensors[gauge].Source.Delay;
            yield return arrival >= measurement.Time
                ? new LoggedReading(measurement.Time, arrival, new Reading(gauge, measurement.Value, ownSd))
                : throw BadInputException.At(
                    Experiment.Key,
                    $"'{measurement.Output}' at time {Text.Number(measurement.Time)} in {Experiment.Name} arrives at "
                        + $"{Text.Number(arrival)}, which is not at or after its sample time."
                );
        }
    }
}
