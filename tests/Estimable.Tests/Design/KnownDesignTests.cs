using static Estimable.Tests.Design.SmallStudies;

namespace Estimable.Tests.Design;

public class KnownDesignTests
{
    [Theory]
    [InlineData(DesignMethod.Exchange, 1e-3)]
    [InlineData(DesignMethod.Spsa, 0.1)]
    public void A_decay_is_best_sampled_at_its_time_constant(DesignMethod method, double tolerance)
    {
        var best = Decay.Design(DecayOptions with { Method = method }).Subsets[0];

        Assert.Equal(0.5, best.Set["wait"], tolerance);
        Assert.Equal(-2, best.OptimalMean, tolerance);
        Assert.Equal((2 * Math.Log(2)) - 4, best.Nominal, 1e-4);
        Assert.Equal(best.Nominal, best.Mean);
    }

    // The criterion is 2 ln(2 wait) − 2 k wait, so only the mean of k counts.
    [Theory]
    [InlineData("uniform", 3.0)]
    [InlineData("log-uniform", 1.683144)] // 3.5 / ln 8
    [InlineData("normal", 2.5)]
    [InlineData("relative", 2.0)]
    [InlineData("half-normal", 2.797885)] // 2 + √(2/π)
    [InlineData("upper tail", 3.525135)] // 2 + φ(1) / (1 − Φ(1))
    public void An_uncertain_decay_is_best_sampled_at_the_inverse_of_its_mean_rate(string spread, double meanRate)
    {
        var k = new Uncertain("k");
        k = spread switch
        {
            "uniform" => k with { Min = 1, Max = 5 },
            "log-uniform" => k with { Min = 0.5, Max = 4, Log = true },
            "normal" => k with { Mean = 2.5, Sd = 0.3 },
            "relative" => k with { RelativeSd = 0.1 },
            "half-normal" => k with { Sd = 1, Min = 2 },
            _ => k with { Sd = 1, Min = 3 },
        };

        var best = Decay.Design(DecayOptions with { Uncertain = [k] }).Subsets[0];

        Assert.Equal(1, best.Set["wait"] * meanRate, 0.02);
        Assert.Equal((2 * Math.Log(2 / meanRate)) - 2, best.OptimalMean, 0.01);
        Assert.InRange(best.Before.SamplingError, 1e-5, 0.01);
        Assert.Equal((2 * Math.Log(2)) - (2 * meanRate), best.Mean, 4 * best.Before.SamplingError);
    }

    // Two batches of A → B → C, each sampled once for B. Its optimum, from a grid over the closed form, is below.
    [Fact]
    public void Consecutive_reactions_get_the_two_sample_times_of_their_closed_form()
    {
        var study = Build(["k1", "k2"], [1], model =>
        {
            var (k1, k2) = (model.Parameter("k1", 0.7), model.Parameter("k2", 0.2));
            foreach (var batch in new[] { 1, 2 })
            {
                var (a, b, wait) = (
                    model.State($"a{batch}", 1),
                    model.State($"b{batch}", 0),
                    model.Constant($"t{batch}", batch)
                );
                model.Der(a, -wait * k1 * a);
                model.Der(b, wait * ((k1 * a) - (k2 * b)));
                model.Output($"b{batch}", b);
            }
        });
        static double B(double k1, double k2, double t) => k1 / (k1 - k2) * (Math.Exp(-k2 * t) - Math.Exp(-k1 * t));
        var slopes = Enumerable
            .Range(1, 1000)
            .Select(i => i / 100.0)
            .Select(t => (t, K1: B(0.7001, 0.2, t) - B(0.6999, 0.2, t), K2: B(0.7, 0.2001, t) - B(0.7, 0.1999, t)))
            .ToArray();
        var (first, second) = slopes
            .SelectMany(a => slopes.Select(b => (a, b)))
            .MaxBy(pair => (pair.a.K1 * pair.b.K2) - (pair.a.K2 * pair.b.K1));

        Adjustable[] times = [new("t1") { Min = 0, Max = 20 }, new("t2") { Min = 0, Max = 20 }];
        var best = study
            .Design(
                new()
                {
                    Size = 2,
                    Starts = 2,
                    Adjust = times,
                }
            )
            .Subsets[0];

        Assert.Equal(Math.Min(first.t, second.t), best.Set.Values.Min(), 0.01);
        Assert.Equal(Math.Max(first.t, second.t), best.Set.Values.Max(), 0.01);
    }

    // F = diag(w², 4 (1 − w)²).
    [Theory]
    [InlineData(SubsetCriterion.D, 0.5, -1.386294)]
    [InlineData(SubsetCriterion.A, 0.613512, -1.465666)] // w = 1 / (1 + 4^(−1/3)), and the trace is w⁻³
    [InlineData(SubsetCriterion.E, 0.666667, -0.810930)]
    public void Each_criterion_has_its_own_optimum(SubsetCriterion criterion, double share, double value)
    {
        var study = Build(["a", "b"], [1], model =>
        {
            var w = model.Constant("w", 0.1);
            model.Output("first", model.Parameter("a", 1) * w);
            model.Output("second", 2 * model.Parameter("b", 1) * (1 - w));
        });

        var options = new DesignOptions
        {
            Size = 2,
            Starts = 2,
            Adjust = [new("w") { Min = 0, Max = 1 }],
        };
        var best = study.Design(options with { Criterion = criterion }).Subsets[0];

        Assert.Equal(share, best.Set["w"], 1e-3);
        Assert.Equal(value, best.OptimalMean, 3e-3);
    }

