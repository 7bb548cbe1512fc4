using System.Text.Json.Nodes;

namespace Estimable.Files;

/// <summary>The forms from which tables of keys are made.</summary>
internal static partial class Forms
{
    public static Form<string> Text =>
        new PlainForm<string>(
            "a name",
            node => node is ScalarNode { IsBlank: false },
            TextOf,
            () => OfType("string", "number")
        );

    public static Form<double> Number =>
        new PlainForm<double>(
            "a number",
            node => node is ScalarNode { Number: not null },
            NumberOf,
            () => OfType("number")
        );

    public static Form<int> Integer =>
        new PlainForm<int>(
            "a whole number",
            node =>
                node is ScalarNode { Number: >= int.MinValue and <= int.MaxValue and var value }
                && double.IsInteger(value),
            entry => (int)NumberOf(entry),
            () => OfType("integer")
        );

    public static Form<bool> Flag =>
        new PlainForm<bool>(
            "true or false",
            node => FlagOf(node) is not null,
            entry => FlagOf(entry.Node) is true,
            () => OfType("boolean")
        );

    /// <summary>A number, or a percentage as a fraction.</summary>
    public static Form<(double Value, bool IsRelative)> Amount =>
        new PlainForm<(double, bool)>(
            "a number or a percentage such as 3%",
            node => node is ScalarNode scalar && (scalar.Number ?? PercentOf(scalar.Text)) is not null,
            entry => PercentOf(TextOf(entry)) is { } percent ? (percent / 100, true) : (NumberOf(entry), false),
            () => new JsonObject { ["type"] = ArrayOf(["number", "string"]), ["pattern"] = @"^[-+0-9.eE]+ *%$" }
        );

    /// <summary>The path of a file that exists, relative to the file that names it.</summary>
    public static Form<string> File =>
        new PlainForm<string>(
            "a file's path",
            node => node is ScalarNode { IsBlank: false },
            PathOf,
            () => OfType("string")
        );

    /// <summary>One of an enum's members, in kebab-case.</summary>
    public static Form<TEnum> Choice<TEnum>()
        where TEnum : struct, Enum =>
        Choice(() => Enum.GetNames(typeof(TEnum).UnderlyingSystemType)).Select(name => Enum.Parse<TEnum>(name));

    /// <summary>One fixed word, which stands for a value.</summary>
    public static Form<T> Word<T>(string word, T value) =>
        new PlainForm<T>(
            $"'{word}'",
            node => node is ScalarNode scalar && scalar.Text.Equals(word, StringComparison.OrdinalIgnoreCase),
            _ => value,
            () => new JsonObject { ["enum"] = ArrayOf([word]) }
        );

    public static JsonObject OfType(params string[] types) =>
        new() { ["type"] = types is [var only] ? only : ArrayOf(types) };

    public static JsonArray ArrayOf(IEnumerable<string> words) => [.. words.Select(word => (JsonNode)word)];

    /// <summary>The error for a value of the wrong shape.</summary>
    public static BadInputException Mismatch(Entry entry, string wanted)
    {
        var found = entry.Node switch
        {
            ScalarNode { IsBlank: true } => "it has no value",
            ScalarNode scalar => $"it is {Spelling.Quote(scalar.Text)}",
            ListNode => "it is a list",
            _ => "it is a map",
        };
        var text = (entry.Node as ScalarNode)?.Text ?? "";
        var advice =
            ScalarNode.Parse(text.Replace(',', '.').TrimEnd('%')) is not null
            && text.Contains(',', StringComparison.Ordinal)
                ? "Write numbers with a decimal point and no separators."
                : entry.AdviceOnStrayKey();
        return entry.Refuse($"{entry.Title} must be {wanted}, but {found}. {advice}".TrimEnd());
    }

    private static PlainForm<string> Choice(Func<string[]> names)
    {
        string Read(Entry entry)
        {
            var word = TextOf(entry);
            return Array.Find(names(), name => Spelling.Kebab(name).Equals(word, StringComparison.OrdinalIgnoreCase))
                ?? throw entry.Refuse(
                    $"{entry.Title} cannot be {Spelling.Quote(word)}. "
                        + $"{Estimable.Names.Suggest(word, names().Select(Spelling.Kebab))}"
                );
        }

        return new(
            "one word",
            node => node is ScalarNode { IsBlank: false },
            Read,
            () => new JsonObject { ["enum"] = ArrayOf(names().Select(Spelling.Kebab)) }
        );
    }

    private static string TextOf(Entry entry) => ((ScalarNode)entry.Node).Text;

    private static double NumberOf(Entry entry) => ((ScalarNode)entry.Node).Number!.Value;

    private static double? PercentOf(string text) => text.EndsWith('%') ? ScalarNode.Parse(text[..^1]) : null;

    private static bool? FlagOf(Node node) =>
        (node as ScalarNode)?.Text.ToUpperInvariant() switch
        {
            "TRUE" or "YES" or "ON" => true,
            "FALSE" or "NO" or "OFF" => false,
            _ => null,
        };

    private static string PathOf(Entry entry)
    {
        var path = Resolve(entry);
        if (!System.IO.File.Exists(path))
        {
            throw entry.Refuse(MissingFile.Describe(path));
        }

        entry.Document.Files[(ScalarNode)entry.Node] = Path.GetFullPath(path);
        return path;
    }

    private static string Resolve(Entry entry) =>
        TextOf(entry) is { Length: > 0 and < 4096 } written && !written.Any(char.IsControl)
            ? entry.Document.Resolve(written)
            : throw Mismatch(entry, "a file's path");
}
