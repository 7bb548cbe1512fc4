using System.Text.Json;
using static Estimable.Tests.Design.SmallStudies;

namespace Estimable.Tests.Design;

public class DesignRunTests
{
    private static readonly DesignOptions UncertainLag = LagOptions with
    {
        Interval = 4,
        Uncertain = [new("tau") { Min = 1, Max = 3 }],
    };

    public static TheoryData<string, string> Mistakes =>
        new()
        {
            { "unknown", "no parameter or constant or input or state 'uu'. Did you mean 'u'?" },
            { "unbounded", "'u' in design.adjust is unbounded" },
            { "crossed", "The bounds of 'u' are crossed" },
            { "twice", "'u' is listed twice" },
            { "zero interval", "design.interval must be a finite number above zero" },
            { "tiny interval", "intervals; the most is 500" },
            { "few samples", "fewer samples than parameters: 1 measured values for a design.size of 2" },
            { "large size", "design.size is 3" },
            { "step of a setting", "'tau' is not an input" },
            { "open range", "'tau' in design.uncertain is unbounded" },
            { "log of zero", "'tau' is log-uniform" },
            { "mean alone", "'tau' needs one sd" },
            { "both", "'u' cannot be uncertain" },
            { "empty limit", "The limit on 'x' needs" },
            { "percent", "design.limits.x.probability must be above 0 and at most 1" },
            { "few draws", "design.draws must be at least 1000" },
            { "nothing", "There is nothing to design" },
            { "no experiment", "needs an experiment" },
        };

    [Theory]
    [MemberData(nameof(Mistakes))]
    public void A_mistake_is_named(string mistake, string message)
    {
        var (study, options, u) = (Lag, LagOptions, LagOptions.Adjust[0]);
        (study, options) = mistake switch
        {
            "unknown" => (study, options with { Adjust = [u with { Name = "uu" }] }),
            "unbounded" => (study, options with { Adjust = [u with { Max = null }] }),
            "crossed" => (study, options with { Adjust = [u with { Min = 3 }] }),
            "twice" => (study, options with { Adjust = [u, u] }),
            "zero interval" => (study, options with { Interval = 0 }),
            "tiny interval" => (study, options with { Interval = 1e-300 }),
            "few samples" => (study with { Experiments = [new() { Times = [1] }] }, options with { Size = 2 }),
            "large size" => (study, options with { Size = 3 }),
            "step of a setting" => (
                study,
                options with
                {
                    Adjust =
                    [
                        new("tau")
                        {
                            Min = 1,
                            Max = 2,
                            MaxStep = 1,
                        },
                    ],
                }
            ),
            "open range" => (study, options with { Uncertain = [new("tau") { Min = 1 }] }),
            "log of zero" => (
                study,
                options with
                {
                    Uncertain =
                    [
                        new("tau")
                        {
                            Min = 0,
                            Max = 1,
                            Log = true,
                        },
                    ],
                }
            ),
            "mean alone" => (study, options with { Uncertain = [new("tau") { Mean = 1 }] }),
            "both" => (study, options with { Uncertain = [new("u") { Sd = 1 }] }),
            "empty limit" => (study, options with { Limits = [new("x")] }),
            "percent" => (study, options with { Limits = [new("x") { Max = 1, Probability = 95 }] }),
            "few draws" => (study, options with { Draws = 100 }),
            "nothing" => (study, new DesignOptions()),
            _ => (study with { Experiments = [] }, options),
        };

        Assert.Contains(message, Assert.Throws<BadInputException>(() => study.Design(options)).Message);
    }

