using Estimable.Engine.Modeling;
using Microsoft.FSharp.Core;

namespace Estimable;

/// <summary>The engine's roles, for readers outside the façade.</summary>
internal enum VariableKind
{
    Parameter = Role.Parameter,
    Constant = Role.Constant,
    Input = Role.Input,
    State = Role.State,
}

/// <summary>What a file declares about a variable beside its equation. A nominal size of 0 means none.</summary>
internal sealed record VariableLabel(
    string Name,
    string Unit,
    string Description,
    double Min,
    double Max,
    double Nominal
);

/// <summary>
/// What a model reader needs beyond <see cref="ModelBuilder"/>: any attribute on any variable, and numbers from
/// formulas.
/// </summary>
internal sealed class DraftWriter(string name)
{
    private readonly FSharpFunc<Expr, double> evaluate = Walk.evaluate(
        0,
        FuncConvert.FromFunc<int, double>(_ => double.NaN)
    );

    public ModelDraft Draft { get; } = new(name);

    /// <summary>The value at time 0 of a formula without variables.</summary>
    public double Evaluate(Expr formula) => evaluate.Invoke(formula);

    public Expr Declare(VariableKind kind, VariableLabel label, Expr value) =>
        Draft.Declare((Role)kind, ToEngine(label), value);

    public void DeclareOutput(VariableLabel label, Expr formula) => Draft.DeclareOutput(ToEngine(label), formula);

    private static Label ToEngine(VariableLabel label) =>
        new(label.Name, label.Unit, label.Description, label.Min, label.Max, label.Nominal);
}
