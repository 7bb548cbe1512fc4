using System.Text.Json;

namespace Estimable.Reports;

/// <summary>
/// What a ranking has to show. It needs no study, because its figures are scaled and a matrix has none.
/// </summary>
internal static class RankSection
{
    private const int MostNamed = 12;
    private const int MostExplained = 6;
    private const int MostInHeatMap = 60;

    public static Section Of(RankResult result) =>
        new("Ranking")
        {
            Findings = [.. Findings(result)],
            Warnings = result.Warnings,
            Tables = [.. Tables(result)],
            Charts = [Sensitivities(result), Ranking(result), SingularValues(result)],
        };

    /// <summary>The word for a choice that study files and JSON use.</summary>
    public static string Word(Enum choice) => JsonNamingPolicy.KebabCaseLower.ConvertName(choice.ToString());

    private static string Few(IReadOnlyCollection<string> names) =>
        Names.List(
            names.Count > MostNamed ? [.. names.Take(MostNamed - 1), $"{names.Count - MostNamed + 1} more"] : names
        );

    private static IEnumerable<string> Findings(RankResult result)
    {
        var basis = result.At switch
        {
            RankAt.Steady => "at steady state",
            RankAt.Experiments => $"over {result.Rows} measurements",
            RankAt.Weighted => "on the weighted sum over the sample times",
            _ => "on the given matrix",
        };
        yield return $"Estimate {Few(result.Selected)}: the best {result.Selected.Count} of {result.Order.Count} "
            + $"by the {Word(result.Method)} method, {basis}.";
        yield return $"The singular values suggest estimating {result.SuggestedSize}.";

        foreach (var finding in LeftOut(result))
        {
            yield return finding;
        }

        var noise = result.LeftOut.Keys.Where(name => result.LeftOut[name].Reason == LeftOutReason.NoiseLevel).ToList();
        if (noise.Count > 0)
        {
            yield return $"A fit can also estimate the noise level, through {Few(noise)}.";
        }

        if (result.Picks.Count > 1)
        {
            var agreed = result
                .Selected.Where(name => result.Picks.All(pick => pick.Subset.Parameters.Contains(name)))
                .ToList();
            var agreeing = result.Picks.Count(pick => !pick.Subset.Parameters.Except(result.Selected).Any());
            yield return agreeing == result.Picks.Count
                ? $"All {agreeing} methods make the same choice."
                : $"This is the choice of {agreeing} of the {result.Picks.Count} methods."
                    + (agreed.Count > 0 ? $" All of them pick {Few(agreed)}." : "");
        }
    }

    private static IEnumerable<string> LeftOut(RankResult result)
    {
        var byReason = result.LeftOut.ToLookup(parameter => parameter.Value.Reason);
        IEnumerable<string> Leave(IEnumerable<KeyValuePair<string, LeftOutParameter>> parameters, string why) =>
            parameters.Select(parameter => parameter.Key).ToList() is { Count: > 0 } names
                ? [$"Leave {Few(names)} fixed: {why}."]
                : [];

        var confounded = byReason[LeftOutReason.Confounded]
            .GroupBy(p => Few([.. result.Order.Intersect(p.Value.ConfoundedWith)]))
            .ToList();
        return
        [
            .. confounded.Take(MostExplained).SelectMany(group => Leave(group, $"confounded with {group.Key}")),
            .. Leave(
                confounded.Skip(MostExplained).SelectMany(group => group),
                "confounded with other selected parameters"
            ),
            .. Leave(byReason[LeftOutReason.TooWeak], "the effect is too weak"),
            .. Leave(byReason[LeftOutReason.NoEffect], "no effect on what is measured"),
            .. Leave(byReason[LeftOutReason.Outranked], "strong and distinct, but outranked at this size"),
        ];
    }

