namespace Estimable.Files.Sbml;

/// <summary>
/// How the volume of a species' compartment changes, which decides the state that carries the species.
/// </summary>
internal enum Dilution
{
    None,

    /// <summary>
    /// The volume's rate is known, so the concentration is the state and its rate has a term for dilution.
    /// </summary>
    ByRate,

    /// <summary>
    /// The volume is a changing formula, so the amount is the state and the concentration follows from it.
    /// </summary>
    ByFormula,
}

/// <summary>Works out which of a document's variables change in time.</summary>
internal sealed class SbmlDependence(SbmlDocument document)
{
    private readonly Dictionary<string, bool> varies = [];

    /// <summary>Each species' reactions, where they may change it.</summary>
    public ILookup<string, (SbmlReaction Reaction, SbmlParticipant Part)> Reacting { get; } =
        document
            .Reactions.Values.SelectMany(
                reaction => reaction.Participants,
                (reaction, part) => (Reaction: reaction, Part: part)
            )
            .Where(entry => !document.Variables[entry.Part.Species.Id].IsBoundary)
            .ToLookup(entry => entry.Part.Species.Id);

    /// <summary>A rule for a species gives its concentration outright, whatever the volume does.</summary>
    public Dilution DilutionOf(SbmlVariable variable) =>
        variable is { Volume.Id: { } volume, AssignmentRule: null, RateRule: null } && Varies(volume)
            ? (document.Variables[volume].RateRule is null ? Dilution.ByFormula : Dilution.ByRate)
            : Dilution.None;

    public bool Varies(string id)
    {
        if (!document.Variables.TryGetValue(id, out var variable))
        {
            return true; // The rate of a reaction, or the time.
        }

        // Rules in a loop are refused when they are translated; here they only must not run for ever.
        if (varies.TryAdd(id, true))
        {
            MathTranslator.RequireRoom(variable.Origin);
            varies[id] = variable.AssignmentRule is { } rule
                ? Varies(rule)
                : variable.RateRule is not null || Reacting.Contains(id) || DilutionOf(variable) != Dilution.None;
        }

        return varies[id];
    }

    private bool Varies(MathNode formula) =>
        formula.Leaves().Any(leaf => leaf is MathTime || (leaf is MathName name && Varies(name.Id)));
}
