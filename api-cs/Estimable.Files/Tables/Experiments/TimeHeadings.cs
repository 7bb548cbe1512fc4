namespace Estimable.Files;

/// <summary>Finds the column of times by its name, or else takes the first.</summary>
internal static class TimeHeadings
{
    private const int DateRank = 3;

    // By rank: where a table has several, the first of these is meant.
    private static readonly string[][] Words =
    [
        [
            "time",
            "times",
            "elapsed",
            "elapsedtime",
            "timeelapsed",
            "runtime",
            "sampletime",
            "samplingtime",
            "zeit",
            "uhrzeit",
            "temps",
            "heure",
            "tiempo",
            "hora",
            "tempo",
            "tijd",
            "tid",
            "czas",
            "время",
            "时间",
            "時間",
            "時刻",
        ],
        [
            "timestamp",
            "datetime",
            "date/time",
            "date&time",
            "dateandtime",
            "zeitstempel",
            "datum/zeit",
            "sampled",
            "日時",
        ],
        ["t", "hours", "minutes", "seconds", "days"],
        ["date", "sampledate", "datum", "fecha", "дата", "日期", "日付"],
    ];

    private static readonly string[] Counters =
    [
        "",
        "#",
        "no",
        "no.",
        "nr",
        "nr.",
        "n",
        "id",
        "index",
        "row",
        "sample",
        "sampleid",
        "sampleno",
        "number",
        "record",
        "unnamed:0",
    ];

    public static bool IsOne(Heading heading) => Rank(heading) >= 0;

    public static bool SaysDate(Heading heading) => Rank(heading) is 1 or DateRank;

    /// <summary>The heading with the unit that its name holds, as in "time_h", "t/min" or "Minutes".</summary>
    public static Heading WithUnit(Heading heading)
    {
        var start = heading.Name.LastIndexOfAny(['_', ' ', '/', '-']) + 1;
        var last = heading.Name[start..];
        return heading.Unit == "" && (start > 0 || last.Length > 3) && Units.Seconds(last) is not null
            ? new Heading(heading.Text, start > 0 ? heading.Name[..(start - 1)] : last, last)
            : heading;
    }

    /// <summary>The index of the time column, and that of the date where the times are times of day.</summary>
    /// <param name="table">The table.</param>
    /// <param name="given">The column that the user named.</param>
    /// <param name="taken">Columns that have another use.</param>
    /// <param name="names">The model's variables.</param>
    public static (int Time, int? Date) Find(Table table, int? given, IReadOnlyList<int> taken, ColumnNames names)
    {
        var free = Enumerable.Range(0, table.Headings.Count).Except(taken).ToList();
        var time = given ?? Named(table, free, names) ?? First(table, free, names);
        var date = free.Where(index => FirstStamp(table, index) is { Form: not DateForm.None })
            .OrderByDescending(index => SaysDate(table.Headings[index]))
            .FirstOrDefault(-1);
        return (time, date >= 0 && FirstStamp(table, time) is { Form: DateForm.None } ? date : null);
    }

    private static int Rank(Heading heading)
    {
        var key = WithUnit(heading).NameKey;
        return Array.FindIndex(Words, words => words.Contains(key));
    }

    private static int? Named(Table table, List<int> free, ColumnNames names)
    {
        // A "t" is the variable T in another case, unless it comes first or T has a column of its own.
        bool MayBeTime(int index) =>
            !names.IsExactly(table.Headings[index])
            && (
                index == free[0]
                || !names.IsLoosely(table.Headings[index])
                || table.Headings.Any(other => names.IsExactly(other) && other.NameKey == table.Headings[index].NameKey)
            );

        var best = free.Where(index => IsOne(table.Headings[index]) && MayBeTime(index))
            .GroupBy(index => Rank(table.Headings[index]))
            .MinBy(group => group.Key)
            ?.ToList();
        return best is not { Count: > 1 }
            ? best?[0]
            : throw table.HeaderError(
                $"Columns {Wording.Some(best.ConvertAll(index => $"{index + 1}"))} could each be the time. "
                    + $"Choose one with timeColumn, by name or as '#{best[0] + 1}'.",
                best[1]
            );
    }

    private static int First(Table table, List<int> free, ColumnNames names)
    {
        var first = free.FirstOrDefault(index => table.Sample.Any(row => !row[index].IsEmpty), -1);
        bool HintsAtTime(int index) =>
            FirstStamp(table, index) is not null
            || table.Headings[index].NameKey.Contains("time", StringComparison.Ordinal);

        var doubtful =
            first < 0
            || names.IsLoosely(table.Headings[first])
            || (!HintsAtTime(first) && (Counters.Contains(table.Headings[first].NameKey) || free.Exists(HintsAtTime)));
        return !doubtful
            ? first
            : throw table.HeaderError(
                "No column is named 'time', and the first does not look like it. Give the option timeColumn, by name "
                    + "or as "
                    + $"'#1'. The columns are "
                    + $"{Wording.Some([.. table.Headings.Select(other => Wording.Quote(other.Text))])}."
            );
    }

    private static Stamp? FirstStamp(Table table, int index)
    {
        foreach (var row in table.Sample.Take(20).TakeWhile(row => !NumberText.IsNumber(row[index])))
        {
            if (StampText.TryParse(row[index], out var stamp))
            {
                return stamp;
            }
        }

        return null;
    }
}
