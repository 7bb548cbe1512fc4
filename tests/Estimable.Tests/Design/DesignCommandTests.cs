using System.Text.Json;
using Estimable.Files;
using Estimable.Reports;

namespace Estimable.Tests.Design;

public sealed class DesignCommandTests : IDisposable
{
    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void The_written_schedule_simulates_as_the_designed_experiment()
    {
        var file = StudyFile.Load(LagFiles.Write(folder));
        var best = file.Study.Design(file.Design!).Subsets[0];
        var expected = (file.Study with { Experiments = [best.Experiment] }).Simulate().Experiments[0];
        var bare = folder.Write(
            "bare.yaml",
            "model: lag.mo\nexperiments:\n- times: [1]\n  inputs: {u: 9}\n  set: {x: 7}\n"
        );

        var schedule = folder.PathOf("out/design-schedule.csv");
        static JsonElement Json(string key, params string[] args) =>
            Tool.Run([.. args, "--json"]).Json.GetProperty(key);

        var printed = Json("subsets", "design", file.Path, "--out", folder.PathOf("out"))[0];
        var fromStudy = Json("experiments", "simulate", folder.PathOf("out/design-study.yaml"))[1];
        var fromData = Json("experiments", "simulate", bare, "--data", schedule)[0];

        Assert.Equal(best.OptimalMean, printed.GetProperty("optimalMean").GetDouble());
        Assert.Equal(best.Inputs["u"], Numbers(printed.GetProperty("inputs").GetProperty("u")));
        Assert.Equal(best.Set["x"], printed.GetProperty("set").GetProperty("x").GetDouble());
        Assert.All([fromStudy, fromData], run =>
        {
            var outputs = Numbers(run.GetProperty("times"))
                .Zip(Numbers(run.GetProperty("outputs").GetProperty("x")))
                .ToDictionary();
            Assert.All(expected.Times.Zip(expected.Outputs["x"]), sample =>
                Assert.Equal(sample.Second, outputs[sample.First], 1e-5)
            );
        });
    }

    [Fact]
    public void The_section_says_what_to_run_and_draws_the_inputs_with_their_units()
    {
        var file = StudyFile.Load(LagFiles.Write(folder));
        var result = file.Study.Design(file.Design!);

        var section = DesignSection.Of(file.Study, result);

        Assert.StartsWith("Run this experiment next, to estimate gain and tau: set x to ", section.Findings[0]);
        var chart = section.Charts.OfType<XyChart>().Single();
        Assert.Equal("kW", chart.Y.Unit);
        Assert.Equal([0, 2, 4], chart.Series[0].X);
        Assert.Equal(result.Subsets[0].Inputs["u"], chart.Series[0].Y.Take(2));
        Assert.Equal([0.5, 0.5], chart.Series[1].Y);
        Assert.All(section.Tables, table =>
            Assert.All(table.Rows, row => Assert.Equal(table.Columns.Count, row.Count))
        );
    }

    [Theory]
    [InlineData("u: {min: -1", "uu: {min: -1", "study.yaml:16:", "'uu'")]
    [InlineData("min: 0, max: 0.5", "min: 1, max: 0.5", "study.yaml:17:", "crossed")]
    [InlineData("interval: 2", "interval: -1", "study.yaml:11:", "design.interval")]
    public void A_mistake_is_placed_at_its_line(string right, string wrong, string place, string cause)
    {
        var run = Tool.Run(
            "design",
            LagFiles.Write(folder, LagFiles.Study.Replace(right, wrong, StringComparison.Ordinal))
        );

        Assert.Equal(2, run.Status);
        Assert.Contains(place, run.Error);
        Assert.Contains(cause, run.Error);
    }

    // The nominal criterion is from CVODES.
    [Fact]
    public void The_stirred_tank_has_a_zero_singular_value_and_so_subsets_that_tie()
    {
        var file = StudyFile.Load(Repository.PathOf("examples/cstr-design/study.yaml"));

        var result = file.Study.Design(
            file.Design! with
            {
                Adjust = [file.Design.Adjust[2]],
                Uncertain = [],
                Starts = 1,
            }
        );

        Assert.Equal(0, result.SingularValues[8], 1e-9);
        Assert.Equal(7.725856, result.For("Tf", "cAf", "Cp", "dH", "k").Nominal, 1e-3);
        Assert.Equal(10, result.Subsets.Count);
    }

    private static double[] Numbers(JsonElement list) =>
        [.. list.EnumerateArray().Select(number => number.GetDouble())];
}
