using System.Text.Json;
using Estimable.Files;

namespace Estimable.Tests.Petab;

/// <summary>
/// The PEtab test suite and problems of the benchmark collection, where they lie beside the checkout.
/// </summary>
public class PublishedProblemTests
{
    private static readonly string[] Collection =
    [
        "bachmann",
        "boehm",
        "brannmark",
        "bruno",
        "crauste",
        "elowitz",
        "fujita",
        "zheng",
    ];

    public static TheoryData<string> Cases =>
        [
            .. Enumerable.Range(1, 20).Select(n => $"petab-suite-{n:0000}"),
            .. Collection.Select(name => $"petab-real-{name}"),
        ];

    [SkippableTheory]
    [MemberData(nameof(Cases))]
    public void The_log_likelihood_is_the_published_one(string name)
    {
        var (problem, published) = Load(name);

        Assert.Equal(published, problem.Simulate().LogLikelihood, 1e-3 * Math.Max(1, Math.Abs(published)));
    }

    [SkippableTheory]
    [MemberData(nameof(Cases))]
    public void The_gradient_agrees_with_finite_differences(string name)
    {
        var study = Load(name).Problem.Study;

        // Crauste's pathogen explodes in finite time 0.04% from the nominal values, so differences need a tamer one.
        var tamed =
            name == "petab-real-crauste"
                ? study with
                {
                    Set = new Dictionary<string, double> { ["rho_P"] = 0.03 },
                }
                : study;
        Gradients.AgreeWithDifferences(Gradients.OffOptimum(tamed));
    }

    // Per relative change, by complex steps through SciPy's DOP853 at a relative tolerance of 3e-14.
    [SkippableTheory]
    [InlineData("mu_P", 6.694353e-4)]
    [InlineData("rho_P", -46.22324)]
    public void The_gradient_at_Crauste_s_nominal_values_is_a_second_solver_s(string parameter, double expected)
    {
        var study = Load("petab-real-crauste").Problem.Study with
        {
            Solver = new() { Rtol = 1e-13, Atol = 1e-16 },
        };
        var value = study.Model.Parameters.Single(variable => variable.Name == parameter).Value!.Value;

        Assert.Equal(expected, study.Evaluate(gradient: true).Gradient[parameter] * value, 1e-3 * Math.Abs(expected));
    }

    [SkippableTheory]
    [InlineData("petab-real-boehm", 40)]
    [InlineData("petab-real-bruno", 5)]
    public void Random_starts_reach_the_published_optimum(string name, int starts)
    {
        var (problem, published) = Load(name);

        var fit = problem.Study.Fit(new() { Starts = starts, ScatterAll = true });

        Assert.True(fit.LogLikelihood > published - 0.1, $"{fit.LogLikelihood} is short of {published}.");
    }

    private static (PetabProblem Problem, double LogLikelihood) Load(string name)
    {
        var folder = Repository.SharedCase(name);
        using var expected = JsonDocument.Parse(File.ReadAllText(Path.Combine(folder, "expected.json")));
        var published = expected
            .RootElement.GetProperty("expect")
            .EnumerateArray()
            .Single(entry => entry.GetProperty("at").GetString() == "logLikelihood");
        var index = Path.Combine(folder, expected.RootElement.GetProperty("study").GetString()!);
        return (PetabProblem.Load(index), published.GetProperty("near").GetDouble());
    }
}
