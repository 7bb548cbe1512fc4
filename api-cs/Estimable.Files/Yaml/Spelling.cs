using System.Text;

namespace Estimable.Files;

/// <summary>How C# names are spelled in studies and results.</summary>
internal static class Spelling
{
    /// <summary><c>EffectDistance</c> as <c>effect-distance</c>.</summary>
    public static string Kebab(string name)
    {
        var words = new StringBuilder();
        foreach (var letter in name)
        {
            words.Append(char.IsUpper(letter) && words.Length > 0 ? "-" : "").Append(char.ToLowerInvariant(letter));
        }

        return words.ToString();
    }

    /// <summary><c>LogLikelihood</c> as <c>logLikelihood</c>.</summary>
    public static string Camel(string name) => char.ToLowerInvariant(name[0]) + name[1..];

    /// <summary>A user's text in quotes, cut short so that a message stays readable.</summary>
    public static string Quote(string text) => text.Length <= 60 ? $"'{text}'" : $"'{text[..57]}…'";
}
