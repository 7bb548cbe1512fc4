using Estimable.Engine.Simulation;
using static Estimable.Tests.Tracking.SmallModels;

namespace Estimable.Tests.Tracking;

public sealed class LiveTrackerTests
{
    private static readonly Study Climb = new(Ramp)
    {
        Outputs = [new("x") { Sd = 0.1 }, new("root") { Sd = 0.1, Delay = 1 }],
        ProcessNoise = [new("x") { PerTime = 0.01 }],
    };

    public static TheoryData<Action<Tracker>, string> Mistakes =>
        new()
        {
            { tracker => tracker.Measure("x", 6, double.NaN), "The measurement of 'x' must be a finite number" },
            { tracker => tracker.Measure("x", double.PositiveInfinity, 1), "A time must be a finite number" },
            { tracker => tracker.Measure("x", 6, 1, sd: -1), "The sd of 'x' must be a finite number above zero" },
            { tracker => tracker.Measure("rot", 6, 1), "no sensor 'rot'. Did you mean 'root'?" },
            { tracker => tracker.SetInput("u", 6, double.NegativeInfinity), "The input 'u' must be a finite number" },
            { tracker => tracker.SetInput("slope", 6, 1), "no input 'slope'" },
            {
                tracker => tracker.Sample(6, Values(("u", 2)), Values(("x", 6), ("root", double.NaN))),
                "'root' must be a finite"
            },
            { tracker => tracker.Forecast([4]), "cannot reach back to 4" },
        };

    public static TheoryData<Func<Tracker, TrackReceipt>, TrackStatus, string> Declined =>
        new()
        {
            { tracker => tracker.Measure("root", 2.9, 2), TrackStatus.Refused, "too old" },
            { tracker => tracker.SetInput("u", -1, 2), TrackStatus.Refused, "before the start" },
            { tracker => tracker.Sample(1e9), TrackStatus.Refused, "longestGap" },
            { tracker => tracker.Withdraw("root", 5), TrackStatus.Refused, "no measurement of 'root'" },
            { tracker => tracker.SetInput("u", 4, -1), TrackStatus.Failed, "finite" },
            {
                tracker => tracker.Measure("x", 3.5, -1000),
                TrackStatus.Failed,
                "the prediction of 'root' is not finite"
            },
        };

    [Theory]
    [MemberData(nameof(Mistakes))]
    public void A_mistake_throws_and_changes_nothing(Action<Tracker> mistake, string message) =>
        AssertUnharmedBy(tracker =>
            Assert.Contains(message, Assert.Throws<BadInputException>(() => mistake(tracker)).Message)
        );

    [Theory]
    [MemberData(nameof(Declined))]
    public void What_cannot_be_taken_gets_a_reason_and_changes_nothing(
        Func<Tracker, TrackReceipt> offer,
        TrackStatus status,
        string reason
    ) =>
        AssertUnharmedBy(tracker =>
        {
            var receipt = offer(tracker);
            Assert.Equal(status, receipt.Status);
            Assert.Contains(reason, receipt.Reason);
        });

    [Fact]
    public void The_gate_drops_a_spike_but_follows_a_lasting_jump()
    {
        var tracker = Climb.StartTracker(new() { Gate = 4 });
        int[] jumps = [0, 50, 0, 0, 9, 9, 9, 9, 9, 9, 9, 9, 9, 9, 9, 9];

        var outliers = jumps
            .Index()
            .Where(jump => tracker.Measure("x", jump.Index, jump.Index + jump.Item).Status == TrackStatus.Outlier);

        Assert.Equal([1, 4, 5, 6], outliers.Select(jump => jump.Index).ToList());
        Assert.Equal(15 + 9, tracker.Estimate().Values["x"], 0.01);
        Assert.Equal((12, 4), (tracker.Sensors["x"].Used, tracker.Sensors["x"].Outliers));
    }

    [Theory]
    [InlineData(1, 1, 0, InnovationVerdict.Consistent)]
    [InlineData(0.25, 0.5, 0, InnovationVerdict.Overconfident)]
    [InlineData(4, 2, 0, InnovationVerdict.Underconfident)]
    [InlineData(0.2, 1.7, 0, InnovationVerdict.Correlated)]
    [InlineData(1, 1, 1, InnovationVerdict.Biased)]
    public void The_innovations_show_how_a_filter_is_mistuned(
        double variance,
        double sd,
        double drift,
        InnovationVerdict verdict
    )
    {
        var study = Measuring(Ramp, sd, new ProcessNoise("x") { PerSample = variance }) with
        {
            Set = Values(("slope", drift)),
        };
        var (tracker, draws, walk) = (study.StartTracker(), new Draws(3, 0), 0.0);
        Assert.Equal(InnovationVerdict.TooFewReadings, tracker.Sensors["x"].Verdict);

        // The plant is a random walk whose steps and readings both have the variance 1.
        for (var time = 1; time <= 1000; time++)
        {
            walk += draws.Normal();
            tracker.Measure("x", time, walk + draws.Normal());
        }

        Assert.Equal(verdict, tracker.Sensors["x"].Verdict);
    }

    [Theory]
    [InlineData(TrackMethod.Ekf, 4)]
    [InlineData(TrackMethod.Mhe, 7)]
    [InlineData(TrackMethod.Window, 7)]
    public void History_does_not_grow_even_while_only_inputs_come(TrackMethod method, int length)
    {
        var tracker = Climb.StartTracker(
            new()
            {
                Method = method,
                Horizon = 3,
                Parameters = ["slope"],
            }
        );
        for (var time = 0; time < 100; time++)
        {
            _ = time < 50 ? tracker.Measure("x", time, time) : tracker.SetInput("u", time, 1);
        }

        Assert.Equal(length, tracker.HistoryLength);
        Assert.Equal(99, tracker.Estimate().Values["x"], 1e-6);
    }

    [Fact]
    public void Threads_may_report_at_once()
    {
        var linear = new LinearCase(1);
        var tracker = linear.Study.StartTracker(linear.Options);

        Parallel.ForEach(linear.Events, one => one.Tell(tracker));

        Assert.Equal(
            LinearCase.Face(LinearCase.Tell(linear.Study.StartTracker(linear.Options), linear.Events)),
            LinearCase.Face(tracker)
        );
    }

    private static void AssertUnharmedBy(Action<Tracker> attempt)
    {
        Event[] history = [.. Enumerable.Range(0, 6).Select(time => new Event(time, "x", time)), new(4, "root", 2.2)];
        Tracker Started() => LinearCase.Tell(Climb.StartTracker(new() { LongestGap = 10 }), history);
        var (tracker, control) = (Started(), Started());

        attempt(tracker);

        Assert.Equal(LinearCase.Face(control), LinearCase.Face(tracker));
        Event[] next = [new(3, "root", 2), new(7, "x", 7)];
        Assert.Equal(LinearCase.Face(LinearCase.Tell(control, next)), LinearCase.Face(LinearCase.Tell(tracker, next)));
    }
}
