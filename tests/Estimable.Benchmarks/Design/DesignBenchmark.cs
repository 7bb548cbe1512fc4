using System.Diagnostics;
using System.Globalization;
using System.Text.Json;
using Estimable.Files;

namespace Estimable.Benchmarks.Design;

/// <summary>The stirred-tank design at its defaults, and the same design scored by SciPy.</summary>
internal sealed class DesignBenchmark : IBenchmark
{
    public const string Example = "examples/cstr-design/study.yaml";

    public string Name => "design";

    public string Summary => "The stirred-tank design: its time, and its criterion by another solver.";

    public void Run(string[] arguments)
    {
        var file = StudyFile.Load(Example);
        var (clock, used) = (Stopwatch.StartNew(), Environment.CpuUsage.TotalTime);
        var result = file.Study.Design(file.Design!);
        var (seconds, cpu) = (clock.Elapsed.TotalSeconds, (Environment.CpuUsage.TotalTime - used).TotalSeconds);
        Console.WriteLine($"{result.Subsets.Count} subsets, {result.Simulations} simulations in the search");
        Console.WriteLine($"{seconds:F1} s on {Environment.ProcessorCount} cores, {cpu:F1} s of CPU");

        var best = result.Subsets[0];
        var ranges = file.Design!.Uncertain.ToDictionary(
            factor => factor.Name,
            factor => new[] { factor.Min, factor.Max }
        );
        var design = JsonSerializer.Serialize(
            new
            {
                best.Parameters,
                best.Inputs,
                best.Set,
                ranges,
            },
            JsonSerializerOptions.Web
        );
        var scored = Peer.Run(Peer.Python, "tests/Estimable.Benchmarks/Design/score_design.py", design)
            .Split()
            .Take(2)
            .Select(word => double.Parse(word, CultureInfo.InvariantCulture))
            .ToArray();
        Console.WriteLine($"Mean ln det F of {Names.List(best.Parameters)}");
        Console.WriteLine($"  own inputs          {best.Mean:F3} ± {best.Before.SamplingError:F3}");
        Console.WriteLine($"  designed            {best.OptimalMean:F3} ± {best.After.SamplingError:F3}");
        Console.WriteLine($"  designed, by SciPy  {scored[0]:F3} ± {scored[1]:F3}");
    }
}
