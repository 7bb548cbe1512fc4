namespace Estimable.Files;

/// <summary>An output as a study file gives it: the sensor, and where its values are in the data.</summary>
internal sealed record OutputEntry(Sensor Sensor)
{
    public string? Column { get; init; }

    public string? ArrivalColumn { get; init; }
}

/// <summary>One of an experiment's tables.</summary>
internal sealed record DataEntry(string Path, DataOptions Options)
{
    /// <summary>Lays this table's own options over those of its experiment.</summary>
    public Func<DataOptions, DataOptions> Over { get; init; } = shared => shared;
}

/// <summary>An experiment as a study file gives it, before its tables are read.</summary>
internal sealed record ExperimentEntry
{
    public Entry Source { get; init; } = null!;

    public Experiment Experiment { get; init; } = new();

    public IReadOnlyList<DataEntry> Files { get; init; } = [];

    public DataOptions Options { get; init; } = new();

    /// <summary>The experiment with its data.</summary>
    /// <param name="model">The study's model.</param>
    /// <param name="outputs">The study's outputs, if it lists them.</param>
    /// <param name="isOneOfSeveral">
    /// Whether other experiments have data too, so that this one may lack an output.
    /// </param>
    /// <param name="dataWins">
    /// Whether a column replaces the study's own steps for an input, where otherwise the two clash.
    /// </param>
    public Experiment Load(Model model, IReadOnlyList<OutputEntry>? outputs, bool isOneOfSeveral, bool dataWins)
    {
        if (Files.Count == 0)
        {
            return Experiment;
        }

        var shared = Options with
        {
            Outputs = outputs?.Select(output => output.Sensor.Name).ToList(),
            Columns = WithDefaults(Options.Columns, outputs, output => output.Column),
            ArrivalColumns = WithDefaults(Options.ArrivalColumns, outputs, output => output.ArrivalColumn),
            ColumnsOptional = isOneOfSeveral,
        };
        var data = Read(model, shared);
        Source.Document.CountTimePoints(data.Times.Count, Source);

        var notes = data.Notes.ToList();
        return Experiment with
        {
            Times = Experiment.Times.Count == 0 ? data.Times : [.. data.Times, .. Experiment.Times],
            Inputs = Join(data.Inputs, Experiment.Inputs, "inputs", dataWins ? notes : null),
            Set = Join(data.Set, Experiment.Set, "set", dataWins ? notes : null),
            Measurements = data.Measurements,
            Notes = notes,
        };
    }

    // A name that both give is refused, unless there are notes in which to say that the data won.
    private OrderedDictionary<string, T> Join<T>(
        IReadOnlyDictionary<string, T> fromData,
        IReadOnlyDictionary<string, T> fromStudy,
        string key,
        List<string>? notes
    )
    {
        var joined = new OrderedDictionary<string, T>(fromData);
        foreach (var (name, value) in fromStudy)
        {
            if (!joined.TryAdd(name, value))
            {
                var clash = $"'{name}' is given both here and by a column of the data. Keep one of them.";
                (notes ?? throw Source.Nearest($"{key}.{name}", out _).RefuseKey(clash)).Add(
                    $"The data's '{name}' replaces the study's."
                );
            }
        }

        return joined;
    }

    private static Dictionary<string, string> WithDefaults(
        IReadOnlyDictionary<string, string> columns,
        IReadOnlyList<OutputEntry>? outputs,
        Func<OutputEntry, string?> columnOf
    )
    {
        var all = new Dictionary<string, string>(columns);
        foreach (var output in outputs ?? [])
        {
            if (columnOf(output) is { } column)
            {
                all.TryAdd(output.Sensor.Name, column);
            }
        }

        return all;
    }

    private Experiment Read(Model model, DataOptions shared)
    {
        try
        {
            return DataFile.Load(model, [.. Files.Select(file => (file.Path, (DataOptions?)file.Over(shared)))]);
        }
        catch (BadInputException mistake) when (mistake.File is null)
        {
            throw Source.Nearest(mistake.Key ?? "", out _).RefuseKey(mistake.Reason);
        }
    }
}
