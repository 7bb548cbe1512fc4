using System.Diagnostics;
using Estimable.Files;

namespace Estimable.Benchmarks.Fitting;

internal sealed class FitThreadsBenchmark : IBenchmark
{
    private const int Repeats = 15;

    public string Name => "fit-threads";

    public string Summary => "The EPDM fit from its 8 starts, on one thread and on two. It needs two idle cores.";

    public void Run(string[] arguments)
    {
        var file = StudyFile.Load($"{FitBenchmark.Folder}/fit-epdm/study.yaml");
        double Seconds(int threads)
        {
            var began = Stopwatch.GetTimestamp();
            (file.Study with { Threads = threads }).Fit(file.Fit);
            return Stopwatch.GetElapsedTime(began).TotalSeconds;
        }

        var timings = Enumerable.Range(0, Repeats).Select(_ => (One: Seconds(1), Two: Seconds(2))).ToList();
        var (one, two) = (timings.Min(timing => timing.One), timings.Min(timing => timing.Two));
        Console.WriteLine(
            FormattableString.Invariant(
                $"One thread takes {one:F3} s and two take {two:F3} s: {one / two:F2} times the speed."
            )
        );
    }
}
