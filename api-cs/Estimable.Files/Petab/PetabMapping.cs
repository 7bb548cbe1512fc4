using Estimable.Files.Sbml;

namespace Estimable.Files.Petab;

/// <summary>
/// A measurement table's row, and where it went: the index of its experiment and of its measurement there.
/// </summary>
internal readonly record struct PlacedRow(PetabMeasurement Source, int Experiment, int Measurement);

/// <summary>Reads a problem's model and tables, and makes an ordinary study of them.</summary>
internal sealed class PetabMapping
{
    private readonly SbmlDocument document;
    private readonly OrderedDictionary<string, PetabParameter> parameters;
    private readonly OrderedDictionary<string, PetabCondition> conditions;
    private readonly OrderedDictionary<string, PetabObservable> observables;
    private readonly List<PetabMeasurement> rows;

    public PetabMapping(PetabFiles files)
    {
        document = SbmlReader.Read(files.Model);
        parameters = PetabParameter.ReadAll(files.Parameters, Warnings);
        conditions = PetabCondition.ReadAll(files.Conditions);
        observables = PetabObservable.ReadAll(files.Observables);
        rows = PetabMeasurement.ReadAll(files.Measurements, observables, conditions);
        if (rows.Count == 0)
        {
            throw new BadInputException("The measurement table has no rows.", files.Measurements[0]);
        }

        List<PetabCondition> used =
        [
            .. rows.SelectMany(row => new[] { row.Condition, row.Before }).OfType<PetabCondition>().Distinct(),
        ];
        WarnOfStrays();
        ApplyParameters();
        ApplyCommonSettings(used);

        var equations = new SbmlEquations(document, allSpeciesAreStates: rows.Exists(row => row.Before is not null));
        var outputs = new PetabOutputs(document, equations, observables);
        var measurements = outputs.Declare(rows);
        var settings = used.ToDictionary(condition => condition.Id, condition => condition.Bind(document, equations));
        var runs = rows.GroupBy(row => (Condition: row.Condition.Id, Before: row.Before?.Id)).ToList();
        Study = new Study(equations.Build())
        {
            Set = parameters
                .Values.Where(parameter => parameter.Start != parameter.Nominal)
                .ToDictionary(parameter => parameter.Id, parameter => parameter.Start),
            Parameters = [.. parameters.Values.Select(parameter => parameter.Candidate).OfType<Candidate>()],
            Outputs = outputs.Sensors,
            Experiments = runs.ConvertAll(run => new Experiment
            {
                Notes = run == runs[0] ? Warnings : [],
                Name = run.Key.Before is { } first ? $"{run.Key.Condition} after {first}" : run.Key.Condition,
                Set = settings[run.Key.Condition].Set,
                Links = settings[run.Key.Condition].Links,
                SettleAt = run.Key.Before is { } before ? settings[before] : null,
                Measurements = [.. run.Select(row => measurements[row.Row])],
            }),
        };

        var places = runs.SelectMany(
                (run, experiment) => run.Select((row, index) => new PlacedRow(row, experiment, index))
            )
            .ToDictionary(place => place.Source.Row);
        Rows = rows.ConvertAll(row => places[row.Row]);
    }

    public Study Study { get; }

    /// <summary>In the order of the measurement table.</summary>
    public IReadOnlyList<PlacedRow> Rows { get; }

    public List<string> Warnings { get; } = [];

    private IEnumerable<string> LinkSources =>
        conditions
            .Values.SelectMany(condition => condition.Settings.Values, (_, setting) => setting.Id)
            .OfType<string>();

    // A misspelt parameterId would otherwise leave the model's own value in force without a word.
    private void WarnOfStrays()
    {
        HashSet<string?> known =
        [
            .. document.Variables.Keys,
            .. LinkSources,
            .. observables.Values.SelectMany(observable => observable.Uses),
            .. rows.SelectMany(row => row.ObservableOverrides.Concat(row.NoiseOverrides)).Select(given => given.Id),
        ];
        Warnings.AddRange(
            parameters
                .Keys.Where(id => !known.Contains(id))
                .Select(id => $"The parameter table lists '{id}', which neither the model nor another table uses.")
        );
    }

    private void ApplyParameters()
    {
        foreach (var parameter in parameters.Values)
        {
            var variable = document.Variables.GetValueOrDefault(parameter.Id)
                ?? new(parameter.Id, SbmlKind.Parameter, parameter.Origin);
            if (
                variable is { AssignmentRule: not null } or { Kind: SbmlKind.Stoichiometry }
                || document.Reactions.ContainsKey(parameter.Id)
            )
            {
                throw parameter.Origin.Error(
                    $"'{parameter.Id}' cannot be in the parameter table: a rule or a reaction gives its value."
                );
            }

            document.Variables[parameter.Id] = variable with { Initial = new MathNumber(parameter.Nominal) };
        }
    }

    // Where every condition sets a value, the model's own is never used, and is often absent or a zero that formulas
    // divide by. The first condition's takes its place. A column may also be a name that only observables use.
    private void ApplyCommonSettings(List<PetabCondition> used)
    {
        var sources = LinkSources.ToHashSet();
        foreach (var (id, setting) in used[0].Settings)
        {
            var origin = used[0].Row.OriginOf(id);
            var isObserved = observables.Values.Any(observable => observable.Uses.Contains(id));
            var variable = document.Variables.GetValueOrDefault(id)
                ?? (isObserved ? new(id, SbmlKind.Parameter, origin) : null);
            var isKnown = setting.Id is null || parameters.ContainsKey(setting.Id) || variable is { Initial: null };
            if (
                variable is not null
                && isKnown
                && !sources.Contains(id)
                && !parameters.ContainsKey(id)
                && used.TrueForAll(condition => condition.Settings.ContainsKey(id))
            )
            {
                document.Variables[id] = variable with { Initial = setting.ToMath(origin) };
            }
        }
    }
}
