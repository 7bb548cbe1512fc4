namespace Estimable.Reports;

/// <summary>Shows a design: the experiment to run next, what it should give, and the other subsets.</summary>
internal static class DesignSection
{
    public const string ScheduleName = "design-schedule";

    public static Section Of(Study study, DesignResult result)
    {
        var best = result.Subsets[0];
        return new Section("Experiment design")
        {
            Findings = [.. Findings(study.Model, result, best)],
            Warnings = result.Warnings,
            Tables =
            [
                Subsets(result),
                .. Levels(study.Model, result, best),
                Errors(study.Model, best),
                Schedule(study, best),
            ],
            Charts = [.. best.Inputs.Keys.Select(input => Steps(study, result, input)), Criteria(result), Gains(best)],
        };
    }

    private static string Formula(SubsetCriterion criterion) =>
        criterion switch
        {
            SubsetCriterion.D => "ln det F",
            SubsetCriterion.A => "−ln trace F⁻¹",
            _ => "ln λmin(F)",
        };

    private static string Amount(Model model, string name, double value) =>
        $"{Text.Number(value, 4)} {model.UnitOf(name)}".TrimEnd();

    private static IEnumerable<string> Findings(Model model, DesignResult result, DesignedSubset best)
    {
        var steps = best.Inputs.Select(input =>
            input.Value.Min() == input.Value.Max()
                ? $"hold {input.Key} at {Amount(model, input.Key, input.Value[0])}"
                : $"step {input.Key} between {Text.Number(input.Value.Min(), 4)} and "
                    + $"{Amount(model, input.Key, input.Value.Max())} as scheduled"
        );
        string[] actions =
        [
            .. best.Set.Select(set => $"set {set.Key} to {Amount(model, set.Key, set.Value)}"),
            .. steps,
        ];
        yield return actions.Length == 0
            ? $"Estimate {Names.List(best.Parameters)} from the study's own experiment."
            : $"Run this experiment next, to estimate {Names.List(best.Parameters)}: {Names.List(actions)}.";

        var error = $" ± {Text.Number(best.After.SamplingError, 1)} over {result.Draws} draws";
        var score = Text.Number(best.OptimalMean, 3) + (result.Draws > 1 ? error : "");
        var own = double.IsFinite(best.Mean) ? Text.Number(best.Mean, 3) : "none";
        yield return $"Its criterion, {Formula(result.Criterion)}, is {score}; the study's own inputs give {own}.";

        var shares = best
            .Parameters.Select(name => 100 * Share(best, name))
            .Where(share => share > 0 && double.IsFinite(share))
            .ToList();
        if (actions.Length > 0 && shares.Count > 0)
        {
            var range = new[] { shares.Min(), shares.Max() }
                .Select(share => $"{Text.Number(Math.Round(share))}%")
                .Distinct();
            yield return $"Expect standard errors of {string.Join(" to ", range)} "
                + "of those that the study's own inputs give.";
        }

        foreach (var (output, kept) in best.After.Probabilities)
        {
            yield return $"{output} keeps its limits in {Text.Number(100 * kept, 4)}% of the draws; "
                + $"with the study's own inputs, in {Text.Number(100 * best.Before.Probabilities[output], 4)}%.";
        }
    }

    private static double Share(DesignedSubset subset, string name) =>
        subset.After.StandardErrors[name] / subset.Before.StandardErrors[name];

    private static Table Subsets(DesignResult result) =>
        new(
            "design-subsets",
            $"Subsets by {Formula(result.Criterion)}; "
                + "failed and singular draws with the study's own inputs / with the design",
            [
                "Parameters",
                "Nominal",
                "Mean",
                "Mean's error",
                "Optimal mean",
                "Optimal mean's error",
                "Failed",
                "Singular",
            ],
            result.Subsets.Select(subset =>
                new object?[]
                {
                    string.Join(", ", subset.Parameters),
                    subset.Nominal,
                    subset.Mean,
                    subset.Before.SamplingError,
                    subset.OptimalMean,
                    subset.After.SamplingError,
                    $"{subset.Before.FailedDraws} / {subset.After.FailedDraws}",
                    $"{subset.Before.SingularDraws} / {subset.After.SingularDraws}",
                }
            )
        );

