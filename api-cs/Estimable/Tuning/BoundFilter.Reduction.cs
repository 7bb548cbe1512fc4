using Estimable.Engine.Filtering;

namespace Estimable;

internal sealed partial class BoundFilter
{
    private double[]? reductionScales;

    /// <summary>
    /// The reduced filter's weak modes at the end of a log, where its estimate is <paramref name="mean"/>.
    /// </summary>
    public WeakModes? WeakModesAt(Moment[] log, double[] mean)
    {
        if (
            reductionScales is null
            || Reduction.weakPart(reductionScales, Options.Tolerance, Setup, log, mean)?.Value is not { } weak
        )
        {
            return null;
        }

        var holders = weak
            .Shares.Index()
            .OrderByDescending(share => Math.Round(share.Item, 3))
            .Where((share, place) => place < weak.Count || share.Item >= 0.5)
            .ToList();
        return new WeakModes
        {
            Count = weak.Count,
            Total = mean.Length,
            States = Names.Map(holders.Select(holder => TrackedNames[holder.Index]), place => holders[place].Item),
            Warnings = weak.Grows
                ? ["A weak mode is unstable, and nothing corrects it. Lower track.tolerance, or use ekf."]
                : [],
        };
    }

    private FilterSetup Reduced(FilterSetup setup)
    {
        if (Options.Tolerance >= 1)
        {
            throw BadInputException.At(
                "track.tolerance",
                $"track.tolerance must be below 1, or every mode is weak; it is {Text.Number(Options.Tolerance)}."
            );
        }

        var scales = reductionScales = Reduction.scales(setup);
        return setup.WithRestriction(current => Reduction.restriction(scales, Options.Tolerance, current));
    }

    /// <summary>The result with what the method has to add to it.</summary>
    public TrackResult Complete(TrackResult result)
    {
        var estimates = result.Estimates;
        if (
            reductionScales is not null
            && result.Times.Count > 0
            && WeakModesAt(Operation(), [.. TrackedNames.Select(name => estimates[name][^1])]) is { } weak
        )
        {
            return result with { WeakModes = weak, Warnings = [.. result.Warnings, .. weak.Warnings] };
        }

        return result;
    }
}
