using Estimable.Engine.Selection;
using Estimable.Engine.Simulation;

namespace Estimable;

/// <summary>Simulates a study's experiments, and lists what is measured in them with the divisor of each row.</summary>
internal sealed class ExperimentRows
{
    private readonly BoundStudy study;
    private readonly int directions;
    private readonly List<Reading> readings = [];

    public ExperimentRows(
        BoundStudy study,
        IReadOnlyList<BoundCandidate> candidates,
        CancellationToken cancellationToken
    )
    {
        (this.study, directions) = (study, candidates.Count);
        var all = study.Experiments(setIsFixed: true);
        var simulator = new Simulator(
            study.Model.Definition,
            [.. candidates.Select(candidate => candidate.Direction)],
            study.Tolerances
        );
        foreach (var experiment in all.Any(e => !e.Source.Validation) ? all.Where(e => !e.Source.Validation) : all)
        {
            cancellationToken.ThrowIfCancellationRequested();
            Add(experiment, simulator.Run(study.Values(), experiment.Engine));
        }

        if (readings.Count == 0)
        {
            throw BadInputException.At(
                "experiments",
                "Ranking over experiments needs one with sample times, or with data on the study's outputs."
            );
        }

        Sensors = [.. readings.Select(reading => reading.Sensor).Distinct().OrderBy(study.Sensors.ToList().IndexOf)];
        var places = Sensors.Index().ToDictionary(sensor => sensor.Item.Output, sensor => sensor.Index);
        SensorOfRow = [.. readings.Select(reading => places[reading.Sensor.Output])];
    }

    /// <summary>The sensors that have rows.</summary>
    public IReadOnlyList<BoundSensor> Sensors { get; }

    /// <summary>Each row's index in <see cref="Sensors"/>.</summary>
    public int[] SensorOfRow { get; }

    /// <summary>The sample times of all the experiments together.</summary>
    public int TimeCount { get; private set; }

    /// <summary>Each row's place among those times.</summary>
    public IEnumerable<int> TimeOfRow => readings.Select(reading => reading.Time);

    public IEnumerable<string> Warnings
    {
        get
        {
            var without = readings
                .Where(r => SdOf(r) is null && r.Sensor.Source.Scale is null)
                .Select(r => r.Sensor.Name)
                .Distinct()
                .ToList();
            return without.Count > 0 && readings.Any(reading => SdOf(reading) is not null)
                ?
                [
                    $"Without an sd, {Names.List(without)} can count for much less than the other outputs. "
                        + "Give every output an sd.",
                ]
                : [];
        }
    }

    public bool MovesNoise(int candidate) =>
        readings.Exists(r => SdIndexOf(r) is { } index && r.Run.Sensitivities[(index * directions) + candidate] != 0);

    public Scaling.Row[] Rows()
    {
        var sizes = readings.GroupBy(reading => reading.Sensor.Output).ToDictionary(group => group.Key, MeanSize);
        return
        [
            .. readings.Select(r => new Scaling.Row(
                r.Run.Sensitivities,
                directions,
                r.Index,
                DivisorOf(r, sizes[r.Sensor.Output])
            )),
        ];
    }

    private static double MeanSize(IEnumerable<Reading> readings) =>
        readings.Average(reading => Math.Abs(reading.Simulated)) is > 0 and var size
            ? size
            : readings.Average(reading => Math.Abs(reading.Measured?.Value ?? 0));

    private void Add(BoundExperiment experiment, Trajectory run)
    {
        if (run.Failure is { } failure)
        {
            throw new NumericsException($"The ranking needs {experiment.Name}, which failed. {failure.Value.Message}");
        }

        void AddReading(BoundSensor sensor, int sample, Measurement? measured) =>
            readings.Add(
                new(
                    experiment,
                    run,
                    sensor,
                    (sample * study.Model.Outputs.Count) + sensor.Output,
                    TimeCount + sample,
                    measured
                )
            );

        var data = experiment.Source.Measurements.ToLookup(measurement => measurement.Output);
        foreach (var sensor in study.Sensors)
        {
            foreach (var measurement in data[sensor.Name])
            {
                AddReading(sensor, experiment.SampleOf(measurement.Time), measurement);
            }

            for (var sample = 0; data.Count == 0 && sample < experiment.Engine.Times.Length; sample++)
            {
                AddReading(sensor, sample, null);
            }
        }

        TimeCount += experiment.Engine.Times.Length;
    }

    private int? SdIndexOf(Reading reading) =>
        reading.Sensor.Source.SdOutput is { } name
            ? reading.Index - reading.Sensor.Output + study.Model.OutputOf(name, $"outputs.{reading.Sensor.Name}")
            : null;

    private double? SdOf(Reading reading) =>
        reading.Measured?.Sd
        ?? (
            SdIndexOf(reading) is { } index
                ? reading.Run.Outputs[index]
                : reading.Sensor.Source.SdAt(
                    reading.Measured is { Value: not 0 and var value } ? value : reading.Simulated
                )
        );

    private double DivisorOf(Reading reading, double meanSize)
    {
        // On a logarithmic scale the row is that of ln y or log y.
        var size = Math.Abs(reading.Simulated != 0 ? reading.Simulated : reading.Measured?.Value ?? 0);
        var divisor = reading.Sensor.Source.Transformation switch
        {
            Transformation.Log => (SdOf(reading) ?? 1) * size,
            Transformation.Log10 => (SdOf(reading) ?? 1) * size * Math.Log(10),
            _ => SdOf(reading) ?? reading.Sensor.Source.Scale ?? meanSize,
        };

        // A product's known zero at the start has no relative error, and needs none: nothing moves it.
        var isFixed = !reading
            .Run.Sensitivities.AsSpan(reading.Index * directions, directions)
            .ContainsAnyExcept(0.0, -0.0);
        return divisor > 0 && double.IsFinite(divisor) ? divisor
            : isFixed && meanSize > 0 ? 1
            : throw Unscalable(reading, divisor);
    }

    private Exception Unscalable(Reading reading, double divisor)
    {
        var name = reading.Sensor.Name;
        var time = reading.Experiment.Engine.Times[reading.Index / study.Model.Outputs.Count];
        var place = $"at time {Text.Number(time)} in {reading.Experiment.Name}";
        return !double.IsFinite(divisor) ? new NumericsException($"'{name}' or its sd is not a finite number {place}.")
            : SdOf(reading) is null
                ? BadInputException.At(
                    $"outputs.{name}",
                    $"'{name}' is zero, so its size cannot scale it. Give it an sd or a scale."
                )
            : BadInputException.At(
                $"outputs.{name}",
                $"The sd of '{name}' comes to {Text.Number(divisor)} {place}. Give it an absolute sd above zero."
            );
    }

    /// <summary>One output at one time. <c>Index</c> is its place in the run's outputs.</summary>
    private sealed record Reading(
        BoundExperiment Experiment,
        Trajectory Run,
        BoundSensor Sensor,
        int Index,
        int Time,
        Measurement? Measured
    )
    {
        public double Simulated => Run.Outputs[Index];
    }
}
