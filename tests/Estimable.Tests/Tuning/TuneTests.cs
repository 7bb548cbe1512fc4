using static Estimable.Tests.Tuning.Plants;

namespace Estimable.Tests.Tuning;

public class TuneTests
{
    private static readonly Study Recorded = Tanks.WithRecord(3000);

    [Fact]
    public void A_guess_from_the_data_leads_to_the_true_variances_and_a_white_filter()
    {
        var result = Recorded.WithoutLevels().Tune(Quick);

        AssertRecovers(Tanks, result);
        Assert.Empty(result.Warnings);
        Assert.Contains(result.Before.Values, check => !check.White);
        Assert.All(result.After.Values, check => Assert.True(check.White && Math.Abs(check.NormalisedRms - 1) < 0.03));
        Assert.InRange(result.TimeInvariantSamples, 2000, 3000);
        Assert.Equal(result.ProcessNoise["x1"], result.TunedStudy.ProcessNoise[0].PerSample);
        Assert.Equal(Math.Sqrt(result.MeasurementNoise["lab"]), result.TunedStudy.Outputs![1].Sd);
    }

    [Theory]
    [InlineData(1e6, 1e-3)]
    [InlineData(1e-6, 1e3)]
    public void The_first_guess_does_not_matter(double processFactor, double sdFactor)
    {
        var wrong = Recorded with
        {
            ProcessNoise =
            [
                .. Tanks.ProcessNoise.Select(noise => noise with { PerSample = processFactor * noise.PerSample }),
            ],
            Outputs = [.. Tanks.Outputs!.Select(sensor => sensor with { Sd = sdFactor * sensor.Sd })],
        };

        var (result, reference) = (wrong.Tune(Quick), Recorded.Tune(Quick));

        Assert.All(reference.ProcessNoise, noise =>
            Assert.Equal(1, result.ProcessNoise[noise.Key] / noise.Value, 0.01)
        );
        Assert.All(reference.MeasurementNoise, noise =>
            Assert.Equal(1, result.MeasurementNoise[noise.Key] / noise.Value, 0.01)
        );
    }

    [Fact]
    public void The_standard_errors_are_the_scatter_between_records()
    {
        var deviates = Enumerable
            .Range(0, 30)
            .Select(seed => Tanks.WithRecord(600, seed).Tune(Quick))
            .SelectMany(result =>
                new[]
                {
                    (result.ProcessNoise["x1"] - 4e-3) / result.StandardErrors.ProcessNoise["x1"],
                    (result.ProcessNoise["x3"] - 1e-3) / result.StandardErrors.ProcessNoise["x3"],
                    (result.MeasurementNoise["probe"] - 2.5e-3) / result.StandardErrors.MeasurementNoise["probe"],
                    (result.MeasurementNoise["lab"] - 1.6e-3) / result.StandardErrors.MeasurementNoise["lab"],
                }
            )
            .ToList();

        // Three standard errors of the mean and of the RMS of 120 unit deviates.
        Assert.Equal(0, deviates.Average(), 0.28);
        Assert.Equal(1, Math.Sqrt(deviates.Average(deviate => deviate * deviate)), 0.2);
    }

    [Fact]
    public void Noise_may_enter_through_an_input_and_a_parameter()
    {
        var truth = Tanks with { ProcessNoise = [new("feed") { PerSample = 0.5 }, new("leak") { PerSample = 2e-3 }] };

        AssertRecovers(truth, truth.WithRecord(3000).WithoutLevels().Tune(Quick with { Lags = 30 }), precision: 0.2);
    }

    [Fact]
    public void Known_continuous_noise_is_not_counted_again()
    {
        // On the last tank, noise of q (1 - exp(-2 a T)) / 2a a sample is the same as q per time.
        var perTime = 1e-3 * 0.5 / (1 - Math.Exp(-0.05));
        var half = Recorded with { ProcessNoise = [new("x1"), new("x3") { PerTime = perTime / 2, PerSample = 1e-3 }] };

        var (result, reference) = (half.Tune(Quick), Recorded.Tune(Quick));

        Assert.Equal(reference.ProcessNoise["x3"] - 0.5e-3, result.ProcessNoise["x3"], 5e-6);
        Assert.Equal(perTime / 2, result.TunedStudy.ProcessNoise[1].PerTime);
    }

    [Fact]
    public void A_slow_sensor_gets_more_lags()
    {
        var study = Recorded
            .WithoutLevels()
            .WithData(data => data.Where(m => m.Output == "probe" || m.Row() % 10 == 0));

        var result = study.Tune(new() { Skip = 50 });

        Assert.Equal(21, result.Lags);
        AssertRecovers(Tanks, result, precision: 0.8);
        Assert.Contains(study.Tune(Quick).Warnings, warning =>
            warning.Contains("raise tune.lags above 10", StringComparison.Ordinal)
        );
    }

    [Fact]
    public void Missing_rows_count_as_blank_ones()
    {
        var blank = Recorded.WithData(data => data.Where(m => m.Row() % 7 != 5 && m.Row() % 500 is < 200 or > 280));
        var missing = blank with { Experiments = [blank.Experiments[0] with { Times = [] }] };

        var (expected, result) = (blank.Tune(Quick), missing.Tune(Quick));

        AssertRecovers(Tanks, result);
        Assert.Equal(1, result.ProcessNoise["x3"] / expected.ProcessNoise["x3"], 1e-4);
        Assert.Contains(result.Warnings, warning => warning.Contains("rows are missing", StringComparison.Ordinal));
    }

