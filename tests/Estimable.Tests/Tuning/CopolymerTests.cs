using Estimable.Engine.Filtering;
using Estimable.Files;

namespace Estimable.Tests.Tuning;

public class CopolymerTests
{
    private static readonly Model Reactor = Model.BuiltIn("copolymer");

    [Fact]
    public void It_has_the_size_of_the_papers_reactor() =>
        Assert.Equal((41, 17, 5), (Reactor.States.Count, Reactor.Outputs.Count, Reactor.Inputs.Count));

    [Fact]
    public void It_starts_at_its_steady_state()
    {
        var steady = new BoundFilter(Plant().Study with { Experiments = [new() { Start = Start.Steady }] }, new());

        Assert.Empty(steady.Warnings);
        Assert.All(Reactor.States.Zip(steady.Setup.Tracked), state =>
            Assert.Equal(1, state.Second.Start / state.First.Value!.Value, 1e-5)
        );
    }

    [Fact]
    public void The_bed_runs_away_without_its_temperature_loop()
    {
        var warm = new Experiment
        {
            Times = [20_000],
            Set = new Dictionary<string, double> { ["T"] = 360.1 },
        };
        double Offset(double gain) => Outputs(warm, new() { ["KcT"] = gain })["T"][0] - 360;

        Assert.InRange(Math.Abs(Offset(3)), 0, 1e-3);
        Assert.InRange(Math.Abs(Offset(0)), 0.5, 100);
    }

    [Fact]
    public void At_rest_mass_and_energy_balance()
    {
        var y = Outputs(new() { Start = Start.Steady, Times = [0] })
            .ToDictionary(output => output.Key, output => output.Value[0]);
        var (production, bleed) = (y["PR"] / 3.6, 0.012 * y["P"] / (8.314462e-3 * y["T"]));
        var heatCapacity = (0.05 * y["yM1"]) + (0.1 * y["yM2"]) + (0.029 * (y["yH2"] + y["yN2"]));
        var toFeeds = (y["FM1"] + 5.4 + 0.55 + 3.5) * heatCapacity * (y["T"] - 293);

        Assert.Equal(
            production,
            (0.02805 * (y["FM1"] - (bleed * y["yM1"]))) + (0.05611 * (5.4 - (bleed * y["yM2"]))),
            1e-6
        );
        Assert.Equal(3740 * production, (1250 * (y["TwOut"] - y["TwIn"])) + (3 * (y["Twall"] - 293)) + toFeeds, 1e-2);
        Assert.Equal(8.5e3 / y["PR"], y["ash"], 1e-3);
    }

    [Fact]
    public void The_chains_hold_all_the_bound_monomer_through_the_grade_changes()
    {
        var plant = Plant().Study;
        var coarse = plant.Experiments[0] with { Times = [.. Enumerable.Range(0, 50).Select(i => 7200.0 * i)] };

        var states = new SyntheticRecord(plant with { Experiments = [coarse] }, new()).States;

        double Sum(string first, string second, int row) => states[first][row] + states[second][row];
        Assert.All(Enumerable.Range(0, 50), row =>
            Assert.Equal(1, Sum("X1b", "Y1b", row) / Sum("B1b", "B2b", row), 1e-5)
        );
    }

    [Theory]
    [InlineData("FH2", 0.8, "MI", 1)]
    [InlineData("FM2", 7.0, "density", -1)]
    [InlineData("Fcat", 10.0, "PR", 1)]
    public void Each_feed_moves_its_property_the_known_way(string input, double level, string output, int sign)
    {
        var steady = new Experiment { Start = Start.Steady, Times = [0] };

        Assert.Equal(
            sign,
            Math.Sign(Outputs(steady, new() { [input] = level })[output][0] - Outputs(steady)[output][0])
        );
    }

    [Fact]
    public void No_state_is_filler()
    {
        var setup = new BoundFilter(Plant().Study, new()).Setup;
        var (model, slopes, observation) = (new Linearisation(setup), new Dense(0, 0), new Dense(0, 0));
        double[] start = [.. setup.Tracked.Select(state => state.Start)];
        model.Slopes(setup.Values, start, 0, slopes);
        model.Observe(setup.Values, start, 0, [.. Enumerable.Range(0, 17)], observation);
        bool Acts(int state) =>
            observation.ColumnSquares(state) > 0
            || Enumerable.Range(0, 41).Any(other => other != state && slopes[state, other] != 0);

        // The number of dead chains gives the number average, which no sensor reads.
        Assert.Equal(["X0a", "X0b"], Reactor.States.Where((_, state) => !Acts(state)).Select(state => state.Name));
    }

    [Fact]
    public void A_short_record_is_tuned_through_the_reduced_filter()
    {
        var truth = Plant().Study;
        truth = truth with
        {
            Experiments = [truth.Experiments[0] with { Times = [.. truth.Experiments[0].Times.Take(400)] }],
            Seed = 1,
        };
        var study = truth.WithoutLevels() with { Experiments = [new SyntheticRecord(truth, new()).AsExperiment()] };

        var result = study.Tune(
            new()
            {
                Skip = 20,
                Lags = 10,
                Filter = new() { Method = TrackMethod.Reduced },
            }
        );

        Plants.AssertRecovers(truth, result, precision: 0.5);
        Assert.Contains("X0a", result.WeakModes!.States.Keys);
        Assert.DoesNotContain("T", result.WeakModes.States.Keys);
        Assert.True(result.Condition < 100 && result.UnscaledCondition > 1e6);
    }

    private static StudyFile Plant() =>
        StudyFile.Load(Repository.PathOf("examples/copolymer/plants/three-noises.yaml"));

    private static IReadOnlyDictionary<string, IReadOnlyList<double>> Outputs(
        Experiment experiment,
        Dictionary<string, double>? set = null
    ) =>
        new Study(Reactor)
        {
            Parameters = [],
            Set = set ?? [],
            Experiments = [experiment],
        }
            .Simulate()
            .Experiments[0]
            .Outputs;
}
