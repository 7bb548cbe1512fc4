namespace Estimable.Reports;

/// <summary>What a simulation has to show.</summary>
internal static class SimulateSection
{
    public const string Title = "Simulation";

    private const int MostCharts = 12;
    private const int MostExperimentsCharted = 8;
    private const int MostCandidatesCharted = 12;

    public static Section Of(Study study, SimulateResult result)
    {
        var runs = result.Experiments;
        var outputs = runs.SelectMany(run => run.Outputs.Keys).Distinct().ToList();
        var candidates = runs.Take(1)
            .SelectMany(run => run.Sensitivities.Values.Take(1))
            .SelectMany(slopes => slopes.Keys)
            .ToList();
        var values = OutputTable(study.Model, runs, outputs);
        return new Section(Title)
        {
            Findings = [.. Findings(runs, outputs.Count, candidates.Count)],
            Warnings = [.. result.Warnings.Union(runs.Where(run => run.Failure is not null).Select(FailureOf))],
            Tables = candidates.Count == 0 ? [values] : [values, SensitivityTable(runs, candidates)],
            Charts =
            [
                .. outputs.Take(MostCharts).Select(output => OutputChart(study, runs, output)),
                .. candidates.Count == 0
                    ? []
                    : outputs.Take(MostCharts).Select(output => SensitivityChart(study, runs[0], output)),
            ],
        };
    }

    public static string FailureOf(SimulatedExperiment run) => $"{run.Name}: {run.Failure}";

    private static string Count(long count, string noun) => $"{count} {noun}{(count == 1 ? "" : "s")}";

    private static IEnumerable<string> Findings(IReadOnlyList<SimulatedExperiment> runs, int outputs, int candidates)
    {
        var sensitivities = candidates == 0 ? "" : $", with sensitivities to {Count(candidates, "parameter")}";
        yield return $"Simulated {Count(outputs, "output")} at {Count(runs.Sum(run => (long)run.Times.Count), "time")} "
            + $"in {Count(runs.Count, "experiment")}{sensitivities}, at the study's own values.";
        if (runs.Count(run => run.Failure is not null) is > 0 and var failed)
        {
            yield return $"The integration stopped short in {Count(failed, "experiment")}.";
        }
    }

    private static Table OutputTable(Model model, IReadOnlyList<SimulatedExperiment> runs, List<string> outputs)
    {
        var headings = outputs.Select(output =>
            model.UnitOf(output) is { Length: > 0 } unit ? $"{output} [{unit}]" : output
        );
        var named = runs.Count > 1 ? 0 : 1;
        IReadOnlyList<object?> Row(SimulatedExperiment run, int sample) =>
            [
                .. new object[] { run.Name, run.Times[sample] }.Skip(named),
                .. outputs.Select(y => run.Outputs.GetValueOrDefault(y)?[sample]),
            ];

        string[] columns = ["experiment", "time", .. headings];
        return new Table(
            "simulate-outputs",
            "Outputs",
            columns[named..],
            runs.SelectMany(run => run.Times.Select((_, sample) => Row(run, sample)))
        );
    }

    private static Table SensitivityTable(IReadOnlyList<SimulatedExperiment> runs, List<string> candidates)
    {
        var rows =
            from run in runs
            from output in run.Sensitivities
            from sample in Enumerable.Range(0, run.Times.Count)
            select (IReadOnlyList<object?>)
                [run.Name, output.Key, run.Times[sample], .. candidates.Select(name => output.Value[name][sample])];
        return new Table(
            "simulate-sensitivities",
            "Sensitivities, unscaled",
            ["experiment", "output", "time", .. candidates],
            rows
        )
        {
            FileOnly = true,
        };
    }

    private static XyChart OutputChart(Study study, IReadOnlyList<SimulatedExperiment> runs, string output)
    {
        var series = new List<Series>();
        var having = runs.Zip(study.Experiments).Where(pair => pair.First.Outputs.ContainsKey(output));
        foreach (var (run, experiment) in having.Take(MostExperimentsCharted))
        {
            series.Add(new Series(runs.Count > 1 ? run.Name : "model", Mark.Line, run.Times, run.Outputs[output]));
            if (experiment.Measurements.Where(measured => measured.Output == output).ToList() is { Count: > 0 } data)
            {
                var name = runs.Count > 1 ? $"{run.Name}, measured" : "measured";
                series.Add(
                    new Series(
                        name,
                        Mark.Points,
                        [.. data.Select(point => point.Time)],
                        [.. data.Select(point => point.Value)]
                    )
                );
            }
        }

        return new XyChart(
            $"{output}, simulated",
            new Axis("time"),
            new Axis(output, study.Model.UnitOf(output)),
            series
        );
    }

    // Multiplied by each candidate's scale, so that the curves share the output's unit and can be compared.
    private static XyChart SensitivityChart(Study study, SimulatedExperiment run, string output)
    {
        var series = new BoundStudy(study)
            .Candidates.Select(candidate =>
                (
                    candidate.Name,
                    Scale: candidate.Source.Scale ?? Math.Abs(candidate.Value),
                    Slopes: run.Sensitivities[output][candidate.Name]
                )
            )
            .OrderByDescending(curve =>
                curve.Scale * curve.Slopes.Where(double.IsFinite).Select(Math.Abs).DefaultIfEmpty().Max()
            )
            .Take(MostCandidatesCharted)
            .Select(curve => new Series(
                curve.Name,
                Mark.Line,
                run.Times,
                [.. curve.Slopes.Select(slope => slope * curve.Scale)]
            ));
        var axis = new Axis($"change in {output} per scale of the parameter", study.Model.UnitOf(output));
        return new XyChart($"Sensitivities of {output} in {run.Name}", new Axis("time"), axis, [.. series]);
    }
}
