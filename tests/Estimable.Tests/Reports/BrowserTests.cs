using System.Net;
using System.Text.RegularExpressions;
using Estimable.Reports;

namespace Estimable.Tests.Reports;

public sealed class BrowserTests : IDisposable
{
    private const string Awkward = "</script><b id=mine>x</b><a href='#'>&amp; %{x}</a><!--";

    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [SkippableFact]
    public async Task Every_chart_of_every_method_is_drawn_without_an_error()
    {
        var results = TankResults.All;
        new Report(results).Save(folder.PathOf("report.html"));

        var page = await Browser.Load(folder.PathOf("report.html"));

        Assert.Empty(page.Console);
        var sections = results.Select(ResultSection.Of).ToList();
        Assert.All(sections, section => Assert.NotEmpty(section.Charts));
        Assert.Equal(sections.Sum(section => section.Charts.Count), page.Charts.Count);
        Assert.All(page.Charts, AssertDrawn);
        Assert.Contains(page.Charts, chart => chart.Contains(">level [m]</text>", StringComparison.Ordinal));
    }

    [SkippableFact]
    public async Task Names_stay_text_in_headings_tables_and_every_kind_of_label()
    {
        var axis = new Axis(Awkward, Awkward);
        double[] numbers = [1, double.NaN, 3, double.PositiveInfinity, 2, 4];
        double[] times = [1, 2, 3, 4, 5, 6];
        var section = new Section(Awkward)
        {
            Findings = [Awkward],
            Warnings = [Awkward],
            Tables =
            [
                new(
                    "t",
                    Awkward,
                    [Awkward],
                    [
                        [Awkward],
                    ]
                ),
            ],
            Charts =
            [
                new XyChart(Awkward, axis, axis, [new(Awkward, Mark.Line, times, numbers) { Band = (times, numbers) }]),
                new BarChart(Awkward, ["<i>a</i>", "constructor"], axis, [new(Awkward, [1, 2]), new("other", [2, 1])]),
                new HeatMap(
                    Awkward,
                    ["<i>a</i>"],
                    ["<i>a</i>", "<i>a</i>"],
                    [
                        [1, double.NaN],
                    ]
                ),
            ],
        };
        new Page(Awkward, [section]) { Subtitle = Awkward }.Save(folder.PathOf("report.html"));

        var page = await Browser.Load(folder.PathOf("report.html"));

        Assert.Empty(page.Console);
        Assert.Equal(3, page.Charts.Count);
        Assert.All(page.Charts, AssertDrawn);
        Assert.DoesNotContain("id=\"mine\"", page.Dom);
        Assert.Contains($">{Awkward} [{Awkward}]</text>", WebUtility.HtmlDecode(page.Charts[0]));
        Assert.Contains($">{Awkward}</text>", WebUtility.HtmlDecode(page.Charts[0]));
        Assert.All(page.Charts.Skip(1), chart => Assert.Contains(">&lt;i&gt;a&lt;/i&gt;</text>", chart));
    }

    [SkippableFact]
    public async Task Notebook_cells_draw_beside_a_module_loader_and_a_broken_chart_is_noticed()
    {
        var cell = Notebook.ToHtml(
            new Section("Cell")
            {
                Charts =
                [
                    new HeatMap(
                        "Map",
                        ["a"],
                        ["b"],
                        [
                            [1],
                        ]
                    ),
                ],
            }
        );
        var broken = cell.Replace("{\"data\":", "{data:", StringComparison.Ordinal);
        const string Loader = "<script>window.define = () => {}; window.define.amd = {};</script>";
        var html = $"<!DOCTYPE html><meta charset=utf-8>{Loader}{cell}{Notebook.Scripts}{broken}{cell}";

        var page = await Browser.Load(folder.Write("notebook.html", html));

        AssertDrawn(page.Charts[0]);
        Assert.Contains("data-state=\"failed\"", page.Charts[1]);
        AssertDrawn(page.Charts[2]);
        Assert.Contains("SyntaxError", Assert.Single(page.Console));
    }

    // A line, a point or a bar with an outline, or the image of a heat map.
    private static void AssertDrawn(string chart)
    {
        Assert.Contains("data-state=\"drawn\"", chart);
        const string Ink = """class="(js-line|point)"[^>]* d="M|class="point"><path d="M|<image [^>]*"data:image/png""";
        Assert.True(Regex.IsMatch(chart, Ink), $"This chart is empty: {chart}");
    }
}
