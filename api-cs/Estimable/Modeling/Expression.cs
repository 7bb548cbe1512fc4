using Estimable.Engine.Modeling;

namespace Estimable;

/// <summary>
/// A formula in a model's variables, written with C#'s operators. A condition is 1 where it holds and 0 elsewhere.
/// </summary>
public sealed class Expression
{
    internal Expression(Expr formula) => Formula = formula;

    /// <summary>The model's time.</summary>
    public static Expression Time { get; } = new(Expr.Time);

    internal Expr Formula { get; }

    /// <summary>A number as a formula.</summary>
    public static implicit operator Expression(double value) =>
        new(double.IsNaN(value) ? throw new BadInputException("A number in a model cannot be NaN.") : Expr.Of(value));

    /// <summary>The negative.</summary>
    public static Expression operator -(Expression x) => new(-x.Formula);

    /// <summary>The sum.</summary>
    public static Expression operator +(Expression x, Expression y) => new(x.Formula + y.Formula);

    /// <summary>The difference.</summary>
    public static Expression operator -(Expression x, Expression y) => new(x.Formula - y.Formula);

    /// <summary>The product.</summary>
    public static Expression operator *(Expression x, Expression y) => new(x.Formula * y.Formula);

    /// <summary>The quotient.</summary>
    public static Expression operator /(Expression x, Expression y) => new(x.Formula / y.Formula);

    /// <summary>The condition that x is below y.</summary>
    public static Expression operator <(Expression x, Expression y) => new(Expr.Less(x.Formula, y.Formula));

    /// <summary>The condition that x is at most y.</summary>
    public static Expression operator <=(Expression x, Expression y) => new(Expr.LessOrEqual(x.Formula, y.Formula));

    /// <summary>The condition that x is above y.</summary>
    public static Expression operator >(Expression x, Expression y) => new(Expr.Greater(x.Formula, y.Formula));

    /// <summary>The condition that x is at least y.</summary>
    public static Expression operator >=(Expression x, Expression y) => new(Expr.GreaterOrEqual(x.Formula, y.Formula));

    /// <summary>The condition that both hold.</summary>
    public static Expression operator &(Expression x, Expression y) => new(Expr.And(x.Formula, y.Formula));

    /// <summary>The condition that either holds.</summary>
    public static Expression operator |(Expression x, Expression y) => new(Expr.Or(x.Formula, y.Formula));

    /// <summary>The opposite condition.</summary>
    public static Expression operator !(Expression x) => new(Expr.Not(x.Formula));

    /// <summary>The condition that two values are equal, for parameters and inputs that select a mode.</summary>
    public static Expression Equal(Expression x, Expression y) => new(Expr.Equal(x.Formula, y.Formula));

    /// <summary>
    /// One of two formulas. In a rate, the integrator stops and restarts where the condition changes.
    /// </summary>
    public static Expression If(Expression condition, Expression whenTrue, Expression whenFalse) =>
        new(Expr.If(condition.Formula, whenTrue.Formula, whenFalse.Formula));

    /// <summary>x to the power y.</summary>
    public static Expression Pow(Expression x, Expression y) => new(Expr.Pow(x.Formula, y.Formula));

    /// <summary>The smaller of two.</summary>
    public static Expression Min(Expression x, Expression y) => new(Expr.Min(x.Formula, y.Formula));

    /// <summary>The larger of two.</summary>
    public static Expression Max(Expression x, Expression y) => new(Expr.Max(x.Formula, y.Formula));

    /// <summary>The angle of the point (x, y).</summary>
    public static Expression Atan2(Expression y, Expression x) => new(Expr.Atan2(y.Formula, x.Formula));

    /// <summary>The absolute value.</summary>
    public static Expression Abs(Expression x) => new(Expr.Abs(x.Formula));

    /// <summary>The square root.</summary>
    public static Expression Sqrt(Expression x) => new(Expr.Sqrt(x.Formula));

    /// <summary>The exponential.</summary>
    public static Expression Exp(Expression x) => new(Expr.Exp(x.Formula));

    /// <summary>The natural logarithm.</summary>
    public static Expression Log(Expression x) => new(Expr.Log(x.Formula));

    /// <summary>The logarithm to base 10.</summary>
    public static Expression Log10(Expression x) => new(Expr.Log10(x.Formula));

    /// <summary>The sine.</summary>
    public static Expression Sin(Expression x) => new(Expr.Sin(x.Formula));

    /// <summary>The cosine.</summary>
    public static Expression Cos(Expression x) => new(Expr.Cos(x.Formula));

    /// <summary>The tangent.</summary>
    public static Expression Tan(Expression x) => new(Expr.Tan(x.Formula));

    /// <summary>The inverse sine.</summary>
    public static Expression Asin(Expression x) => new(Expr.Asin(x.Formula));

    /// <summary>The inverse cosine.</summary>
    public static Expression Acos(Expression x) => new(Expr.Acos(x.Formula));

    /// <summary>The inverse tangent.</summary>
    public static Expression Atan(Expression x) => new(Expr.Atan(x.Formula));

    /// <summary>The hyperbolic sine.</summary>
    public static Expression Sinh(Expression x) => new(Expr.Sinh(x.Formula));

    /// <summary>The hyperbolic cosine.</summary>
    public static Expression Cosh(Expression x) => new(Expr.Cosh(x.Formula));

    /// <summary>The hyperbolic tangent.</summary>
    public static Expression Tanh(Expression x) => new(Expr.Tanh(x.Formula));
}
