using Estimable.Reports;

namespace Estimable.Benchmarks.Speed;

/// <summary>Simulation with sensitivities beside CVODES, at equal achieved accuracy, on one thread.</summary>
internal sealed class SpeedBenchmark : IBenchmark
{
    private const double Headline = 1e-5;
    private const string CurvesPath = "artifacts/speed.html";

    private static readonly double[] Accuracies = [1e-3, Headline, 1e-8];

    /// <summary>Each case, with the experiments in the study that the command line is timed on.</summary>
    private static readonly (string Name, bool IsStiff, int Experiments)[] Cases =
    [
        ("epdm", true, 300),
        ("cstr", true, 1000),
        ("predator-prey", false, 2000),
        ("fermenter", false, 2000),
        ("alpha-pinene", false, 3000),
        ("robertson", true, 2000),
        ("copolymer", true, 30),
        ("busy-log", false, 300),
    ];

    public string Name => "speed";

    public string Summary =>
        $"[CASE...]: simulation beside CVODES, with curves in {CurvesPath}. Needs Debian, cc and cmake.";

    public void Run(string[] arguments)
    {
        Console.WriteLine(
            $"{"case", -14} {"accuracy", 8} {"CVODES ms", 10} {"ours ms", 9} {"ratio", 6} {"in tool", 8}  rtol of "
                + "each, CVODES's best way"
        );
        var chosen = Cases.Where(entry => arguments.Length == 0 || arguments.Contains(entry.Name));
        Chart[] curves =
        [
            .. chosen.Select(entry => Compare(new SpeedCase(entry.Name, entry.IsStiff), entry.Experiments)),
        ];
        new Page(
            "Estimable beside CVODES",
            [
                new Section("Work and precision")
                {
                    Findings = ["Each point is one tolerance. Lower and further left is better."],
                    Charts = curves,
                },
            ]
        ).Save(CurvesPath);
        Console.WriteLine($"The work-precision curves are in {CurvesPath}.");
    }

    private static XyChart Compare(SpeedCase problem, int experiments)
    {
        using var cvodes = new Cvodes(problem);
        var reference = cvodes.Solve(["staggered", "bdf", "tight"], 1e-12, 0)
            ?? cvodes.Solve(["staggered", "bdf", "sized"], 1e-13, 0)
            ?? throw new InvalidOperationException($"CVODES gives no reference for {problem.Name}.");

        double ErrorOf(Solution solution) => problem.Error(solution, reference);
        problem.Solve(Headline, seconds: 1); // The runtime optimises our code in the background.
        var ours = new WorkPrecision("Estimable", problem.Solve, ErrorOf, Accuracies[^1]);
        var peers = cvodes
            .Variants.Select(way => new WorkPrecision(
                $"CVODES {string.Join(' ', way)}",
                (rtol, seconds) => cvodes.Solve(way, rtol, seconds),
                ErrorOf,
                Accuracies[^1]
            ))
            .ToList();

        var best = new HashSet<WorkPrecision> { ours };
        foreach (var accuracy in Accuracies)
        {
            var peer = peers.MinBy(curve => curve.Reaching(accuracy)?.Seconds ?? double.PositiveInfinity)!;
            best.Add(peer);
            Console.WriteLine(
                $"{problem.Name, -14} {accuracy, 8:0e0} {Row(problem, experiments, accuracy, peer, ours)}"
            );
        }

        return new XyChart(
            problem.Name,
            new Axis("error", Log: true),
            new Axis("time", "ms", Log: true),
            [.. best.Select(curve => curve.AsSeries())]
        );
    }

    private static string Row(
        SpeedCase problem,
        int experiments,
        double accuracy,
        WorkPrecision peer,
        WorkPrecision ours
    )
    {
        if (peer.Reaching(accuracy) is not { } theirs || ours.Reaching(accuracy) is not { } mine)
        {
            return $"not reached by {(ours.Reaching(accuracy) is null ? "Estimable" : "CVODES")}";
        }

        (theirs, mine) = (peer.Retimed(theirs), ours.Retimed(mine));
        double? inTool = accuracy == Headline ? theirs.Seconds / problem.SecondsInTool(mine.Rtol, experiments) : null;
        return $"{1e3 * theirs.Seconds, 10:G3} {1e3 * mine.Seconds, 9:G3} {theirs.Seconds / mine.Seconds, 6:F1} "
            + $"{inTool, 8:F1}"
            + $"  {theirs.Rtol:0.0e0}, {mine.Rtol:0.0e0}, {peer.Name}";
    }
}
