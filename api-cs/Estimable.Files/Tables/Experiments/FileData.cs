namespace Estimable.Files;

/// <summary>One variable's values in one file, with NaN for "not measured".</summary>
internal sealed record Series(Source Source, double[] Values, double[]? Arrivals)
{
    /// <summary>The file's row that a value is from.</summary>
    public int RowOf(int index) => Source.Rows?[index] ?? index;
}

/// <summary>One data file, read as numbers, with what a user should know about how it was read.</summary>
internal sealed record FileData(
    Table Table,
    DataOptions Options,
    ColumnNames Names,
    Sources Sources,
    TimeAxis Axis,
    List<Series> Series,
    List<string> Notes
)
{
    public static FileData Read(Model model, string path, DataOptions options, int rowsLeft)
    {
        var names = new ColumnNames(model, options);
        var named = new[] { options.TimeColumn, options.TagColumn, options.ValueColumn }
            .OfType<string>()
            .Select(Heading.Key)
            .ToList();
        bool IsKnown(string cell) =>
            Heading.Of(cell) is var heading
            && (
                NumberText.IsNumber(cell)
                    ? names.IsExactly(heading)
                    : names.IsLoosely(heading)
                        || TimeHeadings.IsOne(heading)
                        || LongFormat.IsOne(heading)
                        || named.Contains(heading.NameKey)
            );

        using var table = Table.Open(path, options, IsKnown);
        var sources = new Sources(table, options, names);
        if (sources.Times.Time.Count > rowsLeft)
        {
            throw table.Error(Limits.Exceeded("The experiment's number of rows", Limits.TimePoints));
        }

        if (sources.Variables.Count == 0)
        {
            throw NothingToRead(table, names, sources.Unused);
        }

        var notes = new List<string>();
        var timeColumns = TimeReader.HoldsNumbers(sources.Times.Time, options) ? sources.Times.All : [];
        var numbers = new NumberReader(
            [.. timeColumns, .. sources.Variables.Select(source => source.Cells)],
            table.Separator,
            options
        );
        var axis = new TimeReader(model, table, sources.Times, options, notes).Read(numbers);
        var series = sources.Variables.ConvertAll(source => new Series(
            source,
            UnitConversion.Read(source, numbers, table, options.ConvertUnits, notes),
            sources.ArrivalOf(source.Wanted) is { } index ? axis.Arrivals[index] : null
        ));

        var file = new FileData(table, options, names, sources, axis, series, notes);
        series.ForEach(file.CheckArrivals);
        notes.InsertRange(0, file.Summary());
        return file;
    }

    private static BadInputException NothingToRead(Table table, ColumnNames names, List<Heading> unused)
    {
        var wanted = names.All.Select(variable => variable.Column).ToList();
        var hint = unused
            .Take(100)
            .Select(heading => (heading.Text, Hint: Estimable.Names.Suggest(heading.Name, wanted)))
            .Where(near => near.Hint is ['D', ..])
            .Select(near => $" {Wording.Quote(near.Text)}: {near.Hint}")
            .FirstOrDefault();
        return table.HeaderError(
            $"No column or tag is an input or a measured output. The file has {Titles(unused)}; "
                + $"wanted are {Wording.Some(wanted)}.{hint} Use the option columns for other names, or tagColumn and "
                + "valueColumn for one value a row."
                + (table.EncodingIsAssumed ? " The file was read as Windows-1252; if it is not, set encoding." : "")
        );
    }

    private static string Titles(List<Heading> headings) =>
        Wording.Some(headings.ConvertAll(heading => Wording.Quote(heading.Text)));

    private void CheckArrivals(Series series)
    {
        for (var index = 0; series.Arrivals is not null && index < series.Values.Length; index++)
        {
            var row = series.RowOf(index);
            if (!double.IsNaN(series.Values[index]) && series.Arrivals[row] < Axis.Times[row])
            {
                throw Sources
                    .Times.Arrivals[Sources.ArrivalOf(series.Source.Wanted)!.Value]
                    .Error(row, $"is before the sample was taken, at {Wording.Quote(Sources.Times.Time[row])}.");
            }
        }
    }

    private IEnumerable<string> Summary()
    {
        static string Use(Column column, string use) =>
            column.Heading.Text == use ? use : $"{Wording.Quote(column.Heading.Text)} as {use}";

        var times = Sources.Times;
        List<string> used =
        [
            .. times.Date is { } date ? [Use(date, "date")] : Array.Empty<string>(),
            Use(times.Time, "time"),
            .. Series.Select(series => Use(series.Source.Cells, series.Source.Wanted.Variable.Name)),
            .. times.Arrivals.Select(column => Use(column, "arrival time")),
        ];
        yield return $"{Wording.Count(Axis.Times.Length, "row")}. Used: {Wording.Some(used)}."
            + (Sources.Unused.Count > 0 ? $" Not used: {Titles(Sources.Unused)}." : "");

        var gaps = Series
            .Select(series => (series.Source.Wanted, Count: series.Values.Count(double.IsNaN)))
            .Where(gap => gap.Count > 0 && gap.Wanted.Role != ColumnRole.Setting)
            .ToList();
        if (gaps.Count > 0)
        {
            var counts = gaps.ConvertAll(gap => $"{Wording.Count(gap.Count, "cell")} of {gap.Wanted.Variable.Name}");
            yield return $"Not measured: {Wording.Some(counts)}."
                + (gaps.Exists(gap => gap.Wanted.Role == ColumnRole.Input) ? " An input holds its last value." : "");
        }

        if (Sources.Filter.Skipped is { Count: > 0 } skipped)
        {
            yield return $"Skipped as comments or summaries: {Wording.Count(skipped.Count, "row")}, "
                + $"the first being row {skipped[0]}.";
        }

        if (Table.ShortRows > 0)
        {
            yield return $"Shorter than the header, so taken to end in empty cells: "
                + $"{Wording.Count(Table.ShortRows, "row")}.";
        }

        if (Table.EncodingIsAssumed)
        {
            yield return "The text is not Unicode, and is read as Windows-1252. If names look wrong, set encoding.";
        }
    }
}
