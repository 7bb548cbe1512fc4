using System.Globalization;
using System.Text.Json;
using Estimable.Files;

namespace Estimable.Benchmarks.Fitting;

internal sealed class FitBenchmark : IBenchmark
{
    public const string Folder = "tests/Estimable.Benchmarks/Fitting";

    private const int Repeats = 9;

    // SciPy needs some twenty seconds for each.
    private const int DefaultStarts = 2;

    public string Name => "fit";

    public string Summary => "The EPDM fit beside SciPy from the same starts. Argument: how many, 2 by default.";

    public void Run(string[] arguments)
    {
        var file = StudyFile.Load($"{Folder}/fit-epdm/study.yaml");
        var starts = arguments is [var count] ? int.Parse(count, CultureInfo.InvariantCulture) : DefaultStarts;
        var (study, options) = (file.Study with { Threads = 1 }, file.Fit! with { Starts = starts });
        var fit = study.Fit(options);
        var cpu = Enumerable.Range(0, Repeats).Min(_ => CpuSeconds(study, options));

        var peer = JsonSerializer.Deserialize<PeerFits>(
            Peer.Run(Peer.Python, $"{Folder}/scipy_fit.py", ProblemOf(study, fit)),
            JsonSerializerOptions.Web
        )!;
        var atBest = peer.Objectives.Count(objective => Math.Abs((objective / fit.Objective) - 1) < 1e-4);
        var best = peer.Estimates[Array.IndexOf(peer.Objectives, peer.Objectives.Min())];
        var apart = fit.Estimates.Values.Zip(best, (ours, theirs) => Math.Abs((theirs / ours) - 1)).Max();

        Print($"{"", -10}{"CPU seconds", 12}{"objective", 14}  starts at the optimum");
        Print($"{"SciPy", -10}{peer.Seconds, 12:F3}{peer.Objectives.Min(), 14:E5}  {atBest} of {starts}");
        Print($"{"Estimable", -10}{cpu, 12:F3}{fit.Objective, 14:E5}  {fit.StartsAtBest} of {starts}");
        Print($"On one thread that is {peer.Seconds / cpu:F0} times SciPy's speed.");
        Print($"The estimates differ by at most {apart:E1} of their values.");
    }

    private static double CpuSeconds(Study study, FitOptions options)
    {
        var used = Environment.CpuUsage.TotalTime;
        study.Fit(options);
        return (Environment.CpuUsage.TotalTime - used).TotalSeconds;
    }

    private static string ProblemOf(Study study, FitResult fit)
    {
        var (model, unknowns) = (study.Model, study.Parameters!);
        return JsonSerializer.Serialize(
            new
            {
                model = "examples/models/epdm.mo",
                data = $"{Folder}/fit-epdm/data.csv",
                rtol = study.Solver.Rtol,
                values = model
                    .Parameters.Concat(model.Constants)
                    .Concat(model.States)
                    .ToDictionary(v => v.Name, v => v.Value),
                states = model.States.Select(state => state.Name),
                inputs = model.Inputs.Select(input => input.Name),
                outputs = model.Outputs.Select(output => output.Name),
                unknowns = unknowns.Select(unknown => unknown.Name),
                lower = unknowns.Select(unknown => unknown.Min),
                upper = unknowns.Select(unknown => unknown.Max),
                starts = fit.Starts.Select(start => unknowns.Select(unknown => start.From[unknown.Name])),
            }
        );
    }

    private static void Print(FormattableString line) => Console.WriteLine(FormattableString.Invariant(line));

    private sealed record PeerFits(double Seconds, double[] Objectives, double[][] Estimates);
}
