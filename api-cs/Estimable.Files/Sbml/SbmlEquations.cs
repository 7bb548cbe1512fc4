namespace Estimable.Files.Sbml;

/// <summary>
/// Turns an SBML document into a model's quantities and rates.
/// Quantities are declared as they are needed, so the file may hold its formulas in any order.
/// </summary>
internal sealed class SbmlEquations
{
    private readonly SbmlDocument document;
    private readonly bool allSpeciesAreStates;
    private readonly SbmlDependence dependence;
    private readonly MathTranslator translator;
    private readonly Dictionary<(string Id, Moment Moment), Term> terms = [];
    private readonly List<(string Id, Moment Moment)> pending = [];
    private readonly OrderedDictionary<string, Expression> states = [];

    /// <param name="document">The declarations.</param>
    /// <param name="allSpeciesAreStates">
    /// Whether a species that never changes is a state too, so that its value outlasts a pre-equilibration.
    /// </param>
    public SbmlEquations(SbmlDocument document, bool allSpeciesAreStates = false)
    {
        this.document = document;
        this.allSpeciesAreStates = allSpeciesAreStates;
        dependence = new SbmlDependence(document);
        translator = new MathTranslator(document.Functions);
        Builder = new ModelBuilder(document.Name);

        // Stoichiometries, and parameters that have no value, only matter where something uses them.
        static bool IsOptional(SbmlVariable variable) =>
            variable is { Kind: SbmlKind.Stoichiometry } or { Kind: SbmlKind.Parameter, Initial: null, RateRule: null };

        foreach (var variable in document.Variables.Values.Where(variable => !IsOptional(variable)))
        {
            ValueOf(variable);
        }

        // A rate may declare one more state, so the count is read afresh.
        for (var i = 0; i < states.Count; i++)
        {
            var (id, state) = states.GetAt(i);
            Builder.Der(state, RateOf(document.Variables[id], state));
        }
    }

    private enum Moment
    {
        /// <summary>At time 0, where a state stands for its start value.</summary>
        Start,
        Now,

        /// <summary>The model's own quantity for a variable, which serves at every moment.</summary>
        Always,
    }

    /// <summary>Holds everything but the outputs.</summary>
    public ModelBuilder Builder { get; }

    public bool Knows(string id) => document.Variables.ContainsKey(id) || document.Reactions.ContainsKey(id);

    public bool Varies(SbmlVariable variable) => dependence.Varies(variable.Id);

    /// <summary>Whether the model has a quantity of the variable's name, which an experiment can set.</summary>
    public bool CanSet(SbmlVariable variable) =>
        terms.ContainsKey((variable.Id, Moment.Always)) && !IsHeldAsAmount(variable);

    public bool IsState(string id) => states.ContainsKey(id);

    public Expression ValueOf(SbmlVariable variable) => ValueOf(new MathName(variable.Id, variable.Origin));

    public Expression ValueOf(MathName name) => Resolve(name, Moment.Now).Value;

    public Expression Translate(MathNode formula, MathScope scope) => translator.Translate(formula, scope);

    public Model Build() => document.Origin.Blame(Builder.Build);

    private bool IsHeldAsAmount(SbmlVariable variable) => dependence.DilutionOf(variable) == Dilution.ByFormula;

    private Term Translate(MathNode formula, Moment moment, SbmlReaction? reaction = null)
    {
        var usesState = false;
        Expression Lookup(MathName name)
        {
            var isLocal = reaction is not null && reaction.Locals.Contains(name.Id);
            var term = Resolve(
                isLocal ? new MathName(SbmlReaction.Qualify(reaction!.Id, name.Id), name.Origin) : name,
                moment
            );
            usesState |= term.UsesState;
            return term.Value;
        }

        var value = translator.Translate(
            formula,
            new MathScope(Lookup, () => moment == Moment.Start ? 0 : Expression.Time)
        );
        return new Term(value, usesState);
    }

