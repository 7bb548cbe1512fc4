namespace Estimable.Files;

/// <summary>A column's title or a tag, split into a name and a unit (empty if it has none).</summary>
internal sealed record Heading(string Text, string Name, string Unit)
{
    public string TextKey { get; } = Key(Text);

    public string NameKey { get; } = Key(Name);

    /// <summary>The X of "X(0)", the heading of a value that is set once, before the experiment begins.</summary>
    public string? Setting => Name.EndsWith("(0)", StringComparison.Ordinal) ? Name[..^3].TrimEnd() : null;

    public static Heading Of(string text)
    {
        // NumPy and gnuplot write the header as a comment.
        var title = text is ['#' or '%', _, ..] ? text[1..].TrimStart() : text;
        var open =
            title.EndsWith(']') ? title.LastIndexOf('[')
            : title.EndsWith(')') ? Opening(title)
            : -1;
        if (open > 0 && title[open..] != "(0)")
        {
            return new Heading(title, title[..open].TrimEnd(), title[(open + 1)..^1].Trim());
        }

        foreach (var divider in (string[])[" / ", ", ", " in ", "\n"])
        {
            var at = title.IndexOf(divider, StringComparison.Ordinal);
            if (at > 0 && title[(at + divider.Length)..].Trim() is var unit && Units.IsKnown(unit))
            {
                return new Heading(title, title[..at].TrimEnd(), unit);
            }
        }

        return new Heading(title, title, "");
    }

    /// <summary>What is left of a name without its case and spacing.</summary>
    public static string Key(string name) =>
        string.Concat(
            name.Where(letter => !char.IsWhiteSpace(letter) && letter is not ('_' or '-')).Select(char.ToLowerInvariant)
        );

    // The bracket that the last one closes, as in "Cp (kJ/(kg K))".
    private static int Opening(string title)
    {
        var depth = 0;
        for (var at = title.Length - 1; at >= 0; at--)
        {
            depth += title[at] switch
            {
                ')' => 1,
                '(' => -1,
                _ => 0,
            };
            if (depth == 0)
            {
                return at;
            }
        }

        return -1;
    }
}
