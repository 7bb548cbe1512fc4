using YamlDotNet.Core;
using YamlDotNet.Core.Events;

namespace Estimable.Files;

/// <summary>Turns YAML text into nodes that know their lines, within the limits on nesting, aliases and size.</summary>
internal sealed class YamlReader
{
    private const string MergeKey = "<<";

    private readonly Dictionary<string, Anchored> anchors = [];
    private readonly Parser parser;
    private readonly string path;
    private int aliases;
    private int deepest;

    // An alias counts as all that it stands for, so a file of aliases of aliases is refused before anything walks it.
    private long nodes;

    private YamlReader(string text, string path)
    {
        parser = new Parser(new StringReader(text));
        this.path = path;
    }

    public static Node Read(string text, string path)
    {
        // Text copied from a web page has no-break spaces, which YAML takes for letters.
        var reader = new YamlReader(text.Replace('\u00A0', ' '), path);
        try
        {
            return reader.ReadDocument();
        }
        catch (YamlException error)
        {
            throw Malformed(error.Message, text, path, error.Start);
        }
        catch (Exception error) when (error is InvalidOperationException or ArgumentOutOfRangeException)
        {
            // The scanner reports some unclosed brackets and bad escapes this way, without a place.
            var place = reader.parser.Current?.End ?? Mark.Empty;
            throw Malformed("Something is unclosed or out of place.", text, path, place);
        }
    }

    private static BadInputException Malformed(string cause, string text, string path, Mark place)
    {
        // The scanner blames a tab on the start of the map that holds it.
        var tabbed = Array.FindIndex(text.Split('\n'), line =>
            line.TrimStart(' ').StartsWith('\t') && !string.IsNullOrWhiteSpace(line)
        );
        if (tabbed >= 0 && (cause.Contains(" tab ", StringComparison.Ordinal) || tabbed + 1 == place.Line))
        {
            return new("This line begins with a tab. YAML is indented with spaces, not tabs.", path, tabbed + 1);
        }

        var hint =
            cause.Contains("escape", StringComparison.Ordinal)
            || cause.Contains("hexadecimal", StringComparison.Ordinal)
                ? " Write a path with / or in single quotes."
            : text.Contains("```", StringComparison.Ordinal) ? " Remove the lines of ``` around it."
            : " Check the indentation, the brackets, the quotes and the space after each colon, here and on the line "
                + "before.";
        return new($"This is not valid YAML. {cause.TrimEnd('.')}.{hint}", path, (int)place.Line, (int)place.Column);
    }

    private Node ReadDocument()
    {
        Next();
        if (Next() is not DocumentStart)
        {
            return new ScalarNode("") { Line = 1, Column = 1 };
        }

        var root = ReadNode(Next(), depth: 1);
        Next();
        while (Next() is DocumentStart start)
        {
            if (ReadNode(Next(), depth: 1) is not ScalarNode { IsBlank: true })
            {
                throw Refuse("A second YAML document begins here. A file can hold only one.", start);
            }

            Next();
        }

        return root;
    }

    private ParsingEvent Next() =>
        parser.MoveNext() ? parser.Current! : throw new InvalidOperationException("The text ended early.");

    private Node ReadNode(ParsingEvent first, int depth)
    {
        if (first is AnchorAlias alias)
        {
            return Expand(alias, depth);
        }

        var start = first as NodeEvent ?? throw new InvalidOperationException("A value is missing.");
        if (!start.Tag.IsEmpty && !start.Tag.Value.StartsWith("tag:yaml.org,2002:", StringComparison.Ordinal))
        {
            throw Refuse(
                $"The YAML tag '{start.Tag.Value}' is not supported. Put a value that begins with ! in quotes.",
                start
            );
        }

        var (nodesBefore, deepestBefore) = (nodes, deepest);
        deepest = 0;
        Count(1, depth, start);
        var (line, column) = ((int)start.Start.Line, (int)start.Start.Column);
        Node node = start switch
        {
            Scalar scalar => new ScalarNode(scalar.Value, scalar.Style != ScalarStyle.Plain)
            {
                Line = line,
                Column = column,
            },
            SequenceStart => new ListNode(ReadItems(depth)) { Line = line, Column = column },
            _ => new MapNode(ReadPairs(depth)) { Line = line, Column = column },
        };
        if (!start.Anchor.IsEmpty)
        {
            anchors[start.Anchor.Value] = new Anchored(node, nodes - nodesBefore, deepest - depth);
        }

        deepest = Math.Max(deepest, deepestBefore);
        return node;
    }

    private List<Node> ReadItems(int depth)
    {
        var items = new List<Node>();
        for (var next = Next(); next is not SequenceEnd; next = Next())
        {
            items.Add(ReadNode(next, depth + 1));
        }

        return items;
    }

    private List<Pair> ReadPairs(int depth)
    {
        var pairs = new List<Pair>();
        var seen = new Dictionary<string, ScalarNode>();
        var merged = new List<Pair>();
        for (var next = Next(); next is not MappingEnd; next = Next())
        {
            var key =
                ReadNode(next, depth + 1) as ScalarNode
                ?? throw Refuse("A key must be a name or a number, not a list or a map.", next);
            if (!seen.TryAdd(key.Text, key))
            {
                throw Refuse($"The key '{key.Text}' is given twice; the first is on line {seen[key.Text].Line}.", next);
            }

            var value = ReadNode(Next(), depth + 1);
            if (key is { Text: MergeKey, Quoted: false })
            {
                merged.AddRange(PairsToMerge(value, next));
            }
            else
            {
                pairs.Add(new Pair(key, value));
            }
        }

        if (merged.Count > 0)
        {
            pairs.InsertRange(0, [.. merged.Where(pair => seen.TryAdd(pair.Key.Text, pair.Key))]);
        }

        return pairs;
    }

    private IEnumerable<Pair> PairsToMerge(Node value, ParsingEvent place) =>
        (value is ListNode list ? list.Items : [value]).SelectMany(source =>
            (source as MapNode)?.Pairs ?? throw Refuse("'<<' needs a map to merge, such as *name.", place)
        );

    private Node Expand(AnchorAlias alias, int depth)
    {
        if (++aliases > Limits.YamlAliases)
        {
            throw Refuse(Limits.Exceeded("The number of YAML aliases", Limits.YamlAliases), alias);
        }

        var name = alias.Value.Value;
        var anchored = anchors.GetValueOrDefault(name)
            ?? throw Refuse(
                $"No anchor '&{name}' is complete before this alias. {Names.Suggest(name, anchors.Keys)}",
                alias
            );
        Count(anchored.Nodes, depth + anchored.Height, alias);
        return anchored.Node;
    }

    private void Count(long added, int depth, ParsingEvent place)
    {
        nodes += added;
        deepest = Math.Max(deepest, depth);
        if (depth > Limits.YamlDepth)
        {
            throw Refuse(Limits.Exceeded("The YAML nesting", Limits.YamlDepth, "levels"), place);
        }

        if (nodes > Limits.YamlNodes)
        {
            throw Refuse(Limits.Exceeded("The number of YAML values, with aliases expanded,", Limits.YamlNodes), place);
        }
    }

    private BadInputException Refuse(string reason, ParsingEvent place) =>
        new(reason, path, (int)place.Start.Line, (int)place.Start.Column);

    private sealed record Anchored(Node Node, long Nodes, int Height);
}
