using static Estimable.Tests.Petab.SmallProblem;

namespace Estimable.Tests.Petab;

public class PetabRefusalTests
{
    private const string Priors = $"{ParameterColumns} | objectivePriorType | objectivePriorParameters";

    [Theory]
    [InlineData($"{ParameterColumns} / k | log2 | 1 | 2 | 1 | 1", ":2:2: 'log2' is not a parameterScale")]
    [InlineData($"{ParameterColumns} / k | lin | 3 | 2 | 1 | 1", ":2:3: The bounds of 'k' are crossed")]
    [InlineData($"{ParameterColumns} / k | log10 | -3 | 3 | 1 | 1", ":2:3: 'k' is on a logarithmic scale")]
    [InlineData(
        $"{ParameterColumns} / k | lin | 0 | 1 | 0,5 | 1",
        ":2:5: The nominalValue '0,5' is not a number. PEtab's numbers"
    )]
    [InlineData($"{ParameterColumns} / k | lin | 0 | 1 |  | 0", ":2:5: The nominalValue is missing")]
    [InlineData($"{ParameterColumns} / k | lin | 0 | 1 | 1 | yes", ":2:6: estimate must be 0 or 1")]
    [InlineData(
        $"{ParameterColumns} / k | lin | 0 | 1 | 1 | 1 / k | lin | 0 | 1 | 1 | 1",
        ":3:1: The parameterId 'k' is listed twice"
    )]
    [InlineData($"{ParameterColumns} / half | lin | 0 | 1 | 1 | 1", ":2:1: 'half' cannot be in the parameter table")]
    [InlineData($"{Priors} / k | lin | 0 | 1 | 1 | 1 | normal | 1;0", ":2:8: The normal prior of 'k' needs a spread")]
    [InlineData(
        $"{Priors} / k | lin | 0 | 1 | 1 | 1 | normal | 1",
        ":2:8: objectivePriorParameters must be two numbers"
    )]
    [InlineData("parameterId,estimate / k,1", ": The table has no column 'parameterId'")]
    public void In_the_parameter_table(string table, string expected) =>
        AssertRefused(new() { ParameterTable = table }, $"parameters.tsv{expected}");

    [Theory]
    [InlineData(
        "conditionId | fed / c | 1",
        ":2:2: Neither the model nor the parameter table has 'fed'. Did you mean 'feed'?"
    )]
    [InlineData("conditionId | feed / c | dose", ":2:2: Neither the model nor the parameter table has 'dose'")]
    [InlineData("conditionId | half / c | 1", ":2:2: A condition cannot use 'half': an assignment rule")]
    [InlineData("conditionId | feed / c | A", ":2:2: 'A' is a state")]
    [InlineData("conditionId | feed / c | 2*k", ":2:2: '2*k' in feed is neither")]
    [InlineData("conditionId | feed | feed / c | 1 | 2", ": The column 'feed' occurs twice")]
    public void In_the_condition_table(string table, string expected) =>
        AssertRefused(new() { Conditions = table }, $"conditions.tsv{expected}");

    [Theory]
    [InlineData($"{ObservableColumns} / y | (A + | 1", ":2:2: The formula '(A +' ends too soon")]
    [InlineData($"{ObservableColumns} / y | 2 A | 1", ":2:2: The formula cannot be read from its character 3 on")]
    [InlineData($"{ObservableColumns} / y | B | 1", ":2:2: Neither the model nor the parameter table has 'B'")]
    [InlineData($"{ObservableColumns} / y | erf(A) | 1", ":2:2: The function 'erf' is not supported")]
    [InlineData($"{ObservableColumns} / y | z | 1 / z | y | 1", ":3:2: The formula of 'y' depends on 'y' itself")]
    [InlineData($"{ObservableColumns} / y | A | 1 - 1", ":2:1: The noise of 'y' must be a finite number above zero")]
    [InlineData(
        $"{ObservableColumns} | NoiseDistribution / y | A | 1 | laplace",
        ": The column 'NoiseDistribution' must be spelled"
    )]
    public void In_the_observable_table(string table, string expected) =>
        AssertRefused(new() { Observables = table }, $"observables.tsv{expected}");

    [Theory]
    [InlineData($"{MeasurementColumns} / z | c | 1 | 1", ":2:1: The observable table has no 'z'")]
    [InlineData($"{MeasurementColumns} / y | d | 1 | 1", ":2:2: The condition table has no 'd'")]
    [InlineData($"{MeasurementColumns} / y | c | -1 | 1", ":2:3: The time -1 lies before the start")]
    [InlineData($"{MeasurementColumns} / y | c | 1 | NaN", ":2:4: The measurement is missing")]
    [InlineData(
        $"{MeasurementColumns} | observableParameters / y | c | 1 | 1 | k",
        ":2:5: The formulas of 'y' need 0 observableParameters"
    )]
    [InlineData($"{MeasurementColumns} | noiseParameters / y | c | 1 | 1 | 0", ":2:5: The noise of 'y' must be")]
    [InlineData(MeasurementColumns, ": The measurement table has no rows")]
    public void In_the_measurement_table(string table, string expected) =>
        AssertRefused(new() { Measurements = table }, $"measurements.tsv{expected}");

    [Theory]
    [InlineData("format_version: 1", "format_version: 2.0.0", "format 2.0.0 is not supported")]
    [InlineData("[model.xml]", "[model.xml, model.xml]", "one SBML file")]
    [InlineData("conditions.tsv", "absent.tsv", "absent.tsv")]
    [InlineData("  observable_files: [observables.tsv]\n", "", "observable_files")]
    public void In_the_index(string text, string replacement, string expected) =>
        AssertRefused(new() { Index = new SmallProblem().Index.Replace(text, replacement) }, expected);

    [Fact]
    public void A_logarithm_needs_a_positive_measurement() =>
        AssertRefused(
            new()
            {
                Observables = $"{ObservableColumns} | observableTransformation / y | A | 1 | log",
                Measurements = $"{MeasurementColumns} / y | c | 1 | 0",
            },
            "measurements.tsv:2:4: 'y' is compared on a logarithmic scale"
        );

    [Fact]
    public void Long_formulas_are_read_and_runaway_ones_refused()
    {
        static SmallProblem With(string formula) => new() { Observables = $"{ObservableColumns} / y | {formula} | 1" };

        Assert.Equal(500, With(string.Join('+', Enumerable.Repeat("k^2", 2000))).Load().Simulate().Simulation[0], 1e-9);
        AssertRefused(With($"{new string('(', 5000)}A{new string(')', 5000)}"), "nesting");
        AssertRefused(With($"{new string('-', 100_000)}A"), "nested too deeply");
    }

    private static void AssertRefused(SmallProblem problem, string expected) =>
        Assert.Contains(expected, Assert.Throws<BadInputException>(problem.Load).Message);
}
