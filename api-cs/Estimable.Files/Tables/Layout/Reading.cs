namespace Estimable.Files;

/// <summary>One way to see a file as rows (a separator, or a sheet), and the header that it leads to.</summary>
internal sealed class Reading
{
    public const int MostRowsSearched = 500;

    // Units and descriptions may stand between the header and the data.
    private const int MostRowsBeforeData = 6;

    private readonly List<Row> head = [];

    public Reading(Func<IEnumerable<Row>> rows, int? headerRow, Func<string, bool> isKnown)
    {
        Rows = rows;
        ReadHead(headerRow ?? 0);
        var kinds = head.ConvertAll(row => Classify(row, isKnown));
        bool LeadsToData(int index) =>
            Enumerable
                .Range(index + 1, Math.Min(MostRowsBeforeData, head.Count - index - 1))
                .Any(below => head[below].Count > 1 && kinds[below].Values > 0);

        // The row with most known names; a row of metadata, such as "Date: 2024-01-05", loses to one of names only.
        var candidates = Enumerable
            .Range(0, head.Count)
            .Where(index => head[index].Width > 1)
            .Where(index =>
                headerRow is null
                    ? kinds[index].Words > kinds[index].Values && LeadsToData(index)
                    : head[index].Line == headerRow
            )
            .OrderByDescending(index => (kinds[index].Known, kinds[index].Values == 0, Extent(index, kinds[index])));
        if (candidates.FirstOrDefault(-1) is >= 0 and var best)
        {
            (Header, Known, Sample) = (head[best], kinds[best].Known, head[(best + 1)..]);
        }
    }

    public Func<IEnumerable<Row>> Rows { get; }

    public char? Separator { get; init; }

    public string? Sheet { get; init; }

    public int RowCount { get; init; }

    public Row? Header { get; }

    /// <summary>How many names in the header are ones that the caller looks for.</summary>
    public int Known { get; }

    /// <summary>The first rows below the header.</summary>
    public List<Row> Sample { get; } = [];

    /// <summary>The first row of all, if there is one.</summary>
    public Row? First => head.FirstOrDefault();

    public bool IsOneRow => head.Count == 1;

    /// <summary>
    /// What stopped the search. A wrong separator can cause it, so it counts only if no header is found.
    /// </summary>
    public BadInputException? Fault { get; private set; }

    private static (int Known, int Words, int Values) Classify(Row row, Func<string, bool> isKnown)
    {
        var (known, words, values) = (0, 0, 0);
        foreach (var cell in row.Texts(row.Width).Where(cell => cell != ""))
        {
            var value = NumberText.IsNumber(cell) || StampText.TryParse(cell, out _);

            // A tag can be a number, but a number is never one of the usual names.
            var named = isKnown(cell);
            known += named ? 1 : 0;
            words += named || !value ? 1 : 0;
            values += value && !named ? 1 : 0;
        }

        return (known, words, values);
    }

    // A header may leave its first cell empty, and must not lose to the row of units for that.
    private int Extent(int index, (int Known, int Words, int Values) kind) =>
        kind.Words + (head[index][0].IsEmpty ? 1 : 0);

    private void ReadHead(int firstLine)
    {
        var size = 0;
        try
        {
            foreach (var row in Rows().SkipWhile(row => row.Line < firstLine).Take(MostRowsSearched))
            {
                head.Add(row.Copy());
                size += row.Length + row.Count;
                if (size > Limits.LineLength && head.Count > MostRowsBeforeData)
                {
                    break;
                }
            }
        }
        catch (BadInputException fault)
        {
            Fault = fault;
        }
    }
}
