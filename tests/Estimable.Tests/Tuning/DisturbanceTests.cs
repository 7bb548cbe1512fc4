using static Estimable.Tests.Tuning.Plants;

namespace Estimable.Tests.Tuning;

public class DisturbanceTests
{
    [Theory]
    [InlineData(TrackMethod.Ekf)]
    [InlineData(TrackMethod.Reduced)]
    public void Offsets_on_an_input_and_an_output_are_found(TrackMethod method)
    {
        // The plant rests at a feed of 1.2 where the model has 1, and the laboratory reads 0.5 high.
        var (x1, x2) = (1.2 / 2, ((1.5 * 1.2 / 2) + 0.1) / 0.8);
        var data = Enumerable
            .Range(0, 600)
            .SelectMany(time =>
                new Measurement[] { new("probe", time, x1 + (0.5 * x2)), new("lab", time, (3.2 * x2) + 0.5) }
            );
        var study = Tanks with
        {
            ProcessNoise = [new("feed_offset") { PerSample = 1e-3 }],
            Experiments = [new() { Start = Start.Steady, Measurements = [.. data] }],
        };

        var estimates = study.Track(new() { Method = method, Disturbances = ["feed", "lab"] }).Estimates;

        Assert.Equal(0.2, estimates["feed_offset"][^1], 1e-4);
        Assert.Equal(0.5, estimates["lab_offset"][^1], 1e-4);
        Assert.Equal(3.2 * x2, estimates["x3"][^1], 1e-4);
    }

    [Fact]
    public void Their_variances_are_tuned_like_any_other()
    {
        var filter = new TrackOptions { Disturbances = ["lab"] };
        var truth = Tanks with { ProcessNoise = [Tanks.ProcessNoise[0], new("lab_offset") { PerSample = 5e-4 }] };
        var study = truth.WithRecord(3000, options: filter) with { ProcessNoise = [new("x1")] };

        var result = study.Tune(Quick with { Filter = filter });

        AssertRecovers(truth, result);
        Assert.Contains("lab_offset", result.TunedStudy.Track(result.TunedFilter).Estimates.Keys);
    }

    [Fact]
    public void More_offsets_than_sensors_are_not_detectable() =>
        Assert.Contains("not detectable", Refusal(Tanks, "feed", "probe", "lab"), StringComparison.Ordinal);

    [Fact]
    public void An_offset_on_a_level_hides_behind_it_but_one_on_its_feed_does_not()
    {
        var builder = new ModelBuilder("Level");
        var (feed, level, spare) = (builder.Input("feed", 0), builder.State("level", 1), builder.State("spare", 1));
        builder.Der(level, feed);
        builder.Der(spare, 0);
        builder.Output("level", level);
        var study = new Study(builder.Build()) { Outputs = [new("level") { Sd = 0.1 }] };

        Assert.Contains("level and level_offset can shift", Refusal(study, "level"), StringComparison.Ordinal);
        Assert.Empty(study.StartTracker(new() { Disturbances = ["feed"] }).Warnings);
    }

    [Fact]
    public void An_empty_vessel_hides_an_offset_only_at_first()
    {
        var builder = new ModelBuilder("Drain");
        var (valve, level) = (builder.Input("valve", 1), builder.State("level", 0));
        builder.Der(level, 1 - (valve * level));
        builder.Output("level", level);
        var study = new Study(builder.Build()) { Outputs = [new("level") { Sd = 0.1 }] };

        Assert.StartsWith(
            "At the starting point",
            Assert.Single(study.StartTracker(new() { Disturbances = ["valve"] }).Warnings),
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void An_unknown_name_gets_a_suggestion() =>
        Assert.Contains("Did you mean 'feed'?", Refusal(Tanks, "fed"), StringComparison.Ordinal);

    private static string Refusal(Study study, params string[] disturbances) =>
        Assert.Throws<BadInputException>(() => study.StartTracker(new() { Disturbances = disturbances })).Message;
}
