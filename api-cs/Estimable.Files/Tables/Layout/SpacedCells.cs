namespace Estimable.Files;

/// <summary>Where spaces separate the columns, puts together the cells that have a space of their own.</summary>
internal static class SpacedCells
{
    private const int LongestCell = 100;

    public static Row Rejoin(Row words)
    {
        var row = new Row { Line = words.Line };
        var (cell, width) = (words[0].ToString(), words.Width);
        for (var index = 1; index < width; index++)
        {
            var word = words[index].ToString();
            if (cell.Length < LongestCell && Continues(cell, word))
            {
                cell = $"{cell} {word}";
            }
            else
            {
                row.Add(cell);
                cell = word;
            }
        }

        row.Add(cell);
        return row;
    }

    private static bool Continues(string cell, string word) =>
        !NumberText.IsNumber(cell)
        && (
            cell is "#" or "%"
            || (word is ['[' or '(', ..] && cell is [not ('[' or '('), ..])
            || cell.AsSpan().Count('[') > cell.AsSpan().Count(']')
            || cell.AsSpan().Count('(') > cell.AsSpan().Count(')')
            || (cell.Equals("date", StringComparison.OrdinalIgnoreCase) && Heading.Key(word) == "time")
            || MissingWords.BeginsPhrase($"{cell} {word}")
            || (!NumberText.IsNumber(word) && StampText.TryParse($"{cell} {word}", out _))
        );
}
