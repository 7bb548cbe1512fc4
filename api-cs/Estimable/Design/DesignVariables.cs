using Estimable.Engine.Modeling;
using Core = Estimable.Engine.Design;

namespace Estimable;

/// <summary>
/// Checks what a design adjusts, what is uncertain and what is limited, and puts each in the engine's terms.
/// </summary>
internal sealed class DesignVariables(BoundStudy study, PlannedRuns runs, DesignOptions options)
{
    // Further out than this many standard deviations, a normal distribution has nothing left to draw.
    private const double NormalReach = 30;

    private Experiment Own => runs.Template.Source;

    public Core.Control Bind(Adjustable adjustable)
    {
        var (name, key) = (adjustable.Name, $"design.adjust.{adjustable.Name}");
        var quantity = study.Model.QuantityOf(name, key);
        var declared = study.Model.Definition.Quantities[quantity];
        var (min, max) = Bounds(name, key, adjustable.Min ?? declared.Label.Min, adjustable.Max ?? declared.Label.Max);
        RequireBounded(name, key, min, max, "Give it a min and a max.");
        var isInput = declared.Role == Role.Input;
        if (Require.Positive(adjustable.MaxStep, $"{key}.maxStep") is not null && !isInput)
        {
            throw BadInputException.At(
                $"{key}.maxStep",
                $"'{name}' is not an input, so it is set once and has no steps to limit."
            );
        }

        double[] own =
        [
            .. (isInput ? runs.Intervals : runs.Intervals[..1]).Select(time => Own.ValueOf(name, time, study)),
        ];
        return new(quantity, isInput, min, max, adjustable.MaxStep ?? double.PositiveInfinity, own);
    }

    public Core.Factor Bind(Uncertain uncertain)
    {
        var (name, key) = (uncertain.Name, $"design.uncertain.{uncertain.Name}");
        var quantity = study.Model.QuantityOf(name, key);
        if (options.Adjust.Any(adjustable => adjustable.Name == name) || Own.Inputs.ContainsKey(name))
        {
            throw BadInputException.At(
                key,
                $"'{name}' cannot be uncertain: it is adjusted, or the experiment gives its steps."
            );
        }

        var label = study.Model.Definition.Quantities[quantity].Label;
        var candidate = study.Candidates.FirstOrDefault(candidate => candidate.Name == name);
        var (min, max) = Bounds(
            name,
            key,
            uncertain.Min ?? candidate?.Min ?? label.Min,
            uncertain.Max ?? candidate?.Max ?? label.Max
        );
        if (uncertain is not { Mean: null, Sd: null, RelativeSd: null })
        {
            return new(quantity, Normal(uncertain, key, study.ValueOf(quantity), min, max), min, max);
        }

        RequireBounded(name, key, min, max, "Give it a min and a max, or an sd.");
        return uncertain.Log && min <= 0
            ? throw BadInputException.At(
                key,
                $"'{name}' is log-uniform, so its min must be above zero; it is {Text.Number(min)}."
            )
            : new(quantity, uncertain.Log ? Core.Spread.LogUniform : Core.Spread.Uniform, min, max);
    }

    public Core.OutputLimit Bind(OutputLimit limit)
    {
        var (name, key) = (limit.Name, $"design.limits.{limit.Name}");
        var output = study.Model.OutputOf(name, key);
        var (min, max) = Bounds(name, key, limit.Min ?? double.NegativeInfinity, limit.Max ?? double.PositiveInfinity);
        if (!double.IsFinite(min) && !double.IsFinite(max))
        {
            throw BadInputException.At(key, $"The limit on '{name}' needs a min, a max or both.");
        }

        if (limit.Probability is not (> 0 and <= 1))
        {
            throw BadInputException.At(
                $"{key}.probability",
                $"{key}.probability must be above 0 and at most 1; it is {Text.Number(limit.Probability)}."
            );
        }

        return Core.Plan.limit(output, min, max, limit.Probability, runs.OwnOutput(output));
    }

    private static Core.Spread Normal(Uncertain uncertain, string key, double value, double min, double max)
    {
        var mean = Require.Finite(uncertain.Mean ?? value, $"{key}.mean");
        if (uncertain.Log || uncertain.Sd is null == uncertain.RelativeSd is null)
        {
            throw BadInputException.At(
                key,
                $"To be normal, '{uncertain.Name}' needs one sd, absolute or relative, and no log."
            );
        }

        var sd = Require.Positive(uncertain.Sd ?? (uncertain.RelativeSd!.Value * Math.Abs(mean)), $"{key}.sd");
        return min - mean < NormalReach * sd && mean - max < NormalReach * sd
            ? Core.Spread.NewNormal(mean, sd)
            : throw BadInputException.At(
                key,
                $"The mean of '{uncertain.Name}', {Text.Number(mean)}, lies far outside its bounds."
            );
    }

    private static (double Min, double Max) Bounds(string name, string key, double min, double max) =>
        min <= max
            ? (min, max)
            : throw BadInputException.At(
                key,
                $"The bounds of '{name}' are crossed: min is {Text.Number(min)} and max is {Text.Number(max)}."
            );

    private static void RequireBounded(string name, string key, double min, double max, string advice)
    {
        if (!double.IsFinite(max - min))
        {
            throw BadInputException.At(key, $"'{name}' in {key[..^(name.Length + 1)]} is unbounded. {advice}");
        }
    }
}
