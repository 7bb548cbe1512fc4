using System.Text.Json;
using Estimable.Files;
using static Estimable.Tests.Fitting.Samples;

namespace Estimable.Tests.Fitting;

public sealed class FitCommandTests
{
    private const string Data = "time,y\n1,6.1\n2,4.3\n3,3.3\n4,2.4\n";

    [Theory]
    [InlineData("", "time,y\n1,\n2,\n", "no data to fit")]
    [InlineData("", "time,y\n1,6\n", "fewer data points (1) than parameters (2: y0 and k)")]
    [InlineData("parameters: {k: {min: 2, max: 1}}", Data, "bounds of 'k' are crossed")]
    [InlineData("parameters: {k: {min: 2, max: 3}}", Data, "'k' starts at 1, outside its bounds")]
    [InlineData(
        "parameters: {k: {min: 0, log: true}}",
        Data,
        "'k' is searched on a log scale, but its bounds let it be zero"
    )]
    [InlineData("parameters: {k: {prior: {mean: 1, sd: 0}}}", Data, "parameters.k.prior needs a finite width")]
    [InlineData("fit: {objective: relative}", Data + "5,0\n", "'y' at time 5 in")]
    [InlineData("outputs: {y: {sd: 2%}}", Data + "5,0\n", "a percentage sd gives it no error")]
    [InlineData("outputs: {y: {transformation: log}}", Data + "5,-1\n", "has no logarithm")]
    [InlineData("outputs: {y: {sd: 1, sdOutput: y}}", Data, "both an sd and an sdOutput")]
    [InlineData("fit: {parameters: [kk]}", Data, "Did you mean 'k'?")]
    [InlineData("fit: {parameters: [k, k]}", Data, "'k' is listed twice")]
    [InlineData("fit: {starts: 0}", Data, "fit.starts must be at least 1")]
    public void Bad_input_is_named(string keys, string data, string message)
    {
        using var folder = new ScratchFolder();

        var run = Tool.Run("fit", Write(folder, keys, data));

        Assert.Equal(2, run.Status);
        Assert.Contains(message, run.Error, StringComparison.Ordinal);
    }

    [Fact]
    public void The_study_keys_reach_the_options()
    {
        using var folder = new ScratchFolder();
        var path = Write(
            folder,
            """
            parameters: {k: {prior: {mean: -1, sd: 0.5, of: log10}}}
            rank: {method: orthogonal}
            fit: {parameters: auto, maxError: 10%, objective: relative, loss: huber, estimateNoise: true,
                  method: annealing, starts: 3, scatterAll: true, maxIterations: 50, profile: true}
            """
        );

        var file = StudyFile.Load(path);

        var expected = new FitOptions
        {
            Auto = true,
            Ranking = file.Rank,
            MaxError = 0.1,
            Objective = FitObjective.Relative,
            Loss = FitLoss.Huber,
            EstimateNoise = true,
            Method = FitMethod.Annealing,
            Starts = 3,
            ScatterAll = true,
            MaxIterations = 50,
            Profile = true,
        };
        Assert.Equal(expected, file.Fit);
        Assert.Equal(Prior.Normal(-1, 0.5) with { Of = Transformation.Log10 }, file.Study.Parameters![0].Prior);
    }

    [Fact]
    public void It_prints_null_for_what_is_undefined_and_saves_its_starts()
    {
        using var folder = new ScratchFolder();
        var path = Write(folder, "parameters: {y0: {}, k: {min: 0.5}}\nfit: {starts: 3}");

        var json = Tool.Run("fit", path, "--json", "--out", folder.PathOf("out")).Json;

        Assert.True(json.GetProperty("converged").GetBoolean());
        Assert.Equal(JsonValueKind.Null, json.GetProperty("standardErrors").GetProperty("k").ValueKind);
        Assert.Equal(2, json.GetProperty("intervals").GetProperty("y0").GetArrayLength());
        Assert.Equal(
            3,
            Directory.GetFiles(folder.PathOf("out/fit-checkpoints"), "*.json", SearchOption.AllDirectories).Length
        );
        Assert.True(File.Exists(folder.PathOf("out/fit-bands.csv")));
    }

    [Fact]
    public void Run_chooses_the_parameters_of_the_quick_start_and_fit_takes_them_all()
    {
        using var folder = new ScratchFolder();
        var path = Repository.PathOf("examples/quick-start/study.yaml");
        var truth = StudyFile.Load(Repository.PathOf("examples/quick-start/plant.yaml")).Study.Set;

        var chosen = Tool.Run("run", path, "--json", "--out", folder.Root)
            .Json.GetProperty("fit")
            .GetProperty("intervals");

        Assert.Equal(truth.Keys.Order(), chosen.EnumerateObject().Select(entry => entry.Name).Order());
        Assert.All(chosen.EnumerateObject(), entry =>
            Assert.InRange(truth[entry.Name], entry.Value[0].GetDouble(), entry.Value[1].GetDouble())
        );
        Assert.Equal(5, Tool.Run("fit", path, "--json").Json.GetProperty("estimates").EnumerateObject().Count());
    }

    [SkippableFact]
    public void BoxBOD_gives_NISTs_certified_values()
    {
        var fit = Shared("real-oxygen-demand").Fit();

        Near(1168.0088766, fit.Chi2, 1e-7);
        Near(0.54723748542, fit.Estimates["b2"], 1e-5);
        Near(12.354515176, fit.StandardErrors["b1"], 1e-4);
    }

    [SkippableFact]
    public void Auto_takes_all_five_rates_of_alpha_pinene() =>
        Near(19.8721, Shared("real-alpha-pinene").Fit(new() { Auto = true }).Chi2, 1e-4);

    [SkippableFact]
    public void Auto_does_not_take_all_four_parameters_of_the_heater() =>
        Assert.InRange(Shared("real-heater").Fit(new() { Auto = true, Starts = 4 }).Estimates.Count, 2, 3);

    private static Study Shared(string name) =>
        StudyFile.Load(Path.Combine(Repository.SharedCase(name), "study.yaml")).Study;

    private static string Write(ScratchFolder folder, string keys, string data = Data)
    {
        folder.Write(
            "decay.mo",
            """
            model Decay parameter Real y0 = 5; parameter Real k = 1; output Real y(start=y0);
            equation der(y) = -k*y; end Decay;
            """
        );
        folder.Write("data.csv", data);
        return folder.Write("study.yaml", $"model: decay.mo\nexperiments: [{{data: data.csv}}]\n{keys}\n");
    }
}
