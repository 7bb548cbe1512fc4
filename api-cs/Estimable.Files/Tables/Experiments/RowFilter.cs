namespace Estimable.Files;

/// <summary>
/// Tells rows of data from units, comments and summaries. In doubt a row is data, and is then checked.
/// </summary>
internal sealed class RowFilter(int time, IReadOnlyList<int> values)
{
    private static readonly string[] Summaries =
    [
        "total",
        "totals",
        "sum",
        "mean",
        "average",
        "avg",
        "median",
        "min",
        "minimum",
        "max",
        "maximum",
        "count",
        "sd",
        "std",
        "stdev",
        "stddev",
        "summe",
        "mittelwert",
    ];

    private readonly List<Row> subheadings = [];
    private readonly List<int> skipped = [];
    private bool dataBegan;

    /// <summary>The lines that hold neither data nor units.</summary>
    public IReadOnlyList<int> Skipped => skipped;

    public bool HoldsData(Row row)
    {
        var cell = row[time];
        if (
            !IsComment(row)
            && (cell is [>= '0' and <= '9', ..] || NumberText.IsNumber(cell) || StampText.TryParse(cell, out _))
        )
        {
            return dataBegan = true;
        }

        if (!dataBegan && !IsComment(row) && subheadings.Count < 5 && values.All(index => IsWords(row[index])))
        {
            subheadings.Add(row.Copy());
        }
        else if (
            IsComment(row)
            || IsRemark(row)
            || subheadings.Exists(other => other.Texts(other.Width).SequenceEqual(row.Texts(row.Width)))
            || Summaries.Contains(Heading.Key(cell.TrimEnd(":.").ToString()))
        )
        {
            skipped.Add(row.Line);
        }
        else
        {
            return true;
        }

        return false;
    }

    /// <summary>The heading with the unit that stands below it, if it has none of its own.</summary>
    public Heading WithUnit(Heading heading, int index)
    {
        var below = subheadings
            .Select(row => row[index].ToString())
            .Where(cell => cell != "")
            .Select(cell =>
                cell is ['[', .. var inner, ']'] ? inner
                : cell is ['(', .. var round, ')'] ? round
                : cell
            )
            .OrderBy(cell => (!Units.IsKnown(cell), cell.Length));
        return heading.Unit == "" ? heading with { Unit = below.FirstOrDefault("") } : heading;
    }

    // Not "#N/A" or "#12", which are a cell's value, and no first cell that is not the time: that may be a label.
    private bool IsComment(Row row) =>
        (row[0].StartsWith('#') || row[0].StartsWith("//"))
        && (
            time == 0
                ? row[0] is not ['#', 'N' or 'D' or 'R' or 'V' or '#', not (>= 'a' and <= 'z'), ..]
                : row[time].IsEmpty
        );

    // "1" is the unit of a pure number.
    private static bool IsWords(ReadOnlySpan<char> cell) => cell is "1" || !NumberText.IsNumber(cell);

    private bool IsRemark(Row row) => values.All(index => row[index].IsEmpty);
}
