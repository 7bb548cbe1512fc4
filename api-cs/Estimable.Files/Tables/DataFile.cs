namespace Estimable.Files;

/// <summary>Reads an experiment from CSV, TSV, xlsx or xls files.</summary>
/// <example><code>
/// Experiment run = DataFile.Load(model, "historian.csv", new DataOptions { TimeUnit = "h" });
/// </code></example>
public static class DataFile
{
    /// <summary>
    /// The times, inputs and measurements in one file. <see cref="Experiment.Notes"/> says what was used.
    /// </summary>
    /// <exception cref="BadInputException">The file cannot be read, or could be read in more than one way.</exception>
    public static Experiment Load(Model model, string path, DataOptions? options = null) =>
        Load(model, [(path, options)]);

    /// <summary>One experiment from several files, such as a historian's log and a laboratory's sheet.</summary>
    /// <exception cref="BadInputException">A file cannot be read, or could be read in more than one way.</exception>
    public static Experiment Load(Model model, IReadOnlyList<(string Path, DataOptions? Options)> files)
    {
        ArgumentNullException.ThrowIfNull(model);
        ArgumentNullException.ThrowIfNull(files);
        if (files.Count == 0)
        {
            throw new BadInputException("The list of data files is empty.");
        }

        // The unit is the model's, so it need be given for one file only.
        var units = files.Select(file => file.Options?.TimeUnit).OfType<string>().DistinctBy(Units.Seconds).ToList();
        if (units.Count > 1)
        {
            throw new BadInputException(
                $"timeUnit says what the model counts in, so it cannot be {Names.List(units)} for one experiment."
            );
        }

        var read = new List<FileData>();
        foreach (var (path, options) in files)
        {
            var rowsLeft = Limits.TimePoints - read.Sum(file => file.Axis.Times.Length);
            read.Add(
                FileData.Read(model, path, (options ?? new()) with { TimeUnit = units.FirstOrDefault() }, rowsLeft)
            );
        }

        return new ExperimentAssembly(model, read).Build();
    }
}
