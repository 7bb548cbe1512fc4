using Estimable.Tests.Sbml;
using static System.Math;
using static Estimable.Tests.Petab.SmallProblem;

namespace Estimable.Tests.Petab;

/// <summary>
/// Expected values come from the small problem's closed form and the densities in the format's specification.
/// </summary>
public class PetabMappingTests
{
    private const double Close = 1e-5;

    [Theory]
    [InlineData("lin", "normal")]
    [InlineData("log", "normal")]
    [InlineData("log10", "normal")]
    [InlineData("lin", "laplace")]
    [InlineData("log", "laplace")]
    [InlineData("log10", "laplace")]
    public void The_likelihood_and_its_gradient_follow_the_noise_model(string scale, string distribution)
    {
        var problem = new SmallProblem
        {
            ParameterTable = $"{ParameterColumns} / k | log | 0.01 | 10 | 0.5 | 1 / floor | lin | 0 | 1 | 0.2 | 1",
            Observables =
                $"{ObservableColumns} | observableTransformation | noiseDistribution"
                + $" / y | A | floor + 0.1*y | {scale} | {distribution}",
        }.Load();
        var sd = 0.2 + (0.1 * A(2));
        var (residual, stretch) = scale switch
        {
            "lin" => (A(2) - 0.7, 1),
            "log" => (Log(A(2) / 0.7), 0.7),
            _ => (Log10(A(2) / 0.7), 0.7 * Log(10)),
        };
        var density =
            distribution == "normal"
                ? Exp(-residual * residual / (2 * sd * sd)) / (Sqrt(2 * PI) * sd)
                : Exp(-Abs(residual) / sd) / (2 * sd);

        var result = problem.Simulate();

        Assert.Equal(Log(density / stretch), result.LogLikelihood, Close);
        Assert.Equal(Pow(residual / sd, 2), result.Chi2, Close);
        Gradients.AgreeWithDifferences(problem.Study);
    }

    [Fact]
    public void Rows_keep_their_order_and_their_own_overrides()
    {
        var problem = new SmallProblem
        {
            ParameterTable =
                $"{ParameterColumns} / k | lin | 0 | 9 | 0.5 | 1 / gain | lin | 0 | 9 | 3 | 1"
                + " / sigma | lin | 0 | 9 | 0.4 | 1",
            Conditions = "conditionId | start / c | NaN / d | 5",
            Observables =
                $"{ObservableColumns} / y | observableParameter1_y*A + observableParameter2_y | 2*noiseParameter1_y",
            Measurements =
                $"{MeasurementColumns} | observableParameters | noiseParameters / y | d | 3 | 1 | gain;0 | 0.25"
                + " / y | c | 1 | 1 | 2;k | sigma / y | d | 3 | 1 | gain;0 | 0.5 / y | d | 0 | 1 | gain;0 | sigma",
        }.Load();
        double[] expected = [3 * A(3, start: 5), (2 * A(1)) + 0.5, 3 * A(3, start: 5), 15];
        double[] sds = [0.5, 0.8, 1, 0.8];

        var result = problem.Simulate();

        AssertClose(expected, result.Simulation);
        Assert.Equal(expected.Zip(sds, (y, sd) => Pow((y - 1) / sd, 2)).Sum(), result.Chi2, 1e-3);
        Assert.Equal(["y[1]", "y[2]", "y[3]"], problem.Study.Outputs!.Select(sensor => sensor.Name));
        Gradients.AgreeWithDifferences(problem.Study);
    }

    [Fact]
    public void A_condition_may_name_a_parameter_for_a_rate_or_a_start_value()
    {
        var problem = new SmallProblem
        {
            ParameterTable =
                $"{ParameterColumns} / slow | log10 | 0.01 | 9 | 0.2 | 1 / a0 | log10 | 0.01 | 9 | 4 | 1"
                + " / fast |  |  |  | 1.5 | 0",
            Conditions = "conditionId | k | A | start / c | slow | a0 |  / d | fast |  | a0",
            Measurements = $"{MeasurementColumns} / y | c | 1 | 3 / y | d | 1 | 1",
        }.Load();

        AssertClose([A(1, k: 0.2, start: 4), A(1, k: 1.5, start: 4)], problem.Simulate().Simulation);
        Assert.Equal(["slow", "a0"], problem.Study.Parameters!.Select(candidate => candidate.Name));
        Gradients.AgreeWithDifferences(problem.Study);
    }

