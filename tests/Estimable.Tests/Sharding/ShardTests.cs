using System.Diagnostics;
using System.Text.Json.Nodes;
using Estimable.Tests.Design;

namespace Estimable.Tests.Sharding;

public sealed class ShardTests : IDisposable
{
    private readonly ScratchFolder folder = new();
    private readonly string study;

    public ShardTests() => study = LagFiles.Write(folder);

    private string Shards => folder.PathOf("shards");

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("design", 2)]
    [InlineData("fit", 2)]
    public void Shards_from_other_processes_merge_into_exactly_the_result_of_one_run(string verb, int count)
    {
        foreach (var number in Enumerable.Range(1, count))
        {
            string[] arguments =
            [
                verb,
                study,
                "--seed",
                "7",
                "--threads",
                $"{number}",
                "--shard",
                $"{number}/{count}",
                "--out",
                Shards,
            ];
            var start = new ProcessStartInfo("dotnet", [typeof(Cli.Shard).Assembly.Location, .. arguments]);
            start.RedirectStandardError = true;
            using var process = Process.Start(start)!;
            var said = process.StandardError.ReadToEnd();
            process.WaitForExit();
            Assert.True(process.ExitCode == 0, said);
        }

        var merged = Tool.Run("merge", study, Shards, "--json");

        Assert.Equal(WithoutTiming(Tool.Run(verb, study, "--seed", "7", "--json")), WithoutTiming(merged));
        Assert.Equal(count, Directory.GetFiles(Shards).Length);
    }

    [Fact]
    public void Repeats_disorder_and_shards_without_a_start_are_harmless()
    {
        string[] files =
        [
            .. Enumerable
                .Range(1, 7)
                .Select(number =>
                    folder.Write($"{number}.json", Tool.Run("design", study, "--shard", $"{number}/7", "--json").Output)
                ),
        ];

        var merged = Tool.Run(["merge", study, files[2], .. files.Reverse(), "--json"]);

        Assert.Equal(WithoutTiming(Tool.Run("design", study, "--json")), WithoutTiming(merged));
    }

    [Fact]
    public void Missing_shards_are_named()
    {
        Run("2/4");
        Run("3/4");

        AssertRefused("Shards 1/4 and 4/4 are missing");
    }

    [Theory]
    [InlineData("lag.mo", "gain*u", "gain*u*u")]
    [InlineData("run.csv", "0.45", "0.46")]
    [InlineData("study.yaml", "maxStep: 2.5", "maxStep: 2.4")]
    [InlineData("study.yaml", "sd: 0.1", "sd: 0.2")]
    public void A_shard_from_another_study_is_refused(string name, string before, string after)
    {
        Run("1/2");
        folder.Write(name, File.ReadAllText(folder.PathOf(name)).Replace(before, after, StringComparison.Ordinal));
        Run("2/2");

        AssertRefused("design-1-of-2.shard.json: This shard is from another study");
    }

    [Fact]
    public void Shards_with_other_seeds_or_counts_are_refused()
    {
        Run("1/2");
        AssertRefused("has the seed 0, but the run that is being merged has 3", "--seed", "3");
        Run("2/2", "--seed", "1");
        AssertRefused("design-2-of-2.shard.json: This shard has the seed 1");
        Run("1/3");
        AssertRefused("is one of 3");
    }

    [Theory]
    [InlineData("\"shardVersion\": 1", "\"shardVersion\": 2", "format version 2")]
    [InlineData("Simulations\\u0022:", "Simulations\\u0022:1", "damaged")]
    [InlineData("\"results\"", "\"other\"", "not a shard")]
    [InlineData("]", "", "not a shard")]
    public void A_changed_file_is_refused(string before, string after, string message)
    {
        Run("1/1");
        var path = Directory.GetFiles(Shards).Single();
        File.WriteAllText(path, File.ReadAllText(path).Replace(before, after, StringComparison.Ordinal));

        AssertRefused(message);
    }

    [Theory]
    [InlineData("0/4")]
    [InlineData("5/4")]
    [InlineData("3")]
    [InlineData("a/b")]
    public void A_shard_must_be_one_of_its_count(string shard)
    {
        var run = Tool.Run("design", study, "--shard", shard, "--out", Shards);

        Assert.Equal(2, run.Status);
        Assert.Contains($"--shard must be i/n with i from 1 to n, such as 3/8; it is '{shard}'", run.Error);
    }

    [Fact]
    public void The_fingerprint_ignores_what_changes_no_number()
    {
        using var elsewhere = new ScratchFolder();
        var moved = LagFiles.Write(elsewhere, $"# A comment.\n{LagFiles.Study}");
        elsewhere.Write("lag.mo", LagFiles.Model.Replace("kW", "MW", StringComparison.Ordinal));
        var (first, second) = (Files.StudyFile.Load(study), Files.StudyFile.Load(moved));

        Assert.Equal(
            Fingerprint.Of(first.Study, first.Design),
            Fingerprint.Of(second.Study with { Threads = 3 }, second.Design)
        );
        Assert.NotEqual(Fingerprint.Of(first.Study), Fingerprint.Of(first.Study with { Seed = 1 }));
    }

    private static string WithoutTiming(ToolRun run)
    {
        var result = JsonObject.Create(run.Json)!;
        Assert.True(result.Remove("timing"));
        return result.ToJsonString();
    }

    private void Run(string shard, params string[] more) =>
        Assert.Equal(0, Tool.Run(["design", study, "--shard", shard, "--out", Shards, .. more]).Status);

    private void AssertRefused(string message, params string[] more)
    {
        var run = Tool.Run(["merge", study, Shards, .. more]);
        Assert.Equal(2, run.Status);
        Assert.Contains(message, run.Error);
    }
}
