using Estimable.Engine.Tuning;
using MathNet.Numerics.LinearAlgebra;
using Pairs = System.Collections.Generic.IReadOnlyDictionary<
    string,
    System.Collections.Generic.IReadOnlyDictionary<string, double>
>;

namespace Estimable;

/// <summary>Gives the engine's estimates their names.</summary>
internal sealed class TuningOutcome(BoundTuning tuning, Tuned tuned)
{
    private readonly string[] sources = tuning.Filter.SourceNames;
    private readonly string[] sensors = tuning.Filter.SensorNames;
    private readonly Engine.Filtering.FilterSetup setup = PassModule.withSetting(tuned.Setting, tuning.Filter.Setup);

    public TuneResult Result()
    {
        string[][] inseparable = [.. tuned.Estimate.Inseparable.Select(group => group.Select(NameOf).ToArray())];
        var after = Checks(tuned.After);
        var weak = tuning.Filter.WeakModesAt(tuning.Records[0].Log, tuned.After.LastMean);
        return new TuneResult
        {
            Estimates = Levels(tuned.Estimate.Covariance),
            StandardErrors = Levels(tuned.Estimate.Errors),
            FirstGuess = Levels(tuned.Guess),
            Settings = Levels(tuned.Setting),
            Condition = tuned.Estimate.Condition,
            UnscaledCondition = tuned.UnscaledCondition,
            Inseparable = inseparable,
            Converged = tuned.Settled,
            Advice = tuned.Settled
                ? null
                : $"The estimates were still moving at pass {tuned.Passes}. Raise tune.passes, list fewer noises, or, "
                    + "where the innovations are not white, improve the model or add track.disturbances.",
            Passes = tuned.Passes,
            Lags = tuning.Lags,
            Samples = tuning.Samples,
            TimeInvariantSamples = tuned.InvariantSamples,
            Before = Checks(tuned.Before),
            After = after,
            WeakModes = weak,
            Warnings =
            [
                .. tuning.Warnings,
                .. inseparable.Select(Explain),
                .. Coloured(after),
                .. Gated(),
                .. weak?.Warnings ?? [],
            ],
            TunedStudy = tuning.Source with { Outputs = [.. TunedSensors()], ProcessNoise = [.. TunedNoises()] },
            TunedFilter = tuning.Options.Filter with
            {
                ProcessCorrelations = Correlations(sources, 0),
                SensorCorrelations = Correlations(sensors, sources.Length),
            },
        };
    }

    private static string Explain(string[] group) =>
        group is [var only]
            ? $"{only} has no effect on any sensor, so it keeps its first guess."
            : $"The data cannot separate {Names.List(group)}: only their joint effect is known. Leave one out, "
                + "or measure more.";

    private static IEnumerable<string> Coloured(IReadOnlyDictionary<string, InnovationCheck> after)
    {
        if (after.Where(check => !check.Value.White).Select(check => check.Key).ToList() is { Count: > 0 } names)
        {
            yield return $"The innovations of {Names.List(names)} are still not white. "
                + "A noise may be missing from processNoise, "
                + "or the model may have an offset, which track.disturbances takes up.";
        }
    }

    private IEnumerable<string> Gated() =>
        from gauge in Enumerable.Range(0, sensors.Length)
        let all = tuned.Before.Innovations[gauge].Count
        let shutOut = all - tuned.After.Innovations[gauge].Count
        where shutOut > 0
        select $"track.gate left out {shutOut} of the {all} readings of '{sensors[gauge]}'.";

    private string NameOf(Unknown entry) =>
        (entry.First < sources.Length, entry.IsVariance) switch
        {
            (true, true) => $"processNoise.{sources[entry.First]}",
            (true, false) => $"processCovariance.{sources[entry.First]}.{sources[entry.Second]}",
            (false, true) => $"measurementNoise.{sensors[entry.First - sources.Length]}",
            _ =>
                $"measurementCovariance.{sensors[entry.First - sources.Length]}.{sensors[entry.Second - sources.Length]}",
        };

    private NoiseLevels Levels(Matrix<double> matrix)
    {
        double Size(int noise) =>
            noise < sources.Length ? 1 : Math.Sqrt(tuned.Before.Innovations[noise - sources.Length].MeanSquareSize);
        double Entry(int i, int j) => matrix[i, j] * Size(i) * Size(j);
        Pairs Whole(string[] names, int first) =>
            Names.Map(names, i => Names.Map(names, j => Entry(first + i, first + j)));
        return new NoiseLevels
        {
            ProcessNoise = Names.Map(sources, i => Entry(i, i)),
            MeasurementNoise = Names.Map(sensors, i => Entry(sources.Length + i, sources.Length + i)),
            ProcessCovariance = tuning.FullQ ? Whole(sources, 0) : null,
            MeasurementCovariance = tuning.FullR ? Whole(sensors, sources.Length) : null,
        };
    }

    private IReadOnlyDictionary<string, InnovationCheck> Checks(Pass pass) => Names.Map(sensors, gauge =>
        {
            var summary = pass.Innovations[gauge];
            return new InnovationCheck
            {
                Count = summary.Count,
                Mean = summary.Mean,
                Rms = summary.Rms,
                NormalisedRms = summary.NormalisedRms,
                Autocorrelation = summary.Autocorrelation,
                PValue = summary.PValue,
                Trace = (summary.Times, summary.Normalised),
            };
        });

    /// <summary>A sensor that was left out stays where it has an sd, without which it could not be tracked.</summary>
    private IEnumerable<Sensor> TunedSensors() =>
        (tuning.Source.Outputs ?? [.. sensors.Select(name => new Sensor(name))])
            .Select(sensor =>
                Array.IndexOf(sensors, sensor.Name) switch
                {
                    < 0 => sensor,
                    var gauge when setup.Gauges[gauge].Relative => sensor with { RelativeSd = setup.Gauges[gauge].Sd },
                    var gauge => sensor with { Sd = setup.Gauges[gauge].Sd },
                }
            )
            .Where(sensor => (sensor.Sd ?? sensor.RelativeSd) is not null);

    private IEnumerable<ProcessNoise> TunedNoises() =>
        tuning.Filter.Study.Source.ProcessNoise.Select(noise =>
            Array.IndexOf(sources, noise.Name) is >= 0 and var source
                ? noise with
                {
                    PerSample = setup.PerSample[source, source],
                }
                : noise
        );

    /// <summary>Each pair once, and none that is uncorrelated.</summary>
    private OrderedDictionary<string, IReadOnlyDictionary<string, double>> Correlations(string[] names, int first)
    {
        var pairs = new OrderedDictionary<string, IReadOnlyDictionary<string, double>>();
        for (var i = 0; i < names.Length; i++)
        {
            var partners = Enumerable
                .Range(i + 1, names.Length - i - 1)
                .Where(j => tuned.Setting[first + i, first + j] != 0)
                .ToList();
            if (partners.Count > 0)
            {
                pairs[names[i]] = Names.Map(partners.Select(j => names[j]), k =>
                    PassModule.correlation(tuned.Setting, first + i, first + partners[k])
                );
            }
        }

        return pairs;
    }
}
