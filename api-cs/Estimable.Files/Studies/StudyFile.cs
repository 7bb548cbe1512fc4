namespace Estimable.Files;

/// <summary>A study file, read: the study with its model and data, and the options that it gives each method.</summary>
/// <example><code>
/// var file = StudyFile.Load("study.yaml");
/// var fit = file.Study.Fit(file.Fit);
/// </code></example>
public sealed partial record StudyFile
{
    internal StudyFile(Entry root) => Root = root;

    /// <summary>The path from which it was read.</summary>
    public string Path => Root.Document.Path;

    /// <summary>Whether it names a model. One that only ranks a given matrix need not.</summary>
    public bool HasModel => Contents is not null;

    /// <summary>The model, the candidates, the sensors and the experiments.</summary>
    /// <exception cref="BadInputException">The file names no model.</exception>
    public Study Study =>
        Contents
        ?? throw new BadInputException("The study names no model. Add a line such as 'model: reactor.mo'.", Path);

    internal Entry Root { get; }

    internal int Seed { get; init; }

    internal int? Threads { get; private init; }

    /// <summary>For the experiments that give none of their own.</summary>
    internal string? TimeUnit { get; init; }

    internal IReadOnlyList<OutputEntry>? OutputEntries { get; init; }

    internal IReadOnlyList<ExperimentEntry>? ExperimentEntries { get; init; }

    /// <summary>What the readers have to say about the data, such as which columns they used.</summary>
    internal IReadOnlyList<string> Notes =>
        [.. Root.Document.Notes.Union(Contents?.Experiments.SelectMany(experiment => experiment.Notes) ?? [])];

    /// <summary>The full paths of this file and of those that it names.</summary>
    internal IReadOnlyList<string> Inputs =>
        [System.IO.Path.GetFullPath(Path), .. Root.Document.Files.Values.Distinct()];

    private Study? Contents { get; init; }

    /// <summary>Reads a study file, or a PEtab problem, with the model and the data that it names.</summary>
    /// <exception cref="BadInputException">A file is missing or holds a mistake.</exception>
    public static StudyFile Load(string path)
    {
        ArgumentNullException.ThrowIfNull(path);
        return Load(path, new StudyOverrides());
    }

    /// <summary>The file's path.</summary>
    public override string ToString() => Path;

    internal static StudyFile Load(string path, StudyOverrides overrides)
    {
        if (ModelFile.IsOne(path))
        {
            throw new BadInputException(
                "This is a model, and a study is needed: "
                    + $"a YAML file that begins 'model: {System.IO.Path.GetFileName(path)}'.",
                path
            );
        }

        var root = Entry.Load(path);
        root.Document.NoteCodePage(path);
        try
        {
            var file =
                root.Find("format_version") is null && root.Find("problems") is null
                    ? ReadStudy(overrides.ApplyTo(root), dataWasReplaced: overrides.Data is not null)
                    : ReadProblem(root, overrides);
            file = file with { Seed = overrides.Seed ?? file.Seed, Threads = overrides.Threads };
            return file.HasModel ? file.With(file.Study with { Seed = file.Seed, Threads = file.Threads }) : file;
        }
        catch (BadInputException mistake) when (mistake.File is null)
        {
            throw new StudyFile(root).Locate(mistake);
        }
    }

    internal StudyFile With(Study study) => this with { Contents = study };

    internal StudyFile With(Func<Study, Study> change) => With(change(Study));

    /// <summary>Whether the file has a dotted key, such as <c>fit.parameters</c>.</summary>
    internal bool Has(string key)
    {
        Root.Nearest(key, out var found);
        return found;
    }

    /// <summary>The same mistake, placed at the line of its study key.</summary>
    internal BadInputException Locate(BadInputException mistake)
    {
        if (mistake.File is not null)
        {
            return mistake;
        }

        var entry = Root.Nearest(mistake.Key ?? "", out _);
        return entry == Root ? new BadInputException(mistake.Reason, Path) : entry.RefuseKey(mistake.Reason);
    }

    /// <summary>
    /// The study's YAML for a file in another folder, with dotted keys replaced, or removed where null.
    /// </summary>
    internal string Rewrite(string folder, IEnumerable<KeyValuePair<string, object?>> changes)
    {
        var root = StudyOverrides.WithExperimentsInFull(Root);
        foreach (var (key, value) in changes)
        {
            root = YamlWriter.With(root, key.Split('.'), value is null ? null : YamlWriter.NodeOf(value))!;
        }

        return YamlWriter.Write(root, scalar =>
            Root.Document.Files.TryGetValue(scalar, out var named)
                ? System.IO.Path.GetRelativePath(folder, named).Replace(System.IO.Path.DirectorySeparatorChar, '/')
                : scalar.Text
        );
    }

    private static StudyFile ReadProblem(Entry root, StudyOverrides overrides)
    {
        if (overrides.Data is not null)
        {
            throw new BadInputException("A PEtab problem names its own measurements, so --data cannot replace them.");
        }

        return new StudyFile(root).WithProblem(root);
    }

    private static StudyFile ReadStudy(Entry root, bool dataWasReplaced)
    {
        if (root.Node is not MapNode { Pairs.Count: > 0 })
        {
            throw root.Refuse(
                root.IsBlank
                    ? "The study is empty."
                    : "This is not a study: a study is a YAML map with keys such as model and experiments."
            );
        }

        // Before any other key, which a newer version may have added.
        if (root.Find("version") is { } version && Forms.Integer.Read(version) is var number and not StudyKeys.Version)
        {
            throw version.Refuse(
                $"This study has format version {number}, but this release of Estimable reads version "
                    + $"{StudyKeys.Version}."
            );
        }

        var file = StudyKeys.Root.Apply(new StudyFile(root), root);
        file.CheckNames();
        return file.WithData(dataWasReplaced);
    }

    // A filter adds these to the model, and checks them itself.
    private static bool IsOffset(string name) => name.EndsWith(BoundFilter.OffsetName(""), StringComparison.Ordinal);

    // Before the tables are read, which may take long. The verbs check again, with the data.
    private void CheckNames()
    {
        if (Contents is null)
        {
            return;
        }

        var planned = ExperimentEntries?.Select(entry => entry.Experiment with { Times = [] }) ?? [];
        new BoundStudy(Contents with { Experiments = [.. planned] }).Experiments(setIsFixed: false);
        var model = Contents.Model;
        var known = model
            .States.Concat(model.Parameters)
            .Concat(model.Inputs)
            .Concat(model.Constants)
            .Select(variable => variable.Name)
            .ToList();
        var noisy = Contents.ProcessNoise.Select(noise => noise.Name);
        if (noisy.Except(known).FirstOrDefault(name => !IsOffset(name)) is { } unknown)
        {
            throw BadInputException.At(
                $"processNoise.{unknown}",
                $"The model has no state, parameter or input '{unknown}'. {Names.Suggest(unknown, known)}"
            );
        }
    }

    private ExperimentEntry WithTimeUnit(ExperimentEntry entry) =>
        entry with
        {
            Options = entry.Options with { TimeUnit = entry.Options.TimeUnit ?? TimeUnit },
        };

    private StudyFile WithData(bool dataWasReplaced)
    {
        if (ExperimentEntries is not { } entries)
        {
            return this;
        }

        var several = entries.Count(entry => entry.Files.Count > 0) > 1;
        return With(study =>
            study with
            {
                Experiments =
                [
                    .. entries
                        .Select(WithTimeUnit)
                        .Select(
                            (entry, i) => entry.Load(study.Model, OutputEntries, several, dataWasReplaced && i == 0)
                        ),
                ],
            }
        );
    }
}
