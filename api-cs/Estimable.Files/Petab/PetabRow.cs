using System.Globalization;
using Estimable.Files.Sbml;

namespace Estimable.Files.Petab;

/// <summary>A cell that holds a number or the id of a parameter.</summary>
internal readonly record struct NumberOrId(double Number, string? Id)
{
    public MathNode ToMath(Origin origin) => Id is null ? new MathNumber(Number) : new MathName(Id, origin);

    public override string ToString() => Id ?? Number.ToString(CultureInfo.InvariantCulture);
}

/// <summary>
/// A row of one of PEtab's tables, with cells by column name and errors that give the row and column.
/// </summary>
internal sealed class PetabRow(TextTable table, TextRow row)
{
    private const int LongestQuoted = 60;

    public IReadOnlyList<string> Columns => table.Header;

    /// <summary>The rows of the files that together make one table. Other columns than these are allowed.</summary>
    public static List<PetabRow> ReadAll(IEnumerable<string> paths, string[] required, params string[] optional)
    {
        var rows = new List<PetabRow>();
        foreach (var table in paths.Select(path => TextTable.Read(path)))
        {
            CheckHeader(table, required, optional);
            rows.AddRange(table.Rows.Select(row => new PetabRow(table, row)));
        }

        return rows;
    }

    /// <summary>The rows by the ids in one column, each of which may occur once.</summary>
    public static OrderedDictionary<string, T> ById<T>(
        IEnumerable<PetabRow> rows,
        string column,
        Func<string, PetabRow, T> read
    )
    {
        var entries = new OrderedDictionary<string, T>();
        foreach (var row in rows)
        {
            var id = row.Id(column);
            if (!entries.TryAdd(id, read(id, row)))
            {
                throw row.Error(column, $"The {column} '{id}' is listed twice.");
            }
        }

        return entries;
    }

    public static string Shorten(string text) => text.Length <= LongestQuoted ? text : $"{text[..LongestQuoted]}…";

    public Origin OriginOf(string column) =>
        new(table.Path, row.Line, table.ColumnOf(column) is >= 0 and var index ? index + 1 : null);

    public BadInputException Error(string column, string reason) => OriginOf(column).Error(reason);

    /// <summary>Null where the column is absent, or the cell is empty or NaN.</summary>
    public string? Text(string column) =>
        (table.ColumnOf(column) is >= 0 and var index ? row.Cells[index] : "") switch
        {
            "" or "NaN" or "nan" or "NAN" => null,
            var text => text,
        };

    public string RequiredText(string column) => Text(column) ?? throw Missing(column);

    public string Id(string column) =>
        RequiredText(column) is var id && IsId(id)
            ? id
            : throw Error(
                column,
                $"'{Shorten(id)}' cannot be a {column}: use letters, digits and underscores, and no digit first."
            );

    /// <summary>May be infinite, and is never NaN.</summary>
    public double? Number(string column) =>
        Text(column) is not { } text
            ? null
            : ParseNumber(text)
                ?? throw Error(column, $"The {column} '{Shorten(text)}' is not a number.{DecimalHint(text)}");

    public double? Finite(string column) =>
        Number(column) is var value && !double.IsInfinity(value ?? 0)
            ? value
            : throw Error(column, $"The {column} must be finite.");

    public BadInputException Missing(string column) => Error(column, $"The {column} is missing.");

    /// <summary>The entries of a cell, between semicolons.</summary>
    public NumberOrId[] List(string column) =>
        [
            .. (Text(column)?.Split(';', StringSplitOptions.TrimEntries) ?? []).Select(text =>
                ParseNumber(text) switch
                {
                    { } number when double.IsFinite(number) => new NumberOrId(number, null),
                    null when IsId(text) => new NumberOrId(0, text),
                    _ => throw Error(
                        column,
                        $"'{Shorten(text)}' in {column} is neither a finite number nor an id.{DecimalHint(text)}"
                    ),
                }
            ),
        ];

    /// <summary>One of some words, or null for an empty cell.</summary>
    public string? Word(string column, params string[] words) =>
        Text(column) is var word && (word is null || words.Contains(word))
            ? word
            : throw Error(column, $"'{Shorten(word)}' is not a {column}. {Names.Suggest(word, words)}");

    public Transformation Scale(string column) =>
        Word(column, "lin", "log", "log10") switch
        {
            "log" => Transformation.Log,
            "log10" => Transformation.Log10,
            _ => Transformation.None,
        };

    /// <summary>The entry of another table that a cell names, or null for an empty cell.</summary>
    public T? Reference<T>(string column, IReadOnlyDictionary<string, T> entries, string tableName)
        where T : class =>
        Text(column) is not { } id
            ? null
            : entries.GetValueOrDefault(id)
                ?? throw Error(
                    column,
                    $"The {tableName} table has no '{Shorten(id)}'. {Names.Suggest(id, entries.Keys)}"
                );

    private static bool IsId(string text) =>
        text.Length > 0 && !char.IsAsciiDigit(text[0]) && text.All(c => char.IsAsciiLetterOrDigit(c) || c == '_');

    private static double? ParseNumber(string text) =>
        SbmlXml.ParseNumber(text.ToUpperInvariant()) is { } number && !double.IsNaN(number) ? number : null;

    private static string DecimalHint(string text) =>
        ParseNumber(text.Replace(',', '.')) is null ? "" : " PEtab's numbers have a decimal point and no commas.";

    private static void CheckHeader(TextTable table, string[] required, string[] optional)
    {
        var origin = new Origin(table.Path);
        var seen = new HashSet<string>();
        if (table.Header.FirstOrDefault(name => name != "" && !seen.Add(name)) is { } repeated)
        {
            throw origin.Error($"The column '{repeated}' occurs twice.");
        }

        // A known column in another case would pass as an extra one, and silently change the problem.
        foreach (var wanted in required.Concat(optional).Where(name => table.ColumnOf(name) < 0))
        {
            if (table.Header.Intersect([wanted], StringComparer.OrdinalIgnoreCase).FirstOrDefault() is { } near)
            {
                throw origin.Error($"The column '{near}' must be spelled '{wanted}'.");
            }

            if (required.Contains(wanted))
            {
                throw origin.Error(
                    $"The table has no column '{wanted}'. "
                        + (
                            table.Header is [var only]
                                ? $"Its first row is '{Shorten(only)}'; it must hold the column names, separated by "
                                    + "tabs."
                                : $"Its columns are {Shorten(string.Join(", ", table.Header))}."
                        )
                );
            }
        }
    }
}
