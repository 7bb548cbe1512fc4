using System.Globalization;
using Estimable.Files;

namespace Estimable.Benchmarks.Petab;

/// <summary>
/// Fits PEtab problems from random starts on one thread, for a fixed time on the processor. A start succeeds where it
/// ends within 0.1 of the log-likelihood at the nominal parameters, or above it.
/// </summary>
internal sealed class PetabBenchmark : IBenchmark
{
    private const double Margin = 0.1;
    private const int MoreStartsThanFit = 50_000;

    public string Name => "petab";

    public string Summary => "Successful starts per minute. Arguments: [SECONDS for each, 60] PROBLEM.yaml…";

    public void Run(string[] arguments)
    {
        var hasBudget = double.TryParse(arguments.FirstOrDefault(), CultureInfo.InvariantCulture, out var seconds);
        var paths = arguments.Skip(hasBudget ? 1 : 0).DefaultIfEmpty("examples/petab/problem.yaml");
        Console.WriteLine("| Problem | Parameters | Nominal | Best | Starts | Successful | Successful per minute |");
        Console.WriteLine("|---|--:|--:|--:|--:|--:|--:|");
        foreach (var path in paths)
        {
            Measure(path, TimeSpan.FromSeconds(hasBudget ? seconds : 60));
        }
    }

    private static void Measure(string path, TimeSpan budget)
    {
        var problem = PetabProblem.Load(path);
        var nominal = problem.Simulate().LogLikelihood;

        using var stop = new CancellationTokenSource();
        var began = Environment.CpuUsage.TotalTime;
        var watch = new Timer(_ => CancelAfter(began + budget, stop), null, dueTime: 0, period: 100);
        var fit = (problem.Study with { Threads = 1 }).Fit(
            new() { Starts = MoreStartsThanFit, ScatterAll = true },
            null,
            stop.Token
        );
        var minutes = (Environment.CpuUsage.TotalTime - began).TotalMinutes;
        watch.DisposeAsync().AsTask().Wait();

        var finished = fit.Starts.Where(start => start.Outcome != StartOutcome.Cancelled).ToList();
        var successes = finished.Count(start => start.LogLikelihood >= nominal - Margin);
        Console.WriteLine(
            $"| {Path.GetFileNameWithoutExtension(path)} | {problem.Study.Parameters!.Count} | {nominal:F2} "
                + $"| {fit.LogLikelihood:F2} | {finished.Count} | {successes} | {successes / minutes:F0} |"
        );
    }

    private static void CancelAfter(TimeSpan processorTime, CancellationTokenSource stop)
    {
        if (Environment.CpuUsage.TotalTime >= processorTime)
        {
            stop.Cancel();
        }
    }
}
