using System.Text.Json;
using Estimable.Engine.Simulation;
using FsCheck;
using FsCheck.Xunit;
using static Estimable.Tests.Tracking.SmallModels;

namespace Estimable.Tests.Tracking;

public sealed class ReplayTests
{
    private const string Tanks = """
        outputs:
          probe: {sd: 0.05}
          lab: {sd: 0.02, arrivalColumn: known}
        processNoise:
          leak: {perTime: 0.01}
        experiments:
        - {data: log.csv}
        """;

    [Property(Replay = "(6,17)", MaxTest = 8)]
    public void Each_row_uses_exactly_the_measurements_that_have_arrived(DoNotSize<int> seed)
    {
        var linear = new LinearCase(seed.Item);
        double Arrival(Event one) => one.Time + (one.Name == "second" ? 2 * Math.Abs(one.Value) : 0);
        var samples = linear.Events.Where(one => !one.IsInput).ToList();
        var log = new Experiment
        {
            Times = [.. samples.Select(one => one.Time)],
            Inputs = Names.Map<IReadOnlyList<InputStep>>(["u"], _ =>
                [.. linear.Events.Except(samples).Select(one => new InputStep(one.Time, one.Value))]
            ),
            Measurements =
            [
                .. samples
                    .Where(one => one.Name is not null)
                    .Select(one => new Measurement(one.Name!, one.Time, one.Value) { Arrival = Arrival(one) }),
            ],
        };

        var result = (linear.Study with { Experiments = [log] }).Track(linear.Options with { LongestDelay = null });

        Assert.All(result.Times, (now, row) =>
        {
            var textbook = new TextbookFilter(linear);
            var known = linear
                .Events.Where(one => one.Time <= now)
                .Select(one => Arrival(one) <= now ? one : new Event(one.Time));
            known.GroupBy(one => one.Time).ToList().ForEach(textbook.Take);
            Assert.Equal(textbook.Mean[3], result.Estimates["p"][row], 1e-6);
            Assert.Equal(Math.Sqrt(textbook.P[2, 2]), result.Sd["z"][row], 1e-6);
        });
    }

    [Fact]
    public void Rounding_does_not_hold_a_result_back_by_a_row()
    {
        var study = new Study(Ramp)
        {
            Outputs = [new("x") { Sd = 1, Delay = 0.2 }],
            Experiments = [new() { Times = [0.2, 0.3], Measurements = [new("x", 0.1, 0.1), new("x", 0.2, 0.2)] }],
        };

        Assert.Equal([TrackStatus.Accepted, TrackStatus.Pending], study.Track().Readings["x"].Status);
    }

    [Fact]
    public void A_failure_keeps_the_rows_before_it()
    {
        var log = new Experiment
        {
            Times = [1, 2, 3],
            Inputs = Names.Map<IReadOnlyList<InputStep>>(["u"], _ => [new(1.5, -1)]),
        };

        var result = (Measuring(Ramp, 1) with { Experiments = [log] }).Track();

        Assert.Equal([1, double.NaN, double.NaN], result.Estimates["x"].Select(value => Math.Round(value, 9)));
        Assert.Contains("1.5", result.Failure);
    }

    [Fact]
    public void The_command_reads_arrival_times_and_goes_on_past_a_result_that_is_too_old()
    {
        using var folder = new ScratchFolder();

        var run = Track(folder, "track: {longestDelay: 1.5, gate: 5}", "--json", "--out", folder.PathOf("out"));

        Assert.True(run.Status == 0, run.ToString());
        var statuses = run.Json.GetProperty("readings").GetProperty("lab").GetProperty("status");
        Assert.Equal(
            ["refused", "accepted", "outlier", "pending"],
            statuses.EnumerateArray().Select(status => status.GetString())
        );
        Assert.Contains("too old", run.Error);
        Assert.StartsWith("time,x1,sd(x1),", File.ReadAllText(folder.PathOf("out/track-estimates.csv")));
    }

    [Fact]
    public void The_findings_count_the_late_results()
    {
        using var folder = new ScratchFolder();

        Assert.Contains("used 9 measurements; 3 of them arrived late; 1 had not arrived", Track(folder, "").Output);
    }

