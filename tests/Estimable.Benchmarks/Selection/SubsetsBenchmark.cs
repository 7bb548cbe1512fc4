using Estimable.Engine.Selection;
using MathNet.Numerics;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;

namespace Estimable.Benchmarks.Selection;

internal sealed class SubsetsBenchmark : IBenchmark
{
    private const int Parameters = 40;
    private const int Size = 8;
    private const int Keep = 10;

    // Exhaustive search is timed on the subsets of this many columns, where each costs less than among all 40.
    private const int Sampled = 22;

    public string Name => "subsets";

    public string Summary =>
        "The best 10 subsets of 8 from 40 beside exhaustive search, and effect-distance on 200 parameters.";

    public void Run(string[] arguments)
    {
        var criteria = arguments.Length > 0 ? arguments.Select(Enum.Parse<Criterion>).ToArray() : [Criterion.D];
        Console.WriteLine(
            $"{"Matrix", -26} {"Criterion", -20} {"Search", -15} {"Proven", -6} {"Time", 10} {"Exhaustive", 11} "
                + $"{"Ratio", 8}"
        );
        foreach (var (name, s) in Matrices())
        {
            foreach (var criterion in criteria)
            {
                Compare(name, s, criterion);
            }
        }

        var wide = Gaussian(6, 200);
        var (seconds, ranking) = Timed(() => EffectDistance.rank(wide));
        Console.WriteLine(
            $"\neffect-distance, 200 parameters and 6 outputs: {seconds:F2} s for all, "
                + $"exact for the first {ranking.PairwiseFrom?.Value ?? wide.ColumnCount} and pairwise after."
        );
    }

    private static void Compare(string name, Matrix<double> s, Criterion criterion)
    {
        var some = s.SubMatrix(0, s.RowCount, 0, Sampled);
        var exhaustive = new SearchSettings(
            criterion,
            Size,
            Keep,
            SearchMethod.Exhaustive,
            1,
            0,
            CancellationToken.None
        );
        var each = Timed(() => SubsetSearch.run(exhaustive, some)).Seconds / SpecialFunctions.Binomial(Sampled, Size);
        var all = each * SpecialFunctions.Binomial(Parameters, Size);
        var (seconds, found) = Timed(() => SubsetSearch.best(criterion, Size, Keep, 0, s));
        Console.WriteLine(
            $"{name, -26} {criterion, -20} {found.Method, -15} {found.Proven, -6} {seconds * 1e3, 7:F1} ms "
                + $"{all, 9:F0} s "
                + $"{all / seconds, 8:F0}"
        );
    }

    private static IEnumerable<(string Name, Matrix<double> S)> Matrices()
    {
        yield return ("Reaction chain", ReactionChain());
        yield return ("Random", Gaussian(200, Parameters));
        yield return ("Random, equal lengths", Gaussian(60, Parameters).NormalizeColumns(2));
        yield return (
            "Random, falling spectrum",
            Gaussian(Parameters, Parameters).MapIndexed((row, _, x) => x * Math.Pow(0.7, row))
        );
        yield return (
            "Sum of exponentials",
            CreateMatrix.Dense(200, Parameters, (row, j) => Math.Exp(-Math.Pow(1.05, row - (4 * j) - 20)))
        );
    }

    private static Matrix<double> Gaussian(int rows, int columns) =>
        CreateMatrix.Random<double>(rows, columns, new Normal(new Random(rows)));

    // 21 species in a row, with a forward and a backward rate constant between neighbours; every fifth is measured.
    private static Matrix<double> ReactionChain()
    {
        var (builder, random) = (new ModelBuilder("Chain"), new Random(1));
        var x = Enumerable
            .Range(0, (Parameters / 2) + 1)
            .Select(i => builder.State($"x{i}", i == 0 ? 1 : 0, nominal: 1))
            .ToList();
        Expression Step(string name, double mean, int from) =>
            builder.Parameter($"{name}{from}", mean * (0.5 + random.NextDouble())) * x[from];
        Expression[] flows =
        [
            0,
            .. Enumerable.Range(0, Parameters / 2).Select(i => Step("f", 2, i) - Step("b", 1, i + 1)),
            0,
        ];
        foreach (var (i, species) in x.Index())
        {
            builder.Der(species, flows[i] - flows[i + 1]);
            builder.Output($"x{i}", species);
        }

        var study = new BoundStudy(
            new Study(builder.Build())
            {
                Outputs = [.. Enumerable.Range(0, 5).Select(i => new Sensor($"x{5 * i}") { Sd = 0.01 })],
                Experiments = [new() { Times = Generate.LinearSpaced(60, 0.5, 30) }],
            }
        );
        return Sensitivities.OverExperiments(study, study.Candidates).S;
    }

    // Processor time: the least of three, the first of which compiles.
    private static (double Seconds, T Result) Timed<T>(Func<T> work) =>
        Enumerable
            .Range(0, 3)
            .Select(_ =>
            {
                var started = Environment.CpuUsage.TotalTime;
                var result = work();
                return ((Environment.CpuUsage.TotalTime - started).TotalSeconds, result);
            })
            .MinBy(run => run.TotalSeconds);
}
