using Estimable.Engine.Filtering;
using Estimable.Engine.Modeling;

namespace Estimable;

internal sealed partial class BoundFilter
{
    private static double PerTime(string name, ProcessNoise[] noises) =>
        Array.Find(noises, noise => noise.Name == name)?.PerTime ?? 0;

    private static Gauge GaugeOf(BoundSensor sensor) =>
        sensor.Source switch
        {
            { Transformation: not Transformation.None } => throw BadInputException.At(
                $"outputs.{sensor.Name}",
                $"Tracking compares values as they are, and '{sensor.Name}' has a transformation. Give it a relative "
                    + "sd instead."
            ),
            { Sd: { } sd } => new(sensor.Output, sd, relative: false),
            { RelativeSd: { } share } => new(sensor.Output, share, relative: true),
            _ => throw BadInputException.At(
                $"outputs.{sensor.Name}",
                $"Tracking needs the sd of every measured output, and '{sensor.Name}' has none. "
                    + $"Give outputs: {{{sensor.Name}: {{sd: …}}}}, and list only what is measured."
            ),
        };

    private static double[,] CorrelationMatrix(
        IReadOnlyDictionary<string, IReadOnlyDictionary<string, double>> pairs,
        string[] names,
        string key,
        string kind
    )
    {
        int Place(string name, string at) =>
            Array.IndexOf(names, name) is >= 0 and var place
                ? place
                : throw BadInputException.At(
                    at,
                    $"{key} names '{name}', which is no {kind}. {Names.Suggest(name, names)}"
                );

        var matrix = new double[names.Length, names.Length];
        for (var i = 0; i < names.Length; i++)
        {
            matrix[i, i] = 1;
        }

        foreach (
            var (first, second, value) in pairs.SelectMany(row =>
                row.Value.Select(pair => (row.Key, pair.Key, pair.Value))
            )
        )
        {
            var at = $"{key}.{first}.{second}";
            var (i, j) = (Place(first, $"{key}.{first}"), Place(second, at));
            if (!(Math.Abs(value) <= 1) || (matrix[i, j] != 0 && matrix[i, j] != value))
            {
                throw BadInputException.At(
                    at,
                    $"{at} must lie between -1 and 1, and agree with any other entry for that pair; it is "
                        + $"{Text.Number(value)}."
                );
            }

            matrix[i, j] = matrix[j, i] = value;
        }

        // Leaves room for correlations that were rounded when they were written down.
        return pairs.Count == 0 || names.Length == 0 || FilterStart.smallestEigenvalue(matrix) > -1e-5
            ? matrix
            : throw BadInputException.At(
                key,
                $"The entries of {key} contradict each other: their matrix is not positive semidefinite."
            );
    }

    /// <summary>The study's process noise, checked, without that of parameters that are not updated.</summary>
    private ProcessNoise[] ActiveNoises()
    {
        Require.Distinct(Study.Source.ProcessNoise.Select(noise => noise.Name), "processNoise");
        var active = new List<ProcessNoise>();
        foreach (var noise in Study.Source.ProcessNoise)
        {
            var key = $"processNoise.{noise.Name}";
            var isInput = Model.Definition.Quantities[Model.QuantityOf(noise.Name, key)].Role == Role.Input;
            Require.NotNegative(noise.PerTime, $"{key}.perTime");
            Require.NotNegative(noise.PerSample, $"{key}.perSample");
            if (isInput && noise.PerTime is not null)
            {
                throw BadInputException.At(
                    $"{key}.perTime",
                    $"'{noise.Name}' is an input, so its noise must be perSample."
                );
            }

            if (isInput || TrackedNames.Contains(noise.Name))
            {
                active.Add(noise);
            }
            else
            {
                Warnings.Add($"'{noise.Name}' has process noise but is not in track.parameters, so it stays fixed.");
            }
        }

        return [.. active];
    }

    private double[,] PerSampleCovariance(ProcessNoise[] sources)
    {
        var matrix = CorrelationMatrix(
            Options.ProcessCorrelations,
            SourceNames,
            "track.processCorrelations",
            "perSample noise"
        );
        return FilterStart.covariance(matrix, [.. sources.Select(source => source.PerSample ?? 0)]);
    }
}
