using System.Xml.Linq;

namespace Estimable.Files.Sbml;

/// <summary>Reads the declarations of an SBML file of level 2 or 3.</summary>
internal sealed class SbmlReader
{
    private readonly SbmlXml xml;
    private readonly XElement model;
    private readonly MathMl math;
    private readonly SbmlUnits units;
    private readonly SbmlDocument document;
    private readonly HashSet<string> ids = [];
    private readonly HashSet<string> points = [];
    private readonly Dictionary<string, string> firstReaction = [];

    private SbmlReader(string path)
    {
        xml = new SbmlXml(path);
        model = SbmlSupport.ModelOf(xml);
        math = new MathMl(xml);
        units = new SbmlUnits(xml, model);
        var name = (model.Attribute("id") ?? model.Attribute("name"))?.Value ?? Path.GetFileNameWithoutExtension(path);
        document = new SbmlDocument(name, new Origin(path));
    }

    public static SbmlDocument Read(string path) => new SbmlReader(path).ReadAll();

    private static MathNumber? Known(double? value) => value is { } number ? new MathNumber(number) : null;

    private SbmlDocument ReadAll()
    {
        void Each(string list, Action<XElement> read, params string[] entries) =>
            xml.List(model, list, entries).ToList().ForEach(read);

        Each("listOfFunctionDefinitions", ReadFunction, "functionDefinition");
        Each("listOfCompartments", ReadCompartment, "compartment");
        Each("listOfSpecies", ReadSpecies, "species");
        Each("listOfParameters", parameter => ReadParameter(parameter, xml.Required(parameter, "id")), "parameter");
        Each("listOfReactions", ReadReaction, "reaction");
        var assigned = new HashSet<string>();
        Each("listOfInitialAssignments", entry => ReadInitialAssignment(entry, assigned), "initialAssignment");
        Each("listOfRules", ReadRule, "assignmentRule", "rateRule", "algebraicRule");
        return document;
    }

    private string Claim(XElement element, string id) =>
        ids.Add(id) ? id : throw xml.Error(element, $"The id '{id}' is declared twice.");

    private SbmlVariable Variable(XElement element, string id, SbmlKind kind) =>
        new(Claim(element, id), kind, xml.OriginOf(element))
        {
            Description = element.Attribute("name")?.Value is { } name && name != id ? name : "",
            Unit = units.Spell(element.Attribute("units")),
        };

    private void Keep(SbmlVariable variable) => document.Variables[variable.Id] = variable;

    private SbmlVariable Target(XElement element, string attribute, SbmlKind? kind = null)
    {
        var id = xml.Required(element, attribute);
        bool Fits(SbmlVariable variable) => kind is null || variable.Kind == kind;
        return document.Variables.TryGetValue(id, out var found) && Fits(found)
            ? found
            : throw xml.Error(
                element,
                $"The model has no {kind?.ToString().ToLowerInvariant() ?? "variable"} '{id}'. "
                    + Names.Suggest(id, document.Variables.Values.Where(Fits).Select(variable => variable.Id))
            );
    }

    private void ReadFunction(XElement definition)
    {
        var id = Claim(definition, xml.Required(definition, "id"));
        if (math.FunctionOf(definition) is { } function)
        {
            document.Functions[id] = function;
        }
    }

    private void ReadCompartment(XElement compartment)
    {
        var id = xml.Required(compartment, "id");
        var size = new MathNumber(xml.Number(compartment, "size") ?? 1);
        Keep(Variable(compartment, id, SbmlKind.Compartment) with { Initial = size });
        if (xml.Number(compartment, "spatialDimensions") == 0)
        {
            points.Add(id);
        }
    }

    private void ReadSpecies(XElement species)
    {
        var origin = xml.OriginOf(species);
        var compartment = Target(species, "compartment", SbmlKind.Compartment);
        var volume = new MathName(compartment.Id, origin);
        var isAmount = xml.Flag(species, "hasOnlySubstanceUnits") || points.Contains(compartment.Id);
        var substance = units.Spell(species.Attribute("substanceUnits") ?? model.Attribute("substanceUnits"));
        var given = (Known(xml.Number(species, "initialAmount")), Known(xml.Number(species, "initialConcentration")));
        var factor = species.Attribute("conversionFactor") ?? model.Attribute("conversionFactor");
        Keep(
            Variable(species, xml.Required(species, "id"), SbmlKind.Species) with
            {
                Unit =
                    isAmount ? substance
                    : substance != "" && compartment.Unit != "" ? $"{substance}/{compartment.Unit}"
                    : "",
                Volume = isAmount ? null : volume,
                IsBoundary = xml.Flag(species, "boundaryCondition") || xml.Flag(species, "constant"),
                ConversionFactor = factor is null ? null : new MathName(factor.Value.Trim(), origin),
                Initial = given switch
                {
                    ({ }, { }) => throw origin.Error(
                        "A species cannot have both an initialAmount and an initialConcentration."
                    ),
                    ({ } amount, _) when !isAmount => new MathCall("divide", [amount, volume], origin),
                    (_, { } concentration) when isAmount => new MathCall("times", [concentration, volume], origin),
                    var (amount, concentration) => amount ?? concentration,
                },
            }
        );
    }

