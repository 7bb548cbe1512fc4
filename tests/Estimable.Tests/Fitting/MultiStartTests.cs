using Estimable.Files;
using static Estimable.Tests.Fitting.Samples;

namespace Estimable.Tests.Fitting;

public sealed class MultiStartTests
{
    private static readonly Study Wave = Formula("parameter Real w(min=0.1, max=3) = 0.3; output Real y = sin(w*time);")
        .With(Noisy(t => Math.Sin(2.2 * t), 30, 0.05, step: 0.5), Y(0.05));

    // y = 1/(1 − k t) runs away before the last sample for any k above 0.2.
    private static readonly Study Runaway = ModelFile
        .Parse(
            """
            model Runaway parameter Real k(min=0.01, max=0.4) = 0.3; output Real y(start=1);
            equation der(y) = k*y^2; end Runaway;
            """
        )
        .With(Noisy(t => 1 / (1 - (0.1 * t)), 5, 0.001), Y(0.001));

    [Fact]
    public void Scattered_starts_find_the_optimum_that_the_studys_own_start_misses()
    {
        var fit = Wave.Fit();

        Near(2.2, fit.Estimates["w"], 0.01);
        Assert.True(fit.Starts[0].Objective > 100 * fit.Objective);
        Assert.Equal(fit.Starts.Count(start => Math.Abs(start.Estimates["w"] - 2.2) < 0.02), fit.StartsAtBest);
    }

    [Theory]
    [InlineData(0.5, 1.5, 0.3, 2)]
    [InlineData(1.5, 0.5, 2, 0.3)]
    public void Of_optima_that_tie_the_nearest_to_the_studys_values_is_reported(
        double fromA,
        double fromB,
        double a,
        double b
    )
    {
        var model = Formula("parameter Real a = 1, b = 1; output Real y = exp(-a*time) + exp(-b*time);");
        var data = Noisy(t => Math.Exp(-0.3 * t) + Math.Exp(-2 * t), 20, 1e-4, step: 0.25);
        var set = new Dictionary<string, double> { ["a"] = fromA, ["b"] = fromB };

        Assert.All(Enumerable.Range(0, 8), seed =>
        {
            var fit = (model.With(data, Y(1e-4)) with { Set = set, Seed = seed }).Fit();

            Near(a, fit.Estimates["a"], 0.01);
            Near(b, fit.Estimates["b"], 0.01);
        });
    }

    [Fact]
    public void A_perfect_fit_does_not_tie_with_a_poor_one_nearer_to_the_studys_values() =>
        Near(2.2, Wave.Model.With(Noisy(t => Math.Sin(2.2 * t), 30, 0, step: 0.5)).Fit().Estimates["w"], 1e-6);

    [Fact]
    public void Annealing_finds_it_from_that_start_and_polishes_it() =>
        Near(Wave.Fit().Estimates["w"], Wave.Fit(OneStart with { Method = FitMethod.Annealing }).Estimates["w"], 1e-6);

    [Theory]
    [InlineData(FitMethod.TrustRegion)]
    [InlineData(FitMethod.Annealing)]
    public void The_result_depends_on_the_seed_and_not_on_the_threads(FitMethod method)
    {
        string Digest(int seed, int threads) =>
            Fingerprint.Of(
                (DecayStudy() with { Seed = seed, Threads = threads }).Fit(
                    new FitOptions
                    {
                        Method = method,
                        Starts = 5,
                        Profile = true,
                    }
                ) with
                {
                    Study = null,
                }
            );

        Assert.Equal(Digest(1, 1), Digest(1, 3));
        Assert.NotEqual(Digest(1, 1), Digest(2, 1));
    }

    [Fact]
    public void Starts_are_drawn_from_a_candidates_own_scatter()
    {
        var study = Wave with { Parameters = [new("w") { Scatter = Prior.Uniform(2.1, 2.3) }] };

        Assert.All(study.Fit(new FitOptions { ScatterAll = true }).Starts, start =>
            Assert.InRange(start.From["w"], 2.1, 2.3)
        );
    }

    [Fact]
    public void A_start_whose_integration_fails_is_recorded_and_the_rest_go_on()
    {
        var fit = Runaway.Fit(new FitOptions { Starts = 6 });

        Near(0.1, fit.Estimates["k"], 0.01);
        Assert.All(fit.Starts, start =>
            Assert.Equal(start.From["k"] > 0.2, start is { Outcome: StartOutcome.Failed, Failure.Length: > 0 })
        );
        fit.Warns("could not be simulated from");
    }

