using Estimable.Files;

namespace Estimable.Benchmarks.Design;

/// <summary>
/// Both optimisers on the stirred tank's nominally best subset, where the default gains nothing from sharing
/// simulations between subsets. For a seed, every design is scored on the same fresh draws.
/// </summary>
internal sealed class SpsaBenchmark : IBenchmark
{
    private const int Seeds = 3;

    private static readonly List<int> ExchangeStarts = [1, 4, 16];
    private static readonly List<(int Starts, int Iterations)> SpsaBudgets =
    [
        (1, 1000),
        (4, 1000),
        (16, 1000),
        (4, 4000),
    ];

    public string Name => "design-spsa";

    public string Summary => "The simulations that the default design optimiser needs to reach SPSA's best criterion.";

    public void Run(string[] arguments)
    {
        var file = StudyFile.Load(DesignBenchmark.Example);
        var options = file.Design! with { Keep = 1, Draws = 1024 };
        Console.WriteLine(
            $"| Optimiser | Simulations | Mean criterion of {Seeds} seeds | Worst | Best |\n|---|--:|--:|--:|--:|"
        );
        var spsa = SpsaBudgets.ConvertAll(budget =>
            Measure(
                $"SPSA, {budget.Starts} × {budget.Iterations} iterations",
                file.Study,
                options with
                {
                    Method = DesignMethod.Spsa,
                    Starts = budget.Starts,
                    Iterations = budget.Iterations,
                }
            )
        );
        var exchange = ExchangeStarts.ConvertAll(count =>
            Measure($"Exchange, starts: {count}", file.Study, options with { Starts = count })
        );

        // Of SPSA's budgets that reach its best, to the digits shown, the cheapest.
        var best = spsa.Max(row => row.Criterion);
        Row? Cheapest(List<Row> rows) => rows.Where(row => row.Criterion >= best - 0.005).MinBy(row => row.Simulations);
        Console.WriteLine(
            Cheapest(exchange)?.Simulations / Cheapest(spsa)!.Simulations is { } share
                ? $"Exchange reaches SPSA's best, {best:F2}, with {share:F2} of its simulations."
                : $"Exchange does not reach SPSA's best, {best:F2}."
        );
    }

    private static Row Measure(string name, Study study, DesignOptions options)
    {
        var results = Enumerable.Range(0, Seeds).Select(seed => (study with { Seed = seed }).Design(options)).ToList();
        var criteria = results.ConvertAll(result => result.Subsets[0].OptimalMean);
        var row = new Row(results.Average(result => result.Simulations), criteria.Average());
        Console.WriteLine(
            $"| {name} | {row.Simulations:N0} | {row.Criterion:F2} | {criteria.Min():F2} | {criteria.Max():F2} |"
        );
        return row;
    }

    private sealed record Row(double Simulations, double Criterion);
}
