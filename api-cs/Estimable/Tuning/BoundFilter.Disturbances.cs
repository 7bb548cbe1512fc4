using Estimable.Engine.Filtering;
using Estimable.Engine.Modeling;

namespace Estimable;

internal sealed partial class BoundFilter
{
    private const string DisturbancesKey = "track.disturbances";

    // Where the study gives an offset no noise, its sd per sample is this share of its sensor's sd or its input's size.
    private const double OutputOffsetShare = 0.1;
    private const double InputOffsetShare = 1e-3;

    /// <summary>The state that holds the integrating disturbance of an input or an output.</summary>
    public static string OffsetName(string disturbed) => $"{disturbed}_offset";

    private static Study WithDisturbances(Study study, TrackOptions options)
    {
        Require.Distinct(options.Disturbances, DisturbancesKey);
        var bound = new BoundStudy(study);
        var offsets = options.Disturbances.Select(name => OffsetOf(name, bound)).ToList();
        var listed = study.ProcessNoise.Where(noise => (noise.PerSample ?? noise.PerTime) is not null).ToList();
        var defaults = offsets
            .Select(offset => new ProcessNoise(offset.Offset.Label.Name) { PerSample = offset.Step * offset.Step })
            .ExceptBy(listed.Select(noise => noise.Name), noise => noise.Name)
            .ToList();
        return study with
        {
            Model = Model.From(Disturbances.add(study.Model.Definition, [.. offsets.Select(offset => offset.Offset)])),
            ProcessNoise =
            [
                .. study.ProcessNoise.Where(noise => !defaults.Exists(added => added.Name == noise.Name)),
                .. defaults,
            ],
        };
    }

    /// <summary>The offset, and its default sd per sample.</summary>
    private static (Offset Offset, double Step) OffsetOf(string name, BoundStudy study)
    {
        var definition = study.Model.Definition;
        var taken = definition
            .Quantities.Select(q => q.Label.Name)
            .Concat(definition.Outputs.Select(y => y.Label.Name));
        if (taken.Contains(OffsetName(name)))
        {
            throw BadInputException.At(
                DisturbancesKey,
                $"The disturbance of '{name}' needs the name '{OffsetName(name)}', which the model uses."
            );
        }

        Label LabelOf(double size) =>
            new(
                OffsetName(name),
                study.Model.UnitOf(name),
                $"Offset on {name}",
                double.NegativeInfinity,
                double.PositiveInfinity,
                size
            );

        if (study.Sensors.FirstOrDefault(sensor => sensor.Name == name) is { } sensor)
        {
            var start = Math.Abs(Disturbances.startOutputs(definition, study.Values())[sensor.Output]);
            var size = FirstPositive(sensor.Source.Scale ?? 0, double.IsFinite(start) ? start : 0);
            return (
                new Offset(LabelOf(size), onOutput: true, sensor.Output),
                OutputOffsetShare * (sensor.Source.SdAt(size) ?? 0)
            );
        }

        if (study.Model.Inputs.Any(input => input.Name == name))
        {
            var input = study.Model.QuantityOf(name, DisturbancesKey);
            var size = FirstPositive(Math.Abs(study.ValueOf(input)));
            return (new Offset(LabelOf(size), onOutput: false, input), InputOffsetShare * size);
        }

        var known = study
            .Model.Inputs.Select(input => input.Name)
            .Concat(study.Sensors.Select(measured => measured.Name));
        throw BadInputException.At(
            DisturbancesKey,
            $"A disturbance goes on an input or a measured output, and '{name}' is neither. "
                + Names.Suggest(name, known)
        );
    }

    private void RequireDetectable(FilterSetup setup)
    {
        if (Options.Disturbances.Count == 0)
        {
            return;
        }

        var (hidden, lasting) = Disturbances.undetectable(
            setup,
            [.. Options.Disturbances.Select(name => Array.IndexOf(TrackedNames, OffsetName(name)))]
        );
        if (hidden.Length == 0)
        {
            return;
        }

        var shift =
            $"{Names.List(hidden.Select(place => TrackedNames[place]))} can shift for good with no sensor the wiser";
        Warnings.Add(
            lasting
                ? throw BadInputException.At(
                    DisturbancesKey,
                    $"The disturbances are not detectable: {shift}. Remove one or measure more; there can be no more "
                        + $"disturbances and updated parameters than sensors ({SensorNames.Length})."
                )
                : $"At the starting point the disturbances are not detectable: {shift}. "
                    + "They are once the plant has left it."
        );
    }
}
