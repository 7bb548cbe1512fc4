using Estimable.Engine.Design;
using Estimable.Engine.Simulation;

namespace Estimable;

/// <summary>The experiment to design and those already run, with the rows that each gives.</summary>
internal sealed class PlannedRuns
{
    private const int DefaultIntervals = 8;
    private const int MostIntervals = 500;

    // Output limits are checked at the samples and on a grid: about this many steps in all, or this many an interval.
    private const int LeastChecks = 64;
    private const int ChecksPerInterval = 4;

    // A relative sd is taken of at least this share of the output's mean size, or a zero would be known exactly.
    private const double LeastRelativeSize = 1e-6;

    private readonly BoundStudy study;
    private readonly BoundExperiment planned;
    private readonly BoundExperiment[] earlier;
    private readonly Dictionary<BoundExperiment, Trajectory> simulated = [];
    private readonly Dictionary<string, double> meanSizes = [];

    public PlannedRuns(BoundStudy study, DesignOptions options)
    {
        this.study = study;
        var experiments = study.Experiments(setIsFixed: true);
        Index = ChooseTemplate(experiments, options.Experiment);
        Template = experiments[Index];
        Intervals = Divide(options.Interval);
        earlier = [.. experiments.Where(run => options.Earlier && HasData(run) && !run.Source.Validation)];
        Ignored = [.. experiments.Where(run => !HasData(run) && run != Template).Select(run => run.Name)];

        var steps = Intervals.Length * Math.Max(ChecksPerInterval, LeastChecks / Intervals.Length);
        double[] times = [.. Template.Source.Times, .. options.Limits.Count == 0 ? [] : Grid(steps)];
        planned = new(study.Model, Template.Source with { Times = times }, Index, setIsFixed: true);
    }

    public int Index { get; }

    /// <summary>The study's own version of the experiment to design.</summary>
    public BoundExperiment Template { get; }

    /// <summary>When each interval begins.</summary>
    public double[] Intervals { get; }

    /// <summary>The other experiments without data.</summary>
    public IReadOnlyList<string> Ignored { get; }

    private double Begin => Template.Engine.StartTime;

    private double Duration => Template.Engine.Times.LastOrDefault(double.IsFinite, Begin) - Begin;

    public Run Planned() => new(planned.Engine, Readings(planned, Template));

    public Run[] Earlier() => [.. earlier.Select(run => new Run(run.Engine, Readings(run, run)))];

    /// <summary>An output at every time of the planned experiment, with the study's own values and inputs.</summary>
    public double[] OwnOutput(int output) =>
        [.. Simulate(planned).Outputs.Where((_, at) => at % study.Model.Outputs.Count == output)];

    private static bool HasData(BoundExperiment experiment) => experiment.Source.Measurements.Count > 0;

    private static int ChooseTemplate(IReadOnlyList<BoundExperiment> experiments, int? number)
    {
        if (experiments.Count == 0)
        {
            throw BadInputException.At(
                "experiments",
                "A design needs an experiment that gives the sample times, and the study has none."
            );
        }

        if (number < 1 || number > experiments.Count)
        {
            throw BadInputException.At(
                "design.experiment",
                $"design.experiment must lie between 1 and {experiments.Count}; it is {Text.Number(number.Value)}."
            );
        }

        var withoutData = Enumerable.Range(0, experiments.Count).Where(i => !HasData(experiments[i]));
        var index = number - 1 ?? withoutData.FirstOrDefault(experiments.Count - 1);
        return experiments[index].Engine.Times.Length > 0
            ? index
            : throw BadInputException.At(
                experiments[index].Key,
                $"There are no sample times in {experiments[index].Name} to design for."
            );
    }