    [Fact]
    public void Several_records_are_pooled()
    {
        var both = Recorded with
        {
            Experiments = [.. Recorded.Experiments, .. Tanks.WithRecord(3000, seed: 2).Experiments],
        };

        var result = both.Tune(Quick);

        AssertRecovers(Tanks, result);
        Assert.Equal(
            Math.Sqrt(0.5),
            result.StandardErrors.ProcessNoise["x3"] / Recorded.Tune(Quick).StandardErrors.ProcessNoise["x3"],
            0.15
        );
        Assert.Equal(2 * 2950, result.After["lab"].Count);
    }

    [Fact]
    public void Replicates_and_relative_noise_keep_their_meaning()
    {
        var truth = Tanks with { Outputs = [new("probe") { Sd = 0.05 }, new("lab") { RelativeSd = 0.01 }] };
        var draws = new Engine.Simulation.Draws(5, 0);
        var exact = (truth with { Outputs = [new("probe") { Sd = 1e-9 }, truth.Outputs[1]] }).WithRecord(3000);
        var study = exact.WithData(data =>
            data.SelectMany(m =>
                m.Output == "lab"
                    ? [m]
                    : Enumerable.Range(0, 2).Select(_ => m with { Value = m.Value + (0.05 * draws.Normal()) })
            )
        );

        var result = (study with { Outputs = ["probe", new("lab") { RelativeSd = 0.1 }] }).Tune(Quick);

        AssertRecovers(truth, result);
        Assert.Equal(0.01, result.TunedStudy.Outputs![1].RelativeSd!.Value, 5e-4);
    }

    [Fact]
    public void A_gate_keeps_outliers_out_of_the_variances()
    {
        var spiked = Recorded.WithData(data =>
            data.Select(m => m.Row() % 100 == 7 ? m with { Value = m.Value + 1.5 } : m)
        );

        var gated = spiked.Tune(Quick with { Filter = new() { Gate = 4 } });

        AssertRecovers(Tanks, gated);
        Assert.Contains(gated.Warnings, warning => warning.StartsWith("track.gate left out", StringComparison.Ordinal));
        Assert.InRange(spiked.Tune(Quick).MeasurementNoise["lab"], 5 * 1.6e-3, 1);
    }

    [Fact]
    public void Full_covariances_find_the_correlations_and_pass_them_on()
    {
        var correlated = new TrackOptions
        {
            ProcessCorrelations = Pairs("x1", "x3", -0.5),
            SensorCorrelations = Pairs("probe", "lab", 0.7),
        };
        var study = Tanks.WithRecord(3000, options: correlated).WithoutLevels();

        var result = study.Tune(Quick with { Full = FullCovariance.Both });

        AssertRecovers(Tanks, result);
        Assert.Equal(
            0.7 * 0.05 * 0.04,
            result.MeasurementCovariance!["lab"]["probe"],
            3.5 * result.StandardErrors.MeasurementCovariance!["lab"]["probe"]
        );
        Assert.Equal(-0.5, result.TunedFilter.ProcessCorrelations["x1"]["x3"], 0.1);
        Assert.Equal(0.7, result.TunedFilter.SensorCorrelations["probe"]["lab"], 0.1);
    }

    [Fact]
    public void An_absent_noise_is_estimated_as_none_and_stays_usable()
    {
        var truth = Tanks with { ProcessNoise = [Tanks.ProcessNoise[0]] };

        var result = (truth.WithRecord(3000) with { ProcessNoise = [] }).Tune(Quick);

        Assert.Equal(["x1", "x2", "x3"], result.ProcessNoise.Keys);
        Assert.InRange(result.ProcessNoise["x3"], 0, 3.5 * result.StandardErrors.ProcessNoise["x3"]);
        Assert.All(result.TunedStudy.ProcessNoise, noise => Assert.True(noise.PerSample > 0));
    }

    [Fact]
    public void Noises_with_one_effect_or_none_are_named()
    {
        // Noise on the input moves x just as noise on x does, and nothing sees `hidden`.
        var builder = new ModelBuilder("Lag");
        var (u, x, hidden) = (builder.Input("u", 1), builder.State("x", 1), builder.State("hidden", 1));
        builder.Der(x, u - x);
        builder.Der(hidden, x - hidden);
        builder.Output("y", x);
        var truth = new Study(builder.Build())
        {
            Outputs = [new("y") { Sd = 0.1 }],
            ProcessNoise = [new("x") { PerSample = 0.01 }],
        };

        ProcessNoise[] noises = [new("x"), new("u"), new("hidden") { PerSample = 7 }];

        var result = (truth.WithRecord(3000) with { ProcessNoise = noises }).Tune(Quick);

        Assert.Equal(
            [
                ["processNoise.x", "processNoise.u"],
                ["processNoise.hidden"],
            ],
            result.Inseparable
        );
        Assert.Equal(
            0.01,
            result.ProcessNoise["x"] + (Math.Pow(1 - Math.Exp(-0.1), 2) * result.ProcessNoise["u"]),
            0.002
        );
        Assert.Equal(7, result.ProcessNoise["hidden"], 1e-6);
        Assert.Equal(double.PositiveInfinity, result.StandardErrors.ProcessNoise["u"]);
        Assert.InRange(result.StandardErrors.MeasurementNoise["y"], 0, 1e-3);
    }

    [Fact]
    public void Too_few_passes_give_a_result_with_advice()
    {
        var result = Recorded.WithoutLevels().Tune(Quick with { Passes = 1 });

        Assert.False(result.Converged);
        Assert.Contains("tune.passes", result.Advice, StringComparison.Ordinal);
    }

    [Fact]
    public void It_can_be_cancelled() =>
        Assert.Throws<OperationCanceledException>(() => Recorded.Tune(Quick, cancellationToken: new(canceled: true)));

    private static Dictionary<string, IReadOnlyDictionary<string, double>> Pairs(
        string first,
        string second,
        double value
    ) => new() { [first] = new Dictionary<string, double> { [second] = value } };
}
