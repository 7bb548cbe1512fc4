using Estimable.Files;
using Estimable.Reports;

namespace Estimable.Cli;

/// <summary>
/// What the simulation of a PEtab problem has to show. It lies here because the reports know no file format.
/// </summary>
internal static class PetabSection
{
    private const int MostCharts = 12;

    private static readonly string[] Columns =
    [
        "observableId",
        "preequilibrationConditionId",
        "simulationConditionId",
        "time",
        "measurement",
        "simulation",
    ];

    public static Section Of(PetabProblem problem, PetabSimulation result)
    {
        var rows = problem
            .Rows.Select((placed, index) => (Row: placed.Source, Simulated: result.Simulation[index]))
            .ToList();
        var cells = rows.Select(pair =>
            (IReadOnlyList<object?>)
                [
                    pair.Row.Observable.Id,
                    pair.Row.Before?.Id ?? "",
                    pair.Row.Condition.Id,
                    double.IsFinite(pair.Row.Time) ? pair.Row.Time : "inf",
                    pair.Row.Value,
                    pair.Simulated,
                ]
        );
        return new Section("Simulation")
        {
            Findings = result.Failure is null
                ? [Score(result)]
                : ["The problem cannot be scored at the study's own values."],
            Warnings = result.Failure is null ? [] : [result.Failure],
            Tables = [new Reports.Table("simulate-measurements", "Measured and simulated", Columns, cells)],
            Charts =
            [
                .. rows.GroupBy(pair => pair.Row.Observable)
                    .Take(MostCharts)
                    .Select(group =>
                        Parity(
                            group.Key.Id,
                            group.Key.Transformation != Transformation.None,
                            [.. group.Select(pair => pair.Row.Value)],
                            [.. group.Select(pair => pair.Simulated)]
                        )
                    ),
            ],
        };
    }

    private static string Score(PetabSimulation result) =>
        $"At the study's own values the log-likelihood is {Text.Number(result.LogLikelihood)}, and chi2 is "
        + $"{Text.Number(result.Chi2)} over {result.Simulation.Count} "
        + (result.Simulation.Count == 1 ? "measurement." : "measurements.");

    private static XyChart Parity(string observable, bool isLog, double[] measured, double[] simulated)
    {
        double[] range = [measured.Min(), measured.Max()];
        return new XyChart(
            $"{observable}, simulated against measured",
            new Axis("measured", Log: isLog),
            new Axis("simulated", Log: isLog),
            [new("equal", Mark.Dashed, range, range), new(observable, Mark.Points, measured, simulated)]
        );
    }
}
