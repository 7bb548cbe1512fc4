using System.Diagnostics;
using Estimable.Files;

namespace Estimable.Benchmarks.Fitting;

internal sealed class FitThreadsBenchmark : IBenchmark
{
    private const int Repeats = 31;

    public string Name => "fit-threads";

    public string Summary => "The EPDM fit from its 8 starts, on one thread and on two. It needs two idle cores.";

    public void Run(string[] arguments)
    {
        var file = StudyFile.Load($"{FitBenchmark.Folder}/fit-epdm/study.yaml");
        void Fit(int threads) => (file.Study with { Threads = threads }).Fit(file.Fit);

        // Two separate fits wait for nothing, so they show what this machine's second core is worth.
        var rounds = Enumerable
            .Range(0, Repeats)
            .Select(_ => new Round(
                Seconds(() => Fit(1)),
                Seconds(() => Fit(2)),
                Seconds(() => Parallel.Invoke(() => Fit(1), () => Fit(1))) / 2
            ))
            .ToList();

        Print($"{"", -30}{"seconds a fit", 14}{"speed, least times", 20}{"median of rounds", 18}");
        PrintRow("One thread", rounds, round => round.One);
        PrintRow("Two threads", rounds, round => round.Two);
        PrintRow("Two one-thread fits at once", rounds, round => round.SideBySide);
    }

    private static void PrintRow(string name, List<Round> rounds, Func<Round, double> seconds)
    {
        var least = rounds.Min(seconds);
        var median = rounds.Select(round => round.One / seconds(round)).Order().ElementAt(rounds.Count / 2);
        Print($"{name, -30}{least, 14:F3}{rounds.Min(round => round.One) / least, 20:F2}{median, 18:F2}");
    }

    private static double Seconds(Action work)
    {
        var began = Stopwatch.GetTimestamp();
        work();
        return Stopwatch.GetElapsedTime(began).TotalSeconds;
    }

    private static void Print(FormattableString line) => Console.WriteLine(FormattableString.Invariant(line));

    private sealed record Round(double One, double Two, double SideBySide);
}
