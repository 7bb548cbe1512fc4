using static Estimable.Tests.Fitting.Samples;

namespace Estimable.Tests.Fitting;

public sealed class IdentifiabilityTests
{
    // Only c and the product a·b² reach y, and `idle` reaches nothing.
    private static readonly Study Product = Formula(
            """
            parameter Real c = 1; parameter Real a = 1; parameter Real b = 1; parameter Real idle = 1;
            input Real u(start=0);
            output Real y = c + a*b^2*time + u*a;
            """
        )
        .With(Noisy(t => 3 + (2 * t), 12, 0.1), Y(0.1));

    [Fact]
    public void Unseen_combinations_are_named_and_their_errors_are_null()
    {
        var fit = Product.Fit(OneStart);

        Assert.Equal(2, fit.IdentifiableCount);
        Assert.Equal(["c"], fit.StandardErrors.Where(error => error.Value is not null).Select(error => error.Key));
        Near(0.1 * Math.Sqrt((1.0 / 12) + (6.5 * 6.5 / 143)), fit.StandardErrors["c"], 1e-6);
        Assert.Equal(["idle"], fit.UnseenCombinations.Single(change => change.Count == 1).Keys);
        var pair = fit.UnseenCombinations.Single(change => change.Count == 2);
        Near(-0.5, pair["b"] / pair["a"], 1e-6);
        fit.Warns("a by +1% and b by -0.5%");
    }

    [Fact]
    public void A_prediction_that_hangs_on_an_unseen_combination_has_no_band()
    {
        var fed = new Dictionary<string, double> { ["u"] = 1 };
        var pushed = Product.Experiments[0] with { Validation = true, Set = fed };

        var fit = (Product with { Experiments = [Product.Experiments[0], pushed] }).Fit(OneStart);

        Assert.All(fit.Series[0].Bands.Low, low => Assert.True(double.IsFinite(low)));
        Assert.All(fit.Series[1].Bands.Low, low => Assert.True(double.IsNaN(low)));
    }

    [Theory]
    [InlineData(50.0, ProfileVerdict.AtBound, 50.0)]
    [InlineData(null, ProfileVerdict.Open, double.PositiveInfinity)]
    public void A_rate_too_quick_to_see_has_only_a_lower_limit(double? max, ProfileVerdict verdict, double high)
    {
        var model = Formula("parameter Real k = 1; output Real y = 1 - exp(-k*time);");
        var rate = new Candidate("k")
        {
            Min = 0.01,
            Max = max,
            Log = true,
        };
        var study = model.With([new("y", 1, 0.95)], Y(0.1)) with { Parameters = [rate] };

        var fit = study.Fit(OneStart with { Profile = true });

        Assert.Equal((ProfileVerdict.Found, verdict), (fit.Profiles["k"].Lower, fit.Profiles["k"].Upper));
        Near(-Math.Log(0.05 + 0.1959964), fit.Intervals["k"]?.Low, 1e-3);
        Assert.Equal(high, fit.Intervals["k"]?.High);
        fit.Warns("no upper limit in the data for k");
    }

    [Fact]
    public void A_saturation_constant_far_below_the_data_has_no_lower_limit_and_widens_the_rates_interval()
    {
        var model = Files.ModelFile.Parse(
            """
            model Uptake parameter Real V(min=0.1, max=10) = 2; parameter Real K = 1e-8; output Real y(start=10);
            equation der(y) = -V*y/(K + y); end Uptake;
            """
        );
        var constant = new Candidate("K")
        {
            Min = 1e-9,
            Max = 10,
            Log = true,
        };
        var data = Noisy(t => Math.Max(0, 10 - t), 8, 0, step: 2.3);
        var study = model.With(data, Y(0.1)) with { Parameters = ["V", constant] };

        var fit = study.Fit(OneStart with { Profile = true });

        Near(1, fit.Estimates["V"], 1e-3);
        Assert.Equal(ProfileVerdict.AtBound, fit.Profiles["K"].Lower);
        fit.Warns("understates the uncertainty of V");
        study.Fit(OneStart).Warns("`profile: true` shows how far");
    }

    [Fact]
    public void A_profile_that_agrees_with_the_standard_errors_raises_no_warning() =>
        Assert.Empty(DecayStudy().Fit(OneStart with { Profile = true }).Warnings);