    private Term Resolve(MathName name, Moment moment)
    {
        if (document.Reactions.TryGetValue(name.Id, out var reaction))
        {
            return Once(name, moment, () => Translate(reaction.Rate, moment, reaction));
        }

        if (!document.Variables.TryGetValue(name.Id, out var variable))
        {
            return name.Id == "time"
                ? Translate(new MathTime(), moment)
                : throw name.Origin.Error(
                    $"The model has no '{name.Id}'. {Names.Suggest(name.Id, document.Variables.Keys)}"
                );
        }

        return variable switch
        {
            { AssignmentRule: { } rule } => Once(name, moment, () => Translate(rule, moment)),
            { Initial: MathNumber number, RateRule: null }
                when variable.Kind == SbmlKind.Stoichiometry || double.IsInfinity(number.Value) => new Term(
                number.Value,
                UsesState: false
            ),
            _ when IsHeldAsAmount(variable) => Once(name, moment, () => Concentration(variable, name, moment)),
            _ => Once(name, Moment.Always, () => Declare(variable)),
        };
    }

    private Term Concentration(SbmlVariable species, MathName name, Moment moment) =>
        moment == Moment.Start
            ? StartOf(species)
            : new Term(
                Once(name, Moment.Always, () => Declare(species)).Value / ValueOf(species.Volume!),
                UsesState: true
            );

    private Term Once(MathName name, Moment moment, Func<Term> work)
    {
        var key = (name.Id, moment);
        if (terms.TryGetValue(key, out var known))
        {
            return known;
        }

        MathTranslator.RequireRoom(name.Origin);
        if (pending.IndexOf(key) is >= 0 and var first)
        {
            var loop = pending.Skip(first).Select(step => step.Id).Append(name.Id);
            throw name.Origin.Error($"The formulas form an algebraic loop: {string.Join(" → ", loop)}.");
        }

        pending.Add(key);
        var term = terms[key] = work();
        pending.RemoveAt(pending.Count - 1);
        return term;
    }

    private Term StartOf(SbmlVariable variable) =>
        variable switch
        {
            { Initial: { } formula } => Translate(formula, Moment.Start),
            { Kind: SbmlKind.Species } => new Term(0, UsesState: false),
            _ => throw variable.Origin.Error($"The parameter '{variable.Id}' has no value."),
        };

    private Term Declare(SbmlVariable variable)
    {
        var (name, unit, description) = (variable.Id, variable.Unit, variable.Description);
        var (start, usesState) = StartOf(variable);
        if (IsHeldAsAmount(variable))
        {
            (name, unit) = ($"{name}.amount", "");
            start *= Resolve(variable.Volume!, Moment.Start).Value;
        }

        // Only a state's start may depend on other states' starts, so a constant that does is a state that stays put.
        var isState = usesState || Varies(variable) || (allSpeciesAreStates && variable.Kind == SbmlKind.Species);
        var quantity = variable.Origin.Blame(() =>
            isState ? states[variable.Id] = Builder.State(name, start, unit, description)
            : variable.Kind == SbmlKind.Parameter ? Builder.Parameter(name, start, unit, description)
            : Builder.Constant(name, start, unit, description)
        );
        return new Term(quantity, isState);
    }

    private Expression RateOf(SbmlVariable variable, Expression state)
    {
        if (variable.RateRule is { } rule)
        {
            return Translate(rule, Moment.Now).Value;
        }

        var production = ProductionOf(variable);
        var dilution = dependence.DilutionOf(variable);
        if (variable.Volume is not { } volume || dilution == Dilution.ByFormula)
        {
            return production ?? 0;
        }

        if (dilution == Dilution.ByRate)
        {
            // d(cV)/dt = production, so V dc/dt = production − c dV/dt.
            production =
                (production ?? 0) - (state * Translate(document.Variables[volume.Id].RateRule!, Moment.Now).Value);
        }

        // The reciprocal of a fixed volume is worked out once a run, which saves a division in every rate.
        return production is null ? 0 : production * (1 / ValueOf(volume));
    }

    // In amount per time; null for a variable that no reaction changes.
    private Expression? ProductionOf(SbmlVariable variable)
    {
        Expression? sum = null;
        foreach (var (reaction, part) in dependence.Reacting[variable.Id])
        {
            var rate = ValueOf(new MathName(reaction.Id, reaction.Origin));
            var flow = part.Stoichiometry is MathNumber { Value: 1 }
                ? rate
                : Translate(part.Stoichiometry, Moment.Now).Value * rate;
            sum = sum is null ? (part.IsProduct ? flow : -flow) : (part.IsProduct ? sum + flow : sum - flow);
        }

        return sum is not null && variable.ConversionFactor is { } factor ? sum * ValueOf(factor) : sum;
    }

    private readonly record struct Term(Expression Value, bool UsesState);
}
