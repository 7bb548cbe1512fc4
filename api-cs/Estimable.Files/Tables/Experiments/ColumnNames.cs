namespace Estimable.Files;

internal enum ColumnRole
{
    Input,
    Output,

    /// <summary>A parameter, a constant or a start value that holds for the whole experiment.</summary>
    Setting,
}

/// <summary>A variable, and the name by which a file knows it: its own, unless an option has mapped it.</summary>
internal sealed record Wanted(Variable Variable, ColumnRole Role, string Column, bool Mapped);

/// <summary>
/// Matches headings and tags to a model's inputs and outputs: exactly, or else whatever the case and spacing.
/// </summary>
internal sealed class ColumnNames
{
    private readonly HashSet<string> exact;
    private readonly HashSet<string> loose;
    private readonly HashSet<string> unread;
    private readonly Dictionary<string, Variable> settable;

    public ColumnNames(Model model, DataOptions options)
    {
        var known = model.Inputs.Concat(model.Outputs).Select(variable => variable.Name).ToList();
        if (options.Columns.Keys.FirstOrDefault(name => !known.Contains(name)) is { } unknown)
        {
            throw BadInputException.At(
                $"columns.{unknown}",
                $"The model has no input or output '{unknown}'. {Names.Suggest(unknown, known)}"
            );
        }

        foreach (var output in options.ArrivalColumns.Keys.Concat(options.Outputs ?? []))
        {
            model.OutputOf(output, $"outputs.{output}");
        }

        Wanted Of(Variable variable, ColumnRole role) =>
            options.Columns.TryGetValue(variable.Name, out var column)
                ? new Wanted(variable, role, column.Trim(), Mapped: true)
                : new Wanted(variable, role, variable.Name, Mapped: false);

        var outputs = model.Outputs.Where(output => options.Outputs?.Contains(output.Name) ?? true);
        All =
        [
            .. model.Inputs.Select(input => Of(input, ColumnRole.Input)),
            .. outputs.Select(output => Of(output, ColumnRole.Output)),
        ];
        exact = [.. All.Select(wanted => wanted.Column)];
        loose = [.. exact.Select(Heading.Key)];
        unread = [.. known];
        settable = model
            .States.Concat(model.Parameters)
            .Concat(model.Constants)
            .ToDictionary(variable => variable.Name);
    }

    public IReadOnlyList<Wanted> All { get; }

    /// <summary>
    /// The headings that a name means, with how well: 0 and 1 exactly (1 without the unit), 2 and 3 loosely.
    /// </summary>
    public static List<(int Index, int Distance)> Matches(string name, IReadOnlyList<Heading> headings)
    {
        var key = Heading.Key(name);
        int Distance(Heading heading) =>
            heading.Text == "" ? -1
            : heading.Text == name ? 0
            : heading.Name == name ? 1
            : heading.TextKey == key ? 2
            : heading.NameKey == key ? 3
            : -1;

        var matches = headings
            .Select((heading, index) => (index, Distance: Distance(heading)))
            .Where(match => match.Distance >= 0)
            .ToList();
        var number = name.StartsWith('#') && int.TryParse(name[1..], out var given) ? given : 0;
        return matches.Count == 0 && number >= 1 && number <= headings.Count ? [(number - 1, 0)] : matches;
    }

    /// <summary>The one column that an option names.</summary>
    public static int Required(string name, string option, Table table) =>
        Best(Matches(name.Trim(), table.Headings), name, option, table)
        ?? throw table.HeaderError(
            $"There is no column '{name}', which {option} names. {Hint(name, table.Headings, table)}"
        );

    /// <summary>The closest of the matches, or an error if two are equally close.</summary>
    public static int? Best(List<(int Index, int Distance)> matches, string name, string option, Table table)
    {
        var best = matches
            .GroupBy(match => match.Distance)
            .MinBy(group => group.Key)
            ?.Select(match => match.Index)
            .ToList();
        string Named(int index) => $"{index + 1} ({Wording.Quote(table.Headings[index].Text)})";
        return best is not { Count: > 1 }
            ? best?[0]
            : throw table.HeaderError(
                $"'{name}' is ambiguous: it could be column {string.Join(" or ", best.Take(5).Select(Named))}. "
                    + $"Choose one with the option {option}, by its exact name or as '#{best[0] + 1}'.",
                best[1]
            );
    }

    public static string Hint(string name, IEnumerable<Heading> headings, Table table) =>
        Names.Suggest(
            name,
            headings.Where(heading => heading.Text != "").Select(heading => Wording.Printable(heading.Name))
        ) + (table.EncodingIsAssumed ? " The file was read as Windows-1252; if it is not, set encoding." : "");

    public bool IsExactly(Heading heading) => exact.Contains(heading.Text) || exact.Contains(heading.Name);

    public bool IsLoosely(Heading heading) => loose.Contains(heading.TextKey) || loose.Contains(heading.NameKey);

    /// <summary>Only "k(0)" sets k: a log's column that happens to be named "k" must not fix a parameter.</summary>
    public Wanted? SettingOf(Heading heading) =>
        heading.Setting is { } name && settable.TryGetValue(name, out var variable)
            ? new Wanted(variable, ColumnRole.Setting, heading.Text, Mapped: false)
            : null;

    /// <summary>The headings that may hold a variable, without those that are exactly another's.</summary>
    public List<(int Index, int Distance)> Candidates(
        Wanted wanted,
        IReadOnlyList<Heading> headings,
        int time,
        Table table
    )
    {
        var matches = Matches(wanted.Column, headings)
            .FindAll(match =>
                match.Distance < 2
                    ? match.Index != time || wanted.Mapped
                    : match.Index != time
                        && !IsExactly(headings[match.Index])
                        && (wanted.Mapped || !unread.Contains(headings[match.Index].Name))
            );
        foreach (var (index, _) in matches.TrueForAll(match => match.Distance >= 2) ? matches : [])
        {
            var heading = headings[index];
            var rival = All.FirstOrDefault(other =>
                other.Column != wanted.Column && Matches(other.Column, [heading]).Count > 0
            )?.Variable.Name
                ?? (!wanted.Mapped && settable.ContainsKey(heading.Name) ? heading.Name : null);
            if (rival is not null)
            {
                throw table.HeaderError(
                    $"{Wording.Quote(heading.Text)} is ambiguous: the model has both '{wanted.Variable.Name}' and "
                        + $"'{rival}'. Spell it as the model does, or give it in the option columns."
                );
            }
        }

        return matches;
    }
}
