using Estimable.Engine.Fitting;
using Estimable.Engine.Simulation;
using FsCheck.Xunit;
using MathNet.Numerics;
using MathNet.Numerics.Distributions;
using static Estimable.Tests.Fitting.Samples;

namespace Estimable.Tests.Fitting;

public sealed class LikelihoodTests
{
    private static readonly Model Noisy = Formula(
        """
        parameter Real y0 = 4; parameter Real k = 0.3; parameter Real floor = 0.2; parameter Real share = 0.1;
        output Real y = y0*exp(-k*time);
        output Real sigma = floor + share*y;
        """
    );

    private static readonly Measurement[] Data =
    [
        new("y", 2, 2.5),
        new("y", 1, 2.7),
        new("y", 2, 1.9),
        new("y", 5, 1.1),
        new("y", 6, 0.3),
    ];

    [Theory]
    [InlineData(Transformation.None, NoiseDistribution.Normal)]
    [InlineData(Transformation.None, NoiseDistribution.Laplace)]
    [InlineData(Transformation.Log, NoiseDistribution.Normal)]
    [InlineData(Transformation.Log10, NoiseDistribution.Normal)]
    public void It_is_the_density_of_the_untransformed_data(
        Transformation transformation,
        NoiseDistribution distribution
    )
    {
        static double Model(Measurement m) => 4 * Math.Exp(-0.3 * m.Time);
        double LogDensity(Measurement m) =>
            (transformation, distribution, 0.2 + (0.1 * Model(m))) switch
            {
                (_, NoiseDistribution.Laplace, var sd) => Laplace.PDFLn(Model(m), sd, m.Value),
                (Transformation.Log, _, var sd) => LogNormal.PDFLn(Math.Log(Model(m)), sd, m.Value),
                (Transformation.Log10, _, var sd) => LogNormal.PDFLn(Math.Log(Model(m)), sd * Math.Log(10), m.Value),
                (_, _, var sd) => Normal.PDFLn(Model(m), sd, m.Value),
            };

        var sensor = new Sensor("y") { SdOutput = "sigma", Transformation = transformation };

        var found = Noisy.With(Data, sensor with { Distribution = distribution }).Evaluate();

        Near(Data.Sum(LogDensity), found.LogLikelihood, 1e-12);
        Assert.All(Data, (m, i) => Near(Model(m), found.Simulated[0][i], 1e-12));
    }

    [Fact]
    public void A_measurements_own_sd_wins_over_its_sensors() =>
        Near(4 + 1, Line.With([new("y", 1, 3) { Sd = 0.5 }, new("y", 1, 4)], Y(2)).Evaluate().Chi2, 1e-9);

    [Property(Replay = "7,9", MaxTest = 80)]
    public void The_gradient_agrees_with_finite_differences(
        int seed,
        Transformation transformation,
        NoiseDistribution distribution,
        FitLoss loss
    )
    {
        var draws = new Draws(seed, 0);
        Sensor[] kinds = [new("y") { SdOutput = "sigma" }, Y(0.3), new("y") { RelativeSd = 0.1 }, new("y")];
        var study = Noisy.With(
            Data,
            kinds[draws.Below(4)] with
            {
                Transformation = transformation,
                Distribution = distribution,
            }
        );
        var values = Noisy.Parameters.ToDictionary(p => p.Name, p => p.Value!.Value * (0.5 + draws.Uniform()));
        Evaluation At(string name, double shift) =>
            (study with { Set = new Dictionary<string, double>(values) { [name] = values[name] + shift } }).Evaluate(
                gradient: true,
                new FitOptions { Loss = loss }
            );

        Assert.All(values.Keys, name =>
        {
            var difference = (At(name, 1e-6).LogLikelihood - At(name, -1e-6).LogLikelihood) / 2e-6;
            Assert.Equal(difference, At(name, 0).Gradient[name], 1e-5 * (1 + Math.Abs(difference)));
        });
    }

    [Fact]
    public void Every_error_density_integrates_to_one() =>
        Assert.All(Enum.GetValues<Density>(), density =>
            Near(
                0.5,
                Integrate.GaussKronrod(z => Math.Exp(-Densities.loss(density, z) - Densities.logArea(density)), 0, 500),
                1e-6
            )
        );

    [Fact]
    public void Priors_have_their_densities()
    {
        double LogPrior(Prior prior) =>
            (Noisy.With(Data) with { Parameters = [new("y0") { Prior = prior }] }).Evaluate().LogPrior;

        Near(Normal.PDFLn(3, 2, 4), LogPrior(Prior.Normal(3, 2)), 1e-12);
        Near(Laplace.PDFLn(3, 2, 4), LogPrior(Prior.Laplace(3, 2)), 1e-12);
        Near(-Math.Log(5), LogPrior(Prior.Uniform(1, 6)), 1e-12);
        Near(LogNormal.PDFLn(1, 2, 4), LogPrior(Prior.LogNormal(1, 2)), 1e-12);
        Near(Laplace.PDFLn(1, 2, Math.Log(4)) - Math.Log(4), LogPrior(Prior.LogLaplace(1, 2)), 1e-12);
        Near(Normal.PDFLn(1, 2, Math.Log10(4)), LogPrior(Prior.Normal(1, 2) with { Of = Transformation.Log10 }), 1e-12);
    }

    [Fact]
    public void A_parameter_that_only_a_prior_sees_ends_at_its_mode()
    {
        var unseen = new Candidate("floor")
        {
            Min = 1e-3,
            Log = true,
            Prior = Prior.LogNormal(1, 0.5),
        };
        var study = Noisy.With(Data, Y(0.3)) with { Parameters = [unseen] };

        Near(Math.Exp(1 - 0.25), study.Fit(OneStart).Estimates["floor"], 1e-4);
    }

    [Theory]
    [InlineData(NoiseDistribution.Normal, 1.7, 0.8944272)]
    [InlineData(NoiseDistribution.Laplace, 1.9, 0.76)]
    public void A_level_and_its_noise_parameter_take_their_closed_forms(
        NoiseDistribution distribution,
        double centre,
        double spread
    )
    {
        // The mean and the root mean square deviation; the median and the mean absolute deviation.
        var model = Formula(
            "parameter Real c = 50; parameter Real s = 0.001; output Real y = c; output Real sigma = s;"
        );
        var study = model.With(Data, new Sensor("y") { SdOutput = "sigma", Distribution = distribution }) with
        {
            Parameters =
            [
                "c",
                new("s")
                {
                    Min = 1e-5,
                    Max = 1e5,
                    Log = true,
                },
            ],
        };

        var fit = study.Fit(OneStart);

        Assert.True(fit.Converged);
        Near(centre, fit.Estimates["c"], 1e-3);
        Near(spread, fit.Estimates["s"], 1e-3);
        Near(spread / Math.Sqrt(5), fit.StandardErrors["c"], 1e-3);
        Near(spread / Math.Sqrt(distribution == NoiseDistribution.Normal ? 10 : 5), fit.StandardErrors["s"], 1e-3);
    }

    [Fact]
    public void A_model_value_without_a_logarithm_is_a_failure_that_says_where()
    {
        var negative = new Dictionary<string, double> { ["y0"] = -1 };
        var study = Noisy.With(Data, Y(1) with { Transformation = Transformation.Log }) with { Set = negative };

        Assert.Contains("'y' is -0.5488 at time 2", study.Evaluate().Failure, StringComparison.Ordinal);
    }
}
