using Estimable.Engine.Modeling;

namespace Estimable;

/// <summary>Writes a model in C#: declare its variables, give each state its rate, name the outputs.</summary>
/// <example><code>
/// var builder = new ModelBuilder("Decay");
/// var k = builder.Parameter("k", 0.5, unit: "1/h", min: 0);
/// var x = builder.State("x", start: 1);
/// builder.Der(x, -k * x);
/// builder.Output("x", x);
/// Model model = builder.Build();
/// </code></example>
/// <param name="name">The model's name.</param>
public sealed class ModelBuilder(string name)
{
    private readonly ModelDraft draft = new(name);

    /// <summary>
    /// An uncertain value: a candidate for estimation. It may be a formula in earlier parameters and constants.
    /// </summary>
    public Expression Parameter(
        string name,
        Expression value,
        string unit = "",
        string description = "",
        double? min = null,
        double? max = null,
        double? nominal = null
    ) => Declare(Role.Parameter, LabelOf(name, unit, description, min, max, nominal), value);

    /// <summary>A known value.</summary>
    public Expression Constant(string name, Expression value, string unit = "", string description = "") =>
        Declare(Role.Constant, LabelOf(name, unit, description), value);

    /// <summary>A value that experiments change in steps. It has <paramref name="value"/> until they do.</summary>
    public Expression Input(
        string name,
        Expression value,
        string unit = "",
        string description = "",
        double? min = null,
        double? max = null
    ) => Declare(Role.Input, LabelOf(name, unit, description, min, max), value);

    /// <summary>
    /// A variable with a rate. <paramref name="nominal"/> is its usual size, which scales the solver's tolerance.
    /// </summary>
    public Expression State(
        string name,
        Expression start,
        string unit = "",
        string description = "",
        double? min = null,
        double? max = null,
        double? nominal = null
    ) => Declare(Role.State, LabelOf(name, unit, description, min, max, nominal), start);

    /// <summary>Something that can be measured. To measure a state, give the state under its own name.</summary>
    public void Output(string name, Expression formula, string unit = "", string description = "") =>
        Checked(() => draft.DeclareOutput(LabelOf(name, unit, description), formula.Formula));

    /// <summary>Gives a state its time derivative.</summary>
    public void Der(Expression state, Expression rate) => Checked(() => draft.Der(state.Formula, rate.Formula));

    /// <summary>The finished model. Every state must have its rate by now.</summary>
    public Model Build() => Model.From(Checked(draft.Build));

    private static Label LabelOf(
        string name,
        string unit,
        string description,
        double? min = null,
        double? max = null,
        double? nominal = null
    ) => new(name, unit, description, min ?? double.NegativeInfinity, max ?? double.PositiveInfinity, nominal ?? 0);

    private static void Checked(Action step) =>
        Checked(() =>
        {
            step();
            return true;
        });

    private static T Checked<T>(Func<T> step)
    {
        try
        {
            return step();
        }
        catch (ArgumentException mistake)
        {
            throw new BadInputException(mistake.Message);
        }
    }

    private Expression Declare(Role role, Label label, Expression value) =>
        new(Checked(() => draft.Declare(role, label, value.Formula)));
}
