using System.Globalization;

namespace Estimable.Files;

/// <summary>Pieces of messages about tables, short and printable whatever a file holds.</summary>
internal static class Wording
{
    private const int LongestQuote = 60;
    private const int MostListed = 20;

    public static string Quote(ReadOnlySpan<char> text) => $"'{Printable(text)}'";

    public static string Printable(ReadOnlySpan<char> text)
    {
        var shown = text.Length > LongestQuote ? $"{text[..LongestQuote]}…" : text.ToString();
        return string.Concat(shown.Select(character => char.IsControl(character) ? ' ' : character));
    }

    public static string Some(IReadOnlyCollection<string> items) =>
        Names.List(
            items.Count <= MostListed ? items : items.Take(MostListed).Append($"{items.Count - MostListed} more")
        );

    /// <summary>"1 row", "2,000 rows".</summary>
    public static string Count(int count, string noun) =>
        string.Create(CultureInfo.InvariantCulture, $"{count:N0} {noun}{(count == 1 ? "" : "s")}");
}
