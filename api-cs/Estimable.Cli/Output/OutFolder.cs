using Estimable.Files;
using Estimable.Reports;

namespace Estimable.Cli;

/// <summary>
/// Writes the results to a folder: JSON for each step, CSV for each table, the verbs' own files and the report.
/// </summary>
internal static class OutFolder
{
    private const string ReportName = "report.html";

    /// <summary>
    /// Makes the folder before the work begins, so that a bad path does not cost the user a long run.
    /// </summary>
    public static void Prepare(string? folder)
    {
        if (folder is null)
        {
            return;
        }

        try
        {
            Directory.CreateDirectory(folder);
            File.Create(Path.Combine(folder, Path.GetRandomFileName()), 1, FileOptions.DeleteOnClose).Dispose();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            var cause =
                File.Exists(Path.GetFullPath(folder)) ? "It is a file."
                : error is UnauthorizedAccessException ? "Permission is denied."
                : error.Message;
            throw new BadInputException($"Cannot write to the folder '{folder}'. {cause}");
        }
    }

    public static void Write(
        string folder,
        Job job,
        IReadOnlyList<Finished> steps,
        IReadOnlyDictionary<string, Problem>? problems = null
    )
    {
        Prepare(folder);
        var inputs = job.File.Inputs.ToHashSet();
        var written = steps
            .SelectMany(step => FilesOf(step, folder, job))
            .Count(file => TryWrite(file, folder, inputs, job.Terminal));

        var failed = problems?.Select(problem => new Section($"No result from {problem.Key}")
        {
            Warnings = [problem.Value.Message],
        });
        WriteReport(folder, job, [.. steps.Select(step => step.Section), .. failed ?? []]);
        var report = Path.Combine(folder, ReportName);
        job.Terminal.Say(
            $"Wrote {written} JSON and data files to "
                + $"{folder}{(File.Exists(report) ? $", and the report {report}" : "")}"
        );
    }

    private static void WriteReport(string folder, Job job, IReadOnlyList<Section> sections)
    {
        var file = job.File;
        var provenance = new Provenance(file.HasModel ? file.Study : null) { Seed = file.Seed, Files = file.Inputs };

        // A simulation at the first guesses answers none of the reader's questions, so it goes last.
        var page = Page.Of(sections.OrderBy(section => section.Title == SimulateSection.Title), provenance);
        TryWrite(new ResultFile(ReportName, page.Save), folder, [.. file.Inputs], job.Terminal);
    }

    private static IEnumerable<ResultFile> FilesOf(Finished step, string folder, Job job) =>
        [
            new($"{step.Name}.json", path => AtomicFile.Write(path, stream => ResultJson.Write(stream, job, step))),
            .. step.Section.Tables.Select(table => new ResultFile($"{table.Name}.csv", path =>
                CsvFile.Write(path, table.Columns, table.Rows)
            )),
            .. step.Outcome.Files.Select(file => new ResultFile(file.Name, path =>
                AtomicFile.Write(path, file.Text(folder))
            )),
        ];

    private static bool TryWrite(ResultFile file, string folder, HashSet<string> inputs, Terminal terminal)
    {
        // A table may be named after a user's variable, which may hold any character.
        var name = string.Concat(
            file.Name.Select(letter => char.IsLetterOrDigit(letter) || letter is '-' or '.' ? letter : '_')
        );
        var path = Path.Combine(folder, name);
        if (inputs.Contains(Path.GetFullPath(path)))
        {
            terminal.Say(
                $"warning: '{path}' was not replaced, because the study reads it. Use another folder for --out."
            );
            return false;
        }

        file.Write(path);
        return true;
    }

    private sealed record ResultFile(string Name, Action<string> Write);
}