    private void ReadParameter(XElement parameter, string id) =>
        Keep(Variable(parameter, id, SbmlKind.Parameter) with { Initial = Known(xml.Number(parameter, "value")) });

    private void ReadReaction(XElement reaction)
    {
        var id = Claim(reaction, xml.Required(reaction, "id"));
        if (xml.Flag(reaction, "fast"))
        {
            throw xml.Error(
                reaction,
                $"Fast reactions are not supported: '{id}' is one, which makes it an algebraic rule."
            );
        }

        var law = xml.Children(reaction, "listOfReactants", "listOfProducts", "listOfModifiers", "kineticLaw")
            .Find(child => child.Name.LocalName == "kineticLaw");
        if (law is null || math.FormulaOf(law) is not { } rate)
        {
            throw xml.Error(reaction, $"The reaction '{id}' has no kinetic law.");
        }

        var locals = ReadLocals(id, law);
        IEnumerable<SbmlParticipant> Side(string list, bool isProduct) =>
            xml.List(reaction, list, "speciesReference").Select(part => Participant(part, isProduct));

        SbmlParticipant[] participants = [.. Side("listOfReactants", false), .. Side("listOfProducts", true)];
        Array.ForEach(participants, part => firstReaction.TryAdd(part.Species.Id, id));
        document.Reactions[id] = new SbmlReaction(id, xml.OriginOf(reaction), rate, participants, locals);
    }

    private HashSet<string> ReadLocals(string reaction, XElement law)
    {
        var locals = new HashSet<string>();
        var lists = xml.Children(law, "listOfParameters", "listOfLocalParameters");
        foreach (var local in lists.SelectMany(list => xml.Children(list, "parameter", "localParameter")))
        {
            var id = xml.Required(local, "id");
            locals.Add(id);
            ReadParameter(local, SbmlReaction.Qualify(reaction, id));
        }

        return locals;
    }

    private SbmlParticipant Participant(XElement reference, bool isProduct)
    {
        var origin = xml.OriginOf(reference);
        var species = new MathName(Target(reference, "species", SbmlKind.Species).Id, origin);
        var formula = math.FormulaOf(xml.Children(reference, "stoichiometryMath").FirstOrDefault());
        var number = new MathNumber(xml.Number(reference, "stoichiometry") ?? 1);
        if (formula is not null || reference.Attribute("id") is null)
        {
            return new SbmlParticipant(species, isProduct, formula ?? number);
        }

        var id = xml.Required(reference, "id");
        Keep(Variable(reference, id, SbmlKind.Stoichiometry) with { Initial = number });
        return new SbmlParticipant(species, isProduct, new MathName(id, origin));
    }

    private void ReadInitialAssignment(XElement assignment, HashSet<string> assigned)
    {
        var target = Target(assignment, "symbol");
        if (!assigned.Add(target.Id))
        {
            throw xml.Error(assignment, $"'{target.Id}' has two initial assignments.");
        }

        Keep(target with { Initial = math.FormulaOf(assignment) ?? target.Initial });
    }

    private void ReadRule(XElement rule)
    {
        if (rule.Name.LocalName == "algebraicRule")
        {
            throw xml.Error(
                rule,
                "Algebraic rules are not supported. Solve this one for a variable, as an assignment rule."
            );
        }

        var target = Target(rule, "variable");
        if ((target.AssignmentRule ?? target.RateRule) is not null)
        {
            throw xml.Error(rule, $"'{target.Id}' has two rules.");
        }

        var formula = math.FormulaOf(rule);
        if (formula is not null && !target.IsBoundary && firstReaction.TryGetValue(target.Id, out var reaction))
        {
            throw xml.Error(
                rule,
                $"'{target.Id}' has a rule, and the reaction '{reaction}' changes it too. "
                    + "Remove one, or give the species boundaryCondition=\"true\"."
            );
        }

        var isRate = rule.Name.LocalName == "rateRule";
        Keep(isRate ? target with { RateRule = formula } : target with { AssignmentRule = formula });
    }
}
