using Estimable.Files.Sbml;

namespace Estimable.Files.Petab;

/// <summary>
/// A row of the condition table. An empty cell has no setting: the model's or the settled value holds.
/// </summary>
internal sealed record PetabCondition(string Id, PetabRow Row, OrderedDictionary<string, NumberOrId> Settings)
{
    public static OrderedDictionary<string, PetabCondition> ReadAll(IEnumerable<string> paths) =>
        PetabRow.ById(PetabRow.ReadAll(paths, ["conditionId"], "conditionName"), "conditionId", Read);

    public static string Unknown(string id, SbmlDocument document) =>
        $"Neither the model nor the parameter table has '{id}'. {Names.Suggest(id, document.Variables.Keys)}";

    /// <summary>Checks the names against the model, and sorts the settings into numbers and links.</summary>
    public Conditions Bind(SbmlDocument document, SbmlEquations equations)
    {
        var (set, links) = (new OrderedDictionary<string, double>(), new OrderedDictionary<string, string>());
        foreach (var (target, setting) in Settings)
        {
            var origin = Row.OriginOf(target);
            RequireQuantity(target, origin, document, equations);
            if (setting.Id is not { } source)
            {
                set[target] = setting.Number;
                continue;
            }

            RequireQuantity(source, origin, document, equations);
            links[target] = equations.IsState(source)
                ? throw origin.Error($"'{source}' is a state. A condition's value must be a number or a parameter.")
                : source;
        }

        return new Conditions { Set = set, Links = links };
    }

    private static PetabCondition Read(string id, PetabRow row)
    {
        var settings = new OrderedDictionary<string, NumberOrId>();
        var targets = row.Columns.Except(["conditionId", "conditionName"]);
        foreach (var column in targets.Where(column => row.Text(column) is not null))
        {
            settings[column] = row.List(column) is [var only]
                ? only
                : throw row.Error(column, $"'{column}' can have only one value.");
        }

        return new PetabCondition(id, row, settings);
    }

    private static void RequireQuantity(string id, Origin origin, SbmlDocument document, SbmlEquations equations)
    {
        if (!document.Variables.TryGetValue(id, out var variable))
        {
            throw origin.Error(Unknown(id, document));
        }

        if (!equations.CanSet(variable))
        {
            throw origin.Error(
                $"A condition cannot use '{id}': "
                    + variable switch
                    {
                        { AssignmentRule: not null } => "an assignment rule gives its value.",
                        { Kind: SbmlKind.Species } => "an assignment rule changes the size of its compartment.",
                        _ => "it is not a parameter with a finite value.",
                    }
            );
        }
    }
}
