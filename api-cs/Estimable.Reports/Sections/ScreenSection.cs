namespace Estimable.Reports;

/// <summary>
/// What a screening has to show: all the sets in brief, the best in full, and the rest in full as files.
/// </summary>
internal static class ScreenSection
{
    private const int MostCharted = 5;

    public static Section Of(Study study, ScreenResult result)
    {
        var usable = result.Sets.Where(set => !set.Singular).ToList();
        return new("Screening")
        {
            Findings = [.. Findings(result, usable)],
            Warnings = result.Warnings,
            Tables =
                usable.Count == 0
                    ? [Sets(result)]
                    : [Sets(result), .. Best(study.Model, result, usable[0]), .. Files(usable)],
            Charts = usable.Count == 0 ? [] : [.. Charts(usable)],
        };
    }

    private static string Members(ScreenedSet set) => string.Join(", ", set.Parameters);

    private static IEnumerable<string> Findings(ScreenResult result, List<ScreenedSet> usable)
    {
        if (usable is not [var best, ..])
        {
            yield return "Every set is singular. Try smaller sets, or other candidates or outputs.";
            yield break;
        }

        yield return best.Verdict == SetVerdict.Good
            ? $"Keep {Names.List(best.Parameters)} updated on-line. {best.Explanation}"
            : $"No set is free of faults. The best is {Names.List(best.Parameters)}. {best.Explanation}";
        if (best.NotNeeded.Count > 0)
        {
            yield return $"None of these disturbances needs {Names.List(best.NotNeeded)}, which can stay fixed.";
        }

        IEnumerable<string> Idle(string disturbance) =>
            best.Parameters.Where(name => best.Points.All(at => at.Disturbances[disturbance].NotNeeded.Contains(name)));
        var spared = best
            .Disturbances.Keys.Where(disturbance => Idle(disturbance).Except(best.NotNeeded).Any())
            .GroupBy(disturbance => Names.List(Idle(disturbance)));
        foreach (var group in spared)
        {
            yield return $"Following {string.Join(" or ", group)} needs no move of {group.Key}.";
        }

        var counts = result
            .Sets.CountBy(set => set.Verdict)
            .Select(count => $"{RankSection.Word(count.Key)} {count.Value}");
        yield return $"The verdicts on the sets: {string.Join(", ", counts)}.";
    }

    private static Table Sets(ScreenResult result) =>
        new(
            "screen-sets",
            "Sets, best first",
            ["Place", "Parameters", "Verdict", "Largest move", "Worst DCN", "Worst condition", "Why"],
            result.Sets.Select(
                IReadOnlyList<object?> (set) =>
                    [
                        set.Place,
                        Members(set),
                        RankSection.Word(set.Verdict),
                        set.LargestMove,
                        set.WorstDcn,
                        set.Points.Max(at => at.Condition),
                        set.Explanation,
                    ]
            )
        );

    private static IEnumerable<Table> Best(Model model, ScreenResult result, ScreenedSet best)
    {
        string Heading(string name) => model.UnitOf(name) is { Length: > 0 } unit ? $"{name} [{unit}]" : name;
        var several = result.Points.Count > 1;
        string[] pointColumn = several ? ["Point"] : [];
        IEnumerable<IReadOnlyList<object?>> AtEachPoint(Func<SetAtPoint, IEnumerable<IEnumerable<object?>>> rows) =>
            best.Points.SelectMany(
                (at, i) =>
                    rows(at)
                        .Select(IReadOnlyList<object?> (row) => several ? [Label(result.Points[i]), .. row] : [.. row])
            );

        yield return new(
            "screen-best-rga",
            $"Relative gains of {Members(best)}",
            [.. pointColumn, "Output", .. best.Parameters],
            AtEachPoint(at => at.Rga!.Select(row => Rounded(row.Value).Prepend(row.Key)))
        );
        if (best.Disturbances.Count == 0)
        {
            yield break;
        }

        string[] offsets = best.Parameters.Count < best.Rga!.Count ? [.. best.Rga.Keys] : [];
        yield return new(
            "screen-best-moves",
            $"Moves of {Members(best)} that follow each disturbance",
            [
                .. pointColumn,
                "Disturbance",
                "Size",
                "DCN",
                .. best.Parameters.Select(Heading),
                .. offsets.Select(output => $"Offset of {Heading(output)}"),
                "Out of bounds",
            ],
            AtEachPoint(at =>
                at.Disturbances.Select(
                    IEnumerable<object?> (d) =>
                        [
                            Heading(d.Key),
                            d.Value.Size,
                            d.Value.Dcn,
                            .. d.Value.Moves.Values.Cast<object>(),
                            .. offsets.Select(output => (object)d.Value.Offset[output]),
                            string.Join(", ", d.Value.OutOfBounds),
                        ]
                )
            )
        );
        yield return new(
            "screen-best-rdg",
            $"Relative disturbance gains of {Members(best)}",
            [.. pointColumn, "Disturbance", "Output", .. best.Parameters],
            AtEachPoint(at =>
                at.Disturbances.SelectMany(d =>
                    d.Value.Rdg.Select(row => Rounded(row.Value).Prepend(row.Key).Prepend(d.Key))
                )
            )
        );
    }

