using System.Text.Json.Nodes;

namespace Estimable.Reports;

/// <summary>Lines, points and bands.</summary>
internal static class XyFigure
{
    // A browser draws each point as an element of its own, so the series of a chart share a budget.
    private const int PointsPerChart = 3600;
    private const int MostPerSeries = 1500;
    private const int LeastPerSeries = 150;
    private const int Crowded = 250;
    private const int NameLettersPerLegendRow = 70;

    public static Figure Of(XyChart chart)
    {
        var most = Math.Clamp(PointsPerChart / Math.Max(1, chart.Series.Count), LeastPerSeries, MostPerSeries);
        var curves = chart
            .Series.Select(
                (series, i) => new Curve(series, i, Thinning.Keep(series, most, chart.X.Log), ColourOf(chart, i))
            )
            .ToList();
        var (all, shown) = (chart.Series.Sum(series => (long)series.X.Count), curves.Sum(curve => curve.Kept.Length));
        var layout = new JsonObject
        {
            ["xaxis"] = Figure.AxisOf(chart.X, chart.Series.SelectMany(series => series.X)),
            ["yaxis"] = ValueAxis(chart),
            ["showlegend"] = chart.Series is not [{ Band: null }],
        };
        var legendRows = chart.Series.Sum(series => series.Name.Length + 9) / NameLettersPerLegendRow;
        var bands = curves.Where(curve => curve.Series.Band is not null).Select(Band);
        return new([.. bands, .. curves.Select(curve => Trace(chart, curve))], layout)
        {
            Height = Figure.UsualHeight + (20 * Math.Min(legendRows, 10)),
            Note = shown < all ? $"Thinned from {all} points to {shown}, keeping the extremes." : null,
        };
    }

    // Points that all but agree, such as starts that reach one optimum, must not be spread over the whole axis.
    private static JsonObject ValueAxis(XyChart chart)
    {
        var axis = Figure.AxisOf(chart.Y, chart.Series.SelectMany(series => series.Y));
        if (
            chart is { Y.Log: false, Series: [{ Mark: Mark.Points, Y: [var first, ..] values }] }
            && values.All(value => Math.Abs(value - first) < 1e-5 * Math.Abs(first))
        )
        {
            axis["range"] = Figure.Numbers([first - (0.01 * Math.Abs(first)), first + (0.01 * Math.Abs(first))]);
        }

        return axis;
    }

    // Dashed lines are references. Points belong to the line before them: in ink, or in its colour among several.
    private static string ColourOf(XyChart chart, int index)
    {
        static bool IsLine(Series series) => series.Mark is Mark.Line or Mark.Steps;
        var linesBefore = chart.Series.Take(index).Count(IsLine);
        return chart.Series[index].Mark switch
        {
            Mark.Dashed => Palette.Reference,
            Mark.Crosses => AccentOf(chart, index).Colour,
            Mark.Points when linesBefore == 0 => Palette.Colour(index),
            Mark.Points when chart.Series.Count(IsLine) > 1 => Palette.Colour(linesBefore - 1),
            Mark.Points => CountBefore(chart, index) is > 0 and var other ? Palette.Colour(other) : Palette.Ink,
            _ => Palette.Colour(linesBefore),
        };
    }

    private static int CountBefore(XyChart chart, int index) =>
        chart.Series.Take(index).Count(series => series.Mark == chart.Series[index].Mark);

    private static (string Colour, string Symbol) AccentOf(XyChart chart, int index) =>
        Palette.Accent(CountBefore(chart, index));

    private static JsonObject Trace(XyChart chart, Curve curve)
    {
        var (series, crowded) = (curve.Series, curve.Kept.Length > Crowded);
        var isLine = series.Mark is not (Mark.Points or Mark.Crosses) && curve.Kept.Length > 1;
        return new()
        {
            ["type"] = "scatter",
            ["name"] = Figure.Label(series.Name),
            ["legendgroup"] = curve.Index,
            ["x"] = Figure.Numbers(curve.Kept.Select(i => series.X[i])),
            ["y"] = Figure.Numbers(curve.Kept.Select(i => series.Y[i])),
            ["mode"] = isLine ? "lines" : "markers",
            ["showlegend"] = !curve.IsNamedByBand,
            ["line"] = new JsonObject
            {
                ["color"] = curve.Colour,
                ["width"] =
                    series.Mark == Mark.Dashed ? 1.2
                    : crowded ? 1.4
                    : 2,
                ["dash"] = series.Mark == Mark.Dashed ? "dash" : "solid",
                ["shape"] = series.Mark == Mark.Steps ? "hv" : "linear",
            },
            ["marker"] = new JsonObject
            {
                ["color"] = curve.Colour,
                ["size"] = (crowded ? 3.5 : 5.5) + (series.Mark == Mark.Crosses ? 1.5 : 0),
                ["opacity"] = crowded ? 0.7 : 0.9,
                ["symbol"] = series.Mark == Mark.Crosses ? AccentOf(chart, curve.Index).Symbol : "circle",
            },
        };
    }

    private static JsonObject Band(Curve curve)
    {
        var outline = Outline(curve).ToList();
        return new()
        {
            ["type"] = "scatter",
            ["legendgroup"] = curve.Index,
            ["x"] = Figure.Numbers(outline.Select(point => point.X)),
            ["y"] = Figure.Numbers(outline.Select(point => point.Y)),
            ["mode"] = "none",
            ["fill"] = "toself",
            ["fillcolor"] = Palette.Tint(curve.Colour),
            ["hoverinfo"] = "skip",
            ["name"] = Figure.Label(curve.Series.Name),
            ["showlegend"] = curve.IsNamedByBand,
        };
    }

    /// <summary>A closed shape for each stretch in which the band is known, with a gap after it.</summary>
    private static IEnumerable<(double X, double Y)> Outline(Curve curve)
    {
        var (x, (low, high)) = (curve.Series.X, curve.Series.Band!.Value);
        for (var first = 0; first < curve.Kept.Length; first++)
        {
            var stretch = curve.Kept.Skip(first).TakeWhile(i => double.IsFinite(x[i] + low[i] + high[i])).ToList();
            var there = stretch.Select(i => (x[i], high[i]));
            var back = Enumerable.Reverse(stretch).Select(i => (x[i], low[i]));
            foreach (var point in there.Concat(back).Append((double.NaN, double.NaN)))
            {
                yield return point;
            }

            first += stretch.Count;
        }
    }

    private sealed record Curve(Series Series, int Index, int[] Kept, string Colour)
    {
        /// <summary>A reference with a band is there for its band, so the legend shows that.</summary>
        public bool IsNamedByBand => Series is { Mark: Mark.Dashed, Band: not null };
    }
}
