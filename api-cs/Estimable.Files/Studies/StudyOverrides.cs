namespace Estimable.Files;

/// <summary>What the command line changes in a study.</summary>
internal sealed record StudyOverrides
{
    /// <summary>A table in place of the first experiment's first, relative to the working folder.</summary>
    public string? Data { get; init; }

    public int? Seed { get; init; }

    public int? Threads { get; init; }

    /// <summary>The study as if it named <see cref="Data"/> itself. The options of the table that it replaces stay.</summary>
    public Entry ApplyTo(Entry root)
    {
        if (Data is null || root.Node is not MapNode)
        {
            return root;
        }

        if (!File.Exists(Data))
        {
            throw new BadInputException(MissingFile.Describe(Data), "--data");
        }

        var table = new ScalarNode(Path.GetFullPath(Data));
        var experiments = WithFirst(root.Find("experiments"), first => first?.Node is MapNode experiment
            ? YamlWriter.With(experiment, ["data"], WithFirst(first.Find("data"), data => Renamed(data?.Node, table)))!
            : new MapNode([new Pair(new ScalarNode("data"), table)]));
        return new Entry(root.Document, YamlWriter.With(root.Node, ["experiments"], experiments)!);
    }

    private static Node Renamed(Node? data, ScalarNode table) => data is MapNode ? YamlWriter.With(data, ["file"], table)! : table;

    private static ListNode WithFirst(Entry? list, Func<Entry?, Node> change)
    {
        var items = list?.Items().ToList() ?? [];
        return new ListNode([change(items.FirstOrDefault()), .. items.Skip(1).Select(item => item.Node)]);
    }
}
