using Estimable.Files;

namespace Estimable.Tests.Studies;

/// <summary>In each text, § marks where the error must point.</summary>
public sealed class MistakeTests : IDisposable
{
    private readonly StudyFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("§paramters: [k]", "Unknown key 'paramters'. Did you mean 'parameters'?")]
    [InlineData("solver: {§rtoll: 1}", "Unknown key 'rtoll' in 'solver'. Did you mean 'rtol'?")]
    [InlineData("outputs:\n  x: {§SD: 1}", "Did you mean 'sd'?")]
    [InlineData("experiments:\n- times: [1]\n- §dta: run.csv", "in 'experiments.1'. Did you mean 'data'?")]
    [InlineData("experiments:\n- start: §stedy", "Did you mean 'steady'?")]
    [InlineData("experiments:\n- data: §rnu.csv", "no such file. Did you mean 'run.csv'?")]
    [InlineData("experiments:\n- data: §.", "is a folder")]
    [InlineData("experiments:\n- §data: {sheet: 1}", "The key 'file' is missing")]
    [InlineData("experiments:\n- {data: run.csv, columns: {§uu: u}}", "Did you mean 'u'?")]
    [InlineData("experiments:\n- {data: run.csv, inputs: {§u: 1}}", "both here and by a column")]
    [InlineData("experiments:\n- {data: run.csv, separator: §commas}", "one character")]
    [InlineData("parameters: [k, §gian]", "Did you mean 'gain'?")]
    [InlineData("parameters:\n  §k: {min: 2, max: 1}", "crossed")]
    [InlineData("§parameters: [k, k]", "listed twice")]
    [InlineData("outputs:\n  x: {scale: 1, §sd: -1}", "above zero")]
    [InlineData("outputs:\n  §X: {sd: 1}", "Did you mean 'x'?")]
    [InlineData("outputs: {x: {sd: §lots}}", "a number or a percentage")]
    [InlineData("processNoise: {§kk: {perTime: 1}}", "Did you mean 'k'?")]
    [InlineData("outputs: {x: §0.5}", "must be a map with keys such as sd")]
    [InlineData("outputs: {x: {sd: 0,§5}}", "decimal point")]
    [InlineData("set: {k: 0,§5}", "decimal point")]
    [InlineData("set:\n  k: §0,5", "decimal point")]
    [InlineData("set: {§k:1}", "space after the colon")]
    [InlineData("set: {k: §.nan}", "must be a number")]
    [InlineData("set: {k: §1e999}", "must be a number")]
    [InlineData("set: {§k: .inf}", "finite")]
    [InlineData("set: {§k: }", "has no value")]
    [InlineData("§set: [k]", "it is a list")]
    [InlineData("set: {k: 1, §k: 2}", "given twice; the first is on line 2")]
    [InlineData("solver: {§rtol: 5}", "between")]
    [InlineData("seed: §1.5", "whole number")]
    [InlineData("parameters: {k: {log: §maybe}}", "true or false")]
    [InlineData("future: 1\nversion: §2", "format version 2")]
    [InlineData("experiments:\n- §times: {to: 1}", "'step' is missing")]
    [InlineData("experiments:\n- §times: {to: 1, step: 0}", "above zero")]
    [InlineData("experiments:\n- §times: {from: 2, to: 1, step: 1}", "forwards")]
    [InlineData("experiments:\n- times: [1, §two]", "'experiments.0.times.1' must be a number")]
    [InlineData("experiments:\n- inputs: {u: {§noon: 1}}", "must be times")]
    [InlineData("experiments:\n- inputs: {u: {1: 1, §1.0: 2}}", "two values at time 1")]
    [InlineData("experiments:\n- times: [1]\n- set: {§kk: 1}", "Did you mean 'k'?")]
    [InlineData("experiments:\n- inputs: {§k: 1}", "declared as parameter")]
    [InlineData("set: §!python/object x", "tag")]
    [InlineData("set: {§[a]: 1}", "A key must be")]
    [InlineData("set: §*nothing", "No anchor")]
    [InlineData("set: &self {k: §*self}", "No anchor")]
    [InlineData("§---\nseed: 1", "second YAML document")]
    public void A_mistake_is_named_at_its_place(string marked, string cause)
    {
        var error = Assert.Throws<BadInputException>(() => folder.Load(Marked.Plain(marked)));

        Assert.Equal(folder.PathOf("study.yaml"), error.File);
        Marked.AssertPointsAtMark(error, $"\n{marked}", cause);
    }

    [Theory]
    [InlineData("", "empty")]
    [InlineData("time,x\n0,1\n", "not a study")]
    [InlineData("model: tnak.mo", "Did you mean 'tank.mo'?")]
    [InlineData("model: tank", "Did you mean 'tank.mo'?")]
    [InlineData("model: nowhere", "neither a file nor a built-in plant")]
    [InlineData("model: \"a\\0b\"", "a file's path")]
    [InlineData("```yaml\nmodel: tank.mo\n```", "Remove the lines of")]
    [InlineData("parameters: [k]", "names no model")]
    [InlineData("model: tank.mo\nset:\n\tk: 1", "spaces, not tabs")]
    [InlineData("model: \"C:\\data\\tank.mo\"", "single quotes")]
    [InlineData("model: tank.mo\nset: {k: 1\nseed: 2", "not valid YAML")]
    public void A_file_that_is_no_study_says_why(string text, string cause)
    {
        var path = folder.Write("other.yaml", text);

        var error = Assert.Throws<BadInputException>(() => StudyFile.Load(path));

        Assert.Equal(path, error.File);
        Assert.Contains(cause, error.Reason);
    }

    [Fact]
    public void A_mistake_in_the_model_or_the_data_names_that_file()
    {
        var data = folder.Write("run.csv", "time,x\n0,1\n1,oops\n2,3\n");
        var inData = Assert.Throws<BadInputException>(() => folder.Load("experiments: [run.csv]"));
        var model = folder.Write("tank.mo", "model M\n  Real x\nend M;");
        var inModel = Assert.Throws<BadInputException>(() => folder.Load(""));

        Assert.Equal((data, 3), (inData.File, inData.Line));
        Assert.Equal((model, 2), (inModel.File, inModel.Line));
    }

    [Theory]
    [InlineData("experiments.1.set.k", 7)]
    [InlineData("experiments.1.inputs.u", 5)]
    [InlineData("parameters.gain.scale", 2)]
    [InlineData("rank.size", null)]
    public void A_later_mistake_is_placed_as_near_to_its_key_as_the_file_goes(string key, int? line)
    {
        var file = folder.Load("parameters: [k, gain]\nexperiments:\n- times: [1]\n- times: [2]\n  set:\n    k: 1");

        var placed = file.Locate(BadInputException.At(key, "No."));

        Assert.Equal((file.Path, line, "No."), (placed.File, placed.Line, placed.Reason));
    }
}
