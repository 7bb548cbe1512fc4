namespace Estimable.Files;

/// <summary>The columns of a table with one value a row: time, tag, value and perhaps its unit and quality.</summary>
internal sealed record LongFormat(int Tag, int Value, int? Unit, int? Quality)
{
    private static readonly string[] TagWords =
    [
        "tag",
        "tagname",
        "tagid",
        "variable",
        "signal",
        "point",
        "pointname",
        "sensor",
        "channel",
        "parameter",
        "analyte",
        "component",
        "name",
        "item",
        "key",
    ];

    private static readonly string[] ValueWords =
    [
        "value",
        "val",
        "reading",
        "result",
        "measurement",
        "wert",
        "valeur",
    ];
    private static readonly string[] UnitWords = ["unit", "units", "uom", "engunits"];
    private static readonly string[] QualityWords = ["quality", "status"];

    public IEnumerable<int> Indices => new int?[] { Tag, Value, Unit, Quality }.OfType<int>();

    public static bool IsOne(Heading heading) =>
        TagWords.Contains(heading.NameKey) || ValueWords.Contains(heading.NameKey);

    /// <summary>Null if the table has a column for each variable.</summary>
    public static LongFormat? Of(Table table, DataOptions options, ColumnNames names)
    {
        int? Find(string[] words) =>
            words
                .Select(word =>
                    table.Headings.ToList().FindIndex(heading => heading.NameKey == word && !names.IsExactly(heading))
                )
                .Cast<int?>()
                .FirstOrDefault(index => index >= 0);

        var tag = options.TagColumn is { } tagName ? ColumnNames.Required(tagName, "tagColumn", table) : Find(TagWords);
        var value = options.ValueColumn is { } name
            ? ColumnNames.Required(name, "valueColumn", table)
            : Find(ValueWords);
        var asked = options.TagColumn is not null || options.ValueColumn is not null;
        if (tag is null || value is null || tag == value)
        {
            return asked ? throw table.HeaderError("A long table needs two columns, tagColumn and valueColumn.") : null;
        }

        return asked || !table.Headings.Any(names.IsExactly)
            ? new(tag.Value, value.Value, Find(UnitWords), Find(QualityWords))
            : null;
    }

    /// <summary>The tags in their order of appearance, and each row's index among them.</summary>
    public static (List<Heading> Tags, int[] TagOfRow) Split(Column column)
    {
        var (tags, tagOfRow) = (new List<Heading>(), new int[column.Count]);
        var indices = new Dictionary<string, int>().GetAlternateLookup<ReadOnlySpan<char>>();
        for (var row = 0; row < column.Count; row++)
        {
            if (!indices.TryGetValue(column[row], out tagOfRow[row]))
            {
                indices[column[row]] = tagOfRow[row] = tags.Count;
                tags.Add(
                    column[row].IsEmpty ? throw column.Error(row, "should name the variable.")
                    : tags.Count < Limits.Columns ? Heading.Of(column[row].ToString())
                    : throw column.Error(row, Limits.Exceeded("is one tag too many: their number", Limits.Columns))
                );
            }
        }

        return (tags, tagOfRow);
    }

    /// <summary>One variable's values, from these rows, under its tag and unit.</summary>
    public Column Part(IReadOnlyDictionary<int, Column> columns, List<int> rows, Heading tag)
    {
        var unit = tag.Unit != "" ? tag.Unit : columns[Value].Heading.Unit;
        if (
            Unit is { } index
            && columns[index] is var units
            && rows.FindAll(row => !units[row].IsEmpty) is [var first, ..] named
        )
        {
            unit = units[first].ToString();
            foreach (var row in named.Where(row => !units[row].SequenceEqual(unit)))
            {
                throw units.Error(
                    row,
                    $"differs from {Wording.Quote(unit)}, the unit of {Wording.Quote(tag.Text)} in row "
                        + $"{units.LineOf(first)}."
                );
            }
        }

        return columns[Value]
            .Part(rows, tag with { Unit = unit }, isBlank: row =>
                Quality is { } quality && columns[quality][row].StartsWith("bad", StringComparison.OrdinalIgnoreCase)
            );
    }
}
