namespace Estimable.Reports;

/// <summary>A chart as plain data. Whoever draws it thins long series and leaves gaps for NaN.</summary>
internal abstract record Chart(string Title);

internal sealed record Axis(string Title, string Unit = "", bool Log = false);

internal enum Mark
{
    Line,
    Dashed,

    /// <summary>Each value holds until the next x.</summary>
    Steps,
    Points,

    /// <summary>Points that stand out, such as late or rejected samples.</summary>
    Crosses,
}

internal sealed record Series(string Name, Mark Mark, IReadOnlyList<double> X, IReadOnlyList<double> Y)
{
    /// <summary>A shaded band around the series.</summary>
    public (IReadOnlyList<double> Low, IReadOnlyList<double> High)? Band { get; init; }
}

internal sealed record XyChart(string Title, Axis X, Axis Y, IReadOnlyList<Series> Series) : Chart(Title);

internal sealed record Bars(string Name, IReadOnlyList<double> Values);

internal sealed record BarChart(string Title, IReadOnlyList<string> Categories, Axis Y, IReadOnlyList<Bars> Groups)
    : Chart(Title);

/// <summary>Signed values, <c>Values[row][column]</c>, coloured either side of zero.</summary>
internal sealed record HeatMap(
    string Title,
    IReadOnlyList<string> Rows,
    IReadOnlyList<string> Columns,
    IReadOnlyList<IReadOnlyList<double>> Values
) : Chart(Title);
