namespace Estimable.Files.Sbml;

internal enum SbmlKind
{
    Compartment,
    Species,
    Parameter,

    /// <summary>A reactant's or product's coefficient that has an id, by which rules may set it.</summary>
    Stoichiometry,
}

/// <summary>Something with a value, and the formulas that the model gives for it.</summary>
internal sealed record SbmlVariable(string Id, SbmlKind Kind, Origin Origin)
{
    public string Description { get; init; } = "";

    public string Unit { get; init; } = "";

    /// <summary>
    /// The value at the start, from an attribute or an initial assignment; null where the file gives none.
    /// </summary>
    public MathNode? Initial { get; init; }

    public MathNode? AssignmentRule { get; init; }

    public MathNode? RateRule { get; init; }

    /// <summary>The compartment of a species whose id stands for its concentration; null for an amount.</summary>
    public MathName? Volume { get; init; }

    /// <summary>Whether reactions leave the species as it is: it is constant or on the boundary.</summary>
    public bool IsBoundary { get; init; }

    /// <summary>What turns the extent of a reaction into an amount of the species.</summary>
    public MathName? ConversionFactor { get; init; }
}

/// <summary>A species' part in a reaction.</summary>
internal sealed record SbmlParticipant(MathName Species, bool IsProduct, MathNode Stoichiometry);

/// <summary>A reaction. Its rate is in amount per time, and its locals go by their own ids there.</summary>
internal sealed record SbmlReaction(
    string Id,
    Origin Origin,
    MathNode Rate,
    IReadOnlyList<SbmlParticipant> Participants,
    IReadOnlySet<string> Locals
)
{
    /// <summary>The name of a local parameter in the model. No SBML id has a dot, so none can clash with it.</summary>
    public static string Qualify(string reaction, string local) => $"{reaction}.{local}";
}

internal sealed record SbmlFunction(List<string> Arguments, MathNode Body);

/// <summary>
/// What an SBML file says about the dynamics. A PEtab problem adds to its variables before it becomes a model.
/// </summary>
internal sealed record SbmlDocument(string Name, Origin Origin)
{
    public OrderedDictionary<string, SbmlVariable> Variables { get; } = [];

    public OrderedDictionary<string, SbmlReaction> Reactions { get; } = [];

    public Dictionary<string, SbmlFunction> Functions { get; } = [];
}
