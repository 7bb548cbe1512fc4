namespace Estimable.Files;

/// <summary>What times count from. Only files of one kind can be put together.</summary>
internal enum TimeKind
{
    Elapsed,
    TimeOfDay,
    Local,
    Universal,
}

/// <summary>
/// The times of a file's rows, and of its arrival columns (NaN where empty). Elapsed times are in the model's unit;
/// the others are microseconds since 1970, which a double holds exactly.
/// </summary>
internal sealed record TimeAxis(TimeKind Kind, double[] Times, IReadOnlyList<double[]> Arrivals)
{
    /// <summary>The seconds in the unit of elapsed times that were left as written, if the file names one.</summary>
    public double? UnconvertedUnit { get; init; }

    /// <summary>Whether the newest row comes first.</summary>
    public bool Descending => Times[0] > Times[^1];
}

/// <summary>The columns that hold a file's times.</summary>
/// <param name="Time">The time of each row.</param>
/// <param name="Date">Its date, where that has a column of its own.</param>
/// <param name="Arrivals">When results became known.</param>
/// <param name="Series">In a long table, a number for each row's tag.</param>
internal sealed record TimeColumns(Column Time, Column? Date, List<Column> Arrivals, int[]? Series)
{
    public List<Column> All => [Time, .. Arrivals];
}
