namespace Estimable.Files;

internal sealed record TextRow(int Line, IReadOnlyList<string> Cells);

/// <summary>The cells of a table in a fixed format, trimmed but not interpreted. Its first row is the header.</summary>
internal sealed record TextTable(string Path, IReadOnlyList<string> Header, IReadOnlyList<TextRow> Rows)
{
    public static TextTable Read(string path, char separator = '\t')
    {
        using var stream = TextFile.Open(path, Limits.TableBytes);
        var text = new DelimitedText(stream, path, encodingName: null);
        string[]? header = null;
        var rows = new List<TextRow>();
        foreach (var row in text.Rows(separator))
        {
            if (header is null)
            {
                header = row.Texts(row.Width);
                Table.CheckSize(path, text.LineCount, header.Length);
            }
            else
            {
                rows.Add(
                    row.Width <= header.Length
                        ? new TextRow(row.Line, row.Texts(header.Length))
                        : throw new BadInputException(
                            $"This row has {row.Width} cells, and the header has {header.Length}.",
                            path,
                            row.Line
                        )
                );
            }
        }

        return new TextTable(path, header ?? throw new BadInputException("The file is empty.", path), rows);
    }

    /// <summary>The index of the column with exactly this name, or -1.</summary>
    public int ColumnOf(string name) => Header.ToList().IndexOf(name);
}
