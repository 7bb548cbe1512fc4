using Estimable.Engine.Fitting;

namespace Estimable;

/// <summary>Checks a candidate for a fit, and puts it in the engine's terms.</summary>
internal static class BoundUnknowns
{
    public static Unknown Of(BoundCandidate candidate)
    {
        var (name, key) = (candidate.Name, $"parameters.{candidate.Name}");
        var unknown = Unchecked(candidate);
        if (!(unknown.Lower <= unknown.Upper))
        {
            throw BadInputException.At($"{key}.prior", $"The uniform prior of '{name}' lies outside its bounds.");
        }

        var onLogarithm =
            unknown.Log ? "is searched on a log scale"
            : unknown.Prior is { } prior && Beliefs.transformOf(prior.Value) != Transform.None
                ? "has a prior on its logarithm"
            : null;
        if (onLogarithm is not null && !(unknown.Lower > 0))
        {
            throw BadInputException.At(
                key,
                $"'{name}' {onLogarithm}, but its bounds let it be zero. "
                    + $"Give it a min above zero: parameters: {{{name}: {{min: …}}}}."
            );
        }

        if (unknown.Start < unknown.Lower || unknown.Start > unknown.Upper)
        {
            throw BadInputException.At(
                key,
                $"'{name}' starts at {Text.Number(unknown.Start)}, outside its bounds of "
                    + $"{Text.Number(unknown.Lower)} and {Text.Number(unknown.Upper)}. "
                    + "Widen them, or give another start under `set`."
            );
        }

        return unknown;
    }

    /// <summary>For an evaluation, which needs no room to search in.</summary>
    public static Unknown Unchecked(BoundCandidate candidate)
    {
        var (source, key) = (candidate.Source, $"parameters.{candidate.Name}");
        var prior = BeliefOf(source.Prior, $"{key}.prior");
        var (min, max) = prior is { Family: Family.Uniform }
            ? (Math.Max(candidate.Min, Beliefs.quantile(prior, 0)), Math.Min(candidate.Max, Beliefs.quantile(prior, 1)))
            : (candidate.Min, candidate.Max);
        var ownScale = source.Scale ?? (candidate.Value == 0 && candidate.Nominal > 0 ? candidate.Nominal : null);
        var fromBounds = max > min && double.IsFinite(max - min) ? (max - min) / 10 : 1;
        var scale = ownScale ?? (candidate.Value != 0 ? Math.Abs(candidate.Value) : fromBounds);
        return new Unknown(
            candidate.Quantity,
            candidate.Value,
            min,
            max,
            source.Log,
            scale,
            ownScale is not null,
            Optional(prior),
            Optional(BeliefOf(source.Scatter, $"{key}.scatter"))
        );
    }

    private static Microsoft.FSharp.Core.FSharpOption<Belief>? Optional(Belief? belief) =>
        belief is null ? null : new(belief);

    private static Belief? BeliefOf(Prior? prior, string key)
    {
        if (prior is null)
        {
            return null;
        }

        var isUniform = prior.Family == Family.Uniform;
        Require.Finite(prior.First, key);
        if (!(prior.Second > (isUniform ? prior.First : 0) && double.IsFinite(prior.Second)))
        {
            var wanted = isUniform ? "a finite max above its min" : "a finite width above zero";
            throw BadInputException.At(key, $"{key} needs {wanted}; it has {Text.Number(prior.Second)}.");
        }

        return new Belief(prior.Family, (Transform)prior.Of, prior.First, prior.Second);
    }
}
