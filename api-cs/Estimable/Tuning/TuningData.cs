using Estimable.Engine.Tuning;

namespace Estimable;

/// <summary>A study's records and sensors, checked for what tuning needs.</summary>
internal sealed class TuningData
{
    private const int UsualLags = 15;
    private const int MostDefaultLags = 250;
    private const int MostLags = 2000;
    private const int FewestReadings = 5;

    private readonly Dictionary<string, SensorRecord> sensors;
    private readonly List<string> warnings;

    public TuningData(Study study, TuneOptions options, List<string> warnings)
    {
        this.warnings = warnings;
        Require.AtLeast(options.Skip, 0, "tune.skip");
        if (Require.AtLeast(options.Lags ?? UsualLags, 2, "tune.lags") > MostLags)
        {
            throw BadInputException.At("tune.lags", $"tune.lags can be at most {MostLags}; it is {options.Lags}.");
        }

        var bound = new BoundStudy(study);
        var experiments = bound.Experiments(setIsFixed: false);
        Experiments = [.. experiments.Select(WithMissingRows).Select(WithoutOwnSds)];
        sensors = bound.Sensors.ToDictionary(sensor => sensor.Name, _ => new SensorRecord());
        Used = LongEnough(experiments, options);
        Array.ForEach(Used, index => Collect(Experiments[index], options.Skip));
        Sensors = [.. bound.Sensors.Select(sensor => sensor.Source).Where(HasReadings)];
        if (Sensors.Length == 0)
        {
            throw BadInputException.At(
                "outputs",
                $"No measured output has {FewestReadings} readings after the {options.Skip} samples of tune.skip."
            );
        }

        Array.ForEach(Sensors, RequireVariation);
        Lags = options.Lags ?? DefaultLags(Used.Min(index => Experiments[index].Times.Count) - options.Skip);
        WarnOfSlowSensors();
    }

    /// <summary>All of the study's experiments. Each lists every one of its sample times.</summary>
    public Experiment[] Experiments { get; }

    /// <summary>The places of those that are tuned on.</summary>
    public int[] Used { get; }

    /// <summary>The study's sensors that have data.</summary>
    public Sensor[] Sensors { get; }

    public int Lags { get; }

    public double VarianceOf(string sensor) => FirstGuess.sectionVariance([.. sensors[sensor].Readings]);

    private Experiment WithMissingRows(BoundExperiment experiment)
    {
        var times = SampleGrid.complete(experiment.Engine.Times);
        if (times.Length - experiment.Engine.Times.Length is > 0 and var missing)
        {
            warnings.Add(
                $"{missing} rows are missing from the regular samples of {experiment.Name}, "
                    + "and count as samples without readings. "
                    + "Tracking adds perSample noise once a row, so keep such rows in its log, with blanks."
            );
        }

        return experiment.Source with
        {
            Times = times,
        };
    }

    private Experiment WithoutOwnSds(Experiment experiment)
    {
        if (experiment.Measurements.All(measurement => measurement.Sd is null))
        {
            return experiment;
        }

        warnings.Add(
            "Some measurements have an sd of their own. Tuning gives each sensor one level, so it sets those aside."
        );
        return experiment with
        {
            Measurements = [.. experiment.Measurements.Select(measurement => measurement with { Sd = null })],
        };
    }

    private int[] LongEnough(IReadOnlyList<BoundExperiment> experiments, TuneOptions options)
    {
        var measured = Enumerable
            .Range(0, Experiments.Length)
            .Where(index => Experiments[index] is { Validation: false, Measurements.Count: > 0 })
            .ToList();
        if (measured.Count == 0)
        {
            throw BadInputException.At(
                "experiments",
                "Tuning needs a record of routine data. Give experiments: [{data: FILE}]."
            );
        }

        var lags = options.Lags ?? UsualLags;
        var needed = (long)options.Skip + (2 * lags);
        string TooShort(int index) =>
            $"The record of {experiments[index].Name} is too short: "
            + $"it has {Experiments[index].Times.Count} samples, and "
            + $"tune.skip ({options.Skip}) plus twice tune.lags ({lags}) needs {needed}.";

        int[] used = [.. measured.Where(index => Experiments[index].Times.Count >= needed)];
        warnings.AddRange(measured.Except(used).Select(index => $"{TooShort(index)} It is left out."));
        return used.Length > 0
            ? used
            : throw BadInputException.At(
                "tune.skip",
                $"{TooShort(measured.MaxBy(index => Experiments[index].Times.Count))} Lower them, "
                    + "or give a longer record."
            );
    }

    private void Collect(Experiment experiment, int skip)
    {
        var kept = experiment.Measurements.Where(m => m.Time >= experiment.Times[skip]);
        foreach (var output in kept.GroupBy(m => m.Output))
        {
            if (sensors.TryGetValue(output.Key, out var sensor))
            {
                sensor.Readings.AddRange(output.OrderBy(m => m.Time).Select(m => m.Value));
                sensor.Spacing = Math.Min(
                    sensor.Spacing,
                    SampleGrid.spacing([.. experiment.Times], [.. output.Select(m => m.Time)])
                );
            }
        }
    }

    private bool HasReadings(Sensor sensor)
    {
        var count = sensors[sensor.Name].Readings.Count;
        if (count < FewestReadings)
        {
            warnings.Add($"'{sensor.Name}' has {count} readings after tune.skip, too few to tune it. It is left out.");
        }

        return count >= FewestReadings;
    }

    private void RequireVariation(Sensor sensor)
    {
        var readings = sensors[sensor.Name].Readings;
        if (readings.TrueForAll(reading => reading == readings[0]))
        {
            throw BadInputException.At(
                $"outputs.{sensor.Name}",
                $"The sensor '{sensor.Name}' is constant at {Text.Number(readings[0])}, "
                    + "so it shows no noise to estimate. "
                    + "It may be frozen or a set point: leave it out of outputs, or use a record in which it moves."
            );
        }
    }

    private int DefaultLags(int samples)
    {
        var wanted = (2 * Sensors.Max(sensor => sensors[sensor.Name].Spacing)) + 1;
        return Math.Max(UsualLags, Math.Min(wanted, Math.Min(MostDefaultLags, samples / 4)));
    }

    private void WarnOfSlowSensors() =>
        warnings.AddRange(
            from sensor in Sensors
            let spacing = sensors[sensor.Name].Spacing
            where spacing >= Lags
            select $"'{sensor.Name}' is read every {spacing} samples, so {Lags} lags never reach its next reading. "
                + $"To tell its noise from slow process noise, raise tune.lags above {spacing}."
        );

    private sealed class SensorRecord
    {
        /// <summary>After the skipped samples, in the order of time.</summary>
        public List<double> Readings { get; } = [];

        /// <summary>The usual number of samples from one reading to the next.</summary>
        public int Spacing { get; set; } = int.MaxValue;
    }
}
