using Estimable.Files.Sbml;

namespace Estimable.Files.Petab;

/// <summary>A row of the parameter table. <see cref="Candidate"/> is null for one that is not estimated.</summary>
internal sealed record PetabParameter(string Id, PetabRow Row, double Nominal, Candidate? Candidate)
{
    public Origin Origin => Row.OriginOf("parameterId");

    public static OrderedDictionary<string, PetabParameter> ReadAll(IEnumerable<string> paths, List<string> warnings)
    {
        var rows = PetabRow.ReadAll(
            paths,
            ["parameterId", "estimate"],
            ["parameterScale", "lowerBound", "upperBound", "nominalValue", .. PetabPriors.Columns]);
        var parameters = PetabRow.ById(rows, "parameterId", (id, row) => Read(id, row, warnings));
        if (parameters.Values.Where(parameter => parameter.Row.Text("nominalValue") is null).ToList() is [_, ..] guessed)
        {
            warnings.Add($"There is no nominalValue for {Names.List(guessed.Select(parameter => parameter.Id))}, "
                + "so the middle of the bounds stands in for it.");
        }

        return parameters;
    }

    private static PetabParameter Read(string id, PetabRow row, List<string> warnings)
    {
        var nominal = row.Finite("nominalValue");
        if (!IsEstimated(row))
        {
            return new PetabParameter(id, row, nominal ?? throw row.Missing("nominalValue"), null);
        }

        row.RequiredText("parameterScale");
        var scale = row.Scale("parameterScale");
        var isLog = scale != Transformation.None;
        var (min, max) = Bounds(id, row, isLog);
        var value = nominal ?? (isLog ? Math.Sqrt(min) * Math.Sqrt(max) : (min / 2) + (max / 2));
        if (!double.IsFinite(value))
        {
            throw row.Missing("nominalValue");
        }

        var candidate = new Candidate(id)
        {
            Min = min,
            Max = max,
            Log = isLog,
            Scale = value != 0 ? null : max - min is > 0 and < double.PositiveInfinity ? max - min : 1,
        };
        return new PetabParameter(id, row, value, new PetabPriors(row, candidate, scale).Apply(value, warnings));
    }

    private static bool IsEstimated(PetabRow row) => row.RequiredText("estimate").ToUpperInvariant() switch
    {
        "1" or "1.0" or "TRUE" => true,
        "0" or "0.0" or "FALSE" => false,
        _ => throw row.Error("estimate", $"estimate must be 0 or 1; it is '{PetabRow.Shorten(row.RequiredText("estimate"))}'."),
    };

    private static (double Min, double Max) Bounds(string id, PetabRow row, bool isLog)
    {
        var min = row.Number("lowerBound") ?? throw row.Missing("lowerBound");
        var max = row.Number("upperBound") ?? throw row.Missing("upperBound");
        return min > max
            ? throw row.Error("lowerBound", $"The bounds of '{id}' are crossed: {Text.Number(min)} is above {Text.Number(max)}.")
            : isLog && min < 0
            ? throw row.Error("lowerBound", $"'{id}' is on a logarithmic scale, and its lowerBound is negative. Bounds are linear values.")
            : (min, max);
    }
}
