namespace Estimable.Files;

/// <summary>A table of numbers, by row and then column, whose first column names the rows.</summary>
internal sealed record LabelledMatrix(
    string Corner,
    IReadOnlyList<string> Rows,
    IReadOnlyList<string> Columns,
    double[][] Values
)
{
    public static LabelledMatrix Read(string path, DataOptions? options = null)
    {
        options ??= new DataOptions();
        using var table = Table.Open(path, options, isKnown: _ => false);
        var first = Enumerable
            .Range(0, table.Headings.Count)
            .First(index => table.Headings[index].Text != "" || table.Sample.Any(row => !row[index].IsEmpty));
        var columns = table.Collect(
            Enumerable
                .Range(first, table.Headings.Count - first)
                .Where(i => i == first || table.Headings[i].Text != ""),
            row => !IsUnitsRow(row, table, first)
        );
        var (labels, numbers) = (columns[0], columns[1..]);
        if (labels.Count == 0 || numbers.Count == 0)
        {
            throw new BadInputException("A matrix needs a column of names, and numbers beside it.", path);
        }

        var seen = new HashSet<string>();
        if (numbers.Find(column => !seen.Add(column.Heading.Name)) is { } repeated)
        {
            throw table.HeaderError($"Two columns are named '{repeated.Heading.Name}'.", repeated.Index);
        }

        var reader = new NumberReader(numbers, table.Separator, options);
        var values = numbers.ConvertAll(column => Complete(column, reader.Read(column)));
        return new LabelledMatrix(
            labels.Heading.Text,
            RowNames(labels),
            numbers.ConvertAll(column => column.Heading.Name),
            [.. Enumerable.Range(0, labels.Count).Select(row => values.Select(column => column[row]).ToArray())]
        );
    }

    private static bool IsUnitsRow(Row row, Table table, int labels) =>
        row.Line == table.Sample[0].Line
        && Heading.Key(row[labels].ToString()).Trim('[', ']', '(', ')') is "" or "unit" or "units"
        && row.Texts(row.Width).Skip(labels + 1).All(cell => !NumberText.IsNumber(cell));

    private static double[] Complete(Column column, double[] values) =>
        Array.FindIndex(values, double.IsNaN) is >= 0 and var row
            ? throw column.Error(row, "is not a number, and a matrix needs one in every cell.")
            : values;

    private static string[] RowNames(Column labels)
    {
        var seen = new HashSet<string>();
        string NameAt(int row) =>
            labels[row].ToString() switch
            {
                "" => throw labels.Error(row, "should name the row."),
                var name => seen.Add(name) ? name : throw labels.Error(row, "names an earlier row too."),
            };

        return [.. Enumerable.Range(0, labels.Count).Select(NameAt)];
    }
}
