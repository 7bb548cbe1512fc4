namespace Estimable.Reports;

/// <summary>Chooses which points of a long series to draw, so that a page stays quick and no spike is lost.</summary>
/// <remarks>
/// The x axis is cut into columns, and each keeps its first, last, lowest and highest point: M4, of Jugel et al.
/// (2014). It also keeps the band's extremes and one gap. A cloud of points keeps an even sample besides, because its
/// extremes alone would draw a hollow outline.
/// </remarks>
internal static class Thinning
{
    /// <summary>The rising indices of at most <paramref name="most"/> points.</summary>
    public static int[] Keep(Series series, int most, bool logX = false)
    {
        var count = series.X.Count;
        if (count <= most)
        {
            return [.. Enumerable.Range(0, count)];
        }

        var sampled = series.Mark is Mark.Points or Mark.Crosses ? 3 * most / 4 : 0;
        var sample = Enumerable.Range(0, sampled).Select(i => (int)((long)i * count / sampled));
        var perColumn = series.Band is null ? 5 : 7;
        double[] places = [.. series.X.Select(x => logX ? Math.Log(x) : x)];
        var extremes = Columns(places, Math.Max(1, (most - sampled) / perColumn))
            .SelectMany(column => Extremes(series, column));
        return [.. extremes.Union(sample).Order()];
    }

    private static IEnumerable<List<int>> Columns(double[] places, int count)
    {
        var finite = Array.FindAll(places, double.IsFinite);
        var (left, right) = finite.Length == 0 ? (0, 0) : (finite.Min(), finite.Max());
        var columns = Enumerable.Range(0, count).Select(_ => new List<int>()).ToArray();
        for (var i = 0; i < places.Length; i++)
        {
            if (double.IsFinite(places[i]))
            {
                var share = right > left ? (places[i] - left) / (right - left) : 0;
                columns[Math.Clamp((int)(share * count), 0, count - 1)].Add(i);
            }
        }

        return columns.Where(column => column.Count > 0);
    }

    private static IEnumerable<int> Extremes(Series series, List<int> column)
    {
        int[] band = series.Band is var (low, high) ? [Furthest(low, column, -1), Furthest(high, column, 1)] : [];
        var gap = column.Where(i => !double.IsFinite(series.Y[i])).Take(1);
        return [column[0], column[^1], Furthest(series.Y, column, -1), Furthest(series.Y, column, 1), .. band, .. gap];
    }

    private static int Furthest(IReadOnlyList<double> values, List<int> column, int sign) =>
        column.MaxBy(i => double.IsFinite(values[i]) ? sign * values[i] : double.NegativeInfinity);
}
