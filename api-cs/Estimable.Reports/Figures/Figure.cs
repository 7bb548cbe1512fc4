using System.Text.Json.Nodes;

namespace Estimable.Reports;

/// <summary>A chart in the terms of plotly.js. What all charts share, such as fonts, is in Assets/charts.js.</summary>
/// <remarks>
/// The JSON is written directly. Plotly.NET's own chart types need a newer FSharp.Core than the notebook kernel has.
/// </remarks>
internal sealed record Figure(IReadOnlyList<JsonObject> Traces, JsonObject Layout)
{
    public const int UsualHeight = 300;

    public int Height { get; init; } = UsualHeight;

    /// <summary>Whether it needs the page's whole width.</summary>
    public bool IsWide { get; init; }

    /// <summary>What a reader should know about how it was drawn.</summary>
    public string? Note { get; init; }

    public static Figure Of(Chart chart) =>
        chart switch
        {
            XyChart xy => XyFigure.Of(xy),
            BarChart bars => GridFigures.Of(bars),
            HeatMap map => GridFigures.Of(map),
            _ => throw new ArgumentOutOfRangeException(nameof(chart)),
        };

    /// <summary>Plotly reads tags and links in its labels, and decodes these three entities.</summary>
    public static string Label(string text) => text.Replace("&", "&amp;").Replace("<", "&lt;").Replace(">", "&gt;");

    public static JsonArray Labels(IEnumerable<string> texts) => [.. texts.Select(text => (JsonNode)Label(text))];

    /// <summary>What is not finite becomes a gap.</summary>
    public static JsonArray Numbers(IEnumerable<double> values) =>
        [.. values.Select(value => double.IsFinite(value) ? (JsonNode)value : null)];

    public static JsonObject AxisOf(Axis axis, IEnumerable<double> values)
    {
        var title = Label(axis.Unit == "" ? axis.Title : $"{axis.Title} [{axis.Unit}]");
        var drawn = new JsonObject
        {
            ["title"] = new JsonObject { ["text"] = title },
            ["type"] = "linear",
        };
        if (axis.Log)
        {
            // Left to itself, Plotly labels 20 and 0.2 alike as "2", and crowds a short axis. D2 is 1, 2, 5, 10.
            double[] powers = [.. values.Select(Math.Log10).Where(double.IsFinite).DefaultIfEmpty()];
            drawn["type"] = "log";
            drawn["tickformat"] = ".3~g";
            drawn["dtick"] = powers.Max() - powers.Min() is > 0.7 and < 3 ? "D2" : null;
        }

        return drawn;
    }

    /// <summary>The default encoder escapes &lt;, &gt; and &amp;, so no text can end the script block.</summary>
    public string ToJson()
    {
        var data = string.Join(',', Traces.Select(trace => trace.ToJsonString()));
        return $$"""{"data":[{{data}}],"layout":{{Layout.ToJsonString()}}}""";
    }
}
