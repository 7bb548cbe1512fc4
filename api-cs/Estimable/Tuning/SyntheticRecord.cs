using Estimable.Engine.Tuning;

namespace Estimable;

/// <summary>
/// A study's first experiment, simulated with the study's own noise levels as the truth, from its seed.
/// </summary>
internal sealed class SyntheticRecord
{
    private readonly Experiment experiment;

    public SyntheticRecord(Study study, TrackOptions options)
    {
        if (study.ProcessNoise.FirstOrDefault(noise => noise.PerTime > 0) is { } continuous)
        {
            throw BadInputException.At(
                $"processNoise.{continuous.Name}",
                $"Only perSample noise is simulated, and '{continuous.Name}' has perTime noise."
            );
        }

        var filter = new BoundFilter(study, options);
        var record = Simulate(filter, study.Seed);
        experiment = filter.Experiment.Source;
        Times = record.Times;
        var changed = filter.Experiment.Engine.Inputs;
        Inputs = Names.Map(experiment.Inputs.Keys, input =>
            Array.ConvertAll(record.Values, row => row[changed[input].Input])
        );
        Readings = Names.Map(filter.SensorNames, gauge => Array.ConvertAll(record.Readings, row => row[gauge]));
        States = Names.Map(filter.TrackedNames, i =>
            Array.ConvertAll(record.Values, row => row[filter.Setup.Tracked[i].Quantity])
        );
    }

    public double[] Times { get; }

    public IReadOnlyDictionary<string, double[]> Inputs { get; }

    public IReadOnlyDictionary<string, double[]> Readings { get; }

    /// <summary>The true states, and the parameters that have noise.</summary>
    public IReadOnlyDictionary<string, double[]> States { get; }

    /// <summary>The experiment with the readings as its data.</summary>
    public Experiment AsExperiment() =>
        experiment with
        {
            Times = Times,
            Measurements =
            [
                .. Readings.SelectMany(sensor =>
                    Times.Select((time, row) => new Measurement(sensor.Key, time, sensor.Value[row]))
                ),
            ],
        };

    private static SimulatedRecord Simulate(BoundFilter filter, int seed)
    {
        try
        {
            return NoisyPlant.run(filter.Setup, filter.Operation(), seed);
        }
        catch (FilterFailedException failure)
        {
            throw new NumericsException($"The noisy plant could not be simulated. {failure.Message}");
        }
    }
}
