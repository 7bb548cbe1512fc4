using Estimable.Files.Sbml;

namespace Estimable.Files.Petab;

/// <summary>
/// Gives a model one output for each observable with its overrides filled in, and one for each noise formula that is
/// not a plain number. Rows that differ only in a numeric standard deviation share an output.
/// </summary>
internal sealed class PetabOutputs(
    SbmlDocument document,
    SbmlEquations equations,
    IReadOnlyDictionary<string, PetabObservable> observables
)
{
    private readonly Dictionary<Expression, string> noiseOutputs = [];
    private readonly HashSet<string> expanding = [];
    private readonly Dictionary<string, Expression> plainObservables = [];

    public List<Sensor> Sensors { get; } = [];

    /// <summary>Declares the outputs, and returns each row as a measurement of its own output.</summary>
    public Dictionary<PetabRow, Measurement> Declare(IEnumerable<PetabMeasurement> rows)
    {
        var measurements = new Dictionary<PetabRow, Measurement>();
        foreach (var observed in rows.GroupBy(row => row.Observable))
        {
            var variants = observed
                .GroupBy(row => (Overrides: string.Join(';', row.ObservableOverrides), Noise: NoiseKey(row)))
                .ToList();
            foreach (var (index, variant) in variants.Index())
            {
                var name =
                    variants.Count == 1 && IsFree(observed.Key) ? observed.Key.Id : $"{observed.Key.Id}[{index + 1}]";
                var detail = variants.Count == 1 ? "" : $"{variant.Key.Overrides} {variant.Key.Noise}".Trim();
                var sds = variant.Select(row => variant.Key.Noise is null ? KnownSd(row) : (double?)null).ToList();
                var common = sds.Distinct().Count() == 1 ? sds[0] : null;
                Declare(
                    name,
                    $"{observed.Key.Name} {detail}".Trim(),
                    variant.First(),
                    variant.Key.Noise is null,
                    common
                );
                foreach (var (row, sd) in variant.Zip(sds))
                {
                    measurements[row.Row] = new Measurement(name, row.Time, row.Value)
                    {
                        Sd = common is null ? sd : null,
                    };
                }
            }
        }

        return measurements;
    }

    private static MathNode? Override(MathName name, PetabMeasurement row) =>
        row.Observable.PlaceholderOf(name.Id, PetabObservable.ObservablePrefix) is { } first
            ? row.ObservableOverrides[first - 1].ToMath(row.Row.OriginOf(PetabMeasurement.ObservableColumn))
        : row.Observable.PlaceholderOf(name.Id, PetabObservable.NoisePrefix) is { } second
            ? row.NoiseOverrides[second - 1].ToMath(row.Row.OriginOf(PetabMeasurement.NoiseColumn))
        : null;

    // Null where the noise is a number, which the measurement carries.
    private static string? NoiseKey(PetabMeasurement row)
    {
        bool IsNumeric(MathNode leaf) => (leaf is MathName name ? Override(name, row) : leaf) is MathNumber;
        bool IsNoisePlaceholder(MathName name) =>
            row.Observable.PlaceholderOf(name.Id, PetabObservable.NoisePrefix) is not null;

        var isNumber =
            row.OwnSd is not null
            || (
                row.Observable.Noise.Leaves().All(IsNumeric)
                && !row.Observable.Formula.Leaves().OfType<MathName>().Any(IsNoisePlaceholder)
            );
        return isNumber ? null : string.Join(';', row.NoiseOverrides);
    }

    private static double NumberOf(Expression arithmetic)
    {
        var model = new ModelBuilder("noise");
        model.Constant("noiseFormula", arithmetic);
        return model.Build().Constants[0].Value!.Value;
    }

    // An output may share its name with a quantity only where it shows that quantity.
    private bool IsFree(PetabObservable observable) =>
        observable.Id != "time"
        && (
            !document.Variables.TryGetValue(observable.Id, out var namesake)
            || namesake.AssignmentRule is not null
            || (observable.Formula as MathName)?.Id == observable.Id
        );

    private void Declare(string name, string description, PetabMeasurement row, bool noiseIsNumber, double? sd)
    {
        var observable = row.Observable;
        var unit = observable.Formula is MathName shown ? document.Variables.GetValueOrDefault(shown.Id)?.Unit : null;
        equations.Builder.Output(name, Expand(observable, observable.Origin, row), unit ?? "", description);
        Sensors.Add(
            new Sensor(name)
            {
                Sd = sd,
                SdOutput = noiseIsNumber ? null : NoiseOutput(name, Translate(observable.Noise, row)),
                Transformation = observable.Transformation,
                Distribution = observable.Distribution,
            }
        );
    }

    // Observables whose noise is one and the same parameter share its output.
    private string NoiseOutput(string output, Expression formula)
    {
        if (noiseOutputs.TryAdd(formula, $"sd({output})"))
        {
            equations.Builder.Output(noiseOutputs[formula], formula);
        }

        return noiseOutputs[formula];
    }

    private double KnownSd(PetabMeasurement row)
    {
        var origin = row.NoiseOverrides is [] ? row.Observable.Origin : row.Row.OriginOf(PetabMeasurement.NoiseColumn);
        var noise = row.Observable.Noise;
        var given = (noise is MathName name ? Override(name, row) : noise) as MathNumber;
        var sd = row.OwnSd ?? given?.Value ?? origin.Blame(() => NumberOf(Translate(noise, row)));
        return sd > 0 && double.IsFinite(sd)
            ? sd
            : throw origin.Error(
                $"The noise of '{row.Observable.Id}' must be a finite number above zero; it is {Text.Number(sd)}."
            );
    }

    private Expression Translate(MathNode formula, PetabMeasurement? row) =>
        equations.Translate(formula, new MathScope(name => Resolve(name, row), () => Expression.Time));

    private Expression Resolve(MathName name, PetabMeasurement? row) =>
        name.Id switch
        {
            _ when row is not null && Override(name, row) is { } given => Translate(given, null),
            _ when equations.Knows(name.Id) => equations.ValueOf(name),
            _ when row?.Observable.Id == name.Id => Expand(row.Observable, name.Origin, row),
            _ when observables.TryGetValue(name.Id, out var other) => Plain(other, name.Origin),
            "time" => Expression.Time,
            "pi" => Math.PI,
            "true" => 1,
            "false" => 0,
            _ => throw name.Origin.Error(PetabCondition.Unknown(name.Id, document)),
        };

    // Another observable than the row's own, whose placeholders the row does not fill.
    private Expression Plain(PetabObservable observable, Origin origin) =>
        plainObservables.GetValueOrDefault(observable.Id)
        ?? (plainObservables[observable.Id] = Expand(observable, origin, null));

    private Expression Expand(PetabObservable observable, Origin origin, PetabMeasurement? row)
    {
        MathTranslator.RequireRoom(origin);
        if (!expanding.Add(observable.Id))
        {
            throw origin.Error($"The formula of '{observable.Id}' depends on '{observable.Id}' itself.");
        }

        var value = Translate(observable.Formula, row);
        expanding.Remove(observable.Id);
        return value;
    }
}
