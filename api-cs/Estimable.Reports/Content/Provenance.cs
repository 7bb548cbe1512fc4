using System.Security.Cryptography;

namespace Estimable.Reports;

/// <summary>What a report was made from: enough to make it again.</summary>
/// <param name="Study">Null where a given matrix was ranked.</param>
internal sealed record Provenance(Study? Study)
{
    public static string Version { get; } = typeof(Provenance).Assembly.GetName().Version!.ToString(3);

    public int? Seed { get; init; } = Study?.Seed;

    /// <summary>The full paths of the files that were read, the study first.</summary>
    public IReadOnlyList<string> Files { get; init; } = [];

    public string Title => Study?.Model.Name ?? StudyName ?? "Report";

    public string Summary =>
        (StudyName is null ? "" : $"{StudyName} · ")
        + $"Estimable {Version}"
        + (Seed is { } seed ? $" · seed {Text.Number(seed, 10)}" : "");

    private string? StudyName => Files is [var first, ..] ? Path.GetFileName(first) : null;

    public Section ToSection()
    {
        Table[] ofStudy = Study is null ? [] : [Experiments(Study), Overrides(Study), Notes(Study), Variables(Study)];
        Table[] tables = [Settings(), FileTable(), .. ofStudy];
        return new("Record") { Tables = [.. tables.Where(table => table.Rows.Any())] };
    }

    private static Table Listing(string title, string[] columns, IEnumerable<object?[]> rows) =>
        new("record", title, columns, [.. rows]);

    private static Table Experiments(Study study) =>
        Listing(
            "Experiments",
            ["Experiment", "Measurements", "Inputs"],
            study.Experiments.Select(
                (experiment, i) =>
                    new object?[]
                    {
                        experiment.Name ?? Text.Number(i + 1),
                        experiment.Measurements.Count,
                        string.Join(", ", experiment.Inputs.Keys),
                    }
            )
        );

    private static Table Overrides(Study study) =>
        Listing(
            "Values that the study sets",
            ["Name", "Value", "Unit"],
            study.Set.Select(set => new object?[] { set.Key, set.Value, study.Model.UnitOf(set.Key) })
        );

    private static Table Notes(Study study) =>
        Listing(
            "How the data was read",
            ["Note"],
            study.Experiments.SelectMany(experiment => experiment.Notes).Select(note => new object?[] { note })
        );

    private static Table Variables(Study study)
    {
        var model = study.Model;
        static IEnumerable<object?[]> Rows(string kind, IEnumerable<Variable> variables) =>
            variables.Select(x => new object?[] { x.Name, kind, x.Value, x.Unit, x.Description });

        return Listing(
            "The model's variables, as it declares them",
            ["Name", "Kind", "Value", "Unit", "Description"],
            [
                .. Rows("parameter", model.Parameters),
                .. Rows("input", model.Inputs),
                .. Rows("state", model.States),
                .. Rows("output", model.Outputs.ExceptBy(model.States.Select(x => x.Name), y => y.Name)),
                .. Rows("constant", model.Constants),
            ]
        );
    }

    // A pipe has no length, and cannot be read a second time.
    private static string? HashOf(FileInfo file)
    {
        if (file is not { Exists: true, Length: > 0 })
        {
            return null;
        }

        try
        {
            using var stream = file.Open(FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
            return stream.CanSeek ? Convert.ToHexStringLower(SHA256.HashData(stream)) : null;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return null;
        }
    }

    private Table Settings() =>
        Listing(
            "Settings",
            ["Estimable", "Seed", "Relative tolerance", "Absolute tolerance"],
            [
                [Version, Seed, Study?.Solver.Rtol, Study?.Solver.Atol],
            ]
        );

    // Relative to the study, so that a report that is passed on does not name its author's folders.
    private Table FileTable() =>
        Listing(
            "Input files",
            ["File", "SHA-256"],
            Files.Select(path =>
                new object?[]
                {
                    Path.GetRelativePath(Path.GetDirectoryName(Files[0])!, path),
                    HashOf(new FileInfo(path)),
                }
            )
        );
}
