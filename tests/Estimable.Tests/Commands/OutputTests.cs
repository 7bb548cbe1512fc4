using System.Text;
using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.RegularExpressions;
using Estimable.Cli;
using Estimable.Reports;
using Estimable.Tests.Studies;

namespace Estimable.Tests.Commands;

public sealed class OutputTests : IDisposable
{
    private readonly StudyFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void Json_is_one_versioned_object_with_the_closed_form()
    {
        var run = Tool.Run("simulate", folder.Study("solver: {rtol: 1e-10}\nexperiments: {times: [2]}"), "--json");

        var experiment = run.Json.GetProperty("experiments")[0];
        Assert.Equal((0, ""), (run.Status, run.Error));
        Assert.Equal(
            (1, "simulate"),
            (run.Json.GetProperty("formatVersion").GetInt32(), run.Json.GetProperty("verb").GetString())
        );
        Assert.Equal(2 * Math.Exp(-1), experiment.GetProperty("outputs").GetProperty("y")[0].GetDouble(), 1e-8);
        Assert.Equal(
            -2 * Math.Exp(-1),
            experiment.GetProperty("sensitivities").GetProperty("x").GetProperty("k")[0].GetDouble(),
            1e-8
        );
        Assert.Equal(
            ["compile", "compute"],
            run.Json.GetProperty("timing").EnumerateObject().Select(part => part.Name)
        );
    }

    [Fact]
    public void Values_take_their_json_forms()
    {
        using var stream = new MemoryStream();
        using (var json = new Utf8JsonWriter(stream))
        {
            json.WriteStartObject();
            new JsonValues(json).WriteProperties(new Sample());
            json.WriteEndObject();
        }

        Assert.Equal(
            """{"numbers":[0.1,null,null],"byName":{"Kd":[1,2.5]},"wait":90,"""
                + """
                "how":"numerics-failed","other":true,"nothing":null}
                """,
            Encoding.UTF8.GetString(stream.ToArray())
        );
    }

    [Fact]
    public void A_failed_integration_prints_what_it_has_and_ends_with_status_1()
    {
        folder.Write(
            "tank.mo",
            "model M parameter Real k = 1; output Real x(start=1); equation der(x) = k*x^2; end M;"
        );

        var run = Tool.Run("simulate", folder.Study("experiments: {times: [0.5, 2]}"), "--json");

        var x = run.Json.GetProperty("experiments")[0].GetProperty("outputs").GetProperty("x");
        Assert.Equal(1, run.Status);
        Assert.Equal(2, x[0].GetDouble(), 1e-4);
        Assert.Equal(JsonValueKind.Null, x[1].ValueKind);
        Assert.Contains("'x'", run.Error);
    }

    [Fact]
    public void Tables_have_units_and_decimal_points_and_users_text_stays_text()
    {
        using var commas = new CommaCulture();
        var study = folder.Study("""experiments: [{name: "[red]a\e[2J", times: [2]}, {name: =1+1, times: [0.5]}]""");

        var run = Tool.Run("simulate", study, "--out", folder.PathOf("out"));

        Assert.Matches(@"experiment +time +x \[m\] +y", run.Output);
        Assert.Matches(@"\[red\]a \[2J +2 +0\.36788 +0\.73576", run.Output);
        var row = File.ReadAllLines(folder.PathOf("out/simulate-outputs.csv"))[2];
        Assert.Contains("=1+1", row);
        Assert.Contains(",0.5,0.778", row);
        Assert.DoesNotMatch("^\"?=", row);
    }

    [Fact]
    public void A_simulations_charts_hold_the_data_and_the_scaled_sensitivities()
    {
        var study = folder.Load("parameters: {k: {scale: 10}}\noutputs: [x]\nexperiments: [run.csv]").Study;
        var result = study.Simulate();

        var charts = SimulateSection.Of(study, result).Charts.Cast<XyChart>().ToList();

        Assert.Equal(["m", "m"], charts.Select(chart => chart.Y.Unit));
        Assert.Equal([1, 1.39, 1.63, 0.99], charts[0].Series.Single(series => series.Mark == Mark.Points).Y);
        Assert.Equal(result.Experiments[0].Sensitivities["x"]["k"].Select(slope => 10 * slope), charts[1].Series[0].Y);
    }

    [Fact]
    public void A_narrow_screen_continues_a_table_below_and_splits_no_number()
    {
        using var output = new MemoryStream();
        var terminal = new Terminal(output, TextWriter.Null) { OutputIsScreen = true, Width = () => 46 };
        var rows = Enumerable.Repeat<IReadOnlyList<object?>>(
            [-1.2345e-100, null, 1.2345e-100, 1.2345e-100, 1.2345e-100],
            1000
        );

        new SectionPrinter(terminal).Print(
            new Section("S") { Tables = [new Table("t", "T", ["a", "b", "c", "d", "e"], rows)] }
        );

        var text = Encoding.UTF8.GetString(output.ToArray());
        Assert.Matches(@"-1\.2345e-100 +– +1\.2345e-100\r?\n", text);
        Assert.Equal(40 * 5, Regex.Count(text, @"1\.2345e-100"));
        Assert.Matches(@"\n +a +d +e\r?\n", text);
        Assert.Contains("first 40 rows", text);
    }

