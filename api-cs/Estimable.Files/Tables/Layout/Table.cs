namespace Estimable.Files;

/// <summary>An open text file or sheet whose header has been found.</summary>
internal sealed class Table : IDisposable
{
    private readonly Stream stream;
    private readonly Workbook? workbook;
    private readonly Reading reading;
    private readonly Row header;

    private Table(Stream stream, string path, DataOptions options, Func<string, bool> isKnown)
    {
        this.stream = stream;
        Path = path;
        var choice = new ReadingChoice(path, options, isKnown);
        if (Workbook.Is(stream))
        {
            workbook = new Workbook(stream, path);
            reading = choice.Of(workbook);
        }
        else
        {
            var text = new DelimitedText(stream, path, options.Encoding);
            reading = choice.Of(text);
            EncodingIsAssumed = options.Encoding is null && text.Encoding.CodePage == TextFile.AssumedCodePage;
        }

        header = reading.Header!;
        Headings = [.. header.Texts(header.Width).Select(Heading.Of)];
    }

    public string Path { get; }

    /// <summary>The file's name, and the sheet's where there was a choice.</summary>
    public string Name =>
        System.IO.Path.GetFileName(Path)
        + (workbook?.Sheets.Count > 1 ? $", sheet {Wording.Quote(reading.Sheet)}" : "");

    /// <summary>Null for a sheet.</summary>
    public char? Separator => reading.Separator;

    public bool EncodingIsAssumed { get; }

    public IReadOnlyList<Heading> Headings { get; }

    /// <summary>The first rows below the header.</summary>
    public IReadOnlyList<Row> Sample => reading.Sample;

    /// <summary>How many of the collected rows ended before the header did.</summary>
    public int ShortRows { get; private set; }

    /// <param name="path">A text file or a workbook.</param>
    /// <param name="options">What the user has said about it.</param>
    /// <param name="isKnown">Whether a cell is a name that the header may hold.</param>
    public static Table Open(string path, DataOptions options, Func<string, bool> isKnown)
    {
        var stream = TextFile.Open(path, Limits.TableBytes);
        try
        {
            return new Table(stream, path, options, isKnown);
        }
        catch
        {
            stream.Dispose();
            throw;
        }
    }

    /// <summary>Refuses a table by its size alone. Titles and empty rows have some room beyond the limit.</summary>
    public static void CheckSize(string path, int rows, int columns)
    {
        if (rows - Reading.MostRowsSearched > Limits.TimePoints)
        {
            throw new BadInputException(Limits.Exceeded("The number of rows", Limits.TimePoints), path);
        }

        if ((long)(rows - Reading.MostRowsSearched) * columns > Limits.Values)
        {
            throw new BadInputException(Limits.Exceeded("The number of cells to read", Limits.Values), path);
        }
    }

    public static BadInputException RowTooLong(string path, int line) =>
        new(Limits.Exceeded("The row's length", Limits.LineLength, "characters"), path, line);

    /// <summary>Reads the file to its end, and keeps these columns of the rows that hold data.</summary>
    public List<Column> Collect(IEnumerable<int> indices, Func<Row, bool> holdsData)
    {
        var lines = new List<int>();
        var columns = indices.Select(index => new Column(this, index, Headings[index], lines)).ToList();
        CheckSize(Path, reading.RowCount, columns.Count);
        var characters = 0L;
        var body = reading.Rows().Where(row => row.Line > header.Line && !RepeatsHeader(row));
        foreach (var row in body.Where(holdsData))
        {
            CheckWidth(row);
            lines.Add(row.Line);
            foreach (var column in columns)
            {
                column.Add(row, column.Index);
                characters += row[column.Index].Length;
            }

            // A small workbook can show one long shared string in every cell.
            if (characters > Limits.TableBytes)
            {
                throw Error(Limits.Exceeded("The text of the cells", Limits.TableBytes, "characters"), row.Line);
            }
        }

        return columns;
    }

    public BadInputException Error(string reason, int? line = null, int? index = null) =>
        new(
            workbook?.Sheets.Count > 1 ? $"Sheet {Wording.Quote(reading.Sheet)}: {reason}" : reason,
            Path,
            line,
            index + 1
        );

    public BadInputException HeaderError(string reason, int? index = null) => Error(reason, header.Line, index);

    public void Dispose()
    {
        workbook?.Dispose();
        stream.Dispose();
    }

    // Paged reports, and exports joined end to end.
    private bool RepeatsHeader(Row row)
    {
        for (var index = 0; index < Headings.Count; index++)
        {
            if (!row[index].SequenceEqual(header[index]))
            {
                return false;
            }
        }

        return true;
    }

    // With a cell too many, or too few between spaces, the values may stand under the wrong names.
    private void CheckWidth(Row row)
    {
        if (Separator is not null && (row.Width > header.Count || (Separator == ' ' && row.Width < header.Count)))
        {
            var advice = Separator switch
            {
                ',' => "Between commas, a number or a text with a comma of its own needs quotes.",
                ' ' => "Between spaces, write NaN for an empty cell, and put quotes around a text with spaces.",
                _ => "Give every column a name.",
            };
            throw Error(
                $"Row {row.Line} has {Wording.Count(row.Width, "cell")}, and the header has {header.Count}. {advice}",
                row.Line
            );
        }

        ShortRows += row.Count < Headings.Count ? 1 : 0;
    }
}
