namespace Estimable.Files;

/// <summary>A list of trimmed texts in one buffer, so that a million cells are not a million strings.</summary>
internal class Cells
{
    private readonly List<(int End, bool Typed)> cells = [];
    private char[] buffer = new char[64];

    public int Count => cells.Count;

    /// <summary>The characters in all cells.</summary>
    public int Length => cells.Count == 0 ? 0 : cells[^1].End;

    /// <summary>A cell's text; empty beyond the last.</summary>
    public ReadOnlySpan<char> this[int index] =>
        index >= cells.Count ? default : buffer.AsSpan()[(index == 0 ? 0 : cells[index - 1].End)..cells[index].End];

    /// <summary>Whether a workbook held the cell as a number or a duration, so that its spelling is ours.</summary>
    public bool IsTyped(int index) => index < cells.Count && cells[index].Typed;

    public void Add(ReadOnlySpan<char> text, bool typed = false)
    {
        // Files that were joined end to end have byte-order marks inside.
        text = text.Trim().Trim("\uFEFF\u200B\u200E\u200F").Trim();
        var start = Length;
        if (start + text.Length > buffer.Length)
        {
            Array.Resize(ref buffer, (int)Math.Min(Array.MaxLength, Math.Max(2L * buffer.Length, start + text.Length)));
        }

        text.CopyTo(buffer.AsSpan(start));
        cells.Add((start + text.Length, typed));
    }

    public void Add(Cells source, int index) => Add(source[index], source.IsTyped(index));

    public void Clear() => cells.Clear();
}

/// <summary>One row of a file. Readers fill the same object again for the next, so copy it to keep it.</summary>
internal sealed class Row : Cells
{
    /// <summary>The line or the sheet's row, counted from 1.</summary>
    public int Line { get; set; }

    /// <summary>The number of cells up to the last that is not empty.</summary>
    public int Width
    {
        get
        {
            var width = Count;
            while (width > 0 && this[width - 1].IsEmpty)
            {
                width--;
            }

            return width;
        }
    }

    public string[] Texts(int count) => [.. Enumerable.Range(0, count).Select(index => this[index].ToString())];

    public Row Copy()
    {
        var copy = new Row { Line = Line };
        for (var index = 0; index < Count; index++)
        {
            copy.Add(this, index);
        }

        return copy;
    }
}
