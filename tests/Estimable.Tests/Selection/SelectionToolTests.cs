using System.Text.Json;

namespace Estimable.Tests.Selection;

public class SelectionToolTests
{
    [Theory]
    [InlineData("rank", "epdm/rank-published", "Leave kt, kx3 and kt2 fixed: confounded with ka.", "rank-methods.csv")]
    [InlineData("rank", "epdm/rank-steps", "over 324 measurements", "rank-subsets.csv")]
    [InlineData("screen", "gas-phase/screen", "Following Fcat", "screen-rdg.csv")]
    [InlineData(
        "screen",
        "gas-phase/screen-points",
        "Following FH2 at Fcat = 8 would take kH out of bounds.",
        "screen-moves.csv"
    )]
    public void An_example_prints_its_findings_and_writes_its_tables(
        string verb,
        string example,
        string words,
        string table
    )
    {
        using var folder = new ScratchFolder();

        var run = Tool.Run(verb, Repository.PathOf($"examples/{example}.yaml"), "--out", folder.Root);

        Assert.True(run.Status == 0 && run.Output.Contains(words, StringComparison.Ordinal), run.ToString());
        Assert.True(File.ReadAllLines(folder.PathOf(table)).Length > 2);
    }

    [Fact]
    public void What_is_undefined_is_null_in_the_JSON()
    {
        using var folder = new ScratchFolder();
        var study = folder.Write(
            "study.yaml",
            "model: gas-phase\nscreen: {sets: [[g1, kd, acat], [g1, kd, kp2]], disturbances: FH2}"
        );

        var sets = Tool.Run("screen", study, "--json").Json.GetProperty("sets");

        Assert.True(sets[1].GetProperty("singular").GetBoolean());
        Assert.Equal(JsonValueKind.Null, sets[1].GetProperty("condition").ValueKind);
        var rdg = sets[0].GetProperty("disturbances").GetProperty("FH2").GetProperty("rdg");
        Assert.Equal(JsonValueKind.Null, rdg.GetProperty("PR").GetProperty("g1").ValueKind);
        Assert.Equal(1, rdg.GetProperty("H2").GetProperty("g1").GetDouble(), 1e-9);
    }

    [Theory]
    [InlineData("parameter,y1,y2\na,1,0\nb,0,3\nc,1,1\n")]
    [InlineData("output,a,b,c\ny1,1,0,1\ny2,0,3,1\n")]
    public void A_matrix_may_lie_either_way(string table)
    {
        using var folder = new ScratchFolder();
        folder.Write("s.csv", table);

        var json = Tool.Run(
            "rank",
            folder.Write("study.yaml", "rank: {matrix: s.csv, method: a-criterion}"),
            "--json"
        ).Json;

        Assert.Equal("b", json.GetProperty("order")[0].GetString());
        Assert.Equal(3, json.GetProperty("sensitivity").GetProperty("y2").GetProperty("b").GetDouble());
    }

    [Theory]
    [InlineData("rank", "rank: {matrix: s.csv}", "s.csv:3")]
    [InlineData("rank", "model: cstr\nrank:\n  size: 13", "study.yaml:3")]
    [InlineData("rank", "model: gas-phase\nparameters:\n  kd:\n  bm:", "study.yaml:4")]
    [InlineData("screen", "model: cstr\nscreen:\n  disturbances:\n    F:\n    Fx:", "study.yaml:5")]
    public void A_mistake_gets_status_2_and_its_line(string verb, string study, string place)
    {
        using var folder = new ScratchFolder();
        folder.Write("s.csv", "parameter,y1,y2\na,1,0\nb,,3\nc,1,2\n");

        var run = Tool.Run(verb, folder.Write("study.yaml", study));

        Assert.True(run.Status == 2 && run.Error.Contains(place, StringComparison.Ordinal), run.ToString());
    }
}
