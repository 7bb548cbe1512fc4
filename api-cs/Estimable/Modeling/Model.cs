using Estimable.Engine.Modeling;
using Estimable.Plants;

namespace Estimable;

/// <summary>
/// An ODE model. It is immutable, compiles itself on first use, and is safe to share between threads.
/// </summary>
public sealed partial class Model
{
    private readonly Dictionary<string, int> quantityIndex;
    private readonly Dictionary<string, int> outputIndex;

    private Model(ModelDefinition definition)
    {
        Definition = definition;
        quantityIndex = definition.Quantities.Index().ToDictionary(q => q.Item.Label.Name, q => q.Index);
        outputIndex = definition.Outputs.Index().ToDictionary(y => y.Item.Label.Name, y => y.Index);

        var values = definition.Resolve(definition.DefaultValues());
        Variable[] Having(Role role) =>
            [
                .. definition
                    .Quantities.Index()
                    .Where(q => q.Item.Role == role)
                    .Select(q => new Variable(q.Item.Label, values[q.Index])),
            ];

        Parameters = Having(Role.Parameter);
        Constants = Having(Role.Constant);
        Inputs = Having(Role.Input);
        States = Having(Role.State);
        Outputs = [.. definition.Outputs.Select(output => new Variable(output.Label, null))];
    }

    /// <summary>The names that <see cref="BuiltIn"/> and a study's <c>model</c> key accept.</summary>
    public static IReadOnlyList<string> BuiltInNames => [.. Catalogue.plants.Select(plant => plant.Item1)];

    /// <summary>The model's name.</summary>
    public string Name => Definition.Name;

    /// <summary>The uncertain values.</summary>
    public IReadOnlyList<Variable> Parameters { get; }

    /// <summary>The known values.</summary>
    public IReadOnlyList<Variable> Constants { get; }

    /// <summary>The values that experiments change in steps.</summary>
    public IReadOnlyList<Variable> Inputs { get; }

    /// <summary>The variables that have a rate.</summary>
    public IReadOnlyList<Variable> States { get; }

    /// <summary>What can be measured.</summary>
    public IReadOnlyList<Variable> Outputs { get; }

    internal ModelDefinition Definition { get; }

    /// <summary>Takes a model that was written with the F# <c>ModelDraft</c>.</summary>
    public static Model From(ModelDefinition definition)
    {
        ArgumentNullException.ThrowIfNull(definition);
        return new Model(definition);
    }

    /// <summary>One of the reference reactors.</summary>
    public static Model BuiltIn(string name) =>
        Array.Find(Catalogue.plants, plant => plant.Item1 == name) is { } found
            ? new Model(found.Item2())
            : throw BadInputException.At(
                "model",
                $"There is no built-in plant '{name}'. {Names.Suggest(name, BuiltInNames)}"
            );

    /// <summary>The unit of an output or any other variable, or an empty string.</summary>
    internal string UnitOf(string name) =>
        outputIndex.TryGetValue(name, out var output) ? Outputs[output].Unit
        : quantityIndex.TryGetValue(name, out var quantity) ? Definition.Quantities[quantity].Label.Unit
        : "";

    /// <summary>
    /// The engine's index of a quantity in one of the roles (any, if none is given), or an error at the study key.
    /// </summary>
    internal int QuantityOf(string name, string key, params Role[] roles)
    {
        bool Fits(Quantity quantity) => roles.Length == 0 || roles.Contains(quantity.Role);
        if (quantityIndex.TryGetValue(name, out var index) && Fits(Definition.Quantities[index]))
        {
            return index;
        }

        var wanted = string.Join(" or ", (roles.Length == 0 ? Enum.GetValues<Role>() : roles).Select(Word));
        var hint =
            quantityIndex.ContainsKey(name) ? $"It is declared as {Word(Definition.Quantities[index].Role)}."
            : outputIndex.ContainsKey(name) ? "It is declared as output."
            : Names.Suggest(name, Definition.Quantities.Where(Fits).Select(quantity => quantity.Label.Name));
        throw BadInputException.At(key, $"The model has no {wanted} '{name}'. {hint}");
    }

    /// <summary>The engine's index of an output, or an error at the study key.</summary>
    internal int OutputOf(string name, string key) =>
        outputIndex.TryGetValue(name, out var index)
            ? index
            : throw BadInputException.At(
                key,
                $"The model has no output '{name}'. {Names.Suggest(name, outputIndex.Keys)}"
            );

    private static string Word(Role role) => role.ToString().ToLowerInvariant();
}
