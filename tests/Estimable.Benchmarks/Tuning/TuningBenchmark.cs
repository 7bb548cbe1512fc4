using Estimable.Engine.Filtering;
using Estimable.Engine.Tuning;

namespace Estimable.Benchmarks.Tuning;

/// <summary>One diagonal pass, with its filter run and its solve, beside the filter run alone.</summary>
internal sealed class TuningBenchmark : IBenchmark
{
    private const int Rounds = 3;

    public string Name => "tune";

    public string Summary => "Time and memory of one tuning pass on the copolymer reactor. Arguments: record lengths.";

    public void Run(string[] arguments)
    {
        Console.WriteLine($"{"samples", 8}{"filter", 10}{"pass", 10}{"ratio", 8}{"pass allocates", 17}");
        foreach (var samples in arguments.Length > 0 ? arguments.Select(int.Parse) : [600, 6000])
        {
            var (filter, pass, bytes) = Measure(samples);
            Console.WriteLine(
                $"{samples, 8}{filter, 8:F2} s{pass, 8:F2} s{pass / filter, 8:F2}{bytes / 1e6, 14:F2} MB"
            );
        }
    }

    private static (double Filter, double Pass, long Bytes) Measure(int samples)
    {
        var example = new CopolymerCase("three-noises", samples);
        var tuning = new BoundTuning(
            example.Truth with
            {
                Experiments = example.Study.Experiments,
            },
            new() { Lags = 15, Skip = 20 }
        );
        var (record, problem) = (tuning.Records[0], tuning.Problem((_, _, _) => { }));
        var setting = PassModule.settingOf(record.Setup);
        var unknowns = new Unknowns(
            record.Setup.Sources.Length,
            record.Setup.Gauges.Length,
            fullQ: false,
            fullR: false
        );
        var plan = new PassPlan("pass", setting, gated: false, unknowns, Weighting.NewExpected(setting), int.MaxValue);

        var ignore = Microsoft.FSharp.Core.FuncConvert.FromAction<FilterSample>(_ => { });
        (double Filter, double Pass, long Bytes) Round()
        {
            var filter = Seconds(() => FilterRun.run(record.Setup, record.Log, ignore));
            var allocated = GC.GetAllocatedBytesForCurrentThread();
            var pass = Seconds(() =>
                NoiseEstimateModule.solve(unknowns, setting, PassModule.run(problem, plan).Batches)
            );
            return (filter, pass, GC.GetAllocatedBytesForCurrentThread() - allocated);
        }

        // The best of each, in alternation, so that neither the JIT nor a busy neighbour counts.
        var rounds = Enumerable.Range(0, Math.Max(Rounds, 6000 / samples)).Select(_ => Round()).ToList();
        return (rounds.Min(round => round.Filter), rounds.Min(round => round.Pass), rounds[^1].Bytes);
    }

    private static double Seconds(Action work)
    {
        var started = Environment.CpuUsage.TotalTime;
        work();
        return (Environment.CpuUsage.TotalTime - started).TotalSeconds;
    }
}
