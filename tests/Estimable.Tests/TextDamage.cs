using System.Text.RegularExpressions;
using FsCheck;
using FsCheck.Fluent;

namespace Estimable.Tests;

/// <summary>Damages a valid text as slips of the hand and broken transfers do.</summary>
internal static partial class TextDamage
{
    private static readonly string[] Debris =
    [
        "",
        " ",
        "\n",
        "\t",
        "\"",
        "'",
        "(",
        ")",
        "[",
        "]",
        "{",
        "}",
        ",",
        ";",
        ":",
        ": ",
        "- ",
        "=",
        "*",
        "&",
        "!",
        "|",
        ">",
        "#",
        "%",
        "\\",
        "/",
        ".",
        "0",
        "-1",
        "1e308",
        "1e-320",
        "99999999999",
        "null",
        "true",
        "é",
        "\u0001",
        "\u2028",
        "😀",
    ];

    /// <summary>
    /// The text with one to three of its words or signs dropped, doubled, swapped or replaced, or cut short.
    /// </summary>
    public static Arbitrary<string> Of(string text, params string[] ownWords)
    {
        var pieces = Pieces().Matches(text).Select(match => match.Value).ToArray();
        var edit =
            from at in Gen.Choose(0, pieces.Length - 1)
            from other in Gen.OneOf(Gen.Elements(pieces), Gen.Elements(Debris), Gen.Elements(ownWords))
            from replacement in Gen.Elements(other, other, other + pieces[at], "", pieces[at] + pieces[at])
            select (At: at, Replacement: replacement);
        var damaged =
            from count in Gen.Elements(1, 1, 2, 3)
            from edits in edit.ListOf(count)
            from kept in Gen.Frequency((9, Gen.Constant(pieces.Length)), (1, Gen.Choose(0, pieces.Length)))
            select string.Concat(
                pieces.Take(kept).Select((piece, i) => edits.Find(change => change.At == i).Replacement ?? piece)
            );
        return damaged.ToArbitrary();
    }

    [GeneratedRegex(@"[\w.]+|\s+|.")]
    private static partial Regex Pieces();
}
