using Estimable.Engine.Modeling;

namespace Estimable.Files.Modelica;

/// <summary>Turns a model as written into the engine's.</summary>
internal sealed class ModelTranslator
{
    private readonly Scope scope;
    private readonly DraftWriter writer;
    private readonly List<Definition> order;
    private readonly Dictionary<Definition, Expr> formulas = [];

    // The numbers at the start, worked out beforehand because a bound may name a parameter that is declared later.
    private readonly Dictionary<Definition, Expr> startValues = [];

    private ModelTranslator(ModelSyntax model)
    {
        scope = new Scope(model);
        writer = new DraftWriter(model.Name.Text);
        order = DefinitionOrder.Sort(scope.Definitions.Where(IsQuantity).Concat(scope.Definitions));
    }

    public static Model Translate(ModelSyntax model)
    {
        var translator = new ModelTranslator(model);
        translator.FindStartValues();
        translator.DeclareQuantities();
        translator.DeclareRatesAndOutputs(model.Name);
        return Model.From(Placed(model.Name, translator.writer.Draft.Build));
    }

    private static bool IsQuantity(Definition definition) =>
        definition == definition.Member.Value && definition.Member.Kind is not null;

    private static T Placed<T>(Token place, Func<T> step)
    {
        try
        {
            return step();
        }
        catch (ArgumentException mistake) when (mistake is not BadInputException)
        {
            throw place.Refuse(mistake.Message);
        }
    }

    private Expr FormulaOf(Syntax? syntax, Dictionary<Definition, Expr> known) =>
        syntax is null ? Expr.Zero : Formulas.Translate(syntax, use => scope.Find(use) is { } definition
                    ? known[definition]
                : Functions.Constant(use.Token.Text) is { } constant ? Expr.Of(constant)
                : Expr.Time);

    private void FindStartValues()
    {
        foreach (var definition in order.Take(order.FindLastIndex(IsQuantity) + 1))
        {
            startValues[definition] = FormulaOf(definition.Formula, startValues);
            if (
                IsQuantity(definition)
                && writer.Evaluate(startValues[definition]) is var value
                && !double.IsFinite(value)
            )
            {
                throw definition.Place.Refuse(
                    $"The value of '{definition.Name}' is {Text.Number(value)}, not a finite number."
                );
            }
        }
    }

    private void DeclareQuantities()
    {
        foreach (var definition in order)
        {
            var formula = FormulaOf(definition.Formula, formulas);
            var member = definition.Member;
            formulas[definition] = IsQuantity(definition)
                ? Placed(definition.Place, () => writer.Declare(member.Kind!.Value, LabelOf(member), formula))
                : formula;
        }
    }

    private void DeclareRatesAndOutputs(Token modelName)
    {
        var states = scope.Members.Where(member => member.Rate is not null).ToList();
        foreach (var state in states)
        {
            writer.Draft.Der(formulas[state.Value], formulas[state.Rate!]);
        }

        var outputs = scope.Members.Where(member => member.IsOutput).ToList();
        if (outputs.Count + states.Count == 0)
        {
            throw modelName.Refuse(
                $"The model {modelName.Shown} has no state and no output. Declare what is measured as 'output Real'."
            );
        }

        foreach (var output in outputs.Count > 0 ? outputs : states)
        {
            Placed(output.Declaration.Name, () =>
            {
                writer.DeclareOutput(LabelOf(output), formulas[output.Value]);
                return output;
            });
        }
    }

    private VariableLabel LabelOf(Member member) =>
        new(
            member.Name,
            member.Attribute("unit")?.Token.Text ?? "",
            member.Declaration.Description,
            NumberOf(member, "min") ?? double.NegativeInfinity,
            NumberOf(member, "max") ?? double.PositiveInfinity,
            Math.Abs(NumberOf(member, "nominal") ?? 0)
        );

    private double? NumberOf(Member member, string attribute)
    {
        if (member.Attribute(attribute) is not { } syntax)
        {
            return null;
        }

        var isFixed =
            scope.Check(syntax).TrueForAll(used => used.Member.Kind is VariableKind.Parameter or VariableKind.Constant)
            && !syntax.Parts().Exists(part => part is { Kind: SyntaxKind.Name, Token.Text: "time" });
        var value = isFixed ? writer.Evaluate(FormulaOf(syntax, startValues)) : double.NaN;
        return !double.IsNaN(value)
            ? (
                Math.Abs(value) >= Functions.Unbounded && attribute != "nominal"
                    ? value * double.PositiveInfinity
                    : value
            )
            : throw syntax.Token.Refuse(
                $"The {attribute} of '{member.Name}' must be a number, or a formula in parameters and constants."
            );
    }
}
