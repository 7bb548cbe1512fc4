namespace Estimable.Files.Petab;

/// <summary>
/// Reads an estimated parameter's two priors: the objective's, and the one that starts are drawn from.
/// </summary>
internal sealed class PetabPriors(PetabRow row, Candidate candidate, Transformation scale)
{
    public static readonly string[] Columns =
    [
        "objectivePriorType",
        "objectivePriorParameters",
        "initializationPriorType",
        "initializationPriorParameters",
    ];

    private const string Flat = "parameterScaleUniform";

    private static readonly string[] Types =
    [
        "uniform",
        "normal",
        "laplace",
        "logNormal",
        "logLaplace",
        Flat,
        "parameterScaleNormal",
        "parameterScaleLaplace",
    ];

    public Candidate Apply(double nominal, List<string> warnings) =>
        candidate with
        {
            Prior = Objective(nominal, warnings),
            Scatter = Read(row.Word("initializationPriorType", Types) ?? Flat, "initializationPriorParameters"),
        };

    private Prior? Objective(double nominal, List<string> warnings)
    {
        const string Values = "objectivePriorParameters";
        var type = row.Word("objectivePriorType", Types);
        if (type is null && row.Text(Values) is not null)
        {
            warnings.Add($"'{candidate.Name}' has {Values} without an objectivePriorType, so it gets no prior.");
        }

        // The format calls this type "no prior", and published tables give it limits that their own optimum breaks.
        if (type == Flat && Pair(Values) is var (low, high) && !(low <= Scaled(nominal) && Scaled(nominal) <= high))
        {
            warnings.Add(
                $"The {Flat} prior of '{candidate.Name}' excludes its nominal value, so only its bounds limit it."
            );
            return null;
        }

        return type is null ? null : Read(type, Values);
    }

    private Prior? Read(string type, string column)
    {
        var isUniform = type is Flat or "uniform";
        var (min, max) = (candidate.Min!.Value, candidate.Max!.Value);
        if (type == Flat && Pair(column) is null)
        {
            return null;
        }

        var (first, second) = Pair(column)
            ?? (isUniform && double.IsFinite(max - min) ? (min, max) : throw row.Missing(column));
        if (isUniform ? !(first < second) : !(second > 0))
        {
            throw row.Error(
                column,
                $"The {type} prior of '{candidate.Name}' needs "
                    + (isUniform ? "a lower limit below its upper one." : "a spread above zero.")
            );
        }

        return type switch
        {
            "uniform" => Prior.Uniform(first, second),
            "normal" => Prior.Normal(first, second),
            "laplace" => Prior.Laplace(first, second),
            "logNormal" => Prior.LogNormal(first, second),
            "logLaplace" => Prior.LogLaplace(first, second),
            "parameterScaleNormal" => Prior.Normal(first, second) with { Of = scale },
            "parameterScaleLaplace" => Prior.Laplace(first, second) with { Of = scale },
            _ when first <= Scaled(min) && Scaled(max) <= second => null,
            _ => Prior.Uniform(first, second) with { Of = scale },
        };
    }

    private (double First, double Second)? Pair(string column) =>
        row.List(column) switch
        {
            [] => null,
            [{ Id: null } first, { Id: null } second] => (first.Number, second.Number),
            _ => throw row.Error(column, $"{column} must be two numbers with a semicolon between them."),
        };

    private double Scaled(double value) =>
        scale switch
        {
            Transformation.Log => Math.Log(value),
            Transformation.Log10 => Math.Log10(value),
            _ => value,
        };
}
