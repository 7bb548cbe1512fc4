using Estimable.Engine.Simulation;
using FsCheck;
using FsCheck.Xunit;

namespace Estimable.Tests.Tracking;

public sealed class TrackerPropertyTests
{
    [Property(Replay = "(6,1)", MaxTest = 20)]
    public void On_a_linear_model_the_filter_is_the_Kalman_filter(DoNotSize<int> seed)
    {
        var linear = new LinearCase(seed.Item);
        AssertFollows(new TextbookFilter(linear), linear, linear.Options);
    }

    [Property(Replay = "(6,3)", MaxTest = 15)]
    public void On_a_linear_model_the_moving_horizon_is_the_Kalman_filter(DoNotSize<int> seed, byte horizon)
    {
        var linear = new LinearCase(seed.Item);
        AssertFollows(
            new TextbookFilter(linear),
            linear,
            linear.Options with
            {
                Method = TrackMethod.Mhe,
                Horizon = 1 + (horizon % 8),
            }
        );
    }

    [Property(Replay = "(6,5)", MaxTest = 10)]
    public void States_that_are_not_corrected_get_no_gain_and_keep_an_honest_covariance(DoNotSize<int> seed)
    {
        var linear = new LinearCase(seed.Item);
        AssertFollows(new TextbookFilter(linear, frozen: [1, 2]), linear, linear.Options with { Correct = ["x"] });
    }

    [Property(Replay = "(6,7)", MaxTest = 20)]
    public void Any_order_of_arrival_gives_the_in_order_estimate(DoNotSize<int> seed, byte variant)
    {
        var linear = new LinearCase(seed.Item);
        var options = Demanding(linear, variant);
        var inOrder = LinearCase.Tell(linear.Study.StartTracker(options with { LongestDelay = 0 }), linear.Events);

        var shuffled = new Draws(seed.Item, 1).Permutation(linear.Events.Count).Select(i => linear.Events[i]);

        Assert.Equal(
            LinearCase.Face(inOrder),
            LinearCase.Face(LinearCase.Tell(linear.Study.StartTracker(options), shuffled))
        );
    }

    [Property(Replay = "(6,9)", MaxTest = 20)]
    public void Saving_and_restoring_at_any_point_changes_nothing(
        DoNotSize<int> seed,
        byte variant,
        DoNotSize<byte> point
    )
    {
        using var folder = new ScratchFolder();
        var linear = new LinearCase(seed.Item);
        var options = Demanding(linear, variant) with { LongestDelay = 1 };
        var arrivals = linear.Events.OrderBy(one => one.Time + (one.Name == "second" ? 1 : 0)).ToList();
        var before = point.Item % arrivals.Count;
        var original = LinearCase.Tell(linear.Study.StartTracker(options), arrivals[..before]);

        original.Save(folder.PathOf("tracker.bin"));
        var restored = linear.Study.RestoreTracker(folder.PathOf("tracker.bin"), options);

        Assert.Equal(LinearCase.Face(original), LinearCase.Face(restored));
        Assert.All(arrivals[before..], one => Assert.Equal(one.Tell(original), one.Tell(restored)));
        Assert.Equal(LinearCase.Face(original), LinearCase.Face(restored));
    }

    [Property(Replay = "(6,11)", MaxTest = 10)]
    public void A_withdrawn_measurement_leaves_no_trace(DoNotSize<int> seed, byte variant)
    {
        var linear = new LinearCase(seed.Item);
        var options = Demanding(linear, variant);
        var without = LinearCase.Tell(linear.Study.StartTracker(options), [new(1.15), .. linear.Events]);
        var tracker = LinearCase.Tell(linear.Study.StartTracker(options), [new(1.15, "first", 0.3), .. linear.Events]);

        Assert.Equal(TrackStatus.Accepted, tracker.Withdraw("first", 1.15).Status);

        Assert.Equal(LinearCase.Face(without), LinearCase.Face(tracker));
    }

    [Property(Replay = "(6,13)", MaxTest = 10)]
    public void A_forecast_is_what_the_tracker_comes_to_without_measurements(DoNotSize<int> seed)
    {
        var linear = new LinearCase(seed.Item);
        var tracker = LinearCase.Tell(linear.Study.StartTracker(linear.Options), linear.Events);
        var before = LinearCase.Face(tracker);

        var forecast = tracker.Forecast(
            [8, 7],
            new Dictionary<string, IReadOnlyList<InputStep>> { ["u"] = [new(7.5, 2)] }
        );

        Assert.Equal(before, LinearCase.Face(tracker));
        Assert.Equal([7, 8], forecast.Select(estimate => estimate.Time));
        var lived = LinearCase.Tell(tracker, [new(7), new(7.5, "u", 2), new(8)]).Estimate();
        Assert.Equal(lived.Values, forecast[1].Values);
        Assert.Equal(lived.OutputSd, forecast[1].OutputSd);
    }

    /// <summary>Each method, with a gate and bounds that bite.</summary>
    private static TrackOptions Demanding(LinearCase linear, byte variant) =>
        linear.Options with
        {
            Method = new[] { TrackMethod.Ekf, TrackMethod.Mhe, TrackMethod.Window, TrackMethod.Window }[variant % 4],
            Horizon = variant % 4 == 3 ? null : 3,
            From = 1,
            Gate = 2.5,
            Bounds = new Dictionary<string, EstimateBounds>
            {
                ["p"] = new() { Min = 0, Max = 1 },
            },
        };

    private static void AssertFollows(TextbookFilter textbook, LinearCase linear, TrackOptions options)
    {
        var tracker = linear.Study.StartTracker(options);
        foreach (var events in linear.Events.GroupBy(one => one.Time))
        {
            textbook.Take(events);
            textbook.AssertEquals(LinearCase.Tell(tracker, events).Estimate());
        }
    }
}