    [Fact]
    public void A_saturation_that_the_data_never_reaches_leaves_both_parameters_undetermined()
    {
        var model = Formula("parameter Real a(min=0) = 1, k(min=0) = 1; output Real y = a*k*time/(1 + k*time);");
        var data = Noisy(t => (0.5 * t) + (0.002 * t * t), 8, 0);

        var fit = model.With(data, Y(0.2)).Fit(OneStart with { Profile = true });

        // With a held, a fine scan of k gives the least chi2.
        double Chi2(double a, double k) =>
            data.Sum(point => Math.Pow(((a * k * point.Time / (1 + (k * point.Time))) - point.Value) / 0.2, 2));
        var low = Assert.NotNull(fit.Intervals["a"]?.Low);
        var rise = Enumerable.Range(1, 20_000).Min(i => Chi2(low, i * 5e-5 / low)) - fit.Chi2;
        Near(3.8415, rise, 0.01);
        Assert.Equal(ProfileVerdict.AtBound, fit.Profiles["k"].Lower);
        Assert.All(fit.StandardErrors.Values, Assert.Null);
    }

    [Fact]
    public void A_profile_does_not_leap_over_its_limit_into_a_valley_of_the_other_sign()
    {
        var model = Formula("parameter Real v = 1, k = 1; output Real y = v*time/(k + time);");
        var study = model.With(Noisy(t => 2000 * t / (6000 + t), 8, 0), Y(0.1));
        var positive = study with { Parameters = ["v", new("k") { Min = 1, Log = true }] };
        var options = new FitOptions { Profile = true };

        Near(positive.Fit(options).Intervals["k"]!.Value.Low, study.Fit(options).Intervals["k"]?.Low, 0.01);
    }

    [Fact]
    public void A_limit_that_only_another_parameters_bound_sets_is_not_called_found()
    {
        var study = Product with { Parameters = ["c", "a", new("b") { Min = 0.5, Max = 2 }] };

        var fit = study.Fit(OneStart with { Profile = true });

        Assert.Equal(
            (ProfileVerdict.AtBound, ProfileVerdict.AtBound),
            (fit.Profiles["a"].Lower, fit.Profiles["a"].Upper)
        );
        Near(2 / 0.25, fit.Intervals["a"]?.High, 0.02);
        Assert.Equal(ProfileVerdict.Found, fit.Profiles["c"].Upper);
    }

    [Fact]
    public void Auto_warns_where_a_value_that_it_leaves_fixed_is_clearly_wrong()
    {
        var fit = Line.With(Noisy(t => 2 + t, 12, 0.1), Y(0.1)).Fit(new FitOptions { Auto = true, MaxError = 0.01 });

        Assert.Equal(["a"], fit.LeftFixed.Keys);
        fit.Warns("clearly better with a free");
    }

    [Fact]
    public void A_second_optimum_that_fits_as_well_is_reported()
    {
        var model = Formula("parameter Real r(min=-5, max=5) = 1; output Real y = r^2*time;");

        var fit = model.With(Noisy(t => 4 * t, 10, 0.1), Y(0.1)).Fit(new FitOptions { Auto = true });

        Assert.Equal(ReliabilityVerdict.StartsDisagree, fit.Reliability.Single().Verdict);
        fit.Warns("Another optimum fits about as well");
        fit.Warns("No set of parameters passed");
    }

    [Fact]
    public void Auto_stops_before_the_parameter_that_the_data_cannot_see()
    {
        var fit = Product.Fit(new FitOptions { Auto = true });

        Assert.Equal(["b", "c"], fit.Estimates.Keys);
        Assert.Equal(["a", "idle"], fit.LeftFixed.Keys.Order());
        Assert.Equal(ReliabilityVerdict.NotIdentifiable, fit.Reliability[2].Verdict);
    }

    [Theory]
    [InlineData(0.25, 2)]
    [InlineData(0.01, 1)]
    public void Auto_keeps_the_errors_below_the_limit(double limit, int count)
    {
        var fit = Line.With(Noisy(t => 1 + t, 12, 0.1), Y(0.1)).Fit(new FitOptions { Auto = true, MaxError = limit });

        Assert.Equal(count, fit.Estimates.Count);
    }

    [Fact]
    public void Auto_always_estimates_the_noise_parameters()
    {
        var model = Formula(
            "parameter Real s(min=0.001) = 1; parameter Real a = 1; parameter Real b = 1; output Real y = a*b; "
                + "output Real sigma = s;"
        );

        var fit = model
            .With(Noisy(_ => 3, 50, 0.2), new Sensor("y") { SdOutput = "sigma" })
            .Fit(new FitOptions { Auto = true });

        Assert.Equal(2, fit.Estimates.Count);
        Near(0.2, fit.Estimates["s"], 0.25);
    }
}
