using System.Buffers;
using System.Globalization;

namespace Estimable.Files;

/// <summary>Writes tables in which numbers read back exactly, and text stays text in a spreadsheet.</summary>
internal static class CsvFile
{
    // Whichever separator the spreadsheet expects, it must not find a new cell inside a text.
    private static readonly SearchValues<char> NeedQuotes = SearchValues.Create(",;\t\"\r\n");

    /// <summary>Cells are text, numbers (NaN is a blank), booleans or null.</summary>
    public static void Write(
        string path,
        IEnumerable<string> header,
        IEnumerable<IEnumerable<object?>> rows,
        char separator = ','
    ) => AtomicFile.Write(path, stream =>
        {
            using var writer = new StreamWriter(stream, leaveOpen: true);
            foreach (var row in rows.Prepend(header))
            {
                writer.Write(string.Join(separator, row.Select(Cell)));
                writer.Write('\n');
            }
        });

    private static string Cell(object? value) =>
        value switch
        {
            null or double.NaN => "",
            double.PositiveInfinity => "Inf",
            double.NegativeInfinity => "'-Inf",
            bool flag => flag ? "true" : "false",
            double or float or decimal or int or long => Convert.ToString(value, CultureInfo.InvariantCulture)!,
            _ => Quoted(Inert(Convert.ToString(value, CultureInfo.InvariantCulture) ?? "")),
        };

    // A spreadsheet that splits at another separator ignores our quotes, so each possible start of a cell is guarded.
    private static string Inert(string text)
    {
        var inert = new System.Text.StringBuilder();
        var atStart = true;
        foreach (var character in text)
        {
            if (atStart && character is '=' or '+' or '-' or '@' or '＝' or '＋' or '－' or '＠')
            {
                inert.Append('\'');
            }

            atStart =
                character is ',' or ';' or '\t' or '\r' or '\n'
                || (atStart && (character == '"' || char.IsWhiteSpace(character) || char.IsControl(character)));
            inert.Append(character);
        }

        return inert.ToString();
    }

    private static string Quoted(string text) =>
        text.AsSpan().ContainsAny(NeedQuotes) ? $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\"" : text;
}
