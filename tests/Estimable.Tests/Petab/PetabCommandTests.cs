using System.Text.Json;
using Estimable.Files;

namespace Estimable.Tests.Petab;

public class PetabCommandTests
{
    private static readonly string Example = Repository.PathOf("examples/petab/problem.yaml");

    [Fact]
    public void Simulate_scores_the_data_at_the_values_that_a_study_sets()
    {
        using var folder = new ScratchFolder();
        var problem = new SmallProblem().WriteTo(folder);
        var study = folder.Write("study.yaml", "petab: problem.yaml\nset: {k: 0.25}\n");

        var (nominal, moved) = (Json("simulate", problem), Json("simulate", study));

        Assert.Equal(SmallProblem.A(2), nominal.GetProperty("simulation")[0].GetDouble(), 1e-5);
        Assert.Equal(
            Math.Pow((SmallProblem.A(2, k: 0.25) - 0.7) / 0.1, 2),
            moved.GetProperty("chi2").GetDouble(),
            1e-3
        );
    }

    [Fact]
    public void A_score_that_does_not_exist_is_a_failure_with_its_reason()
    {
        using var folder = new ScratchFolder();
        var observables = $"{SmallProblem.ObservableColumns} | observableTransformation / y | A - 5 | 0.1 | log";

        var run = Tool.Run("simulate", new SmallProblem { Observables = observables }.WriteTo(folder), "--json");

        Assert.Equal((1, JsonValueKind.Null), (run.Status, run.Json.GetProperty("logLikelihood").ValueKind));
        Assert.Contains("'y'", run.Error);
    }

    [Fact]
    public void A_study_cannot_replace_what_the_problem_brings()
    {
        using var folder = new ScratchFolder();
        new SmallProblem().WriteTo(folder);

        var run = Tool.Run("simulate", folder.Write("study.yaml", "petab: problem.yaml\noutputs: [y]\n"));

        Assert.Equal(2, run.Status);
        Assert.Contains("study.yaml:2:1: A PEtab problem brings its own outputs", run.Error);
    }

    [Fact]
    public void An_SBML_file_serves_as_a_study_s_model()
    {
        using var folder = new ScratchFolder();
        folder.Write("decay.xml", new SmallProblem().Model);
        var study = folder.Write("study.yaml", "model: decay.xml\nset: {k: 0.5}\nexperiments:\n- times: [2]\n");

        var run = Json("simulate", study).GetProperty("experiments")[0];

        Assert.Equal(SmallProblem.A(2) / 2, run.GetProperty("outputs").GetProperty("half")[0].GetDouble(), 1e-5);
        Assert.Equal(
            -2 * SmallProblem.A(2),
            run.GetProperty("sensitivities").GetProperty("A").GetProperty("k")[0].GetDouble(),
            1e-4
        );
    }

    [Fact]
    public void Run_ranks_the_example_and_recovers_the_values_that_made_its_data()
    {
        using var folder = new ScratchFolder();
        var truth = new BoundStudy(PetabProblem.Load(Example).Study).Candidates;

        var run = Json("run", Example, "--out", folder.Root);

        var fit = run.GetProperty("fit");
        Assert.Equal(truth.Count, run.GetProperty("rank").GetProperty("order").GetArrayLength());
        var nominal = run.GetProperty("simulate").GetProperty("logLikelihood").GetDouble();
        Assert.True(fit.GetProperty("logLikelihood").GetDouble() > nominal);
        Assert.All(truth, parameter =>
            Assert.Equal(
                parameter.Value,
                fit.GetProperty("estimates").GetProperty(parameter.Name).GetDouble(),
                3 * fit.GetProperty("standardErrors").GetProperty(parameter.Name).GetDouble()
            )
        );
    }

    [Fact]
    public void Run_chooses_among_more_parameters_than_there_are_measurements()
    {
        using var folder = new ScratchFolder();
        var problem = new SmallProblem
        {
            ParameterTable =
                $"{SmallProblem.ParameterColumns} / k | log10 | 0.01 | 10 | 0.5 | 1 / start | log10 | 0.1 | 10 | 2 | 1",
        };

        var fit = Json("run", problem.WriteTo(folder), "--out", folder.PathOf("out")).GetProperty("fit");

        Assert.Single(fit.GetProperty("estimates").EnumerateObject());
        Assert.Equal(0, fit.GetProperty("chi2").GetDouble(), 1e-6);
    }

    private static JsonElement Json(params string[] arguments)
    {
        var run = Tool.Run([.. arguments, "--json"]);
        Assert.True(run.Status == 0, run.Error);
        return run.Json;
    }
}
