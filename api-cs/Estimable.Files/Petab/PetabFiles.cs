namespace Estimable.Files.Petab;

/// <summary>The files that a problem's YAML names. Its visualization files and descriptive keys are not read.</summary>
internal sealed record PetabFiles(
    string Model,
    IReadOnlyList<string> Parameters,
    IReadOnlyList<string> Conditions,
    IReadOnlyList<string> Observables,
    IReadOnlyList<string> Measurements
)
{
    public static PetabFiles Read(Entry root)
    {
        var version = Required(root, "format_version");
        if (Forms.Text.Read(version) is var number && number.Split('.')[0] != "1")
        {
            throw version.Refuse($"PEtab format {number} is not supported: only format 1 is.");
        }

        var problems = Required(root, "problems");
        var problem = problems.Items().ToArray() is [var only]
            ? only
            : throw problems.Refuse("There must be exactly one problem.");
        foreach (var addition in new[] { root.Find("extensions"), problem.Find("mapping_files") }.OfType<Entry>())
        {
            if (addition.Items().Any() && addition.Node is not MapNode { Pairs.Count: 0 })
            {
                throw addition.Refuse($"PEtab's {addition.Name} are not supported.");
            }
        }

        return new PetabFiles(
            Paths(problem, "sbml_files") is [var model]
                ? model
                : throw Required(problem, "sbml_files").Refuse("There must be exactly one SBML file."),
            Paths(root, "parameter_file"),
            Paths(problem, "condition_files"),
            Paths(problem, "observable_files"),
            Paths(problem, "measurement_files")
        );
    }

    private static Entry Required(Entry parent, string key) =>
        parent.Find(key) is { } entry && entry.Items().Any()
            ? entry
            : throw parent.Refuse($"A PEtab problem needs '{key}' here.");

    private static IReadOnlyList<string> Paths(Entry parent, string key) =>
        Forms.ListOf(Forms.File).Read(Required(parent, key));
}
