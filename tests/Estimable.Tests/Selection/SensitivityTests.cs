using Estimable.Files;
using static Estimable.Tests.Selection.Matrices;

namespace Estimable.Tests.Selection;

/// <summary>The rows that a study's ranking stands on, against closed forms.</summary>
public class SensitivityTests
{
    private static readonly Model Decay = ModelFile.Parse(
        """
        model Decay
          parameter Real k = 0.5;
          parameter Real x0 = 4;
          parameter Real sigma = 0.25;
          output Real x(start=x0);
          output Real made = x0 - x;
          output Real noise = sigma*x;
        equation
          der(x) = -k*x;
        end Decay;
        """
    );

    // At rest y = F a / (F + k).
    private static readonly Model Tank = ModelFile.Parse(
        """
        model Tank
          parameter Real k = 1;
          parameter Real a = 2;
          parameter Real bias = 0;
          input Real F(start=1);
          Real c(start=0.1);
          output Real y = c + bias;
        equation
          der(c) = F*(a - c) - k*c;
        end Tank;
        """
    );

    private static readonly Study Planned = new(Decay)
    {
        Solver = new() { Rtol = 1e-10 },
        Outputs = ["x"],
        Experiments = [new() { Times = [1, 2] }],
    };

    public static TheoryData<Sensor, double> Divisors =>
        new()
        {
            {
                new("x") { Sd = 0.1, Scale = 7 },
                0.1
            },
            {
                new("x") { RelativeSd = 0.1 },
                0.1 * X(1)
            },
            {
                new("x") { Scale = 7 },
                7
            },
            { new("x"), (X(1) + X(2)) / 2 },
            {
                new("x") { SdOutput = "noise" },
                0.25 * X(1)
            },
            {
                new("x") { Sd = 0.1, Transformation = Transformation.Log },
                0.1 * X(1)
            },
            {
                new("x") { Sd = 0.1, Transformation = Transformation.Log10 },
                0.1 * X(1) * Math.Log(10)
            },
        };

    [Theory]
    [MemberData(nameof(Divisors), DisableDiscoveryEnumeration = true)]
    public void A_row_is_divided_by_the_sd_or_the_scale_or_the_mean_size(Sensor sensor, double divisor)
    {
        var s = Stacked(Planned with { Outputs = [sensor] }).S;

        AssertNear(-0.5 * X(1) / divisor, s[0, 0]);
        AssertNear(X(1) / divisor, s[0, 1]);
    }

    [Fact]
    public void Data_gives_rows_only_where_measured_and_validation_gives_none()
    {
        var measured = new Experiment
        {
            Times = [1, 2, 3],
            Measurements = [new("x", 2, 1.5), new("x", 2, 1.6) { Sd = 5 }],
        };
        var study = Planned with
        {
            Outputs = [new("x") { RelativeSd = 0.1 }, "made"],
            Experiments = [measured, measured with { Validation = true }],
        };

        var matrix = Stacked(study);

        Assert.Equal(["x"], matrix.Outputs);
        Assert.Equal(2, matrix.S.RowCount);
        AssertNear(X(2) / 0.15, matrix.S[0, 1]);
        AssertNear(X(2) / 5, matrix.S[1, 1]);
    }

    [Fact]
    public void Experiments_are_the_default_and_a_noise_parameter_ranks_last()
    {
        var result = (Planned with { Outputs = [new("x") { SdOutput = "noise" }] }).Rank();

        Assert.Equal((RankAt.Experiments, 2), (result.At, result.Rows));
        Assert.Equal("sigma", result.Order[^1]);
        Assert.Equal(LeftOutReason.NoiseLevel, result.LeftOut["sigma"].Reason);
        Assert.Equal(LeftOutReason.NoEffect, Planned.Rank().LeftOut["sigma"].Reason);
        AssertNear(Math.Sqrt((4 + 16) / 2.0), result.Sensitivity["x"]["k"]);
    }

