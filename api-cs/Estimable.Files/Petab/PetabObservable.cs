using System.Globalization;
using Estimable.Files.Sbml;

namespace Estimable.Files.Petab;

/// <summary>A row of the observable table.</summary>
internal sealed class PetabObservable
{
    public const string ObservablePrefix = "observableParameter";
    public const string NoisePrefix = "noiseParameter";

    private PetabObservable(string id, PetabRow row)
    {
        MathNode Parse(string column) => InfixFormula.Parse(row.RequiredText(column), row.OriginOf(column));

        Id = id;
        Origin = row.OriginOf("observableId");
        Name = row.Text("observableName") is { } name && name != id ? name : "";
        Formula = Parse("observableFormula");
        Noise = Parse("noiseFormula");
        Transformation = row.Scale("observableTransformation");
        Distribution =
            row.Word("noiseDistribution", "normal", "laplace") == "laplace"
                ? NoiseDistribution.Laplace
                : NoiseDistribution.Normal;
        Uses = [.. Formula.Leaves().Concat(Noise.Leaves()).OfType<MathName>().Select(used => used.Id)];
        ObservablePlaceholders = Uses.Max(used => PlaceholderOf(used, ObservablePrefix)) ?? 0;
        NoisePlaceholders = Uses.Max(used => PlaceholderOf(used, NoisePrefix)) ?? 0;
    }

    public string Id { get; }

    public Origin Origin { get; }

    public string Name { get; }

    public MathNode Formula { get; }

    public MathNode Noise { get; }

    public Transformation Transformation { get; }

    public NoiseDistribution Distribution { get; }

    /// <summary>The names in both formulas.</summary>
    public HashSet<string> Uses { get; }

    public int ObservablePlaceholders { get; }

    public int NoisePlaceholders { get; }

    public static OrderedDictionary<string, PetabObservable> ReadAll(IEnumerable<string> paths) =>
        PetabRow.ById(
            PetabRow.ReadAll(
                paths,
                ["observableId", "observableFormula", "noiseFormula"],
                "observableTransformation",
                "noiseDistribution"
            ),
            "observableId",
            (id, row) => new PetabObservable(id, row)
        );

    /// <summary>The n of a name such as <c>noiseParameter{n}_{observableId}</c>; null for any other name.</summary>
    public int? PlaceholderOf(string name, string prefix) =>
        name.StartsWith(prefix, StringComparison.Ordinal)
        && name[prefix.Length..].Split('_', 2) is [var digits, var owner]
        && owner == Id
        && int.TryParse(digits, NumberStyles.None, CultureInfo.InvariantCulture, out var number)
        && number > 0
            ? number
            : null;
}
