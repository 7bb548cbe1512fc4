using Estimable.Files.Sbml;

namespace Estimable.Files.Petab;

/// <summary>A row of the parameter table. <see cref="Candidate"/> is null for one that is not estimated.</summary>
internal sealed record PetabParameter(string Id, PetabRow Row, double Nominal, Candidate? Candidate)
{
    public Origin Origin => Row.OriginOf("parameterId");

    /// <summary>Where a fit begins: the format does not ask that a nominal value lie within the bounds.</summary>
    public double Start => Candidate is { Min: { } min, Max: { } max } ? Math.Clamp(Nominal, min, max) : Nominal;

    public static OrderedDictionary<string, PetabParameter> ReadAll(IEnumerable<string> paths, List<string> warnings)
    {
        var rows = PetabRow.ReadAll(
            paths,
            ["parameterId", "estimate"],
            ["parameterScale", "lowerBound", "upperBound", "nominalValue", .. PetabPriors.Columns]
        );
        var parameters = PetabRow.ById(rows, "parameterId", (id, row) => Read(id, row, warnings));
        void Warn(Func<PetabParameter, bool> applies, Func<string, string> warning)
        {
            if (parameters.Values.Where(applies).Select(parameter => parameter.Id).ToList() is [_, ..] ids)
            {
                warnings.Add(warning(Names.List(ids)));
            }
        }

        Warn(
            parameter => parameter.Row.Text("nominalValue") is null,
            ids => $"There is no nominalValue for {ids}, so the middle of the bounds stands in for it."
        );
        Warn(
            parameter => parameter.Start != parameter.Nominal,
            ids => $"The nominalValue lies outside the bounds for {ids}. A ranking or a fit takes the nearer bound."
        );
        Warn(
            parameter => parameter.Candidate?.Log == false && parameter.Row.Text("parameterScale") != "lin",
            ids => $"A lowerBound of 0 has no logarithm, so a fit searches on the linear scale for {ids}."
        );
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
        var (min, max) = Bounds(id, row, scale);
        var isLog = scale != Transformation.None && min > 0;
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
            Scale =
                value != 0 ? null
                : max - min is > 0 and < double.PositiveInfinity ? max - min
                : 1,
        };
        return new PetabParameter(id, row, value, new PetabPriors(row, candidate, scale).Apply(value, warnings));
    }

    private static bool IsEstimated(PetabRow row) =>
        row.RequiredText("estimate").ToUpperInvariant() switch
        {
            "1" or "1.0" or "TRUE" => true,
            "0" or "0.0" or "FALSE" => false,
            _ => throw row.Error(
                "estimate",
                $"estimate must be 0 or 1; it is '{PetabRow.Shorten(row.RequiredText("estimate"))}'."
            ),
        };

    private static (double Min, double Max) Bounds(string id, PetabRow row, Transformation scale)
    {
        var min = row.Number("lowerBound") ?? throw row.Missing("lowerBound");
        var max = row.Number("upperBound") ?? throw row.Missing("upperBound");
        var fault =
            min > max ? $"The bounds of '{id}' are crossed: {Text.Number(min)} is above {Text.Number(max)}."
            : scale != Transformation.None && min < 0
                ? $"'{id}' is on a logarithmic scale, and its lowerBound is negative. Bounds are linear values."
            : null;
        return fault is null ? (min, max) : throw row.Error("lowerBound", fault);
    }
}
