using System.Diagnostics;
using System.Globalization;
using Estimable.Files;
using Estimable.Tests;

namespace Estimable.Benchmarks.Tables;

/// <summary>Reads each table in a process of its own, so that the peak of its memory is that table's alone.</summary>
internal sealed class TableBenchmark : IBenchmark
{
    private const string PeerScript = "tests/Estimable.Benchmarks/Tables/read_table.py";

    public string Name => "tables";

    public string Summary => "Time and memory to read data files of 100,000 and 1,000,000 rows, beside NumPy.";

    public void Run(string[] arguments)
    {
        if (arguments is [var warmUp, var measured])
        {
            Measure(warmUp, measured);
            return;
        }

        using var folder = new ScratchFolder();
        Console.WriteLine(
            "| Table | 100,000 rows | 1,000,000 rows | Time ratio | Memory ratio |\n|---|---|---|---|---|"
        );
        foreach (var (kind, write) in SimulatedLog.Kinds)
        {
            var paths = ((int[])[1_000, 100_000, 1_000_000])
                .Select(rows => write(folder.PathOf($"{rows}"), rows))
                .ToArray();
            Print(kind, paths[1..].Select(path => Peer.Run(Environment.ProcessPath!, Name, paths[0], path)));
            if (kind == SimulatedLog.Plain)
            {
                Print(
                    "The same with numpy.genfromtxt",
                    paths[1..].Select(path => Peer.Run(Peer.Python, PeerScript, path))
                );
            }
        }
    }

    private static void Print(string kind, IEnumerable<string> answers)
    {
        var sizes = answers
            .Select(answer =>
                Array.ConvertAll(answer.Split(' '), word => double.Parse(word, CultureInfo.InvariantCulture))
            )
            .ToList();
        var cells = sizes.Select(size => $"{size[0]:F2} s, {size[1] / (1 << 20):F0} MiB");
        Console.WriteLine(
            $"| {kind} | {string.Join(" | ", cells)} | {sizes[1][0] / sizes[0][0]:F1} | "
                + $"{sizes[1][1] / sizes[0][1]:F1} |"
        );
    }

    // Prints the processor's seconds, and the bytes by which the peak of memory rose.
    private static void Measure(string warmUp, string path)
    {
        var builder = new ModelBuilder("Log");
        var x = builder.State("x", 0);
        builder.Der(x, builder.Input("F", 0) - x);
        builder.Output("T", x);
        builder.Output("Mw", x);
        var (model, options) = (builder.Build(), new DataOptions { TimeUnit = "s" });

        // Long enough for the runtime to optimise the reader.
        for (var clock = Stopwatch.StartNew(); clock.ElapsedMilliseconds < 1500; GC.Collect())
        {
            DataFile.Load(model, warmUp, options);
        }

        var (memory, time) = (Environment.WorkingSet, Environment.CpuUsage.TotalTime);
        DataFile.Load(model, path, options);
        using var process = Process.GetCurrentProcess();
        Console.WriteLine(
            $"{(Environment.CpuUsage.TotalTime - time).TotalSeconds} {process.PeakWorkingSet64 - memory}"
        );
    }
}
