using System.Globalization;

namespace Estimable.Files;

/// <summary>A value in a YAML file with the keys that lead to it, so that a mistake in it can be placed.</summary>
internal sealed class Entry
{
    private readonly Entry? parent;
    private readonly ScalarNode? key;
    private readonly int index;

    public Entry(YamlDocument document, Node node)
    {
        Document = document;
        Node = node;
    }

    private Entry(Entry parent, Node node, ScalarNode? key, int index = 0)
        : this(parent.Document, node)
    {
        this.parent = parent;
        this.key = key;
        this.index = index;
    }

    public YamlDocument Document { get; }

    public Node Node { get; }

    /// <summary>Its key in its map, or its index in its list.</summary>
    public string Name => key?.Text ?? index.ToString(CultureInfo.InvariantCulture);

    /// <summary>The dotted path, such as <c>experiments.0.set</c>.</summary>
    public string Key =>
        parent is null ? ""
        : parent.parent is null ? Name
        : $"{parent.Key}.{Name}";

    /// <summary>How a message names it.</summary>
    public string Title => parent is null ? "The file" : Spelling.Quote(Key);

    public bool IsBlank => Node is ScalarNode { IsBlank: true };

    public static Entry Load(string path) =>
        new(new YamlDocument(path), YamlReader.Read(TextFile.Read(path, limit: Limits.StudyBytes), path));

    public Entry? Find(string name) =>
        (Node as MapNode)?.Find(name) is { } pair ? new Entry(this, pair.Value, pair.Key) : null;

    /// <summary>The items of a list. Anything else but a blank is a list of one.</summary>
    public IEnumerable<Entry> Items() =>
        Node is ListNode list ? list.Items.Select((item, i) => new Entry(this, item, null, i))
        : IsBlank ? []
        : [this];

    /// <summary>The values of a map, each with its key as <see cref="Name"/>.</summary>
    public IEnumerable<Entry> Pairs() =>
        Node is MapNode map ? map.Pairs.Select(pair => new Entry(this, pair.Value, pair.Key)) : [];

    /// <summary>The entry at a dotted key or, where the file stops short of it, the last one on the way.</summary>
    public Entry Nearest(string dottedKey, out bool found)
    {
        var (entry, rest) = (this, dottedKey);
        while (rest.Length > 0 && entry.Step(rest) is var (next, length))
        {
            (entry, rest) = (next, rest[Math.Min(length + 1, rest.Length)..]);
        }

        found = rest.Length == 0;
        return entry;
    }

    /// <summary>An error at the value or, for a list, a map or a blank, at its key.</summary>
    public BadInputException Refuse(string reason) =>
        At(Node is ScalarNode { IsBlank: false } ? Node : key ?? Node, reason);

    public BadInputException RefuseKey(string reason) => At(key ?? Node, reason);

    /// <summary>
    /// Advice on the two slips that turn a value into a key without one: <c>{k: 0,5}</c> and <c>{k:1}</c>.
    /// </summary>
    public string? AdviceOnStrayKey() =>
        !IsBlank || key is null ? null
        : Name.Contains(':', StringComparison.Ordinal) ? "Put a space after the colon."
        : Name.Length > 0 && char.IsAsciiDigit(Name[0])
            ? "Write numbers with a decimal point: a comma begins a new entry."
        : null;

    private BadInputException At(Node place, string reason) =>
        place.Line > 0 ? new(reason, Document.Path, place.Line, place.Column) : new(reason, Document.Path);

    // A name may itself hold dots, so the longest name that begins the rest of the key wins.
    private (Entry Next, int Length)? Step(string rest)
    {
        var best = default((Entry Next, int Length)?);
        foreach (var (name, next) in Children())
        {
            var begins =
                rest.StartsWith(name, StringComparison.Ordinal)
                && (rest.Length == name.Length || rest[name.Length] == '.');
            best = begins && name.Length > (best?.Length ?? 0) ? (next, name.Length) : best;
        }

        return best;
    }

    private IEnumerable<(string Name, Entry Next)> Children()
    {
        if (Node is not ListNode)
        {
            return Pairs().Select(value => (value.Name, value)).Append(("0", this));
        }

        var byIndex = Items().Select(item => (item.Name, item));
        var byName = Items()
            .Where(item => item.Node is ScalarNode)
            .Select(item => (((ScalarNode)item.Node).Text, item));
        return byIndex
            .Concat(byName)
            .Concat(Items().SelectMany(item => item.Pairs()).Select(value => (value.Name, value)));
    }
}
