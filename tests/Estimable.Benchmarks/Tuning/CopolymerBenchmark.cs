namespace Estimable.Benchmarks.Tuning;

/// <summary>
/// The three experiments of Lima et al. (2013) on our reactor, against the truth that made their records.
/// </summary>
internal sealed class CopolymerBenchmark : IBenchmark
{
    private const int Skip = 200;

    private static readonly TuneOptions Full = new() { Lags = 15, Skip = Skip };
    private static readonly TuneOptions Reduced = Full with { Filter = new() { Method = TrackMethod.Reduced } };

    public string Name => "copolymer";

    public string Summary =>
        "Accuracy of the tuned variances and states. Arguments: one-noise, three-noises, correlated.";

    public void Run(string[] arguments)
    {
        foreach (var name in arguments.Length > 0 ? arguments : ["one-noise", "three-noises", "correlated"])
        {
            var example = new CopolymerCase(name);
            var options = name == "one-noise" ? Full : Reduced;
            Report(name, example, options);
            if (name == "three-noises")
            {
                Report("three-noises, full filter", example, Full);
            }

            if (name == "correlated")
            {
                Report("correlated, full R", example, options with { Full = FullCovariance.Measurement });
            }
        }
    }

    private static void Report(string title, CopolymerCase example, TuneOptions options)
    {
        var started = Environment.CpuUsage.TotalTime;
        var result = example.Study.Tune(options);
        var seconds = (Environment.CpuUsage.TotalTime - started).TotalSeconds;
        Console.WriteLine($"\n{title}: {result.Passes} passes, {seconds:F1} s of CPU");
        Console.WriteLine($"Condition number {result.UnscaledCondition:E2} unscaled, {result.Condition:G3} as solved");
        Console.WriteLine(result.WeakModes?.Sentence);
        Console.WriteLine(
            $"White sensors: {result.Before.Values.Count(c => c.White)} before, "
                + $"{result.After.Values.Count(c => c.White)} after"
        );
        ReportVariances(example.Truth, result);
        foreach (var (first, partners) in result.TunedFilter.SensorCorrelations)
        {
            partners
                .Where(pair => Math.Abs(pair.Value) > 0.06)
                .ToList()
                .ForEach(pair => Console.WriteLine($"Correlation of {first} and {pair.Key}: {pair.Value:F3}"));
        }

        ReportStates(example, options.Filter, result);
    }

    private static void ReportVariances(Study truth, TuneResult result)
    {
        var errors = result.StandardErrors;
        List<(string Name, double True, double Found, double Error)> rows =
        [
            .. truth.ProcessNoise.Select(q =>
                ($"Q {q.Name}", q.PerSample ?? 0, result.ProcessNoise[q.Name], errors.ProcessNoise[q.Name])
            ),
            .. truth.Outputs!.Select(r =>
                ($"R {r.Name}", r.Sd * r.Sd ?? 0, result.MeasurementNoise[r.Name], errors.MeasurementNoise[r.Name])
            ),
        ];
        Console.WriteLine($"{"variance", -12}{"true", 11}{"estimate", 11}{"off by", 9}{"std error", 11}");
        foreach (var (name, real, found, error) in rows)
        {
            Console.WriteLine($"{name, -12}{real, 11:G3}{found, 11:G3}{(found / real) - 1, 9:P1}{error / real, 11:P1}");
        }

        var misses = rows.ConvertAll(row => Math.Abs((row.Found / row.True) - 1));
        Console.WriteLine(
            $"Within 20%: {misses.Count(miss => miss <= 0.2)} of {rows.Count}; mean {misses.Average():P1}, "
                + $"worst {misses.Max():P1}"
        );
    }

    /// <summary>The mean absolute relative error of the filter's states, which the paper calls MARE.</summary>
    private static void ReportStates(CopolymerCase example, TrackOptions filter, TuneResult result)
    {
        var guessed = example.Study with
        {
            Outputs =
            [
                .. result.FirstGuess.MeasurementNoise.Select(r => new Sensor(r.Key) { Sd = Math.Sqrt(r.Value) }),
            ],
            ProcessNoise =
            [
                .. result.FirstGuess.ProcessNoise.Select(q => new ProcessNoise(q.Key) { PerSample = q.Value }),
            ],
        };
        var (before, after) = (guessed.Track(filter), result.TunedStudy.Track(result.TunedFilter));
        double Error(TrackResult run, string state) =>
            run.Estimates[state]
                .Zip(example.Record.States[state], (found, truth) => Math.Abs((found / truth) - 1))
                .Skip(Skip)
                .Average();

        Console.WriteLine($"{"state error", -12}{"before", 11}{"after", 11}");
        foreach (var state in new[] { "M1", "H2", "T", "TwIn", "Tg4" })
        {
            Console.WriteLine($"{state, -12}{Error(before, state), 11:E2}{Error(after, state), 11:E2}");
        }

        var states = example.Record.States.Keys;
        Console.WriteLine(
            $"{"all 41", -12}{states.Average(s => Error(before, s)), 11:E2}{states.Average(s => Error(after, s)), 11:E2}"
        );
    }
}
