using Estimable.Files;
using static Estimable.Tests.Tracking.SmallModels;

namespace Estimable.Tests.Tracking;

public sealed class PaperExampleTests
{
    private static readonly Model Plant = Model.BuiltIn("fluidised-bed");
    private static readonly string[] Responses = ["Q", "density", "Mw"];

    // Sirohi and Choi (1996), Table 3: % changes of production, density and Mw. The +0.47 of kd on Mw has no cause.
    [Theory]
    [InlineData("k11", 5.53, 0.18, 9.21)]
    [InlineData("k12", 0.25, -0.19, 0.47)]
    [InlineData("k21", 0.110, 9.58e-4, 0.21)]
    [InlineData("k22", 9.93e-3, -1.42e-3, 3.13e-2)]
    [InlineData("kh", -2.8e-2, -7.4e-4, -9.04)]
    [InlineData("kd", -2.25, -5.8e-3, 0)]
    public void The_plants_steps_give_the_published_changes(
        string constant,
        double production,
        double density,
        double mw
    )
    {
        foreach (var (change, published) in StepOf(constant, []).Zip([production, density, mw]))
        {
            Assert.Equal(published, change, Math.Abs(published) >= 0.1 ? 0.15 * Math.Abs(published) : 0.05);
        }
    }

    [Fact]
    public void With_k21_as_printed_the_published_signs_do_not_come_out()
    {
        var changes = StepOf("k12", Values(("k21", 4.49e9)));

        Assert.True(changes[0] < 0 && changes[2] < 0);
    }

    [Fact]
    public void The_loops_hold_the_plant_through_a_change_of_catalyst()
    {
        var change = new Experiment
        {
            Start = Start.Steady,
            Times = [0, 150],
            Inputs = new Dictionary<string, IReadOnlyList<InputStep>> { ["qcA"] = [new(5, 0)], ["qcB"] = [new(5, 10)] },
        };

        var result = new Study(Plant)
        {
            Parameters = [],
            Set = Values(("phi11", 0.7)),
            Experiments = [change],
        }.Simulate();

        var outputs = result.Experiments[0].Outputs;
        Assert.Empty(result.Warnings);
        Assert.Equal(4, outputs["W"][0] / outputs["Q"][0], 0.02);
        Assert.InRange(outputs["Q"][1] / outputs["Q"][0], 0.75, 0.85);
        Assert.All(Values(("T", 80), ("P", 35), ("W", 800), ("ethylene", 40), ("butene", 27.52), ("shareA", 0)), held =>
            Assert.Equal(held.Value, outputs[held.Key][1], 0.01)
        );
    }

    [Fact]
    public void Customising_the_15_state_model_removes_its_errors_and_lowers_the_wall_coefficient()
    {
        var (study, result) = Track("fluidised-bed/customise");

        Assert.Equal(15, study.Model.States.Count);
        Assert.All(["phi11A", "phi12A", "phihA"], name => Assert.Equal(1, result.Estimates[name][^1], 0.015));
        Assert.InRange(result.Estimates["hw"][^1], 175, 185);
        Assert.All(result.Sensors.Values, health => Assert.Equal(InnovationVerdict.Consistent, health.Verdict));
    }

    [Theory]
    [InlineData("case-1", 0.9, 1.67)]
    [InlineData("case-2", 1.1, 0.71)]
    public void The_filter_and_the_window_settle_on_the_same_multipliers(
        string name,
        double activity,
        double deactivation
    )
    {
        var filtered = Track($"fluidised-bed/{name}-ekf").Result;

        // Live, the window is fitted only when it is asked for.
        var file = StudyFile.Load(Repository.PathOf($"examples/fluidised-bed/{name}-window.yaml"));
        var window = file.Study.StartTracker(file.Track);
        window.Take(new BoundFilter(file.Study, file.Track!).Log());

        var fitted = window.Estimate().Values;
        Assert.All(filtered.Parameters, phi => Assert.Equal(1, fitted[phi] / filtered.Estimates[phi][^1], 0.05));

        // The sites in the bed go as 1 / (1/τ + kd), so the change of kd is lumped into phi11.
        var washout = filtered.Outputs["Q"][^1] / 800;
        Assert.Equal(
            activity * (washout + 0.1385) / (washout + (0.1385 * deactivation)),
            filtered.Estimates["phi11"][^1],
            0.04
        );
    }

    [Fact]
    public void An_unreported_catalyst_step_raises_all_three_multipliers_by_as_much()
    {
        var (reported, unreported) = (
            Track("fluidised-bed/case-1-ekf").Result,
            Track("fluidised-bed/unreported-step").Result
        );

        Assert.All(reported.Parameters, phi =>
            Assert.Equal(1.2, unreported.Estimates[phi][^1] / reported.Estimates[phi][^1], 0.04)
        );
    }

    [Theory]
    [InlineData("offset-free", false)]
    [InlineData("offset", true)]
    public void Only_the_observable_set_tracks_the_gas_phase_reactor_without_offset(string name, bool hasOffset)
    {
        var result = Track($"gas-phase-tracking/{name}").Result;

        var offsets = result.Readings.Select(sensor =>
            Math.Abs((result.Outputs[sensor.Key][^1] / sensor.Value.Values[^1]) - 1)
        );
        Assert.InRange(offsets.Max(), hasOffset ? 1e-3 : 0, hasOffset ? 0.1 : 1e-6);
        Assert.Equal(
            hasOffset,
            result.Warnings.Any(warning => warning.Contains("kd and acat are not observable", StringComparison.Ordinal))
        );
    }

    [Theory]
    [InlineData("ka ktr1 k13 k11", 0)]
    [InlineData("ka ktr1 k13 k11 k12", 1)]
    public void Four_sensors_see_four_parameters_of_the_stiff_reactor_but_not_five(string parameters, int count)
    {
        var model = Model.BuiltIn("epdm");
        var study = new Study(model)
        {
            Outputs = [.. model.Outputs.Select(output => new Sensor(output.Name) { RelativeSd = 0.01 })],
        };

        var warnings = study.StartTracker(new() { Parameters = parameters.Split(' ') }).Warnings;

        Assert.Equal(count, warnings.Count(warning => warning.Contains("not observable", StringComparison.Ordinal)));
    }

    private static (Study Study, TrackResult Result) Track(string example)
    {
        var file = StudyFile.Load(Repository.PathOf($"examples/{example}.yaml"));
        return (file.Study, file.Study.Track(file.Track));
    }

    /// <summary>The % changes at steady state when a constant rises by 10%.</summary>
    private static double[] StepOf(string constant, Dictionary<string, double> set)
    {
        var rest = new Experiment { Start = Start.Steady, Times = [0] };
        var raised = rest with
        {
            Set = Values((constant, 1.1 * Plant.Parameters.First(p => p.Name == constant).Value!.Value)),
        };
        var runs = new Study(Plant)
        {
            Parameters = [],
            Set = set,
            Experiments = [rest, raised],
        }
            .Simulate()
            .Experiments;
        return [.. Responses.Select(y => 100 * ((runs[1].Outputs[y][0] / runs[0].Outputs[y][0]) - 1))];
    }
}
