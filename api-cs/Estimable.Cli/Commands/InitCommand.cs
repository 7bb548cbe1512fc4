using System.CommandLine;
using Estimable.Files;

namespace Estimable.Cli;

/// <summary>Writes a small working project. Its data is simulated on the spot, so it always fits its model.</summary>
internal sealed class InitCommand() : Subcommand("init", "Write a working model, data and study to start from.")
{
    private const string ModelName = "model.mo";
    private const string DataName = "data.csv";
    private const string StudyName = "study.yaml";
    private const string SchemaName = "study.schema.json";

    // The assumed truth behind the data. The starter study quotes these values and this noise.
    private const double NoiseSd = 0.01;
    private static readonly Dictionary<string, double> Truth = new() { ["k1"] = 1.2, ["k2"] = 0.35 };
    private static readonly InputStep[] Flow = [new(0, 0.5), new(4, 1.5), new(8, 0.25)];

    private readonly Argument<string> folder = new("FOLDER")
    {
        Description = "Where to write them.",
        DefaultValueFactory = _ => ".",
    };

    public override IEnumerable<Symbol> Symbols => [folder];

    public override ExitStatus Execute(Invocation invocation)
    {
        var target = invocation.Arguments.GetValue(folder) is { Length: > 0 } given && given != "." ? given : "";
        string PathOf(string name) => Path.Combine(target, name);

        string[] names = [ModelName, DataName, StudyName, SchemaName];
        if (names.Select(PathOf).FirstOrDefault(Path.Exists) is { } taken)
        {
            throw new BadInputException(
                $"'{taken}' exists already, so nothing was written. Name another folder: estimable init FOLDER."
            );
        }

        OutFolder.Prepare(Path.Combine(target, "."));
        AtomicFile.Write(PathOf(ModelName), Template(ModelName));
        CsvFile.Write(PathOf(DataName), ["time", "F", "cA", "cB"], SimulatedRows(ModelFile.Parse(Template(ModelName))));
        AtomicFile.Write(PathOf(StudyName), Template(StudyName));
        AtomicFile.Write(PathOf(SchemaName), StudySchema.Text());
        invocation.Terminal.Say($"Wrote {Names.List(names.Select(PathOf))}. The data is simulated.");
        invocation.Terminal.Say($"Next: estimable run {PathOf(StudyName)}");
        return ExitStatus.Done;
    }

    private static string Template(string name)
    {
        using var reader = new StreamReader(typeof(InitCommand).Assembly.GetManifestResourceStream(name)!);
        return reader.ReadToEnd();
    }

    private static IEnumerable<object?[]> SimulatedRows(Model model)
    {
        var experiment = new Experiment
        {
            Times = [.. Enumerable.Range(0, 49).Select(sample => sample / 4.0)],
            Inputs = new Dictionary<string, IReadOnlyList<InputStep>> { ["F"] = Flow },
        };
        var study = new Study(model)
        {
            Set = Truth,
            Parameters = [],
            Experiments = [experiment],
        };
        var run = study.Simulate().Experiments[0];
        return run.Times.Select(
            (time, sample) =>
            {
                double Measured(string output, int seed) =>
                    Math.Round(run.Outputs[output][sample] + NoiseSd * EngineTools.Normal(seed, sample), 4);

                // cB comes from a laboratory, once an hour.
                double? assay = sample % 4 == 0 ? Measured("cB", 1) : null;
                return new object?[] { time, Flow.Last(step => step.Time <= time).Value, Measured("cA", 0), assay };
            }
        );
    }
}
