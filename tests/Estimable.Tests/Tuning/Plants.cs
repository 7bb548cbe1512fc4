namespace Estimable.Tests.Tuning;

/// <summary>Small plants with known noise, and records simulated from them.</summary>
internal static class Plants
{
    /// <summary>Three tanks in series, with a feed that steps, and the true noise levels.</summary>
    public static Study Tanks { get; } =
        new(TanksModel())
        {
            Outputs = [new("probe") { Sd = 0.05 }, new("lab") { Sd = 0.04 }],
            ProcessNoise = [new("x1") { PerSample = 4e-3 }, new("x3") { PerSample = 1e-3 }],
        };

    public static TuneOptions Quick { get; } = new() { Lags = 10, Skip = 50 };

    /// <summary>The study with a record, every 0.1, that was simulated with its own noise levels.</summary>
    public static Study WithRecord(this Study truth, int samples, int seed = 1, TrackOptions? options = null)
    {
        var plan = new Experiment
        {
            Times = [.. Enumerable.Range(0, samples).Select(sample => 0.1 * sample)],
            Inputs = truth.Model.Inputs.ToDictionary(
                input => input.Name,
                _ => (IReadOnlyList<InputStep>)[new(0, 1), new(0.1 * 300, 2)]
            ),
        };
        var record = new SyntheticRecord(truth with { Experiments = [plan], Seed = seed }, options ?? new());
        return truth with { Experiments = [record.AsExperiment()] };
    }

    /// <summary>The study with the names of its noises, but not their levels.</summary>
    public static Study WithoutLevels(this Study study) =>
        study with
        {
            Outputs = [.. study.Outputs!.Select(sensor => new Sensor(sensor.Name))],
            ProcessNoise = [.. study.ProcessNoise.Select(noise => new ProcessNoise(noise.Name))],
        };

    public static Study WithData(this Study study, Func<IEnumerable<Measurement>, IEnumerable<Measurement>> change) =>
        study with
        {
            Experiments = [study.Experiments[0] with { Measurements = [.. change(study.Experiments[0].Measurements)] }],
        };

    public static int Row(this Measurement measurement) => (int)Math.Round(10 * measurement.Time);

    /// <summary>
    /// Each estimate lies within 3.5 standard errors of the truth, and those are below a share of it.
    /// </summary>
    public static void AssertRecovers(Study truth, TuneResult result, double precision = 0.15)
    {
        void Check(double expected, double estimate, double error)
        {
            Assert.InRange(estimate, expected - (3.5 * error), expected + (3.5 * error));
            Assert.InRange(error, 0, precision * expected);
        }

        Assert.True(result.Converged);
        Assert.All(truth.ProcessNoise.Where(noise => noise.PerSample is not null), noise =>
            Check(
                noise.PerSample!.Value,
                result.ProcessNoise[noise.Name],
                result.StandardErrors.ProcessNoise[noise.Name]
            )
        );
        Assert.All(truth.Outputs!.Where(sensor => sensor.Sd is not null), sensor =>
            Check(
                Math.Pow(sensor.Sd!.Value, 2),
                result.MeasurementNoise[sensor.Name],
                result.StandardErrors.MeasurementNoise[sensor.Name]
            )
        );
    }

    /// <summary>
    /// A sensor on x, which decays; and a second state with this rate constant, which feeds x this strongly.
    /// </summary>
    public static Study Pair(double growth, double coupling)
    {
        var builder = new ModelBuilder("Pair");
        var (x, hidden) = (builder.State("x", 0, nominal: 1), builder.State("hidden", 0, nominal: 1));
        builder.Der(x, (coupling * hidden) - x);
        builder.Der(hidden, growth * hidden);
        builder.Output("y", x);
        return new(builder.Build())
        {
            Outputs = [new("y") { Sd = 0.1 }],
            ProcessNoise = [new("x") { PerSample = 0.01 }],
        };
    }

    private static Model TanksModel()
    {
        var builder = new ModelBuilder("Tanks");
        var (leak, feed) = (builder.Parameter("leak", 0.1), builder.Input("feed", 1));
        var (x1, x2, x3) = (builder.State("x1", 0.5), builder.State("x2", 1), builder.State("x3", 3));
        builder.Der(x1, feed - (2 * x1));
        builder.Der(x2, (1.5 * x1) - (0.8 * x2) + leak);
        builder.Der(x3, (0.8 * x2) - (0.25 * x3));
        builder.Output("probe", x1 + (0.5 * x2));
        builder.Output("lab", x3);
        return builder.Build();
    }
}