    [Fact]
    public void No_start_that_simulates_is_a_failure_of_the_numerics() =>
        Assert.Throws<NumericsException>(() => Runaway.Fit(OneStart));

    [Fact]
    public void Running_out_of_steps_is_a_result_with_advice()
    {
        var fit = DecayStudy().Fit(OneStart with { MaxIterations = 1 });

        Assert.False(fit.Converged);
        Assert.Contains("maxIterations", fit.Advice, StringComparison.Ordinal);
    }

    [Fact]
    public void It_follows_the_curved_valley_of_an_Arrhenius_law_over_four_decades()
    {
        var model = Formula(
            "parameter Real k0 = 1e8; parameter Real E = 6e4; output Real y = k0*exp(-E/(8.314*(320 + time)));"
        );
        var data = Noisy(t => 1e12 * Math.Exp(-8e4 / (8.314 * (320 + t))), 10, 0);

        var fit = model.With(data, Y(1e-4)).Fit(OneStart);

        Assert.True(fit.Converged);
        Near(1e12, fit.Estimates["k0"], 1e-3);
    }

    [Fact]
    public void An_unstable_steady_start_is_reported()
    {
        var model = ModelFile.Parse(
            "model M parameter Real c = 1; output Real y(start=1); equation der(y) = y - c; end M;"
        );
        var resting = new Experiment { Start = Start.Steady, Measurements = Noisy(_ => 2, 3, 0.1) };

        new Study(model) { Experiments = [resting] }
            .Fit(OneStart)
            .Warns("steady state that is unstable");
    }

    [Fact]
    public void The_curves_and_warnings_of_several_experiments_do_not_depend_on_the_threads()
    {
        var model = ModelFile.Parse(
            """
            model M parameter Real c = 1; parameter Real a = -1; parameter Real b = 0; output Real y(start=1);
            equation der(y) = a*(y - c) + b*y^2; end M;
            """
        );
        var resting = new Experiment { Start = Start.Steady, Measurements = Noisy(_ => 2, 3, 0.1) };
        var growing = new Dictionary<string, double> { ["a"] = 1 };
        var study = new Study(model)
        {
            Parameters = [new("c") { Min = 0.9, Max = 3 }],
            Experiments =
            [
                resting with
                {
                    Name = "fitted",
                },
                resting with
                {
                    Name = "balanced",
                    Validation = true,
                    Set = growing,
                },
                resting with
                {
                    Name = "runaway",
                    Validation = true,
                    Start = Start.Given,
                    Set = new Dictionary<string, double>(growing) { ["b"] = 5 },
                },
            ],
        };
        FitResult Fit(int threads) => (study with { Threads = threads }).Fit(OneStart) with { Study = null };

        var fit = Fit(4);

        Assert.Equal(["fitted", "balanced"], fit.Series.Select(series => series.Experiment));
        Assert.Contains("balanced", Assert.Single(fit.Warnings, w => w.Contains("unstable", StringComparison.Ordinal)));
        fit.Warns("could not be simulated on runaway");
        Assert.Equal(Fingerprint.Of(Fit(1)), Fingerprint.Of(fit));
    }

    [Fact]
    public void Experiments_share_the_parameters_and_keep_their_own_settings_and_starts()
    {
        var tank = ModelFile.Parse(
            """
            model Tank parameter Real k = 1; parameter Real gain = 1; input Real u(start=1); output Real y(start=1);
            equation der(y) = gain*u - k*y; end Tank;
            """
        );
        var draining = new Experiment
        {
            Set = new Dictionary<string, double> { ["u"] = 0 },
            Measurements = Noisy(t => 7 * Math.Exp(-0.4 * t), 5, 0),
        };
        var stepped = new Experiment
        {
            Start = Start.Steady,
            Inputs = new Dictionary<string, IReadOnlyList<InputStep>> { ["u"] = [new(1, 2)] },
            Measurements = Noisy(t => 10 - (5 * Math.Exp(-0.4 * (t - 1))), 3, 0, step: 2),
        };

        var fit = new Study(tank) { Parameters = ["k", "gain", "y"], Experiments = [draining, stepped] }.Fit();

        Assert.True(fit.Converged);
        Assert.All(fit.Estimates.Values.Zip([0.4, 2, 7]), pair => Near(pair.Second, pair.First, 1e-5));
    }
}
