namespace Estimable.Benchmarks.Speed;

/// <summary>Simulation with sensitivities beside CVODES, at equal achieved accuracy, on one thread.</summary>
internal sealed class SpeedBenchmark : IBenchmark
{
    private static readonly double[] Accuracies = [1e-3, 1e-5, 1e-8];

    private static readonly (string Name, bool IsStiff)[] Cases =
    [
        ("epdm", true), ("cstr", true), ("predator-prey", false), ("alpha-pinene", false), ("fermenter", false),
        ("robertson", true), ("copolymer", true), ("busy-log", false),
    ];

    public string Name => "speed";

    public string Summary => "[CASE...]: simulation beside CVODES. Needs cc and cmake on Debian.";

    public void Run(string[] arguments)
    {
        Console.WriteLine($"{"case",-14} {"accuracy",8} {"CVODES ms",10} {"ours ms",9} {"ratio",6}  rtol of each, and the peer's best variant");
        foreach (var (name, isStiff) in Cases.Where(entry => arguments.Length == 0 || arguments.Contains(entry.Name)))
        {
            Compare(new SpeedCase(name, isStiff));
        }
    }

    private static void Compare(SpeedCase problem)
    {
        using var cvodes = new Cvodes(problem);
        var reference = cvodes.Solve(["staggered", "bdf", "tight"], 1e-12, 0) ?? cvodes.Solve(["staggered", "bdf", "sized"], 1e-13, 0)
            ?? throw new InvalidOperationException($"CVODES gives no reference for {problem.Name}.");

        double ErrorOf(Solution solution) => problem.Error(solution, reference);
        var ours = new WorkPrecision("Estimable", problem.Solve, ErrorOf, Accuracies[^1]);
        var peers = cvodes.Variants.Select(variant => new WorkPrecision(
            string.Join(' ', variant), (rtol, seconds) => cvodes.Solve(variant, rtol, seconds), ErrorOf, Accuracies[^1])).ToList();

        foreach (var accuracy in Accuracies)
        {
            var peer = peers.MinBy(curve => curve.Reaching(accuracy)?.Seconds ?? double.PositiveInfinity)!;
            if (peer.Reaching(accuracy) is not { } theirs || ours.Reaching(accuracy) is not { } mine)
            {
                Console.WriteLine($"{problem.Name,-14} {accuracy,8:0e0} not reached by {(ours.Reaching(accuracy) is null ? "Estimable" : "CVODES")}");
                continue;
            }

            (theirs, mine) = (peer.Retimed(theirs), ours.Retimed(mine));
            Console.WriteLine(
                $"{problem.Name,-14} {accuracy,8:0e0} {1e3 * theirs.Seconds,10:G3} {1e3 * mine.Seconds,9:G3} {theirs.Seconds / mine.Seconds,6:F1}"
                + $"  {theirs.Rtol:0.0e0}, {mine.Rtol:0.0e0}, {peer.Name}");
        }
    }
}