    // For one parameter of a linear system F is convex in the input, so the optimum is among the 256 corners.
    [Fact]
    public void A_lag_gets_a_full_step_for_its_gain_and_the_best_switching_for_its_time_constant()
    {
        static double OfTau(double[] u) =>
            Math.Log(
                Enumerable
                    .Range(1, 8)
                    .Sum(t =>
                        Math.Pow(
                            Enumerable
                                .Range(0, t)
                                .Sum(i => (u[i] - (i == 0 ? 0 : u[i - 1])) * (t - i) / 2 * Math.Exp(-(t - i) / 2.0)),
                            2
                        )
                    )
            );
        var corner = Enumerable
            .Range(0, 256)
            .Select(bits => Enumerable.Range(0, 8).Select(i => (3.0 * ((bits >> i) & 1)) - 1).ToArray())
            .MaxBy(OfTau)!;

        var result = Lag.Design(LagOptions);

        Assert.Equal(Enumerable.Repeat(2.0, 8), result.For("gain").Inputs["u"]);
        Assert.Equal(corner, result.For("tau").Inputs["u"]);
        Assert.Equal(OfTau(corner), result.For("tau").OptimalMean, 1e-4);
        Assert.Equal([0, 1, 2, 3, 4, 5, 6, 7], result.Intervals);
        Assert.True(result.Subsets[0].OptimalMean > result.Subsets[1].OptimalMean);
    }

    [Fact]
    public void A_line_is_best_measured_at_its_ends_even_where_the_own_input_never_moves()
    {
        var result = Line.Design(LineOptions);

        var best = result.Subsets[0];
        Assert.Equal([0, 0, 1, 1], best.Inputs["u"].Order());
        Assert.Equal(Math.Sqrt(0.5), best.After.StandardErrors["a"], 1e-9);
        Assert.Equal(1, best.After.StandardErrors["b"], 1e-9);
        Assert.Equal(1, best.Before.SingularDraws);
        Assert.Equal(double.PositiveInfinity, best.Before.StandardErrors["b"]);
        Assert.Contains(result.Warnings, warning => warning.Contains("varied at random", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData(0, 1)]
    [InlineData(1, 0)]
    public void The_next_experiment_goes_where_the_earlier_one_did_not(double earlier, double next)
    {
        var done = new Experiment
        {
            Set = new Dictionary<string, double> { ["u"] = earlier },
            Measurements = [new("y", 1, 7), new("y", 1, 8), new("y", 2, 9), new("y", 3, 7)],
        };
        var study = Line with { Experiments = [done, .. Line.Experiments] };

        var best = study.Design(LineOptions).Subsets[0];

        Assert.Equal(Enumerable.Repeat(next, 4), best.Inputs["u"]);
        Assert.Equal(Math.Log(16), best.OptimalMean, 1e-9);
        Assert.Equal(Math.Log(4), best.Nominal, 1e-9);
        Assert.Equal(double.PositiveInfinity, best.StandardErrorsSoFar!["b"]);
        Assert.Equal(Math.Log(4), study.Design(LineOptions with { Earlier = false }).Subsets[0].OptimalMean, 1e-9);
    }

    [Fact]
    public void Earlier_information_is_worked_out_for_each_draw()
    {
        var study = Decay with { Experiments = [new() { Measurements = [new("x", 0.25, 0.6)] }, .. Decay.Experiments] };

        var best = study.Design(DecayOptions with { Uncertain = [new("k") { Min = 3, Max = 5 }] }).Subsets[0];

        // The error is exp(k t) / t, and the median k is 4, not the study's 2.
        Assert.Equal(Math.E / 0.25, best.StandardErrorsSoFar!["k"], 0.01);
        Assert.Equal(Math.E / 0.25 / Math.Sqrt(2), best.After.StandardErrors["k"], 0.01);
    }

    [Fact]
    public void A_relative_sd_follows_the_designed_output()
    {
        var study = Decay with { Outputs = [new("x") { RelativeSd = 0.1 }] };

        var best = study.Design(DecayOptions).Subsets[0];

        Assert.Equal(5, best.Set["wait"]);
        Assert.Equal(0.1 / 5, best.After.StandardErrors["k"], 1e-6);
    }

    [Fact]
    public void The_size_comes_from_the_singular_values_unless_it_is_given()
    {
        var study = Build(["a", "b", "c"], [1, 2, 3], model =>
        {
            var (a, b, c) = (model.Parameter("a", 1), model.Parameter("b", 1), model.Parameter("c", 1));
            model.Output("y", (a * b) + (c * model.Input("u", 1) * Expression.Time));
        });
        var options = new DesignOptions
        {
            Adjust = [new("u") { Min = 0, Max = 1 }],
            Interval = 1,
            Starts = 1,
        };

        var result = study.Design(options);

        Assert.Equal(["a c", "b c"], result.Subsets.Select(subset => string.Join(' ', subset.Parameters)).Order());
        Assert.Equal(0, result.SingularValues[2], 1e-12);
        Assert.Equal(["c"], study.Design(options with { Size = 1, Keep = 1 }).Subsets.Single().Parameters);
        var refusal = Assert.Throws<NumericsException>(() => study.Design(options with { Size = 3 }));
        Assert.Contains("Every subset of 3 is singular", refusal.Message);
    }
}
