namespace Estimable.Files;

internal static partial class Forms
{
    /// <summary>A model file, or the name of a built-in plant.</summary>
    public static Form<Model> Model =>
        new PlainForm<Model>("a model file or a built-in plant's name", Text.Fits, ReadModel, () => OfType("string"));

    /// <summary>Sample times: a list, or an even grid.</summary>
    public static Form<IReadOnlyList<double>> Times =>
        Either(
            ListOf(Number).Select(Counted),
            new Keys<TimeGrid>(() => new TimeGrid())
            {
                { "from", Number, "The first time; by default 0.", (grid, from) => grid with { From = from } },
                { "to", Number, "The last time.", (grid, to) => grid with { To = to } },
                { "step", Number, "The time between samples.", (grid, step) => grid with { Step = step } },
            }
                .Requiring("to", "step")
                .Select((grid, entry) => grid.Expand(entry))
        );

    private static IReadOnlyList<double> Counted(IReadOnlyList<double> times, Entry entry)
    {
        entry.Document.CountTimePoints(times.Count, entry);
        return times;
    }

    private static Model ReadModel(Entry entry)
    {
        var name = TextOf(entry);
        var path = Resolve(entry);
        if (System.IO.File.Exists(path) || name.IndexOfAny(['.', '/', '\\']) >= 0)
        {
            var model = ModelFile.Load(PathOf(entry));
            if (path.EndsWith(".mo", StringComparison.OrdinalIgnoreCase))
            {
                entry.Document.NoteCodePage(path);
            }

            return model;
        }

        var plants = Estimable.Model.BuiltInNames;
        var advice = System.IO.File.Exists($"{path}.mo")
            ? $"Did you mean '{name}.mo'?"
            : Estimable.Names.Suggest(name, plants);
        return plants.Contains(name)
            ? Estimable.Model.BuiltIn(name)
            : throw entry.Refuse($"{Spelling.Quote(name)} is neither a file nor a built-in plant. {advice}");
    }
}
