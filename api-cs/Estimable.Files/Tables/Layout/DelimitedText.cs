using System.Text;
using nietras.SeparatedValues;

namespace Estimable.Files;

/// <summary>A text file of rows, which can be read again with each separator.</summary>
internal sealed class DelimitedText
{
    /// <summary>The likeliest to be meant, where it occurs, comes first.</summary>
    public const string Separators = "\t;|, ";

    private readonly Stream stream;
    private readonly string path;

    public DelimitedText(Stream stream, string path, string? encodingName)
    {
        this.stream = stream;
        this.path = path;
        Encoding = TextFile.EncodingOf(stream, path, encodingName);
        LineCount = CountLines();
    }

    public Encoding Encoding { get; }

    public int LineCount { get; }

    /// <summary>The rows that are not empty.</summary>
    public IEnumerable<Row> Rows(char separator)
    {
        using var text = TextFile.Reader(stream, Encoding);
        using var guard = new QuoteGuard(text, separator, path);
        using var reader = new Sep(guard.Separator)
            .Reader(options => options with { HasHeader = false, Unescape = true, DisableColCountCheck = true })
            .From(guard);
        var row = new Row();

        // Lines are counted here, because Sep misnumbers the first row of a file that it reads without a header.
        for (var line = 1; reader.MoveNext() && line < guard.FaultyRow; line++)
        {
            row.Line = line;
            line += reader.Current.Span.Count('\n');
            Fill(row, reader.Current);
            if (row.Length > 0)
            {
                yield return separator == ' ' ? SpacedCells.Rejoin(row) : row;
            }
        }

        if (guard.Fault is { } fault)
        {
            throw fault;
        }
    }

    private void Fill(Row row, SepReader.Row parsed)
    {
        row.Clear();
        if (parsed.ColCount > Limits.Columns)
        {
            throw new BadInputException(Limits.Exceeded("The number of columns", Limits.Columns), path, row.Line);
        }

        for (var index = 0; index < parsed.ColCount; index++)
        {
            var cell = parsed[index].Span;
            row.Add(cell.Contains(QuoteGuard.StrayQuote) ? cell.ToString().Replace(QuoteGuard.StrayQuote, '"') : cell);
        }
    }

    // Before anything is kept, so that a file with too many rows is refused at no cost in memory.
    private int CountLines()
    {
        using var reader = TextFile.Reader(stream, Encoding);
        var buffer = new char[1 << 14];
        var (feeds, returns, padded) = (0, 0, false);
        for (int read; (read = reader.Read(buffer)) > 0; )
        {
            var chunk = buffer.AsSpan(0, read);
            feeds += chunk.Count('\n');
            returns += chunk.Count('\r');
            Table.CheckSize(path, Math.Max(feeds, returns), columns: 1);

            // Zeros may pad the end of a log that was cut short, but no text follows them.
            var zero = padded ? 0 : chunk.IndexOf('\0');
            padded = zero >= 0;
            if (padded && chunk[zero..].ContainsAnyExcept('\0'))
            {
                throw TextFile.NotText(path);
            }
        }

        return (feeds > 0 ? feeds : returns) + 1;
    }
}
