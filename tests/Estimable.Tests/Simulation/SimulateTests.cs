namespace Estimable.Tests.Simulation;

public class SimulateTests
{
    private static readonly Model Growth = BuildGrowth();

    private static readonly Study Decay = new(Growth)
    {
        Set = Values("k", -0.5),
        Experiments = [new() { Times = [2, 0, 1, 1] }],
    };

    public static TheoryData<string, Study> Mistakes =>
        new()
        {
            { "Did you mean 'k'?", Decay with { Set = Values("K", 1) } },
            { "It is declared as input", Decay with { Parameters = ["u"] } },
            { "'k' is listed twice", Decay with { Parameters = ["k", "k"] } },
            { "set.k must be a finite number", Decay with { Set = Values("k", double.NaN) } },
            { "solver.rtol must lie", Decay with { Solver = new() { Rtol = 0 } } },
            { "outputs.x.sd must be", Decay with { Outputs = [new("x") { Sd = -1 }] } },
            { "outputs.x.sd must be from 1e-150", Decay with { Outputs = [new("x") { Sd = 1e-300 }] } },
            { "no experiments", Decay with { Experiments = [] } },
            { "no sample times", Decay with { Experiments = [new()] } },
            { "at or after its start", Decay with { Experiments = [new() { Times = [-1] }] } },
            { "at or after its start", Decay with { Experiments = [new() { Times = [1, double.NaN] }] } },
        };

    [Theory]
    [InlineData(0, 1)]
    [InlineData(5.2, -1)]
    public void A_root_that_an_if_guards_is_crossed_in_both_directions(double start, double speed)
    {
        var weir = Files.ModelFile.Parse(
            FormattableString.Invariant(
                $"""
                model Weir parameter Real H = 1.2; Real h(start={start}); output Real spilt;
                equation der(h) = {speed}; der(spilt) = if h > H then sqrt(h - H) else 0; end Weir;
                """
            )
        );

        var run = new Study(weir) { Experiments = [new() { Times = [5.2] }] }
            .Simulate()
            .Experiments.Single();

        // Either way, spilt = 2/3 (5.2 − H)^1.5.
        Assert.Equal(16.0 / 3, run.Outputs["spilt"][0], 2e-5);
        Assert.Equal(-2, run.Sensitivities["spilt"]["H"][0], 2e-4);
    }

    [Fact]
    public void Results_come_by_name_at_sorted_times()
    {
        var run = Decay.Simulate().Experiments.Single();

        Assert.Equal([0, 1, 2], run.Times);
        Assert.Equal(Math.Exp(-1), run.Outputs["x"][2], 1e-6);
        Assert.Equal(2 * Math.Exp(-1), run.Sensitivities["x"]["k"][2], 1e-6);
        Assert.Equal(["k"], run.Sensitivities["x"].Keys);
    }

    [Fact]
    public void The_thread_count_changes_nothing()
    {
        var study = Decay with
        {
            Experiments =
            [
                .. Enumerable.Range(1, 40).Select(i => new Experiment { Times = [1], Set = Values("k", i / 40.0) }),
            ],
        };
        double[] With(int threads) =>
            [
                .. (study with { Threads = threads })
                    .Simulate()
                    .Experiments.Select(run => run.Sensitivities["x"]["k"][0]),
            ];

        Assert.Equal(With(1), With(4));
        Assert.Equal(Math.E, With(4)[^1], 1e-5);
    }

    [Fact]
    public void An_unstable_steady_start_and_an_undefined_output_are_warned_of()
    {
        var result = new Study(Growth) { Experiments = [new() { Times = [1], Start = Start.Steady }] }.Simulate();

        Assert.Collection(
            result.Warnings,
            first => Assert.Matches("unstable", first),
            second => Assert.Matches("'logX'.* time 1", second)
        );
    }

    [Fact]
    public void A_failed_experiment_leaves_the_others_whole()
    {
        var result = (
            Decay with
            {
                Experiments = [new() { Times = [1e3], Set = Values("k", 5) }, new() { Times = [2] }],
            }
        ).Simulate();

        Assert.False(result.Succeeded);
        Assert.Matches("stopped at time .*'x'", result.Experiments[0].Failure);
        Assert.Equal(Math.Exp(-1), result.Experiments[1].Outputs["x"][0], 1e-6);
    }

    [Fact]
    public void Cancellation_throws() =>
        Assert.Throws<OperationCanceledException>(() =>
            Decay.Simulate(cancellationToken: new CancellationToken(canceled: true))
        );

    [Theory]
    [MemberData(nameof(Mistakes), DisableDiscoveryEnumeration = true)]
    public void A_mistake_is_refused_by_name(string words, Study study) =>
        Assert.Contains(
            words,
            Assert.Throws<BadInputException>(() => study.Simulate()).Message,
            StringComparison.Ordinal
        );

    private static Dictionary<string, double> Values(string name, double value) => new() { [name] = value };

    private static Model BuildGrowth()
    {
        var builder = new ModelBuilder("Growth");
        var (k, unused) = (builder.Parameter("k", 0.5), builder.Parameter("unused", 0));
        var x = builder.State("x", 1);
        builder.Der(x, (k * x) + builder.Input("u", 0) + unused);
        builder.Output("x", x);
        builder.Output("logX", Expression.Log(x));
        return builder.Build();
    }
}