    private static string Label(IReadOnlyDictionary<string, double> point) =>
        point.Count == 0
            ? "nominal"
            : string.Join(", ", point.Select(value => $"{value.Key} = {Text.Number(value.Value)}"));

    // Relative gains are read against 1, so the rounding of an exact zero should show as 0.
    private static IEnumerable<object?> Rounded(IReadOnlyDictionary<string, double> gains) =>
        gains.Values.Select(gain => (object?)(Math.Round(gain, 9) + 0.0));

    private static IEnumerable<Table> Files(List<ScreenedSet> sets)
    {
        var points = sets.SelectMany(set =>
            set.Points.Select((at, i) => (Key: new object?[] { set.Place, Members(set), i + 1 }, At: at))
        );
        var responses = points.SelectMany(p =>
            p.At.Disturbances.Select(d => (Key: (object?[])[.. p.Key, d.Key], d.Value))
        );
        static IEnumerable<IReadOnlyList<object?>> Entries(
            object?[] key,
            IReadOnlyDictionary<string, IReadOnlyDictionary<string, double>> gains
        ) =>
            gains.SelectMany(row =>
                row.Value.Select(IReadOnlyList<object?> (gain) => [.. key, row.Key, gain.Key, gain.Value])
            );
        static Table File(string name, string title, string[] columns, IEnumerable<IReadOnlyList<object?>> rows) =>
            new(name, title, ["Place", "Set", "Point", .. columns], rows) { FileOnly = true };

        yield return File(
            "screen-rga",
            "Relative gains",
            ["Output", "Parameter", "RGA"],
            points.SelectMany(p => Entries(p.Key, p.At.Rga!))
        );
        if (sets[0].Disturbances.Count > 0)
        {
            yield return File(
                "screen-rdg",
                "Relative disturbance gains",
                ["Disturbance", "Output", "Parameter", "RDG"],
                responses.SelectMany(r => Entries(r.Key, r.Value.Rdg))
            );
            yield return File(
                "screen-moves",
                "Moves",
                ["Disturbance", "Size", "DCN", "Offset share", "Parameter", "Move", "Out of bounds"],
                responses.SelectMany(r =>
                    r.Value.Moves.Select(
                        IReadOnlyList<object?> (move) =>
                            [
                                .. r.Key,
                                r.Value.Size,
                                r.Value.Dcn,
                                r.Value.OffsetShare,
                                move.Key,
                                move.Value,
                                r.Value.OutOfBounds.Contains(move.Key),
                            ]
                    )
                )
            );
        }
    }

    private static IEnumerable<Chart> Charts(List<ScreenedSet> sets)
    {
        var best = sets[0];
        yield return new HeatMap(
            $"Relative gains of {Members(best)}",
            [.. best.Rga!.Keys],
            best.Parameters,
            [.. best.Rga.Values.Select(row => row.Values.ToArray())]
        );

        string[] disturbances = [.. best.Disturbances.Keys];
        if (disturbances.Length > 0)
        {
            yield return new BarChart(
                "Disturbance condition numbers of the best sets",
                disturbances,
                new Axis("DCN, at the worst point", Log: true),
                [
                    .. sets.Take(MostCharted)
                        .Select(set => new Bars(
                            Members(set),
                            [.. disturbances.Select(name => set.Points.Max(at => at.Disturbances[name].Dcn))]
                        )),
                ]
            );
        }
    }
}