    [Fact]
    public void Failed_and_singular_draws_are_counted_and_reported()
    {
        // Below 0 the rate is not a number, and from 0 to 2 the parameter has no effect.
        var study = Build(["a"], [1], model =>
        {
            var (x, c) = (model.State("x", 0), model.Constant("c", 3));
            model.Der(
                x,
                Expression.Sqrt(c) + (model.Parameter("a", 1) * model.Input("u", 1) * Expression.Max(0, c - 2))
            );
            model.Output("x", x);
        });

        var result = study.Design(LagOptions with { Starts = 1, Uncertain = [new("c") { Min = -1, Max = 3 }] });

        var best = result.Subsets[0];
        Assert.Equal(0.25, best.After.FailedDraws / (double)result.Draws, 0.01);
        Assert.Equal(0.5, best.After.SingularDraws / (double)result.Draws, 0.01);
        Assert.Equal(2, best.Inputs["u"].Single());
        Assert.Equal((2 * Math.Log(2)) - 2, best.OptimalMean, 0.1);
        Assert.InRange(result.FailedSimulations, 1, result.Simulations / 2);
        Assert.Contains(result.Warnings, warning =>
            warning.Contains($"{best.After.FailedDraws} of {result.Draws} draws failed", StringComparison.Ordinal)
        );
        Assert.Contains(result.Warnings, warning => warning.Contains("singular", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData(DesignMethod.Exchange)]
    [InlineData(DesignMethod.Spsa)]
    public void The_result_depends_on_the_seed_and_not_on_the_threads(DesignMethod method)
    {
        var options = UncertainLag with { Method = method, Iterations = 50, Starts = 2 };
        string Run(int seed, int threads) =>
            JsonSerializer.Serialize((Lag with { Seed = seed, Threads = threads }).Design(options));

        var alone = Run(1, 1);

        Assert.Equal(alone, Run(1, 5));
        Assert.NotEqual(alone, Run(2, 1));
    }

    [Fact]
    public void Progress_runs_through_every_stage_to_its_end()
    {
        var seen = new List<WorkProgress>();

        var result = Lag.Design(UncertainLag, new Watcher(seen.Add));

        var ends = seen.Where(step => step.Done == step.Total).Select(step => (step.Stage, step.Done));
        Assert.Equal([("starts", 4), ("subsets", 2), ("scoring", result.Draws)], ends);
    }

    [Theory]
    [InlineData("starts")]
    [InlineData("subsets")]
    [InlineData("scoring")]
    public void Any_stage_can_be_cancelled(string stage)
    {
        using var cancellation = new CancellationTokenSource();
        var last = default(WorkProgress);
        var watcher = new Watcher(step =>
        {
            if ((last = step).Stage == stage)
            {
                cancellation.Cancel();
            }
        });

        Assert.Throws<OperationCanceledException>(() => Lag.Design(UncertainLag, watcher, cancellation.Token));
        Assert.Equal((stage, 0), (last.Stage, last.Done));
    }

    [Fact]
    public void The_designed_experiment_simulates_to_the_criterion_that_was_promised()
    {
        var study = Lag with
        {
            Parameters = ["gain", "tau", "x"],
            Set = new Dictionary<string, double> { ["x"] = 0.1 },
        };
        var result = study.Design(LagOptions with { Adjust = [.. LagOptions.Adjust, new("x") { Min = -1, Max = 1 }] });

        var best = result.For("tau");
        var run = (study with { Experiments = [best.Experiment] }).Simulate().Experiments[0];

        Assert.Equal(
            Math.Log(run.Sensitivities["x"]["tau"].Sum(slope => Math.Pow(2 * slope, 2))),
            best.OptimalMean,
            1e-4
        );
        Assert.Equal(1, Math.Abs(best.Set["x"]));
        Assert.Equal(2, result.Subsets.Count);
    }

    [Fact]
    public void With_nothing_to_adjust_it_compares_the_subsets_under_uncertainty()
    {
        var result = Lag.Design(UncertainLag with { Adjust = [] });

        Assert.Equal(2, result.Subsets.Count);
        Assert.All(result.Subsets, subset => Assert.Equal(subset.Mean, subset.OptimalMean));
        Assert.All(result.Subsets, subset => Assert.NotEqual(subset.Nominal, subset.Mean));
    }

    private sealed class Watcher(Action<WorkProgress> watch) : IProgress<WorkProgress>
    {
        public void Report(WorkProgress value) => watch(value);
    }
}