    [Fact]
    public void Species_outlast_a_preequilibration_unless_the_condition_sets_them()
    {
        var problem = new SmallProblem
        {
            Conditions = "conditionId | feed | A | S / rest | 1 |  | 3 / keep | 2 |  |  / reset | 2 | 7 | 1",
            Measurements =
                $"{MeasurementColumns} | preequilibrationConditionId"
                + " / y | keep | 0 | 6 | rest / y | keep | 1 | 8 | rest / y | keep | inf | 12 | rest"
                + " / y | reset | 1 | 6 | rest / y | keep | 1 | 3 | ",
        }.Load();

        AssertClose(
            [6, A(1, feed: 6, start: 6), 12, A(1, feed: 2, start: 7), A(1, feed: 2)],
            problem.Simulate().Simulation
        );
        Gradients.AgreeWithDifferences(problem.Study);
    }

    [Theory]
    [InlineData("-2^2 + 2**3**2 - 2^-1", 507.5)]
    [InlineData("12/3/2*5 - 1 - -1", 10)]
    [InlineData("1.e1 + .5 + 2E-1", 10.7)]
    [InlineData("log(exp(2)) + ln(1) + log10(100) + log2(8) + log(81, 3)", 11)]
    [InlineData("sqrt(16) + pow(2, 3) + Abs(-1) + min(3, 1, 2) + Max(0, 1) + sign(-4)", 14)]
    [InlineData("piecewise(1, time < 2, 2, time >= 2 && !(k == 0) || k != k, 3)", 2)]
    [InlineData("4*atan(1)/pi * half/A * time", 1)]
    [InlineData("decay/other", 0.25)]
    public void A_formula_has_its_usual_meaning(string formula, double expected)
    {
        var problem = new SmallProblem
        {
            Observables = $"{ObservableColumns} / y | {formula} | 1 / other | 2*A | 1",
        }.Load();

        AssertClose([expected], problem.Simulate().Simulation);
    }

    [Fact]
    public void An_observable_may_share_its_id_with_a_species()
    {
        var problem = new SmallProblem
        {
            Observables = $"{ObservableColumns} / A | 10*A | 1",
            Measurements = $"{MeasurementColumns} / A | c | 2 | 7",
        }.Load();

        AssertClose([10 * A(2)], problem.Simulate().Simulation);
    }

    [Theory]
    [InlineData("normal", "1;2", -1.6433357137646178)]
    [InlineData("laplace", "1;2", -1.6362943611198906)]
    [InlineData("uniform", "0;4", -1.3862943611198906)]
    [InlineData("logNormal", "1;2", -1.277281955084434)]
    [InlineData("logLaplace", "1;2", -1.539720770839918)]
    [InlineData("parameterScaleNormal", "1;2", -1.8236705949667953)]
    [InlineData("parameterScaleLaplace", "1;2", -2.0368093589518814)]
    [InlineData("parameterScaleUniform", "-1;1", -0.6931471805599453)]
    [InlineData("parameterScaleUniform", "", 0)]
    public void A_prior_has_its_density_and_leaves_the_likelihood_alone(string type, string values, double expected)
    {
        var table =
            $"{ParameterColumns} | objectivePriorType | objectivePriorParameters"
            + $" / k | log10 | 0.01 | 10 | 0.5 | 1 | {type} | {values}";

        var result = new SmallProblem { ParameterTable = table }
            .Load()
            .Simulate();

        Assert.Equal(expected, result.LogPrior, 1e-9);
        Assert.Equal(-(Pow((A(2) - 0.7) / 0.1, 2) + Log(2 * PI * 0.01)) / 2, result.LogLikelihood, Close);
    }

