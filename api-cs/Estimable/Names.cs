namespace Estimable;

/// <summary>Words for messages about names, and results keyed by name.</summary>
internal static class Names
{
    private const int MostListed = 12;
    private const int LongestCompared = 100;

    /// <summary>A sentence that offers the nearest known name or, where none is near, the known ones.</summary>
    public static string Suggest(string unknown, IEnumerable<string> known)
    {
        var names = known.ToList();
        var nearest = names
            .Where(name => name.Length <= LongestCompared && unknown.Length <= LongestCompared)
            .Select(name => (Name: name, Edits: Edits(unknown.ToUpperInvariant(), name.ToUpperInvariant())))
            .Where(match => match.Edits <= Math.Max(1, (Math.Max(unknown.Length, match.Name.Length) + 1) / 3))
            .OrderBy(match => match.Edits)
            .ThenBy(match => Edits(unknown, match.Name))
            .Select(match => match.Name)
            .FirstOrDefault();

        return nearest is not null ? $"Did you mean '{nearest}'?"
            : names.Count == 0 ? "There are none."
            : $"Known: {string.Join(", ", names.Take(MostListed))}{(names.Count > MostListed ? ", …" : ".")}";
    }

    /// <summary>"a", "a and b", "a, b and c".</summary>
    public static string List(IEnumerable<string> names) =>
        names.ToArray() switch
        {
            [] => "none",
            [var only] => only,
            [.. var others, var last] => $"{string.Join(", ", others)} and {last}",
        };

    /// <summary>A dictionary that keeps the order of the names.</summary>
    public static IReadOnlyDictionary<string, T> Map<T>(IEnumerable<string> names, Func<int, T> valueAt)
    {
        var map = new OrderedDictionary<string, T>();
        foreach (var name in names)
        {
            map.Add(name, valueAt(map.Count));
        }

        return map;
    }

    // Insertions, deletions, replacements and swaps of neighbours (Damerau 1964).
    private static int Edits(string a, string b)
    {
        var edits = new int[a.Length + 1, b.Length + 1];
        for (var i = 0; i <= a.Length; i++)
        {
            for (var j = 0; j <= b.Length; j++)
            {
                edits[i, j] =
                    i == 0 || j == 0
                        ? i + j
                        : Math.Min(
                            Math.Min(edits[i - 1, j], edits[i, j - 1]) + 1,
                            edits[i - 1, j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1)
                        );
                if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                {
                    edits[i, j] = Math.Min(edits[i, j], edits[i - 2, j - 2] + 1);
                }
            }
        }

        return edits[a.Length, b.Length];
    }
}