    [Theory]
    [InlineData("track: {parameters: [leek]}", "Did you mean 'leak'?")]
    [InlineData("track: {parameters: [x1]}", "It is declared as state")]
    [InlineData("track: {initialSd: {x1: -1}}", "track.initialSd.x1 must be a finite number, zero or more")]
    [InlineData("track: {bounds: {leak: {min: 1}}}", "'leak' starts at 0.1, outside its bounds")]
    [InlineData("track: {bounds: {x1: {min: 1, max: 0}}}", "crossed")]
    [InlineData("track: {method: window, parameters: []}", "none is updated")]
    [InlineData("track: {method: mhe, correct: [x1]}", "fits every state")]
    [InlineData("track: {horizon: 0}", "track.horizon must be at least 1")]
    [InlineData("track: {sensorCorrelations: {probe: {lab: 1.5}}}", "between -1 and 1")]
    public void A_bad_setting_is_refused_with_its_line(string section, string message)
    {
        using var folder = new ScratchFolder();

        var run = Track(folder, section);

        Assert.Equal(2, run.Status);
        Assert.Contains("study.yaml:9", run.Error);
        Assert.Contains(message, run.Error);
    }

    [Fact]
    public void Noise_that_makes_no_sense_is_refused()
    {
        static string Refusal(Study study) => Assert.Throws<BadInputException>(() => study.StartTracker()).Message;

        Assert.Contains(
            "processNoise.x.perTime must be",
            Refusal(Measuring(Ramp, 1, new ProcessNoise("x") { PerTime = -1 }))
        );
        Assert.Contains(
            "processNoise.x.perSample must be",
            Refusal(Measuring(Ramp, 1, new ProcessNoise("x") { PerSample = double.NaN }))
        );
        Assert.Contains("must be perSample", Refusal(Measuring(Ramp, 1, new ProcessNoise("u") { PerTime = 1 })));
        Assert.Contains("'x' has none", Refusal(new Study(Ramp)));
    }

    [Fact]
    public void A_whole_run_tracks_with_the_noise_levels_that_it_has_just_tuned()
    {
        using var folder = new ScratchFolder();
        var draws = new Draws(1, 0);
        var rows = Enumerable.Range(0, 600).Select(time => FormattableString.Invariant($"{time},{draws.Normal()}"));
        folder.Write("log.csv", string.Join('\n', ["time,x", .. rows]));
        folder.Write("level.mo", "model Level output Real x(start=0); equation der(x) = -0.1*x; end Level;");
        var study = folder.Write(
            "study.yaml",
            """
            model: level.mo
            outputs: {x: {sd: 0.01}}
            processNoise: {x: {perSample: 0.0001}}
            experiments: [{data: log.csv}]
            tune: {skip: 20}
            """
        );

        var run = Tool.Run("run", study, "--json", "--out", folder.PathOf("out"));

        var health = run.Json.GetProperty("track").GetProperty("sensors").GetProperty("x");
        Assert.InRange(health.GetProperty("meanSquare").GetDouble(), 0.7, 1.3);
    }

    [SkippableFact]
    public void The_delayed_laboratory_case_gives_the_exact_filter()
    {
        var folder = Repository.SharedCase("track-delayed-lab");

        var result = Tool.Run("track", Path.Combine(folder, "study.yaml"), "--json").Json;

        var expected = JsonElement.Parse(File.ReadAllText(Path.Combine(folder, "expected.json"))).GetProperty("expect");
        Assert.All(expected.EnumerateArray(), part =>
            Assert.All(part.GetProperty("near").EnumerateObject(), series =>
                Assert.Equal(
                    series.Value.Deserialize<double[]>()!,
                    result
                        .GetProperty(part.GetProperty("at").GetString()!)
                        .GetProperty(series.Name)
                        .Deserialize<double[]>()!,
                    (a, b) => Math.Abs(a - b) < 1e-6
                )
            )
        );
    }

    private static ToolRun Track(ScratchFolder folder, string section, params string[] flags)
    {
        folder.Write(
            "log.csv",
            "time,probe,lab,known\n0,0,0,4\n1,0.03,0.03,2\n2,0.05,9,2.5\n3,0.06,,\n4,0.06,0.2,7\n5,0.06,,\n"
        );
        var study = folder.Write(
            "study.yaml",
            $"model: '{Repository.PathOf("examples/models/tanks.mo")}'\n{Tanks}\n{section}\n"
        );
        return Tool.Run(["track", study, .. flags]);
    }
}
