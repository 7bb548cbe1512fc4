using Estimable.Files;
using static Estimable.Tests.Sbml.SbmlText;

namespace Estimable.Tests.Petab;

/// <summary>
/// A problem to vary, on dA/dt = feed · S − k A with A(0) = start, and S a boundary species.
/// In its tables | separates cells and / rows, each with a space on either side.
/// </summary>
internal sealed record SmallProblem
{
    public const string ParameterColumns =
        "parameterId | parameterScale | lowerBound | upperBound | nominalValue | estimate";
    public const string ObservableColumns = "observableId | observableFormula | noiseFormula";
    public const string MeasurementColumns = "observableId | simulationConditionId | time | measurement";

    public string Index { get; init; } =
        "format_version: 1\nparameter_file: parameters.tsv\nproblems:\n- sbml_files: [model.xml]\n"
        + "  condition_files: [conditions.tsv]\n  observable_files: [observables.tsv]\n"
        + "  measurement_files: [measurements.tsv]\n";

    public string Model { get; init; } =
        Document(
            Cell
                + ListOf("Species", Species("A", ""), Species("S", "initialConcentration='1' boundaryCondition='true'"))
                + Parameters("k=9", "feed=0", "start=2", "half")
                + ListOf("InitialAssignments", Initial("A", "start"))
                + ListOf("Rules", Assign("half", "(divide A 2)"))
                + ListOf(
                    "Reactions",
                    Reaction("supply", "S", "A", "(times feed S)"),
                    Reaction("decay", "A", null, "(times k A)")
                )
        );

    public string ParameterTable { get; init; } = $"{ParameterColumns} / k | log10 | 0.01 | 10 | 0.5 | 1";

    public string Conditions { get; init; } = "conditionId / c";

    public string Observables { get; init; } = $"{ObservableColumns} / y | A | 0.1";

    public string Measurements { get; init; } = $"{MeasurementColumns} / y | c | 2 | 0.7";

    /// <summary>A(time), from the closed form.</summary>
    public static double A(double time, double k = 0.5, double feed = 0, double start = 2) =>
        (feed / k) + ((start - (feed / k)) * System.Math.Exp(-k * time));

    public static string Table(string text) => text.Replace(" / ", "\n").Replace(" | ", "\t") + "\n";

    public string WriteTo(ScratchFolder folder)
    {
        folder.Write("model.xml", Model);
        folder.Write("parameters.tsv", Table(ParameterTable));
        folder.Write("conditions.tsv", Table(Conditions));
        folder.Write("observables.tsv", Table(Observables));
        folder.Write("measurements.tsv", Table(Measurements));
        return folder.Write("problem.yaml", Index);
    }

    public PetabProblem Load()
    {
        using var folder = new ScratchFolder();
        return PetabProblem.Load(WriteTo(folder));
    }
}
