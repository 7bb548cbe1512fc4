namespace Estimable.Files;

/// <summary>
/// The cells of one variable. In a long table, <c>Rows</c> says which of the file's rows they are from.
/// </summary>
internal sealed record Source(Wanted Wanted, Column Cells, List<int>? Rows);

/// <summary>The cells of a table, sorted by what they are for.</summary>
internal sealed class Sources
{
    private readonly Table table;
    private readonly DataOptions options;
    private readonly ColumnNames names;
    private readonly Dictionary<int, Column> columns;
    private readonly Dictionary<string, int> arrivals = [];

    public Sources(Table table, DataOptions options, ColumnNames names)
    {
        (this.table, this.options, this.names) = (table, options, names);
        var tagged = LongFormat.Of(table, options, names);
        FindArrivals();
        var given = options.TimeColumn is { } name ? ColumnNames.Required(name, "timeColumn", table) : (int?)null;
        var (time, date) = TimeHeadings.Find(table, given, [.. tagged?.Indices ?? [], .. arrivals.Values], names);
        var wide = tagged is null ? MatchColumns(time) : [];

        Filter = new RowFilter(time, tagged is null ? [.. wide.Select(match => match.Index)] : [tagged.Value]);
        int[] used = [time, date ?? time, .. arrivals.Values, .. tagged?.Indices ?? wide.Select(match => match.Index)];
        columns = table.Collect(used.Distinct(), Filter.HoldsData).ToDictionary(column => column.Index);
        foreach (var column in columns.Values)
        {
            var heading = column.Index == time ? TimeHeadings.WithUnit(column.Heading) : column.Heading;
            column.Heading = Filter.WithUnit(heading, column.Index);
        }

        if (columns[time].Count == 0)
        {
            throw table.HeaderError("There are no rows of data below the header.");
        }

        Unused = [.. table.Headings.Where((heading, index) => !columns.ContainsKey(index) && heading.Text != "")];
        Variables = wide.ConvertAll(match => new Source(match.Wanted, columns[match.Index], null));
        var series = tagged is null ? null : MatchTags(tagged, columns[time]);
        var arrivalColumns = arrivals.Values.Distinct().Select(index => columns[index]).ToList();
        Times = new TimeColumns(columns[time], date is { } index ? columns[index] : null, arrivalColumns, series);
    }

    public TimeColumns Times { get; }

    public List<Source> Variables { get; }

    /// <summary>The columns and tags that mean nothing to the model.</summary>
    public List<Heading> Unused { get; }

    public RowFilter Filter { get; }

    /// <summary>The place of an output's arrival column among those of <see cref="Times"/>, if it has one.</summary>
    public int? ArrivalOf(Wanted output)
    {
        if (output.Role != ColumnRole.Output)
        {
            return null;
        }

        if (arrivals.TryGetValue(output.Variable.Name, out var index))
        {
            return Times.Arrivals.IndexOf(columns[index]);
        }

        return options.ArrivalColumns.TryGetValue(output.Variable.Name, out var name) && !options.ColumnsOptional
            ? ColumnNames.Required(name, "arrivalColumns", table)
            : null;
    }

    // Of several files, only the one that holds an output need hold its arrivals.
    private void FindArrivals()
    {
        foreach (var (output, name) in options.ArrivalColumns)
        {
            if (ColumnNames.Best(ColumnNames.Matches(name, table.Headings), name, "arrivalColumns", table) is { } index)
            {
                arrivals[output] = index;
            }
        }
    }

    private List<(int Index, int Distance)> Candidates(Wanted wanted, IReadOnlyList<Heading> headings, int time)
    {
        var matches = names.Candidates(wanted, headings, time, table);
        return matches.Count == 0 && wanted.Mapped && options.ColumnsOptional
            ? ColumnNames
                .Matches(wanted.Variable.Name, headings)
                .FindAll(match => match.Distance < 2 && !names.IsExactly(headings[match.Index]))
            : matches;
    }

    private List<(Wanted Wanted, int Index)> MatchColumns(int time) =>
        [
            .. from wanted in names.All
            let index = ColumnNames.Best(Candidates(wanted, table.Headings, time), wanted.Column, "columns", table)
            where index is not null
            select (wanted, index.Value),
            .. from heading in table.Headings.Index()
            let setting = names.SettingOf(heading.Item)
            where setting is not null
            select (setting, heading.Index),
        ];

    private int[] MatchTags(LongFormat format, Column time)
    {
        var (tags, tagOfRow) = LongFormat.Split(columns[format.Tag]);
        var rowsOfTag = Enumerable.Range(0, tagOfRow.Length).ToLookup(row => tagOfRow[row]);
        var used = new HashSet<int>();
        foreach (var wanted in names.All)
        {
            var matches = Candidates(wanted, tags, time: -1)
                .OrderBy(match => match.Distance)
                .Select(match => match.Index)
                .ToList();
            if (matches.Count == 0)
            {
                continue;
            }

            // Spellings of one tag never share a time. Tags that do are different things, of which the exact one is
            // meant.
            if (
                matches.Count > 1
                && (matches.DistinctBy(tag => tags[tag].Unit).Count() > 1 || ShareTimes(matches, rowsOfTag, time))
            )
            {
                matches =
                    tags[matches[0]].Text == wanted.Column
                        ? matches[..1]
                        : throw columns[format.Tag]
                            .Error(
                                rowsOfTag[matches[1]].First(),
                                $"and {Wording.Quote(tags[matches[0]].Text)} could each be '{wanted.Column}'. Choose "
                                    + "one with "
                                    + "the option columns."
                            );
            }

            var rows = matches.SelectMany(tag => rowsOfTag[tag]).Order().ToList();
            Variables.Add(new Source(wanted, format.Part(columns, rows, tags[matches[0]]), rows));
            used.UnionWith(matches);
        }

        Unused.AddRange(tags.Where((_, tag) => !used.Contains(tag)));
        return tagOfRow;
    }

    private static bool ShareTimes(List<int> tags, ILookup<int, int> rowsOfTag, Column time)
    {
        var seen = new HashSet<string>();
        return !tags.SelectMany(tag => rowsOfTag[tag].Select(row => time[row].ToString()).Distinct()).All(seen.Add);
    }
}
