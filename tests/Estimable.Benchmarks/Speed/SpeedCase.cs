using System.Diagnostics;
using System.Text.RegularExpressions;
using Estimable.Engine.Compilation;
using Estimable.Files;
using Estimable.Tests;
using Core = Estimable.Engine.Simulation;

namespace Estimable.Benchmarks.Speed;

/// <summary>What one solver gave at one tolerance.</summary>
internal sealed record Solution(double Seconds, double[] Outputs, double[] Sensitivities);

/// <summary>One experiment of a study in <c>cases/</c>, which both sides solve.</summary>
internal sealed class SpeedCase
{
    public const string Folder = "tests/Estimable.Benchmarks/Speed";

    /// <summary>The ratio of the default tolerances.</summary>
    public const double AtolPerRtol = 1e-6;

    public SpeedCase(string name, bool isStiff)
    {
        Name = name;
        IsStiff = isStiff;
        Bound = new BoundStudy(StudyFile.Load($"{Folder}/cases/{name}.yaml").Study);
        Experiment = Bound.Experiments(setIsFixed: false)[0].Engine;
        Directions = [.. Bound.Candidates.Select(candidate => candidate.Direction)];
        Sizes = CompiledModel.Of(Bound.Model.Definition, Varied.ParametersAndStarts).Sizes;

        var (simulator, values) = (Simulator(1e-12), Segments()[0].Values);
        First = new(new double[Sizes.Length], new double[Sizes.Length * Directions.Length]);
        if (Experiment.Start.IsSteady)
        {
            First = simulator.Steady(values).States;
        }
        else
        {
            simulator.Advance(values, 0, 0, First.Values, First.Derivatives);
        }

        var times = Experiment.Times;
        var states = Enumerable
            .Range(0, 10)
            .Select(tenth => times[tenth * (times.Length - 1) / 9])
            .Select(time =>
                Simulator(1e-5)
                    .Run(Bound.Values(), new(0, [time], Experiment.Set, Experiment.Inputs, Experiment.Start))
                    .LastStates
            )
            .ToList();
        Peaks = [.. Sizes.Select((size, i) => Math.Max(1e-12 * size, states.Max(state => Math.Abs(state[i]))))];
    }

    public string Name { get; }

    /// <summary>Where false, the peer may use its Adams method too.</summary>
    public bool IsStiff { get; }

    public BoundStudy Bound { get; }

    public Core.Experiment Experiment { get; }

    public Core.Direction[] Directions { get; }

    public double[] Sizes { get; }

    /// <summary>About each state's largest value.</summary>
    public double[] Peaks { get; }

    /// <summary>The first states and sensitivities. The peer is given them, also after a steady start.</summary>
    public Core.Linearised First { get; }

    /// <summary>The quantities' values from each input change on, and at the last sample.</summary>
    public List<(double Start, double[] Values)> Segments()
    {
        var (values, last) = (Bound.Values(), Experiment.Times[^1]);
        var segments = new List<(double Start, double[] Values)>();
        foreach (
            var time in Experiment
                .Inputs.SelectMany(input => input.Changes)
                .Concat([0, last])
                .Where(t => t >= 0 && t <= last)
                .Distinct()
                .Order()
        )
        {
            foreach (var input in Experiment.Inputs)
            {
                var step = Array.FindLastIndex(input.Changes, change => change <= time);
                values[input.Input] = step >= 0 ? input.Levels[step] : values[input.Input];
            }

            if (segments.Count == 0 || time == last || !values.SequenceEqual(segments[^1].Values))
            {
                segments.Add((time, [.. values]));
            }
        }

        return segments;
    }

    /// <summary>Our side: the quickest of the runs that fit in the time given.</summary>
    public Solution? Solve(double rtol, double seconds)
    {
        var (simulator, values, clock, quickest) = (
            Simulator(rtol),
            Bound.Values(),
            Stopwatch.StartNew(),
            double.PositiveInfinity
        );
        Core.Trajectory run;
        do
        {
            var began = clock.Elapsed;
            run = simulator.Run(values, Experiment);
            quickest = Math.Min(quickest, (clock.Elapsed - began).TotalSeconds);
        } while (clock.Elapsed.TotalSeconds < seconds);

        return run.Failure is null ? new Solution(quickest, run.Outputs, run.Sensitivities) : null;
    }

    /// <summary>
    /// The largest error of the outputs and the scaled sensitivities, relative to each output's largest value.
    /// </summary>
    public double Error(Solution solution, Solution reference)
    {
        var (outputs, columns) = (Bound.Model.Outputs.Count, Directions.Length);
        var largest = new double[outputs];
        foreach (var (at, value) in reference.Outputs.Index())
        {
            largest[at % outputs] = Math.Max(largest[at % outputs], Math.Abs(value));
        }

        var ofOutputs = solution.Outputs.Select(
            (value, at) => Math.Abs(value - reference.Outputs[at]) / largest[at % outputs]
        );
        var ofSensitivities = solution.Sensitivities.Select(
            (value, at) =>
                Math.Abs(value - reference.Sensitivities[at])
                * Directions[at % columns].Scale
                / largest[at / columns % outputs]
        );
        return ofOutputs.Concat(ofSensitivities).Aggregate(Math.Max);
    }

    /// <summary>
    /// The command line's own compute time per experiment, warm-up included, on a study that repeats this one.
    /// </summary>
    public double SecondsInTool(double rtol, int experiments)
    {
        using var scratch = new ScratchFolder();
        var cases = Path.GetFullPath($"{Folder}/cases");
        var text = Regex.Replace(
            File.ReadAllText($"{cases}/{Name}.yaml"),
            @"\S+\.(mo|csv)$",
            $"{cases}/$0",
            RegexOptions.Multiline
        );
        var parts = text.Split("experiments:\n");
        var study = scratch.Write(
            "study.yaml",
            $"{parts[0]}solver: {{rtol: {rtol:R}, atol: "
                + $"{AtolPerRtol * rtol:R}}}\nexperiments:\n{string.Concat(Enumerable.Repeat(parts[1], experiments))}"
        );
        return Enumerable.Range(0, 7).Min(_ => Tool.Time("simulate", study, "--threads", "1").Compute) / experiments;
    }

    private Core.Simulator Simulator(double rtol) =>
        new(Bound.Model.Definition, Directions, new(rtol, AtolPerRtol * rtol, 1_000_000));
}
