using System.Text.Json;
using Estimable.Engine.Simulation;
using Estimable.Files;
using Estimable.Tests;

namespace Estimable.Benchmarks.Tracking;

internal sealed class TrackBenchmark : IBenchmark
{
    private const string ModelPath = "examples/models/epdm.mo";
    private const double Interval = 0.1;
    private const double RelativeSd = 0.01;
    private const int Steps = 30;
    private const int Repeats = 100;

    private static readonly string[] Updated = ["ka", "ktr1", "k13", "k11"];

    public string Name => "track";

    public string Summary =>
        "A filter step on the EPDM reactor with 4 updated parameters, beside NumPy over solve_ivp.";

    public void Run(string[] arguments)
    {
        var model = ModelFile.Load(ModelPath);
        Variable[] tracked = [.. model.States, .. Updated.Select(name => model.Parameters.First(p => p.Name == name))];
        double[] start = [.. tracked.Select(variable => variable.Value!.Value)];
        double[] sd = [.. start.Select((value, i) => (i < model.States.Count ? 0.01 : 0.1) * value)];
        double[] perTime = [.. start.Select((value, i) => i < model.States.Count ? 0 : Math.Pow(0.02 * value, 2))];
        var study = new Study(model)
        {
            Outputs = [.. model.Outputs.Select(output => new Sensor(output.Name) { RelativeSd = RelativeSd })],
            ProcessNoise =
            [
                .. tracked.Select((variable, i) => new ProcessNoise(variable.Name) { PerTime = perTime[i] }),
            ],
        };
        var options = new TrackOptions { InitialSd = Names.Map(tracked.Select(variable => variable.Name), i => sd[i]) };
        var rows = Log(model);

        var runs = Enumerable.Range(0, Repeats).Select(_ => Replay(study.StartTracker(options), rows)).ToList();
        var ours = runs[^1] with { Seconds = runs.Select(run => run.Seconds).Order().ElementAt(Repeats / 2) };

        using var folder = new ScratchFolder();
        var problem = JsonSerializer.Serialize(
            new
            {
                model = ModelPath,
                values = model
                    .Parameters.Concat(model.Constants)
                    .Concat(model.Inputs)
                    .ToDictionary(v => v.Name, v => v.Value),
                tracked = tracked.Select(variable => variable.Name),
                states = model.States.Count,
                outputs = rows[0].Keys,
                rows = rows.Select(row => row.Values),
                start,
                initialSd = sd,
                perTime,
                rtol = study.Solver.Rtol,
                interval = Interval,
                relativeSd = RelativeSd,
            }
        );
        var printed = Peer.Run(
            Peer.Python,
            "tests/Estimable.Benchmarks/Tracking/numpy_filter.py",
            folder.Write("problem.json", problem)
        );
        Report(ours, JsonSerializer.Deserialize<Dictionary<string, FilterRun>>(printed, JsonSerializerOptions.Web)!);
    }

    /// <summary>Simulated measurements of a plant whose four parameters are 10% from the model's.</summary>
    private static IReadOnlyDictionary<string, double>[] Log(Model model)
    {
        var plant = new Study(model)
        {
            Parameters = [],
            Set = Names.Map(Updated, i =>
                model.Parameters.First(p => p.Name == Updated[i]).Value!.Value * (i % 2 == 0 ? 1.1 : 0.9)
            ),
            Experiments = [new Experiment { Times = [.. Enumerable.Range(1, Steps).Select(step => step * Interval)] }],
        };
        var (outputs, draws) = (plant.Simulate().Experiments[0].Outputs, new Draws(1, 0));
        return
        [
            .. Enumerable
                .Range(0, Steps)
                .Select(step =>
                    outputs.ToDictionary(y => y.Key, y => y.Value[step] * (1 + (RelativeSd * draws.Normal())))
                ),
        ];
    }

    private static FilterRun Replay(Tracker tracker, IReadOnlyDictionary<string, double>[] rows)
    {
        var began = Environment.CpuUsage.TotalTime;
        foreach (var (step, row) in rows.Index())
        {
            if (tracker.Sample((step + 1) * Interval, measurements: row).Reason is { } reason)
            {
                throw new InvalidOperationException(reason);
            }
        }

        var (seconds, estimate) = ((Environment.CpuUsage.TotalTime - began).TotalSeconds, tracker.Estimate());
        return new FilterRun(seconds / rows.Length, [.. estimate.Values.Values], [.. estimate.Sd.Values]);
    }

    private static void Report(FilterRun ours, Dictionary<string, FilterRun> peers)
    {
        Console.WriteLine($"{"", -18}{"ms a step", 12}{"times ours", 12}{"estimates off by", 20}{"sd off by", 12}");
        Console.WriteLine($"{"Estimable", -18}{1000 * ours.Seconds, 12:F3}");
        foreach (var (name, peer) in peers)
        {
            var apart = ours.Values.Select((value, i) => Math.Abs(value - peer.Values[i]) / ours.Sd[i]).Max();
            var sdApart = ours.Sd.Zip(peer.Sd, (mine, theirs) => Math.Abs((theirs / mine) - 1)).Max();
            Console.WriteLine(
                $"{"NumPy, " + name, -18}{1000 * peer.Seconds, 12:F3}{peer.Seconds / ours.Seconds, 12:F0}{apart, 17:F4} sd{sdApart, 12:P2}"
            );
        }
    }

    private sealed record FilterRun(double Seconds, double[] Values, double[] Sd);
}
