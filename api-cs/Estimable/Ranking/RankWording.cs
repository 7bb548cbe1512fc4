using Estimable.Engine.Selection;

namespace Estimable;

/// <summary>A ranking's reasons and warnings in words.</summary>
internal static class RankWording
{
    // Sensitivities are rarely more accurate than this.
    private const double Accuracy = 1e-6;

    public static LeftOutParameter NoiseLevel { get; } =
        new()
        {
            Reason = LeftOutReason.NoiseLevel,
            Explanation = "It sets only a noise level, which a fit can estimate from the residuals.",
        };

    public static LeftOutParameter Of(Explanation why, string[] partners) =>
        new()
        {
            Reason = (LeftOutReason)why.Omission,
            ConfoundedWith = partners,
            Explanation = why.Omission switch
            {
                Omission.NoEffect => "It moves no measured output.",
                Omission.Weak => $"Too weak: its effect is {Percent(why.Strength)} of the strongest.",
                Omission.Confounded when why.Distance < Accuracy =>
                    $"Confounded with {Names.List(partners)}, which can mimic it exactly.",
                Omission.Confounded => $"Confounded with {Names.List(partners)}, "
                    + $"which can mimic all but {Percent(why.Distance)} of its effect.",
                _ => $"Outranked: {Percent(why.Distance)} of its effect is its own, so a larger size could take it in.",
            },
        };

    public static string Percent(double share) => $"{Text.Number(100 * share, share < 0.995 ? 2 : 3)}%";

    /// <param name="result">The ranking.</param>
    /// <param name="independent">The rank of its matrix.</param>
    public static IEnumerable<string> Warnings(RankResult result, int independent)
    {
        var own = result.Picks.First(pick => pick.Method == result.Method).Subset;
        if (result.Selected.Count > independent)
        {
            var advice = result.At == RankAt.Steady ? " More may be told apart over an experiment." : "";
            yield return $"These sensitivities can tell only {independent} of the {result.Selected.Count} selected "
                + $"parameters apart, so the subsets listed have that many.{advice}";
        }
        else if (own.Condition > 1 / Accuracy)
        {
            yield return "The selected parameters are dependent, to the accuracy of the sensitivities. "
                + "Choose fewer, or by another method.";
        }

        if (result.PairwiseFrom is { } place)
        {
            yield return $"From place {place} on there were too many tuples, so the ranking went pairwise. "
                + "The places before are exact, and a larger rank.effort makes more so.";
        }

        if (!result.Proven)
        {
            yield return "The subsets come from a genetic search and are not proven best. "
                + "A larger rank.effort may prove them.";
        }

        if (result.Method == RankMethod.Collinearity)
        {
            var weakest = own.Parameters.MinBy(name => result.Effect[name])!;
            if (result.Effect[weakest] < 0.01 * result.Effect.Values.Max())
            {
                yield return $"The collinearity index ignores the size of an effect, and that of {weakest} is under "
                    + "1% of the largest. Take weak parameters off the list of candidates.";
            }
        }
    }
}