    [Fact]
    public void A_value_that_an_experiment_sets_is_known_there()
    {
        var known = new Experiment
        {
            Times = [1],
            Set = new Dictionary<string, double> { ["x0"] = 9 },
        };

        Assert.Equal(0, (Planned with { Experiments = [known] }).Rank().Sensitivity["x"]["x0"]);
    }

    [Fact]
    public void A_relative_sd_survives_a_product_that_starts_at_zero()
    {
        var study = Planned with
        {
            Outputs = [new("made") { RelativeSd = 0.1 }],
            Experiments = [new() { Times = [0, 1] }],
        };

        Assert.Equal([0, 10], Stacked(study).S.Column(1).Select(entry => Math.Round(entry, 7)));
    }

    [Fact]
    public void The_weighted_matrix_adds_up_the_times()
    {
        var study = Planned with { Outputs = [new("x") { Scale = 1 }] };

        AssertNear(X(1) + (3 * X(2)), study.Rank(new() { Weights = [1, 3] }).Sensitivity["x"]["x0"]);
        AssertNear((X(1) + X(2)) / 2, study.Rank(new() { At = RankAt.Weighted }).Sensitivity["x"]["x0"]);
        AssertRefused("each of the 2 sample times", () => study.Rank(new() { Weights = [1] }));
    }

    [Fact]
    public void Operating_points_are_each_scaled_and_then_averaged()
    {
        var result = new Study(Tank).Rank(new() { Points = [Point("F", 1), Point("F", 3), Point("k", 4)] });

        // The relative sensitivity to k is -k / (F + k).
        AssertNear(-(0.5 + 0.25 + 0.8) / 3, result.Sensitivity["y"]["k"]);
        AssertNear(1, result.Sensitivity["y"]["a"]);
    }

    [Fact]
    public void An_effect_that_the_average_cancels_is_pointed_out()
    {
        var study = new Study(Tank)
        {
            Outputs = [new("y") { Scale = 1 }],
            Parameters = ["k", new("bias") { Scale = 1 }],
        };

        var result = study.Rank(new() { Points = [Point("a", 2), Point("a", -2)] });

        Assert.Contains("The effect of k changes sign", Assert.Single(result.Warnings), StringComparison.Ordinal);
    }

    [Fact]
    public void A_zero_without_a_scale_is_named()
    {
        AssertRefused("'bias' is zero", () => new Study(Tank) { Parameters = ["k", "bias"] }.Rank());
        AssertRefused("'x' is zero in the steady state", () => Planned.Rank(new() { At = RankAt.Steady }));
        AssertRefused("'made' is zero", () =>
            (Planned with { Outputs = ["made"], Experiments = [new() { Times = [0] }] }).Rank()
        );
    }

    [Fact]
    public void Options_that_do_not_fit_the_study_are_named()
    {
        AssertRefused("needs one with sample times", () => new Study(Tank).Rank(new() { At = RankAt.Experiments }));
        AssertRefused("only with at: steady", () =>
            Planned.Rank(new() { At = RankAt.Experiments, Points = [Point("k", 1)] })
        );
        AssertRefused("Did you mean 'F'?", () => new Study(Tank).Rank(new() { Points = [Point("f", 1)] }));
        AssertRefused("no candidates", () => new Study(Tank) { Parameters = [] }.Rank());
    }

    [Fact]
    public void A_steady_state_that_is_not_found_names_its_point()
    {
        var ramp = ModelFile.Parse(
            "model Ramp parameter Real a = 1; input Real u(start=1); output Real x; equation der(x) = a*u; end Ramp;"
        );

        var error = Assert.Throws<NumericsException>(() => new Study(ramp).Rank(new() { Points = [Point("u", 2)] }));

        Assert.Contains("steady state at u = 2", error.Message, StringComparison.Ordinal);
    }

    internal static Dictionary<string, double> Point(string name, double value) => new() { [name] = value };

    private static double X(double time) => 4 * Math.Exp(-0.5 * time);

    private static ScaledMatrix Stacked(Study study)
    {
        var bound = new BoundStudy(study);
        return Sensitivities.OverExperiments(bound, bound.Candidates);
    }
}