    private static IEnumerable<Table> Levels(Model model, DesignResult result, DesignedSubset best)
    {
        string Heading(string name) => model.UnitOf(name) is [_, ..] unit ? $"{name} [{unit}]" : name;
        if (best.Inputs.Count > 0)
        {
            yield return new(
                "design-inputs",
                "The designed inputs",
                ["From time", .. best.Inputs.Keys.Select(Heading)],
                result.Intervals.Select(
                    IReadOnlyList<object?> (time, i) => [time, .. best.Inputs.Values.Select(levels => levels[i])]
                )
            );
        }
    }

    private static Table Errors(Model model, DesignedSubset best)
    {
        var columns = new[]
        {
            (Title: "Data so far", Errors: best.StandardErrorsSoFar),
            (Title: "With own inputs", Errors: best.Before.StandardErrors),
            (Title: "With the design", Errors: best.After.StandardErrors),
        }
            .Where(column => column.Errors is not null)
            .ToArray();
        return new(
            "design-errors",
            "Expected standard errors",
            ["Parameter", "Unit", .. columns.Select(column => column.Title)],
            best.Parameters.Select(
                IReadOnlyList<object?> (name) =>
                    [name, model.UnitOf(name), .. columns.Select(column => column.Errors![name])]
            )
        );
    }

    // A data file: a row for each sample and each step, and the measured outputs left blank to be filled in.
    private static Table Schedule(Study study, DesignedSubset best)
    {
        var (bound, experiment) = (new BoundStudy(study), best.Experiment);
        var times = experiment
            .Inputs.Values.SelectMany(steps => steps.Select(step => step.Time))
            .Concat(experiment.Times)
            .Append(experiment.StartTime)
            .Where(time => time >= experiment.StartTime && time <= End(experiment))
            .Distinct()
            .Order();
        var settings = best.Set.Keys.Select(name => $"{name}(0)");
        return new(
            ScheduleName,
            "The designed experiment",
            ["time", .. experiment.Inputs.Keys, .. settings, .. bound.Sensors.Select(sensor => sensor.Name)],
            times.Select(
                IReadOnlyList<object?> (time) =>
                    [
                        time,
                        .. experiment.Inputs.Keys.Select(input => experiment.ValueOf(input, time, bound)),
                        .. best.Set.Values,
                        .. bound.Sensors.Select(_ => (object?)null),
                    ]
            )
        )
        {
            FileOnly = true,
        };
    }

    private static double End(Experiment experiment) =>
        experiment.Times.LastOrDefault(double.IsFinite, experiment.StartTime);

    private static XyChart Steps(Study study, DesignResult result, string input)
    {
        var (bound, designed) = (new BoundStudy(study), result.Subsets[0].Experiment);
        Series Of(string name, Experiment experiment)
        {
            var changes = experiment.Inputs.GetValueOrDefault(input, []).Select(step => step.Time);
            var (begin, end) = (designed.StartTime, End(designed));
            double[] times = [begin, .. changes.Where(time => time > begin && time < end).Order(), end];
            return new(name, Mark.Steps, times, [.. times.Select(time => experiment.ValueOf(input, time, bound))]);
        }

        return new(
            $"Designed input {input}",
            new Axis("Time"),
            new Axis(input, study.Model.UnitOf(input)),
            [Of("Designed", designed), Of("The study's own", study.Experiments[result.Template])]
        );
    }

    private static BarChart Criteria(DesignResult result) =>
        new(
            "The criterion of each subset",
            [.. result.Subsets.Select(subset => string.Join(", ", subset.Parameters))],
            new Axis(Formula(result.Criterion)),
            [
                new("Nominal", [.. result.Subsets.Select(subset => subset.Nominal)]),
                new("Mean", [.. result.Subsets.Select(subset => subset.Mean)]),
                new("Optimal mean", [.. result.Subsets.Select(subset => subset.OptimalMean)]),
            ]
        );

    private static BarChart Gains(DesignedSubset best) =>
        new(
            "Expected standard errors, against those with the study's own inputs",
            best.Parameters,
            new Axis("With the design", "%"),
            [new("With the design", [.. best.Parameters.Select(name => 100 * Share(best, name))])]
        );
}
