namespace Estimable.Files.Petab;

/// <summary>A row of the measurement table, with what it refers to looked up.</summary>
internal sealed record PetabMeasurement(
    PetabRow Row,
    PetabObservable Observable,
    PetabCondition Condition,
    PetabCondition? Before,
    double Time,
    double Value,
    NumberOrId[] ObservableOverrides,
    NumberOrId[] NoiseOverrides
)
{
    public const string ObservableColumn = "observableParameters";
    public const string NoiseColumn = "noiseParameters";

    public static List<PetabMeasurement> ReadAll(
        IEnumerable<string> paths,
        IReadOnlyDictionary<string, PetabObservable> observables,
        IReadOnlyDictionary<string, PetabCondition> conditions
    )
    {
        var rows = PetabRow.ReadAll(
            paths,
            ["observableId", "simulationConditionId", "time", "measurement"],
            ["preequilibrationConditionId", ObservableColumn, NoiseColumn]
        );
        return rows.ConvertAll(row =>
            new PetabMeasurement(
                row,
                row.Reference("observableId", observables, "observable") ?? throw row.Missing("observableId"),
                row.Reference("simulationConditionId", conditions, "condition")
                    ?? throw row.Missing("simulationConditionId"),
                row.Reference("preequilibrationConditionId", conditions, "condition"),
                row.Number("time") ?? throw row.Missing("time"),
                row.Finite("measurement") ?? throw row.Missing("measurement"),
                row.List(ObservableColumn),
                row.List(NoiseColumn)
            ).Checked()
        );
    }

    /// <summary>A number given where the noise formula has no placeholder is the standard deviation itself.</summary>
    public double? OwnSd =>
        Observable.NoisePlaceholders == 0 && NoiseOverrides is [{ Id: null } only] ? only.Number : null;

    private PetabMeasurement Checked()
    {
        if (Time < 0)
        {
            throw Row.Error("time", $"The time {Text.Number(Time)} lies before the start, at 0.");
        }

        if (Observable.Transformation != Transformation.None && Value <= 0)
        {
            throw Row.Error(
                "measurement",
                $"'{Observable.Id}' is compared on a logarithmic scale, so it cannot be {Text.Number(Value)}."
            );
        }

        RequireCount(ObservableColumn, ObservableOverrides.Length, Observable.ObservablePlaceholders);
        RequireCount(NoiseColumn, OwnSd is null ? NoiseOverrides.Length : 0, Observable.NoisePlaceholders);
        return this;
    }

    private void RequireCount(string column, int given, int wanted)
    {
        if (given != wanted)
        {
            throw Row.Error(
                column,
                $"The formulas of '{Observable.Id}' need {wanted} {column}, and the row gives {given}."
            );
        }
    }
}
