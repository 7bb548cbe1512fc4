using MathNet.Numerics;
using static Estimable.Tests.Tracking.SmallModels;

namespace Estimable.Tests.Tracking;

public sealed class WindowAndHorizonTests
{
    private static readonly TrackOptions Window = new() { Method = TrackMethod.Window, Parameters = ["slope"] };

    [Theory]
    [InlineData(true, 2, 6)]
    [InlineData(false, 2 + (5 * 6 / 14.0), 3 * (2 + (5 * 6 / 14.0)))]
    public void The_bias_at_the_opening_is_added_to_the_model(bool bias, double slope, double state)
    {
        var tracker = Measuring(Ramp, 0.01).StartTracker(Window with { Bias = bias });

        // The sensor reads 5 too high. Without the bias, the line through the origin has the slope Σ t y / Σ t².
        Array.ForEach([0, 1, 2, 3], time => tracker.Measure("x", time, 5 + (2 * time)));

        var estimate = tracker.Estimate();
        Assert.Equal(slope, estimate.Values["slope"], 1e-5);
        Assert.Equal(state, estimate.Values["x"], 1e-4);
        Assert.Equal(state + (bias ? 5 : 0), estimate.Outputs["x"], 1e-4);
        Assert.Equal(0.01 * Math.Sqrt((1 / 14.0) + (bias ? 36 / 196.0 : 0)), estimate.Sd["slope"], 1e-7);
    }

    [Theory]
    [InlineData(null, null, false)]
    [InlineData(10.0, null, true)]
    [InlineData(null, 5, true)]
    public void A_window_that_opens_or_moves_past_a_change_forgets_the_old_slope(
        double? from,
        int? horizon,
        bool forgets
    )
    {
        var study = Measuring(Ramp, 0.01, new ProcessNoise("slope") { PerTime = 1e-6 });
        var tracker = study.StartTracker(Window with { From = from, Horizon = horizon });

        Enumerable
            .Range(0, 21)
            .ToList()
            .ForEach(time => tracker.Measure("x", time, time + (2 * Math.Max(0, time - 10))));

        Assert.Equal(forgets, Math.Abs(tracker.Estimate().Values["slope"] - 3) < 1e-4);
    }

    [Fact]
    public void On_a_nonlinear_model_the_horizon_finds_the_most_probable_parameter_where_the_filter_does_not()
    {
        (double Time, double Value)[] data = [(0.5, 0.37), (1, 0.26), (2, 0.13), (4, 0.08)];
        var study = Measuring(Decay, 0.02) with { Set = Values(("order", 2)) };
        double Estimate(TrackMethod method)
        {
            var tracker = study.StartTracker(new() { Method = method, InitialSd = Values(("k", 2)) });
            Array.ForEach(data, point => tracker.Measure("x", point.Time, point.Value));
            Assert.True(tracker.Estimate().Converged);
            return tracker.Estimate().Values["k"];
        }

        double Cost(double k) =>
            Math.Pow((k - 1) / 2, 2)
            + data.Sum(point => Math.Pow(((1 / (1 + (k * point.Time))) - point.Value) / 0.02, 2));
        var best = FindMinimum.OfScalarFunctionConstrained(Cost, 1, 6, 1e-9);

        Assert.Equal(best, Estimate(TrackMethod.Mhe), 1e-3);
        Assert.True(Math.Abs(Estimate(TrackMethod.Ekf) - best) > 0.1);
    }

    [Fact]
    public void A_bound_that_held_earlier_in_the_horizon_shapes_the_present()
    {
        var study = Measuring(Ramp, 1, new ProcessNoise("x") { PerSample = 1 }) with { Set = Values(("slope", 0)) };
        var tracker = study.StartTracker(new() { Method = TrackMethod.Mhe, Bounds = AtMost("x", 1) });

        tracker.Measure("x", 1, 10);
        tracker.Measure("x", 2, -3);

        // The first state is held at 1, so the second lies midway between that and its reading. Unbounded, it is 0.2.
        Assert.Equal(-1, tracker.Estimate().Values["x"], 1e-7);
    }
}
