using System.Diagnostics;
using Estimable.Engine.Compilation;
using Core = Estimable.Engine.Simulation;

namespace Estimable.Benchmarks.Speed;

/// <summary>How compiling, a step and memory grow with the size of a sparse, stiff model.</summary>
internal sealed class ScalingBenchmark : IBenchmark
{
    private const int Parameters = 20;

    public string Name => "scaling";

    public string Summary => "A tubular reactor of 50 and of 500 states, with 20 parameters.";

    public void Run(string[] arguments)
    {
        Measure(10); // The compiler's own warm-up belongs to neither size.
        var (small, large) = (Measure(50), Measure(500));
        Console.WriteLine($"{"", -16} {"50 states", 10} {"500 states", 10} {"growth", 7}");
        foreach (var (i, name) in ((string[])["compile s", "us per step", "workspace KiB"]).Index())
        {
            Console.WriteLine($"{name, -16} {small[i], 10:G4} {large[i], 10:G4} {large[i] / small[i], 7:F1}");
        }
    }

    private static double[] Measure(int states)
    {
        var study = new BoundStudy(new Study(Tube(states / 2)) { Experiments = [new() { Times = [1, 2, 5, 10] }] });
        var (values, experiment) = (study.Values(), study.Experiments(setIsFixed: false)[0].Engine);
        var clock = Stopwatch.StartNew();
        CompiledModel.Of(study.Model.Definition, Varied.ParametersAndStarts);
        var compile = clock.Elapsed.TotalSeconds;

        var before = GC.GetAllocatedBytesForCurrentThread();
        var simulator = new Core.Simulator(
            study.Model.Definition,
            [.. study.Candidates.Select(c => c.Direction)],
            study.Tolerances
        );
        var steps = simulator.Run(values, experiment).Effort.Steps;
        var memory = GC.GetAllocatedBytesForCurrentThread() - before;

        var quickest = double.PositiveInfinity;
        for (clock.Restart(); clock.Elapsed.TotalSeconds < 1.5; )
        {
            var began = clock.Elapsed;
            simulator.Run(values, experiment);
            quickest = Math.Min(quickest, (clock.Elapsed - began).TotalMicroseconds);
        }

        return [compile, quickest / steps, memory / 1024.0];
    }

    /// <summary>
    /// Mixed cells in series with back-mixing and a fast reversible reaction, in ten zones. All constants are assumed.
    /// </summary>
    private static Model Tube(int cells)
    {
        var builder = new ModelBuilder("Tube");
        var k = Enumerable.Range(0, Parameters).Select(i => builder.Parameter($"k{i}", 1 + (0.1 * i))).ToArray();
        var a = Enumerable.Range(0, cells).Select(i => builder.State($"a{i}", 0.5)).ToArray();
        var b = Enumerable.Range(0, cells).Select(i => builder.State($"b{i}", 0.1)).ToArray();
        for (var i = 0; i < cells; i++)
        {
            Expression Transport(Expression[] c, double feed) =>
                (3 * ((i > 0 ? c[i - 1] : feed) - c[i])) + (i + 1 < cells ? c[i + 1] - c[i] : 0);
            var zone = 2 * (i * Parameters / 2 / cells);
            var rate = 1e5 * ((k[zone] * a[i] * a[i]) - (k[zone + 1] * b[i] / (1 + b[i])));
            builder.Der(a[i], Transport(a, 1) - (2 * rate));
            builder.Der(b[i], Transport(b, 0) + rate);
        }

        builder.Output("outlet", b[^1]);
        return builder.Build();
    }
}
