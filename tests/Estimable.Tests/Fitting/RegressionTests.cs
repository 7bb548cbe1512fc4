using static Estimable.Tests.Fitting.Samples;

namespace Estimable.Tests.Fitting;

/// <summary>A straight line, whose every statistic is in the textbooks.</summary>
public sealed class RegressionTests
{
    private const int Count = 12;
    private const double Z = 1.959964;
    private const double T10 = 2.228139;
    private const double MeanTime = 6.5;
    private const double Sxx = 143;

    private static readonly Measurement[] Data = Noisy(t => 3 + (0.5 * t), Count, 0.2);
    private static readonly double Slope = Data.Sum(m => (m.Time - MeanTime) * m.Value) / Sxx;
    private static readonly double Intercept = Data.Average(m => m.Value) - (Slope * MeanTime);
    private static readonly double Squares = Data.Sum(m => Math.Pow(m.Value - Intercept - (Slope * m.Time), 2));

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Known_noise_gives_normal_intervals(bool profile)
    {
        var fit = Line.With(Data, Y(0.2)).Fit(OneStart with { Profile = profile });

        var error = 0.2 / Math.Sqrt(Sxx);
        Assert.True(fit.Converged);
        Near(Intercept, fit.Estimates["a"], 1e-6);
        Near(error, fit.StandardErrors["b"], 1e-6);
        Near(Slope - (Z * error), fit.Intervals["b"]?.Low, 1e-5);
        Near(Slope + (Z * error), fit.Intervals["b"]?.High, 1e-5);
        Near(-MeanTime / Math.Sqrt((Sxx / Count) + (MeanTime * MeanTime)), fit.Correlations["a"]["b"], 1e-6);
        Near(Squares / 0.04, fit.Chi2, 1e-8);
        Near((-fit.Chi2 / 2) - (Count * Math.Log(0.2 * Math.Sqrt(2 * Math.PI))), fit.LogLikelihood, 1e-8);
        Assert.Equal(fit.Chi2, fit.Objective);
        Assert.Empty(fit.Warnings);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Unknown_noise_gives_Students_intervals(bool profile)
    {
        var fit = Line.With(Data).Fit(OneStart with { Profile = profile });

        var s = Math.Sqrt(Squares / (Count - 2));
        Near(Squares, fit.Chi2, 1e-8);
        Near(s, fit.Noise["y"].Sd, 1e-6);
        Near(s / Math.Sqrt(Sxx), fit.StandardErrors["b"], 1e-6);
        Near(Slope + (T10 * s / Math.Sqrt(Sxx)), fit.Intervals["b"]?.High, 1e-4);
        Assert.Null(fit.Chi2Probability);
    }

    [Fact]
    public void The_bands_are_the_regression_hyperbolas()
    {
        var bands = Line.With(Data, Y(0.2)).Fit(OneStart).Series.Single().Bands;

        Assert.True(bands.Times.Count >= 100);
        Assert.All(bands.Times, (time, i) =>
        {
            var leverage = (1.0 / Count) + (Math.Pow(time - MeanTime, 2) / Sxx);
            Near(Z * 0.2 * Math.Sqrt(leverage), bands.High[i] - bands.Values[i], 1e-5);
            Near(Z * 0.2 * Math.Sqrt(1 + leverage), bands.Values[i] - bands.MeasurementLow[i], 1e-5);
        });
    }

    [Fact]
    public void A_Gaussian_prior_adds_its_precision()
    {
        var study = Line.With(Data, Y(0.2)) with { Parameters = ["a", new("b") { Prior = Prior.Normal(0.4, 0.02) }] };

        var fit = study.Fit(OneStart);

        var (data, prior) = (Sxx / 0.04, 1 / 0.0004);
        Near(((data * Slope) + (prior * 0.4)) / (data + prior), fit.Estimates["b"], 1e-6);
        Near(1 / Math.Sqrt(data + prior), fit.StandardErrors["b"], 1e-6);
    }

    [Fact]
    public void Replicates_count_as_measurements() =>
        Near(
            0.1 / Math.Sqrt(Sxx),
            Line.With([.. Data, .. Data, .. Data, .. Data], Y(0.2)).Fit(OneStart).StandardErrors["b"],
            1e-6
        );

    [Fact]
    public void A_percentage_sd_and_the_relative_objective_weigh_by_the_data()
    {
        var level = Formula("parameter Real c = 1; output Real y = c;");
        Measurement[] data = [new("y", 1, 2), new("y", 2, 4), new("y", 2, 5)];
        var mean = data.Sum(m => 1 / m.Value) / data.Sum(m => 1 / (m.Value * m.Value));
        var squares = data.Sum(m => Math.Pow((mean / m.Value) - 1, 2));

        var weighted = level.With(data, new Sensor("y") { RelativeSd = 0.1 }).Fit(OneStart);
        var relative = level.With(data).Fit(OneStart with { Objective = FitObjective.Relative });

        Near(mean, weighted.Estimates["c"], 1e-6);
        Near(squares / 0.01, weighted.Chi2, 1e-8);
        Near(mean, relative.Estimates["c"], 1e-6);
        Near(squares / 2, relative.Objective, 1e-8);
    }

    [Fact]
    public void Each_outputs_noise_is_estimated_from_its_own_residuals()
    {
        Measurement[] data =
        [
            .. Noisy(t => 3 + t, 400, 0.1),
            .. Noisy(t => 6 + (2 * t), 200, 5, seed: 1, output: "z", step: 2),
        ];

        var both = Line.With(data).Fit(OneStart with { EstimateNoise = true });
        var one = Line.With(data, Y(0.1), "z").Fit(OneStart);

        Near(0.1, both.Noise["y"].Sd, 0.1);
        Near(5, both.Noise["z"].Sd, 0.15);
        Assert.Equal(["z"], one.Noise.Keys);
        Near(one.StandardErrors["b"]!.Value, both.StandardErrors["b"], 0.1);
    }

    [Theory]
    [InlineData(FitLoss.Huber, 0.2)]
    [InlineData(FitLoss.Cauchy, 0.2)]
    [InlineData(FitLoss.Cauchy, null)]
    public void A_robust_loss_shrugs_off_an_outlier_and_names_it(FitLoss loss, double? sd)
    {
        var study = Line.With([.. Data, new("y", 11.5, 40)], new Sensor("y") { Sd = sd });

        var fit = study.Fit(new FitOptions { Loss = loss, Starts = 4 });

        Assert.True(study.Fit(OneStart).Estimates["b"] > Slope + 0.5);
        Assert.Equal(Slope, fit.Estimates["b"], 0.025);
        Assert.Equal([11.5], fit.Series[0].OutlierTimes);
        fit.Warns("y at time 11.5");
    }

    [Fact]
    public void An_estimate_at_a_bound_is_named_and_has_no_error()
    {
        var study = Line.With(Data, Y(0.2)) with { Parameters = ["a", new("b") { Min = 0.7 }] };

        var fit = study.Fit();

        Assert.Equal((0.7, EstimateStatus.AtBound), (fit.Estimates["b"], fit.Status["b"]));
        Near(Data.Average(m => m.Value) - (0.7 * MeanTime), fit.Estimates["a"], 1e-6);
        Assert.Null(fit.StandardErrors["b"]);
        Assert.Null(fit.Intervals["b"]);
        fit.Warns("b = 0.7");
    }

    [Fact]
    public void As_many_points_as_parameters_leave_no_errors()
    {
        var fit = Line.With(Data[..2]).Fit(OneStart with { Profile = true });

        Near(Data[1].Value - Data[0].Value, fit.Estimates["b"], 1e-5);
        Assert.All(fit.StandardErrors.Values, error => Assert.Null(error));
        fit.Warns("No data is left over");
    }

    [Fact]
    public void A_wrong_model_shows_in_chi2_in_the_residuals_and_on_held_out_data()
    {
        static double Curved(double t) => 3 + (0.01 * t * t);
        var study = Line.With(Noisy(Curved, 40, 0.2), Y(0.2));
        var held = Noisy(Curved, 10, 0.2, step: 10);
        var later = new Experiment
        {
            Name = "later",
            Validation = true,
            Measurements = held,
        };

        var fit = (study with { Experiments = [.. study.Experiments, later] }).Fit(OneStart);

        var (a, b) = (fit.Estimates["a"], fit.Estimates["b"]);
        Assert.Equal(study.Fit(OneStart).Estimates, fit.Estimates);
        Near(
            Math.Sqrt(later.Measurements.Average(m => Math.Pow(m.Value - a - (b * m.Time), 2))),
            fit.Series.Single(s => s.Validation).Rmse,
            1e-6
        );
        fit.Warns("too large for the given sds");
        fit.Warns("Neighbouring residuals are correlated for y in experiment 1");
        fit.Warns("held-out data");
    }
}
