using Estimable.Engine.Simulation;
using Estimable.Files;
using MathNet.Numerics.LinearAlgebra;

namespace Estimable.Benchmarks.Tracking;

internal sealed class EnduranceBenchmark : IBenchmark
{
    private const int Blocks = 10;
    private const int StepsPerBlock = 100_000;
    private const double Interval = 0.25;
    private const int StepsPerAssay = 8;

    public string Name => "track-long";

    public string Summary => "Time per step, memory and the covariance over a million tracker steps with late assays.";

    public void Run(string[] arguments)
    {
        var study = new Study(ModelFile.Load("examples/models/tanks.mo"))
        {
            Outputs = [new("probe") { Sd = 0.05 }, new("lab") { Sd = 0.02, Delay = 2 }],
            ProcessNoise = [new("x1") { PerTime = 0.02 }, new("leak") { PerTime = 0.002 }],
        };
        var (tracker, draws) = (study.StartTracker(), new Draws(1, 0));

        Console.WriteLine(
            $"{"steps", 10}{"µs a step", 12}{"heap, kB", 12}{"history", 10}{"smallest eigenvalue of P", 28}"
        );
        for (var block = 0; block < Blocks; block++)
        {
            var began = Environment.CpuUsage.TotalTime;
            for (var step = (block * StepsPerBlock) + 1; step <= (block + 1) * StepsPerBlock; step++)
            {
                Step(tracker, step, draws);
            }

            var each = (Environment.CpuUsage.TotalTime - began).TotalMicroseconds / StepsPerBlock;
            var smallest = SmallestEigenvalue(tracker.Estimate());
            Console.WriteLine(
                $"{(block + 1) * StepsPerBlock, 10}{each, 12:F1}{GC.GetTotalMemory(true) / 1024, 12}{tracker.HistoryLength, 10}{smallest, 28:E6}"
            );
        }
    }

    // The tanks rest at their steady state for the nominal leak, and each assay is 2 h old when it comes.
    private static void Step(Tracker tracker, int step, Draws draws)
    {
        var receipt = tracker.Measure("probe", step * Interval, 0.0625 + (0.05 * draws.Normal()));
        if (receipt.Reason is null && step % StepsPerAssay == 0)
        {
            receipt = tracker.Measure("lab", (step * Interval) - 2, 0.4 + (0.02 * draws.Normal()));
        }

        if (receipt.Reason is not null)
        {
            throw new InvalidOperationException(receipt.Reason);
        }
    }

    private static double SmallestEigenvalue(TrackEstimate estimate)
    {
        string[] names = [.. estimate.Values.Keys];
        var covariance = Matrix<double>.Build.Dense(names.Length, names.Length, (i, j) =>
            estimate.Covariance(names[i], names[j])
        );
        return covariance.Evd(Symmetricity.Symmetric).EigenValues.Min(value => value.Real);
    }
}