    [Fact]
    public void Bounds_scales_and_the_start_prior_reach_the_candidate()
    {
        var table =
            $"{ParameterColumns} | initializationPriorType | initializationPriorParameters"
            + " / k | log10 | 0.01 | 1 |  | 1 | parameterScaleNormal | -1;0.5"
            + " / feed | lin | -1 | 3 | 0 | 1 / kk | lin | 0 | 1 | 1 | 0";

        var scatter = Prior.Normal(-1, 0.5) with { Of = Transformation.Log10 };

        var problem = new SmallProblem { ParameterTable = table }.Load();

        Assert.Equal(
            [
                new Candidate("k")
                {
                    Min = 0.01,
                    Max = 1,
                    Log = true,
                    Scatter = scatter,
                },
                new Candidate("feed")
                {
                    Min = -1,
                    Max = 3,
                    Scale = 4,
                },
            ],
            problem.Study.Parameters!
        );
        AssertClose([A(2, k: 0.1)], problem.Simulate().Simulation);
        Assert.Collection(
            problem.Warnings,
            first => Assert.Contains("no nominalValue for k", first),
            second => Assert.Contains("'kk'", second)
        );
    }

    [Fact]
    public void A_nominal_value_outside_its_bounds_is_scored_as_it_is_and_fitted_from_inside()
    {
        var problem = new SmallProblem
        {
            ParameterTable = $"{ParameterColumns} / k | log10 | 0 | 1 | 2 | 1",
            Measurements = $"{MeasurementColumns} / y | c | 2 | 0.7 / y | c | 2 | 0.9",
        }.Load();

        AssertClose([A(2, k: 2), A(2, k: 2)], problem.Simulate().Simulation);
        Assert.Equal(-Log(0.4) / 2, problem.Study.Fit(new() { Starts = 1 }).Estimates["k"], 1e-4);
        var atBound = problem.Study with { Set = new Dictionary<string, double> { ["k"] = 1 } };
        Assert.Equal(A(2, k: 1), problem.Simulate(atBound).Simulation[0], Close);
        Assert.Equal(2, problem.Warnings.Count);
    }

    [Fact]
    public void The_time_of_a_switch_can_be_estimated_for_each_condition()
    {
        var feeding = SbmlText.Assign("feed", "(piecewise (piece 0 (lt (minus time lag) 0)) (otherwise 1))");
        var problem = new SmallProblem
        {
            Model = new SmallProblem()
                .Model.Replace("<listOfRules>", $"<listOfRules>{feeding}")
                .Replace("<listOfParameters>", "<listOfParameters><parameter id='lag'/>"),
            ParameterTable = $"{ParameterColumns} / k | lin | 0 | 9 | 0.5 | 1 / late | lin | 0 | 9 | 1.5 | 1",
            Conditions = "conditionId | lag / c | 0 / d | late",
            Measurements = $"{MeasurementColumns} / y | c | 2 | 1 / y | d | 2 | 1",
        }.Load();

        AssertClose([A(2, feed: 1), A(0.5, feed: 1, start: A(1.5))], problem.Simulate().Simulation);
        Gradients.AgreeWithDifferences(problem.Study);
    }

    [Fact]
    public void A_table_may_be_spread_over_files_with_different_columns()
    {
        using var folder = new ScratchFolder();
        var small = new SmallProblem();
        folder.Write(
            "more.tsv",
            Table("measurement | time | datasetId | simulationConditionId | observableId / 1 | 1 | late | c | y")
        );
        var path = (
            small with
            {
                Index = small.Index.Replace("[measurements.tsv]", "[measurements.tsv, more.tsv]"),
            }
        ).WriteTo(folder);

        AssertClose([A(2), A(1)], Files.PetabProblem.Load(path).Simulate().Simulation);
    }

    private static void AssertClose(double[] expected, IReadOnlyList<double> actual) =>
        Assert.Equal(expected, actual, (x, y) => Abs(x - y) <= Close * Max(1, Abs(x)));
}
