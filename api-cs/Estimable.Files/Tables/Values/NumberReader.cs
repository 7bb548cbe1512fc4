namespace Estimable.Files;

/// <summary>
/// Reads the number columns of one file. "1,234" alone could be either of two numbers, so the decimal mark comes from
/// the column's other cells, or else from the other columns.
/// </summary>
internal sealed class NumberReader
{
    private readonly Dictionary<Column, Evidence> evidence;
    private readonly MissingWords missing;
    private readonly char? separator;
    private readonly char? givenMark;

    public NumberReader(IEnumerable<Column> columns, char? separator, DataOptions options)
    {
        this.separator = separator;
        missing = new MissingWords(options.Missing);
        givenMark = options.DecimalMark is null or '.' or ','
            ? options.DecimalMark
            : throw new BadInputException($"decimalMark must be '.' or ','; it is '{options.DecimalMark}'.");
        evidence = columns.Distinct().ToDictionary(column => column, Survey);
    }

    /// <summary>The column's values, with NaN for "not measured".</summary>
    /// <param name="column">One of the columns that the reader was made for.</param>
    /// <param name="inPercent">Whether "50%" is 50, rather than 0.5.</param>
    public double[] Read(Column column, bool inPercent = false)
    {
        var mark = givenMark ?? MarkOf(column);
        var values = new double[column.Count];
        for (var row = 0; row < values.Length; row++)
        {
            var cell = column[row];
            if (!NumberText.TryParse(cell, column.IsTyped(row) ? '.' : mark, out var value))
            {
                values[row] = missing.Contains(cell) ? double.NaN : throw NotANumber(column, row, mark);
            }
            else
            {
                values[row] =
                    missing.Contains(value) ? double.NaN
                    : !double.IsFinite(value) ? throw column.Error(row, "is too large a number.")
                    : cell.EndsWith('%') && !inPercent ? value / 100
                    : value;
            }
        }

        return values;
    }

    private static BadInputException NotANumber(Column column, int row, char mark) =>
        column.Error(
            row,
            NumberText.IsNumber(column[row])
                ? $"is not a number with '{mark}' as the decimal mark. Correct it, or the option decimalMark."
                : "is not a number. Correct it or, if it means \"not measured\", list it in the option missing."
        );

    private Evidence Survey(Column column)
    {
        var found = new Evidence(null, null, null);
        for (var row = 0; row < column.Count && givenMark is null; row++)
        {
            var cell = column[row];
            if (!column.IsTyped(row) && cell.ContainsAny('.', ','))
            {
                found = (NumberText.Fits(cell, '.'), NumberText.Fits(cell, ',')) switch
                {
                    (true, false) => found with { Point = found.Point ?? row },
                    (false, true) => found with { Comma = found.Comma ?? row },
                    (true, true)
                        when found.Open is not { } open || (cell.Contains(',') && !column[open].Contains(',')) =>
                        found with
                        {
                            Open = row,
                        },
                    _ => found,
                };
            }
        }

        return found;
    }

    private char MarkOf(Column column) =>
        evidence[column] switch
        {
            { Point: { } point, Comma: { } comma } => throw column.Error(
                Math.Max(point, comma),
                $"has another decimal mark than {Wording.Quote(column[Math.Min(point, comma)])} in row "
                    + $"{column.LineOf(Math.Min(point, comma))}. Use one mark in a column."
            ),
            { Point: not null } => '.',
            { Comma: not null } => ',',
            { Open: { } row } => MarkOfFile(column, row),
            _ => '.',
        };

    private char MarkOfFile(Column column, int row)
    {
        var points = evidence.Values.Any(other => other.Point is not null);
        var commas = evidence.Values.Any(other => other.Comma is not null);
        if (points != commas)
        {
            return points ? '.' : ',';
        }

        // Programs that separate by commas or spaces write a decimal point.
        if (separator is ',' or ' ' && !column[row].Contains(','))
        {
            return '.';
        }

        NumberText.TryParse(column[row], '.', out var withPoint);
        NumberText.TryParse(column[row], ',', out var withComma);
        throw column.Error(
            row,
            $"could be {Text.Number(withPoint)} or {Text.Number(withComma)}. Set decimalMark to '.' or ','."
        );
    }

    /// <summary>A row that needs a decimal point, one that needs a comma, and one that reads either way.</summary>
    private readonly record struct Evidence(int? Point, int? Comma, int? Open);
}
