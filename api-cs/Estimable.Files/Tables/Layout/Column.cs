namespace Estimable.Files;

/// <summary>The cells under one heading, each with its place in the file.</summary>
internal sealed class Column(Table table, int index, Heading heading, List<int> lines) : Cells
{
    /// <summary>Its place in the table, from 0.</summary>
    public int Index => index;

    public Heading Heading { get; set; } = heading;

    public int LineOf(int row) => lines[row];

    /// <summary>An error that gives the cell's place and text, followed by <paramref name="complaint"/>.</summary>
    public BadInputException Error(int row, string complaint)
    {
        var cell = this[row].IsEmpty ? "the empty cell" : Wording.Quote(this[row]);
        var name = Heading.Text == "" ? $"{index + 1}" : Wording.Quote(Heading.Text);
        return table.Error($"Row {lines[row]}, column {name}: {cell} {complaint}", lines[row], index);
    }

    /// <summary>Some of its rows, under another heading.</summary>
    public Column Part(List<int> rows, Heading name, Func<int, bool> isBlank)
    {
        var part = new Column(table, index, name, rows.ConvertAll(LineOf));
        rows.ForEach(row => part.Add(isBlank(row) ? default : this[row], IsTyped(row)));
        return part;
    }
}