    [Fact]
    public void Out_holds_the_same_json_and_every_table()
    {
        var run = Tool.Run("simulate", folder.Study("experiments: [run.csv]"), "--json", "--out", folder.PathOf("a/b"));

        Assert.Equal(run.Output, File.ReadAllText(folder.PathOf("a/b/simulate.json")));
        Assert.Equal(1 + 4, File.ReadAllLines(folder.PathOf("a/b/simulate-outputs.csv")).Length);
        Assert.Equal(1 + 2 * 4, File.ReadAllLines(folder.PathOf("a/b/simulate-sensitivities.csv")).Length);
        Assert.Contains("note: run.csv", run.Error);
    }

    [Fact]
    public void Out_never_replaces_a_file_that_the_study_reads()
    {
        var data = folder.Write("simulate-outputs.csv", "time,x\n1,0.5\n");

        var run = Tool.Run(
            "simulate",
            folder.Study("experiments: [simulate-outputs.csv]"),
            "--json",
            "--out",
            folder.PathOf("")
        );

        Assert.Equal("time,x\n1,0.5\n", File.ReadAllText(data));
        Assert.Contains("was not replaced", run.Error);
    }

    [Theory]
    [InlineData("")]
    [InlineData("experiments: [absent.csv]")]
    [InlineData("experiments: [{data: absent.csv, inputs: {u: 100}}]")]
    [InlineData("experiments: [{data: [{file: absent.csv, separator: comma}]}]")]
    public void Data_replaces_the_first_experiments_table(string rest)
    {
        var other = folder.Write("elsewhere/other.csv", "time,u,x\n0,0.5,\n7,0.5,1\n");

        var experiment = Tool.Run("simulate", folder.Study(rest), "--json", "--data", other)
            .Json.GetProperty("experiments")[0];

        Assert.Equal("[0,7]", experiment.GetProperty("times").GetRawText());
        Assert.Equal(1, experiment.GetProperty("outputs").GetProperty("x")[1].GetDouble(), 1e-9);
    }

    [Fact]
    public void Seed_and_threads_reach_the_study()
    {
        var study = Files.StudyFile.Load(folder.Study("seed: 4"), new() { Seed = 9, Threads = 3 }).Study;

        Assert.Equal((9, 3), (study.Seed, study.Threads));
    }

    [Fact]
    public void Run_goes_on_past_a_step_that_fails()
    {
        var study = folder.Study(
            "experiments: [run.csv]\nparameters: [k]\nrank: {size: 5}\nfit: {parameters: [k], starts: 1}"
        );

        var run = Tool.Run("run", study, "--json", "--out", folder.PathOf("out"));

        Assert.Equal(2, run.Status);
        Assert.StartsWith($"{study}:4:", run.Json.GetProperty("errors").GetProperty("rank").GetString());
        Assert.Equal(0.5, run.Json.GetProperty("fit").GetProperty("estimates").GetProperty("k").GetDouble(), 0.01);
        Assert.True(File.Exists(folder.PathOf("out/fit.json")));
    }

    [Fact]
    public void Progress_waits_then_rewrites_one_line_and_wipes_it()
    {
        var (clock, writer) = (new SetClock(), new StringWriter());
        var line = new ProgressLine(writer, isScreen: true, clock);

        line.Report(new WorkProgress("starts", 1, 20, null));
        clock.Seconds = 1;
        line.Report(new WorkProgress("starts", 2, 20, TimeSpan.FromMinutes(3)));
        line.Report(new WorkProgress("starts", 3, 20, null));
        line.Clear();

        const string Shown = "starts: 2 of 20, about 3 min left";
        Assert.Equal($"\r{Shown}\r{new string(' ', Shown.Length)}\r", writer.ToString());
    }

    private sealed class SetClock : TimeProvider
    {
        public long Seconds { get; set; }

        public override long TimestampFrequency => 1;

        public override long GetTimestamp() => Seconds;
    }

    private sealed record Sample
    {
        public double[] Numbers { get; } = [0.1, double.NaN, double.NegativeInfinity];

        public IReadOnlyDictionary<string, (int, double)> ByName { get; } = Names.Map(["Kd"], _ => (1, 2.5));

        public TimeSpan Wait { get; } = TimeSpan.FromSeconds(90);

        public ExitStatus How { get; } = ExitStatus.NumericsFailed;

        [JsonIgnore]
        public int Hidden { get; } = 1;

        [JsonPropertyName("other")]
        public bool Renamed { get; } = true;

        public double? Nothing { get; }
    }
}
