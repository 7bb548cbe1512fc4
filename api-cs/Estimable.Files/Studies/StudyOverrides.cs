namespace Estimable.Files;

/// <summary>What the command line changes in a study.</summary>
internal sealed record StudyOverrides
{
    /// <summary>A table in place of the first experiment's first, relative to the working folder.</summary>
    public string? Data { get; init; }

    public int? Seed { get; init; }

    public int? Threads { get; init; }

    /// <summary>
    /// The study with its experiments as a list of maps, whatever shorthand it uses, so that keys can reach into them.
    /// </summary>
    public static Node WithExperimentsInFull(Entry root)
    {
        if (root.Find("experiments") is not { } experiments)
        {
            return root.Node;
        }

        var items = experiments
            .Items()
            .Select(item =>
                item.Node is ScalarNode { IsBlank: false } path ? YamlWriter.With(null, ["data"], path)! : item.Node
            );
        return YamlWriter.With(root.Node, ["experiments"], new ListNode([.. items]))!;
    }

    /// <summary>
    /// The study as if it named <see cref="Data"/> itself. The options of the table that it replaces stay.
    /// </summary>
    public Entry ApplyTo(Entry root)
    {
        if (Data is null || root.Node is not MapNode)
        {
            return root;
        }

        if (!Path.Exists(Data))
        {
            throw new BadInputException(MissingFile.Describe(Data), "--data");
        }

        var full = new Entry(root.Document, WithExperimentsInFull(root));
        var experiments = full.Find("experiments");
        var tables = experiments?.Items().FirstOrDefault()?.Find("data")?.Items().Select(table => table.Node).ToList()
            ?? [];
        var path = new ScalarNode(Path.GetFullPath(Data));
        var first = tables is [MapNode options, ..] ? YamlWriter.With(options, ["file"], path)! : path;
        var changed = YamlWriter.With(
            experiments?.Node ?? new ListNode([]),
            ["0", "data"],
            new ListNode([first, .. tables.Skip(1)])
        );
        return new Entry(root.Document, YamlWriter.With(full.Node, ["experiments"], changed)!);
    }
}
