using System.Text.Json.Nodes;

namespace Estimable.Reports;

/// <summary>Bars and heat maps: the charts with names along an axis.</summary>
internal static class GridFigures
{
    private const int LongestTick = 36;
    private const int LongestUprightName = 12;
    private const int MostColumnsInHalf = 12;
    private const int MostLabelledColumns = 24;

    public static Figure Of(BarChart chart)
    {
        var count = chart.Categories.Count;
        var sideways = chart.Categories.Any(name => name.Length > LongestUprightName);
        var (names, values) = sideways ? ("y", "x") : ("x", "y");
        var traces = chart.Groups.Select(
            (group, i) =>
                new JsonObject
                {
                    ["type"] = "bar",
                    ["name"] = Figure.Label(group.Name),
                    ["orientation"] = sideways ? "h" : "v",
                    [values] = Figure.Numbers(group.Values),
                    ["hovertext"] = Figure.Labels(chart.Categories),
                    ["hoverinfo"] = $"{values}+text+name",
                    ["marker"] = new JsonObject { ["color"] = Palette.Colour(i) },
                }
        );
        var layout = new JsonObject
        {
            [$"{names}axis"] = NameAxis(chart.Categories, downwards: sideways),
            [$"{values}axis"] = Figure.AxisOf(chart.Y, chart.Groups.SelectMany(group => group.Values)),
            ["showlegend"] = chart.Groups.Count > 1,
            ["bargap"] = count < 4 ? 0.55 : 0.25,
        };
        return new([.. traces], layout)
        {
            Height = HeightFor(sideways ? count : 0, 12 + (6 * chart.Groups.Count)),
            IsWide = !sideways && count > 2 * MostColumnsInHalf,
        };
    }

    public static Figure Of(HeatMap map)
    {
        var largest = map.Values.SelectMany(row => row).Where(double.IsFinite).Select(Math.Abs).DefaultIfEmpty().Max();
        var reach = largest > 0 ? largest : 1;
        JsonArray Cells(Func<int, int, string> text) =>
            [.. map.Rows.Select((_, row) => Figure.Labels(map.Columns.Select((_, column) => text(row, column))))];

        var trace = new JsonObject
        {
            ["type"] = "heatmap",
            ["z"] = new JsonArray([.. map.Values.Select(Figure.Numbers)]),
            ["zmin"] = -reach,
            ["zmax"] = reach,
            ["text"] = Cells((row, column) => Brief(map.Values[row][column], reach)),
            ["texttemplate"] = map.Columns.Count <= MostLabelledColumns ? "%{text}" : "",
            ["hovertext"] = Cells((row, column) => $"{map.Rows[row]}, {map.Columns[column]}"),
            ["hovertemplate"] = "%{hovertext}: %{z:.4g}<extra></extra>",
        };
        var layout = new JsonObject
        {
            ["xaxis"] = NameAxis(map.Columns, downwards: false),
            ["yaxis"] = NameAxis(map.Rows, downwards: true),
        };
        return new([trace], layout)
        {
            Height = HeightFor(map.Rows.Count, 20),
            IsWide = map.Columns.Count > MostColumnsInHalf,
        };
    }

    private static int HeightFor(int rows, int each) => Math.Max(Figure.UsualHeight, 90 + (rows * each));

    // To three digits of the largest cell, so that rounding noise shows as 0.
    private static string Brief(double value, double reach)
    {
        var step = Math.Pow(10, Math.Floor(Math.Log10(reach)) - 2);
        return double.IsFinite(value) ? Text.Number((Math.Round(value / step) * step) + 0.0, 3) : "";
    }

    // Places are numbers and names only label them: Plotly would merge equal names, and read "1" as a number.
    private static JsonObject NameAxis(IReadOnlyList<string> names, bool downwards)
    {
        double[] ends = [-0.5, names.Count - 0.5];
        return new()
        {
            ["tickvals"] = Figure.Numbers(names.Select((_, i) => (double)i)),
            ["ticktext"] = Figure.Labels(names.Select(Shortened)),
            ["range"] = Figure.Numbers(downwards ? Enumerable.Reverse(ends) : ends),
            ["showgrid"] = false,
            ["zeroline"] = false,
        };
    }

    private static string Shortened(string name) =>
        name.Length > LongestTick ? string.Concat(name.EnumerateRunes().Take(LongestTick - 1)) + "…" : name;
}
