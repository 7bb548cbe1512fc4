using System.Globalization;

namespace Estimable.Files;

/// <summary>A piece of a YAML file. One that the program made, and no file holds, has line 0.</summary>
internal abstract class Node
{
    public int Line { get; init; }

    public int Column { get; init; }
}

/// <param name="text">The value, with quotes and escapes resolved.</param>
/// <param name="quoted">Whether it was written as text, so that <c>"null"</c> is a word and not a blank.</param>
internal sealed class ScalarNode(string text, bool quoted = false) : Node
{
    public string Text => text;

    public bool Quoted => quoted;

    public bool IsBlank => !quoted && (text is "" or "~" or "null" or "Null" or "NULL");

    /// <summary>The number that it spells, if any. NaN is none, and neither is what overflows.</summary>
    public double? Number =>
        text switch
        {
            ".inf" or "+.inf" or ".Inf" or ".INF" => double.PositiveInfinity,
            "-.inf" or "-.Inf" or "-.INF" => double.NegativeInfinity,
            _ => Parse(text),
        };

    // Word processors and web pages write a minus as U+2212.
    public static double? Parse(string text) =>
        double.TryParse(text.Replace('−', '-'), NumberStyles.Float, CultureInfo.InvariantCulture, out var value)
        && double.IsFinite(value)
            ? value
            : null;
}

internal sealed class ListNode(IReadOnlyList<Node> items) : Node
{
    public IReadOnlyList<Node> Items => items;
}

internal sealed record Pair(ScalarNode Key, Node Value);

internal sealed class MapNode(IReadOnlyList<Pair> pairs) : Node
{
    public IReadOnlyList<Pair> Pairs => pairs;

    public Pair? Find(string key)
    {
        for (var i = 0; i < pairs.Count; i++)
        {
            if (pairs[i].Key.Text == key)
            {
                return pairs[i];
            }
        }

        return null;
    }
}