    private static IEnumerable<Table> Tables(RankResult result)
    {
        yield return new(
            "rank-order",
            "Parameters, best first",
            ["Place", "Parameter", "Effect", "Index", "Verdict"],
            result.Order.Select(
                IReadOnlyList<object?> (name, i) =>
                    [
                        i + 1,
                        name,
                        result.Effect[name],
                        result.Index[name],
                        result.LeftOut.GetValueOrDefault(name)?.Explanation ?? "Estimate.",
                    ]
            )
        );

        if (result.Groups.Count > 0)
        {
            yield return new(
                "rank-groups",
                "Groups that are dependent, or nearly so",
                ["Parameters"],
                result.Groups.Select(IReadOnlyList<object?> (group) => [string.Join(", ", group)])
            );
        }

        yield return Subsets(result);
        yield return new(
            "rank-methods",
            "The methods side by side",
            ["Method", "Parameters", "ln det F", "Condition", "Exact"],
            result.Picks.Select(
                IReadOnlyList<object?> (pick) =>
                    [
                        Word(pick.Method),
                        string.Join(", ", pick.Subset.Parameters),
                        pick.Subset.LogDet,
                        pick.Subset.Condition,
                        pick.Exact,
                    ]
            )
        );
        yield return new(
            "rank-singular-values",
            "Singular values",
            ["Number", "Singular value"],
            result.SingularValues.Select(IReadOnlyList<object?> (value, i) => [i + 1, value])
        );
        yield return new(
            "rank-sensitivity",
            SensitivityTitle(result),
            ["parameter", .. result.Sensitivity.Keys],
            result.Order.Select(
                IReadOnlyList<object?> (name) => [name, .. result.Sensitivity.Values.Select(row => (object)row[name])]
            )
        )
        {
            FileOnly = true,
        };
    }

    private static Table Subsets(RankResult result)
    {
        var criterion = result.Method is RankMethod.EffectDistance or RankMethod.Pairwise or RankMethod.Orthogonal
            ? RankMethod.Determinant
            : result.Method;
        return new(
            "rank-subsets",
            $"The best subsets by {Word(criterion)} ({Word(result.Search)} search, "
                + $"{(result.Proven ? "" : "not ")}proven best)",
            ["Parameters", "ln det F", "Condition", "Trace of F⁻¹", "Least eigenvalue", "Collinearity"],
            result.Subsets.Select(
                IReadOnlyList<object?> (s) =>
                    [
                        string.Join(", ", s.Parameters),
                        s.LogDet,
                        s.Condition,
                        s.TraceInverse,
                        s.SmallestEigenvalue,
                        s.Collinearity,
                    ]
            )
        );
    }

    private static string SensitivityTitle(RankResult result) =>
        result.At == RankAt.Experiments ? "Scaled sensitivities, root mean square over time" : "Scaled sensitivities";

    private static HeatMap Sensitivities(RankResult result)
    {
        var outputs = result.Sensitivity.Take(MostInHeatMap).ToList();
        string[] parameters = [.. result.Order.Take(MostInHeatMap)];
        var cut = outputs.Count < result.Sensitivity.Count || parameters.Length < result.Order.Count;
        return new(
            SensitivityTitle(result) + (cut ? $" (up to {MostInHeatMap} outputs and parameters)" : ""),
            [.. outputs.Select(output => output.Key)],
            parameters,
            [.. outputs.Select(output => parameters.Select(name => output.Value[name]).ToArray())]
        );
    }

    // Zero has no place on a logarithmic axis.
    private static double[] Positive(IEnumerable<double> values) =>
        [.. values.Select(value => value > 0 ? value : double.NaN)];

    private static BarChart Ranking(RankResult result) =>
        new(
            "Effect and index, best first",
            result.Order,
            new Axis("Scaled size", Log: true),
            [new("Effect", Positive(result.Effect.Values)), new("Index", Positive(result.Index.Values))]
        );

    private static XyChart SingularValues(RankResult result)
    {
        double[] numbers = [.. Enumerable.Range(1, result.SingularValues.Count)];
        var (values, suggested) = (Positive(result.SingularValues), result.SuggestedSize);
        Series[] series =
        [
            new("Within 99% of the sum", Mark.Points, numbers[..suggested], values[..suggested]),
            new("The rest", Mark.Crosses, numbers[suggested..], values[suggested..]),
        ];
        return new(
            "Singular values",
            new Axis("Number"),
            new Axis("Singular value", Log: true),
            [.. series.Where(s => s.X.Count > 0)]
        );
    }
}
