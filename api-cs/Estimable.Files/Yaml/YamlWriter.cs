using System.Collections;
using System.Globalization;
using YamlDotNet.Core;
using YamlDotNet.Core.Events;

namespace Estimable.Files;

/// <summary>Makes changed copies of nodes, and writes nodes as YAML.</summary>
internal static class YamlWriter
{
    /// <summary>The node for text, a number, a boolean, or dictionaries and lists of those.</summary>
    public static Node NodeOf(object value) =>
        value switch
        {
            Node node => node,
            string text => new ScalarNode(text, quoted: new ScalarNode(text).IsBlank),
            bool flag => new ScalarNode(flag ? "true" : "false"),
            double.PositiveInfinity => new ScalarNode(".inf"),
            double.NegativeInfinity => new ScalarNode("-.inf"),
            Enum choice => new ScalarNode(Spelling.Kebab(choice.ToString())),
            IFormattable number => new ScalarNode(
                number.ToString(null, CultureInfo.InvariantCulture).Replace('E', 'e')
            ),
            IDictionary map => new MapNode([
                .. map
                    .Keys.Cast<object>()
                    .Select(key => new Pair((ScalarNode)NodeOf(key), NodeOf(map[key] ?? new ScalarNode("")))),
            ]),
            IEnumerable items => new ListNode([.. items.Cast<object>().Select(NodeOf)]),
            _ => throw new ArgumentException($"A {value.GetType().Name} has no YAML form.", nameof(value)),
        };

    /// <summary>
    /// A copy with the value at a path replaced, or removed if it is null. Maps on the way are made where they are
    /// missing, and a list of names becomes a map of them.
    /// </summary>
    public static Node? With(Node? node, ReadOnlySpan<string> path, Node? value)
    {
        if (path.IsEmpty)
        {
            return value;
        }

        if (node is null && value is null)
        {
            return null;
        }

        if (node is ListNode list && int.TryParse(path[0], CultureInfo.InvariantCulture, out var index))
        {
            var items = Replace(list.Items, index, With(list.Items.ElementAtOrDefault(index), path[1..], value));
            return new ListNode(items) { Line = list.Line, Column = list.Column };
        }

        var pairs = PairsOf(node);
        var key = path[0];
        var at = pairs.FindIndex(pair => pair.Key.Text == key);
        var old = pairs.ElementAtOrDefault(at);
        var changed = With(old?.Value, path[1..], value) is { } inner
            ? new Pair(old?.Key ?? new ScalarNode(key), inner)
            : null;
        return new MapNode(Replace(pairs, at < 0 ? pairs.Count : at, changed))
        {
            Line = node?.Line ?? 0,
            Column = node?.Column ?? 0,
        };
    }

    /// <summary>The YAML text of a node, with <paramref name="textOf"/> for each value.</summary>
    public static string Write(Node root, Func<ScalarNode, string> textOf)
    {
        using var text = new StringWriter(CultureInfo.InvariantCulture) { NewLine = "\n" };
        var emitter = new Emitter(text, EmitterSettings.Default.WithBestWidth(120).WithNewLine("\n"));
        emitter.Emit(new StreamStart());
        emitter.Emit(new DocumentStart());
        Emit(emitter, root, textOf, isRoot: true);
        emitter.Emit(new DocumentEnd(isImplicit: true));
        emitter.Emit(new StreamEnd());
        return text.ToString();
    }

    private static List<Pair> PairsOf(Node? node) =>
        node switch
        {
            MapNode map => [.. map.Pairs],
            ListNode list => [.. list.Items.SelectMany(PairsOf)],
            ScalarNode { IsBlank: false } name => [new Pair(name, new MapNode([]))],
            _ => [],
        };

    private static List<T> Replace<T>(IReadOnlyList<T> items, int index, T? item)
        where T : class => [.. items.Take(index), .. item is null ? [] : new[] { item }, .. items.Skip(index + 1)];

    private static void Emit(Emitter emitter, Node node, Func<ScalarNode, string> textOf, bool isRoot = false)
    {
        switch (node)
        {
            case ScalarNode scalar:
                var style = scalar.Quoted ? ScalarStyle.DoubleQuoted : ScalarStyle.Any;
                emitter.Emit(new Scalar(default, default, scalar.IsBlank ? "null" : textOf(scalar), style, true, true));
                break;
            case ListNode list:
                var isFlat = list.Items.All(item => item is ScalarNode);
                emitter.Emit(
                    new SequenceStart(default, default, true, isFlat ? SequenceStyle.Flow : SequenceStyle.Block)
                );
                foreach (var item in list.Items)
                {
                    Emit(emitter, item, textOf);
                }

                emitter.Emit(new SequenceEnd());
                break;
            case MapNode map:
                var isInline = !isRoot && map.Pairs.All(pair => pair.Value is ScalarNode);
                emitter.Emit(
                    new MappingStart(default, default, true, isInline ? MappingStyle.Flow : MappingStyle.Block)
                );
                foreach (var pair in map.Pairs)
                {
                    Emit(emitter, pair.Key, textOf);
                    Emit(emitter, pair.Value, textOf);
                }

                emitter.Emit(new MappingEnd());
                break;
        }
    }
}
