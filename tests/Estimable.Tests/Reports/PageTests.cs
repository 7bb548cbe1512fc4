using System.Security.Cryptography;
using Estimable.Reports;

namespace Estimable.Tests.Reports;

public sealed class PageTests : IDisposable
{
    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void Run_opens_with_what_to_estimate_and_records_version_seed_and_inputs()
    {
        Assert.Equal(0, Tool.Run("init", folder.Root).Status);

        var run = Tool.Run("run", folder.PathOf("study.yaml"), "--seed", "4711", "--out", folder.PathOf("out"));

        Assert.Equal(0, run.Status);
        var html = File.ReadAllText(folder.PathOf("out/report.html"));
        Assert.StartsWith("<li>Estimate k", html[html.IndexOf("<li>", StringComparison.Ordinal)..]);
        Assert.Contains("Leave kBack fixed", html[..html.IndexOf("<figure", StringComparison.Ordinal)]);
        Assert.Matches(@"Estimable \d+\.\d+\.\d+ &#183; seed 4711", html);
        string HashOf(string name) => Convert.ToHexStringLower(SHA256.HashData(File.ReadAllBytes(folder.PathOf(name))));
        Assert.All(["study.yaml", "model.mo", "data.csv"], name => Assert.Contains(HashOf(name), html));
        Assert.DoesNotContain(folder.Root, html);
    }

    [Fact]
    public void A_study_without_a_model_gets_a_report()
    {
        var run = Tool.Run("rank", Repository.PathOf("examples/epdm/rank-published.yaml"), "--out", folder.Root);

        Assert.Equal(0, run.Status);
        Assert.Contains("<h1>rank-published.yaml</h1>", File.ReadAllText(folder.PathOf("report.html")));
    }

    [Fact]
    public void The_page_is_the_same_under_another_culture_and_holds_the_descriptions_as_text()
    {
        var report = new Report(TankResults.Study.Rank()) { Title = "Upper & lower" };
        var html = report.ToHtml();

        using var culture = new CommaCulture();

        Assert.Equal(html, report.ToHtml());
        Assert.Contains("<h1>Upper &amp; lower</h1>", html);
        Assert.Contains("Outflow of the &lt;upper&gt; tank", html);
    }

    [Fact]
    public void A_long_log_makes_a_small_page_that_says_what_it_leaves_out()
    {
        double[] times = [.. Enumerable.Range(0, 200_000).Select(i => (double)i)];
        double[] values = [.. times.Select(time => time == 123_457 ? 98_765.5 : Math.Sin(time))];
        var section = new Section("Log")
        {
            Tables = [new("log", "Log", ["time"], times.Select(time => new object?[] { time }))],
            Charts = [new XyChart("Log", new("time"), new("y"), [new("y", Mark.Line, times, values)])],
        };

        var html = Notebook.ToHtml(section);

        Assert.InRange(html.Length, 10_000, 100_000);
        Assert.Contains("98765.5", html);
        Assert.Contains("Thinned from 200000 points", html);
        Assert.Contains("These are the first 100 rows.", html);
    }

    [Fact]
    public void A_report_needs_results()
    {
        Assert.Throws<ArgumentException>(() => new Report());
        Assert.Throws<ArgumentException>(() => new Report([null!]));
    }
}
