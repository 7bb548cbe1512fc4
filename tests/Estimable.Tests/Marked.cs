namespace Estimable.Tests;

/// <summary>Texts in which § marks the place that an error must name.</summary>
internal static class Marked
{
    public static string Plain(string marked) => marked.Replace("§", "", StringComparison.Ordinal);

    public static void AssertPointsAtMark(BadInputException error, string marked, string cause)
    {
        var before = marked[..marked.IndexOf('§', StringComparison.Ordinal)].Split('\n');
        Assert.Contains(cause, error.Reason, StringComparison.Ordinal);
        Assert.Equal((before.Length, before[^1].Length + 1), (error.Line, error.Column));
    }
}
