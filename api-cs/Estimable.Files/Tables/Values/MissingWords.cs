namespace Estimable.Files;

/// <summary>What spreadsheets, programs and historians write for "not measured".</summary>
internal sealed class MissingWords
{
    private static readonly string[] Usual =
    [
        "",
        "-",
        "--",
        "---",
        "–",
        "—",
        "?",
        "???",
        "NaN",
        "-NaN",
        "NA",
        "N/A",
        "n.a.",
        "<NA>",
        "null",
        "(null)",
        "\\N",
        "None",
        "missing",
        "not measured",
        "#N/A",
        "#N/A N/A",
        "#NV",
        "#N/D",
        "#N/B",
        "#Н/Д",
        "Bad",
        "Bad Input",
        "Bad Data",
        "Bad Value",
        "Bad Quality",
        "Bad Total",
        "No Data",
        "No Value",
        "No Result",
        "No Sample",
        "No Good Data",
        "[-11059] No Good Data For Calculation",
        "I/O Timeout",
        "Comm Fail",
        "Comm Failure",
        "Not Connect",
        "Not Connected",
        "Intf Shut",
        "Shutdown",
        "Scan Off",
        "Scan Timeout",
        "Pt Created",
        "Configure",
        "Calc Failed",
        "Calc Off",
        "Failed",
        "Unit Down",
        "Equip Fail",
        "Out of Serv",
        "Out of Service",
        "Over Range",
        "Under Range",
        "Invalid Data",
        "Arc Off-line",
        "Offline",
    ];

    private readonly HashSet<string>.AlternateLookup<ReadOnlySpan<char>> words;
    private readonly HashSet<double> numbers = [];

    public MissingWords(IReadOnlyList<string> more)
    {
        var spellings = Usual
            .Concat(more.Select(word => word.Trim()))
            .SelectMany(word =>
                (string[])[word, word.Replace(' ', '_'), word.Replace(" ", "", StringComparison.Ordinal)]
            );
        words = spellings.ToHashSet(StringComparer.OrdinalIgnoreCase).GetAlternateLookup<ReadOnlySpan<char>>();
        foreach (var word in more)
        {
            if (NumberText.TryParse(word, '.', out var number) || NumberText.TryParse(word, ',', out number))
            {
                numbers.Add(number);
            }
        }
    }

    /// <summary>Whether the words are one of the usual phrases, or the first words of one.</summary>
    public static bool BeginsPhrase(string text) =>
        Array.Exists(Usual, phrase =>
            phrase.StartsWith(text, StringComparison.OrdinalIgnoreCase)
            && (phrase.Length == text.Length || phrase[text.Length] == ' ')
        );

    public bool Contains(ReadOnlySpan<char> cell) => words.Contains(cell);

    /// <summary>A stand-in such as -9999, however it is spelled.</summary>
    public bool Contains(double value) => numbers.Count > 0 && numbers.Contains(value);
}