    private double[] Divide(double? interval)
    {
        var length = Require.Positive(interval, "design.interval") ?? Duration / DefaultIntervals;

        // A last interval that is only rounding does not count.
        var count = Duration > 0 ? Math.Max(1, Math.Ceiling((Duration / length) - 1e-9)) : 1;
        return count <= MostIntervals
            ? [.. Enumerable.Range(0, (int)count).Select(i => OnSample(Begin + (i * length), length))]
            : throw BadInputException.At(
                "design.interval",
                $"design.interval, {Text.Number(length)}, cuts the experiment into {Text.Number(count)} intervals; "
                    + $"the most is {MostIntervals}."
            );
    }

    private double[] Grid(int steps) =>
        [.. Enumerable.Range(0, steps + 1).Select(i => OnSample(Begin + (Duration * i / steps), Duration / steps))];

    // 3 × 0.1 must be the sample at 0.3, or rounding would decide which level that sample sees.
    private double OnSample(double time, double spacing) =>
        Template.Engine.Times.FirstOrDefault(sample => Math.Abs(sample - time) <= 1e-9 * spacing, time);

    private IEnumerable<(BoundSensor Sensor, double Time, double? Sd)> Measured(BoundExperiment experiment) =>
        HasData(experiment)
            ? from taken in experiment.Source.Measurements
            join sensor in study.Sensors on taken.Output equals sensor.Name
            select (sensor, taken.Time, taken.Sd)
            : from time in experiment.Engine.Times
            from sensor in study.Sensors
            select (sensor, time, (double?)null);

    private Reading[] Readings(BoundExperiment run, BoundExperiment pattern) =>
        [.. Measured(pattern).Select(taken => ReadingOf(taken.Sensor, run.SampleOf(taken.Time), taken.Sd))];

    private Reading ReadingOf(BoundSensor bound, int sample, double? ownSd)
    {
        var sensor = ownSd is null
            ? bound.Source
            : bound.Source with
            {
                Sd = ownSd,
                RelativeSd = null,
                SdOutput = null,
            };
        var sdOutput = sensor.SdOutput is { } name ? study.Model.OutputOf(name, $"outputs.{sensor.Name}") : -1;
        var sd = sdOutput >= 0 ? 1 : sensor.Sd ?? sensor.RelativeSd;
        if (sensor.Transformation != Transformation.None)
        {
            var perUnit = sensor.Transformation == Transformation.Log10 ? Math.Log(10) : 1;
            return new(sample, bound.Output, (sd ?? 1) * perUnit, sdOutput, LeastRelativeSize * MeanSize(bound));
        }

        var leastSize = sensor.RelativeSd is null ? 0 : LeastRelativeSize * MeanSize(bound);
        return new(sample, bound.Output, sd ?? sensor.Scale ?? MeanSize(bound), sdOutput, leastSize);
    }

    private double MeanSize(BoundSensor sensor)
    {
        if (!meanSizes.TryGetValue(sensor.Name, out var size))
        {
            var sizes =
                from run in earlier.Append(Template)
                from taken in Measured(run)
                where taken.Sensor.Output == sensor.Output
                select Math.Abs(
                    Simulate(run).Outputs[(run.SampleOf(taken.Time) * study.Model.Outputs.Count) + sensor.Output]
                );
            meanSizes[sensor.Name] = size = sizes.Average();
        }

        return size > 0
            ? size
            : throw BadInputException.At(
                $"outputs.{sensor.Name}",
                $"'{sensor.Name}' is zero with the study's own inputs, "
                    + "so its size cannot scale it. Give it an absolute sd."
            );
    }

    private Trajectory Simulate(BoundExperiment run)
    {
        if (!simulated.TryGetValue(run, out var trajectory))
        {
            simulated[run] = trajectory = new Simulator(study.Model.Definition, [], study.Tolerances).Run(
                study.Values(),
                run.Engine
            );
        }

        return trajectory.Failure is { } failure
            ? throw new NumericsException(
                $"The simulation of {run.Name} fails at the study's own values. {failure.Value.Message}"
            )
            : trajectory;
    }
}
