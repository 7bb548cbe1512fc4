using static Estimable.Tests.Design.SmallStudies;

namespace Estimable.Tests.Design;

public class DesignLimitTests
{
    [Theory]
    [InlineData(DesignMethod.Exchange)]
    [InlineData(DesignMethod.Spsa)]
    public void Small_steps_turn_the_jump_between_the_ends_into_a_ramp(DesignMethod method)
    {
        var options = LineOptions with { Method = method, Adjust = [new("u") { MaxStep = 0.2 }] };

        var levels = Line.Design(options).Subsets[0].Inputs["u"];

        Assert.All(levels.Zip(levels.Skip(1)), pair =>
            Assert.InRange(Math.Abs(pair.First - pair.Second), 0, 0.2 + 1e-12)
        );
        Assert.Equal(0.6, Math.Abs(levels[3] - levels[0]), method == DesignMethod.Spsa ? 0.02 : 1e-5);
    }

    // The gain shows best where x is as high as it may be: a step that reaches the limit in one interval, then a hold.
    [Fact]
    public void An_output_limit_is_reached_at_once_and_then_followed()
    {
        var options = LagOptions with
        {
            Keep = 1,
            Adjust = [new("u") { Min = 0, Max = 2 }],
            Limits = [new("x") { Max = 0.5 }],
        };

        var best = Lag.Design(options).For("gain");

        Assert.Equal(0.5 / (1 - Math.Exp(-0.5)), best.Inputs["u"][0], 2e-3);
        Assert.All(best.Inputs["u"].Skip(1), level => Assert.Equal(0.5, level, 2e-3));
        Assert.Equal(1, best.After.Probabilities["x"]);
    }

    // x is proportional to the gain, which is uniform from 1 to 3, so the probability of a design is known exactly.
    [Theory]
    [InlineData(DesignMethod.Exchange, 0.9)]
    [InlineData(DesignMethod.Exchange, 0.6)]
    [InlineData(DesignMethod.Spsa, 0.9)]
    public void A_limit_holds_with_the_probability_asked_for_and_not_much_more(DesignMethod method, double probability)
    {
        var options = LagOptions with
        {
            Keep = 1,
            Starts = 1,
            Interval = 8,
            Method = method,
            Iterations = 100,
            Adjust = [new("u") { Min = 0, Max = 2 }],
            Uncertain = [new("gain") { Min = 1, Max = 3 }],
            Limits =
            [
                new("x")
                {
                    Min = -1,
                    Max = 1,
                    Probability = probability,
                },
            ],
        };

        var result = Lag.Design(options);

        var best = result.For("gain");
        var highestSafeGain = 1 / (best.Inputs["u"].Single() * (1 - Math.Exp(-4)));
        Assert.InRange((highestSafeGain - 1) / 2, probability, probability + 0.04);
        Assert.Equal((highestSafeGain - 1) / 2, best.After.Probabilities["x"], 0.01);
        Assert.Equal(((2 / (1 - Math.Exp(-4))) - 1) / 2, best.Before.Probabilities["x"], 0.01);
        Assert.DoesNotContain(result.Warnings, warning => warning.Contains("asked for", StringComparison.Ordinal));
    }

    [Fact]
    public void A_limit_is_also_watched_between_the_samples_and_on_an_output_that_is_not_measured()
    {
        var study = Build(["a"], [1], model =>
        {
            var u = model.Input("u", 0.1);
            model.Output("y", model.Parameter("a", 1) * u);
            model.Output("peak", 4 * u * Expression.Time * (1 - Expression.Time));
        });
        var options = LineOptions with
        {
            Size = 1,
            Adjust = [new("u") { Min = 0, Max = 1 }],
            Limits = [new("peak") { Max = 0.7 }],
        };

        var best = (study with { Outputs = [new("y") { Sd = 1 }] }).Design(options).Subsets[0];

        Assert.InRange(best.Inputs["u"].Single(), 0.699, 0.7);
        Assert.Equal([1], best.Experiment.Times);
    }

    [Fact]
    public void A_limit_that_cannot_be_kept_is_reported_with_the_nearest_design()
    {
        var options = LagOptions with { Adjust = [new("u") { Min = 1, Max = 2 }], Interval = 8 };

        var result = Lag.Design(options with { Limits = [new("x") { Max = 0.5 }] });

        Assert.Equal(1, result.Subsets[0].Inputs["u"].Single(), 1e-3);
        Assert.Equal(0, result.Subsets[0].After.Probabilities["x"]);
        Assert.Contains(result.Warnings, warning =>
            warning.Contains("keeps 'x' within its limits in 0%", StringComparison.Ordinal)
        );
    }
}
