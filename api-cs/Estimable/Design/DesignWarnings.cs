using Estimable.Engine.Design;

namespace Estimable;

/// <summary>What the user should know about a design, beside its numbers.</summary>
internal static class DesignWarnings
{
    public static IEnumerable<string> OfSetup(BoundDesign design)
    {
        var (shortlist, options) = (design.Shortlist, design.Options);
        if (design.Runs.Ignored.Count > 0)
        {
            yield return $"The design is for {design.Runs.Template.Name}. "
                + $"It leaves out {Names.List(design.Runs.Ignored)}, without data.";
        }

        if (
            design.Study.Source.Parameters is not null
            && design.Study.Candidates.Except(design.Candidates).ToList() is [_, ..] set
        )
        {
            yield return $"The design sets {Names.List(set.Select(candidate => candidate.Name))}, "
                + "so no subset holds what it sets.";
        }

        var bare = design.Study.Sensors.Where(s => s.Source is { Sd: null, RelativeSd: null, SdOutput: null }).ToList();
        if (bare.Count > 0)
        {
            yield return $"No sd is given for {Names.List(bare.Select(sensor => sensor.Name))}. "
                + "The standard errors are for noise as large as an output's scale, "
                + "so only their ratios mean anything.";
        }

        if (shortlist.Varied)
        {
            yield return "The study's own inputs leave every subset singular, "
                + "so the subsets were chosen with inputs varied at random.";
        }
        else if (options.Size is null && shortlist.SizeIfVaried > shortlist.Size)
        {
            yield return $"The study's own inputs suggest {shortlist.Size} parameters, "
                + $"but varied ones suggest {shortlist.SizeIfVaried}. Consider a larger design.size.";
        }

        if (options.Size is null && shortlist.SingularValues.Length < design.Candidates.Count)
        {
            yield return $"There are fewer samples ({shortlist.SingularValues.Length}) than candidates "
                + $"({design.Candidates.Count}), which limits the size of a subset.";
        }

        if (!shortlist.Search.Proven)
        {
            yield return "There are too many subsets to try them all, so a better one may have been missed.";
        }
    }

    /// <summary>The warnings for the subsets, which are in the order of the result.</summary>
    public static IEnumerable<string> OfScores(
        BoundDesign design,
        IReadOnlyList<Assessed> subsets,
        int draws,
        Tally spent
    )
    {
        var lost = Lost("the study's own inputs", [.. subsets.Select(subset => subset.WithOwnInputs)], draws)
            .Concat(Lost("the designed experiments", [.. subsets.Select(subset => subset.WithPlan)], draws));
        foreach (var warning in lost)
        {
            yield return warning;
        }

        if (spent.Failed > 0)
        {
            yield return $"{spent.Failed} of the search's {spent.Simulations} simulations failed. "
                + "It steered away from them where it could.";
        }

        var (before, after) = (subsets[0].WithOwnInputs, subsets[0].WithPlan);
        foreach (var (limit, kept) in design.Options.Limits.Zip(after.Kept))
        {
            if (kept < limit.Probability)
            {
                yield return $"The best design keeps '{limit.Name}' within its limits in {Text.Number(100 * kept, 4)}% "
                    + $"of the draws, not the {Text.Number(100 * limit.Probability, 4)}% asked for. "
                    + "Widen the limits or what may be adjusted.";
            }
        }

        if (before.Mean - after.Mean > 0.01 + before.SamplingError + after.SamplingError)
        {
            yield return "The study's own inputs score higher than the design. They may break its bounds or limits, "
                + "or change more often.";
        }
    }

    private static IEnumerable<string> Lost(string experiment, Score[] scores, int draws)
    {
        if (scores.MaxBy(score => score.FailedDraws) is { FailedDraws: > 0 } worst)
        {
            yield return $"With {experiment}, up to {worst.FailedDraws} of {draws} draws failed, "
                + $"and the means leave them out. The first: {worst.FirstFailure}";
        }

        if (scores.Max(score => score.SingularDraws) is > 0 and var singular)
        {
            yield return $"With {experiment}, up to {singular} of {draws} draws left a subset singular. "
                + "The means leave them out, and so are too hopeful.";
        }
    }
}
