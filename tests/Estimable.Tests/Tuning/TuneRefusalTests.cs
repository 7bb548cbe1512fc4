using static Estimable.Tests.Tuning.Plants;

namespace Estimable.Tests.Tuning;

public class TuneRefusalTests
{
    private static readonly Study Recorded = Tanks.WithRecord(200);

    [Fact]
    public void A_short_record_is_refused_with_the_length_it_needs() =>
        AssertRefused(Recorded, new(), "tune.skip", "has 200 samples", "needs 230", "Lower them");

    [Fact]
    public void Readings_that_no_lag_follows_leave_nothing_to_fit() =>
        AssertRefused(Recorded.WithData(data => data.Where(m => m.Row() > 192)), Quick, "tune.skip", "No reading");

    [Fact]
    public void A_study_without_data_is_refused() => AssertRefused(Tanks, Quick, "experiments", "needs a record");

    [Fact]
    public void A_constant_sensor_is_named() =>
        AssertRefused(
            Recorded.WithData(data => data.Select(m => m.Output == "lab" ? m with { Value = 3 } : m)),
            Quick,
            "outputs.lab",
            "'lab' is constant at 3",
            "leave it out"
        );

    [Theory]
    [InlineData(0.5)]
    [InlineData(20)]
    public void An_unstable_filter_is_refused_with_the_state_at_fault(double growth) =>
        AssertRefused(
            Pair(growth, coupling: 0).WithRecord(200),
            Quick,
            "processNoise",
            "unstable",
            "'hidden'",
            "Measure"
        );

    [Fact]
    public void An_unstable_plant_is_no_trouble_where_the_filter_sees_it()
    {
        var study = Pair(growth: 0.5, coupling: 1).WithRecord(200) with { ProcessNoise = [new("x"), new("hidden")] };

        Assert.Equal(0.01, study.Tune(Quick).MeasurementNoise["y"], 0.007);
    }

    [Theory]
    [InlineData(1, 0, 1, "tune.lags")]
    [InlineData(int.MaxValue, 0, 1, "tune.lags")]
    [InlineData(5, -1, 1, "tune.skip")]
    [InlineData(5, int.MaxValue, 1, "tune.skip")]
    [InlineData(5, 0, 0, "tune.passes")]
    public void Options_out_of_range_name_their_key(int lags, int skip, int passes, string key) =>
        AssertRefused(
            Recorded,
            new()
            {
                Lags = lags,
                Skip = skip,
                Passes = passes,
            },
            key,
            key
        );

    [Fact]
    public void A_sensor_without_data_is_left_out()
    {
        var result = Recorded.WithData(data => data.Where(m => m.Output == "probe")).Tune(Quick);

        Assert.Equal(["probe"], result.MeasurementNoise.Keys);
        Assert.Contains(result.Warnings, warning =>
            warning.StartsWith("'lab' has 0 readings", StringComparison.Ordinal)
        );
    }

    private static void AssertRefused(Study study, TuneOptions options, string key, params string[] phrases)
    {
        var error = Assert.Throws<BadInputException>(() => study.Tune(options));
        Assert.Equal(key, error.Key);
        Assert.All(phrases, phrase => Assert.Contains(phrase, error.Message, StringComparison.Ordinal));
    }
}
