using static Estimable.Expression;
using Pairwise = System.Func<Estimable.Expression, Estimable.Expression, Estimable.Expression>;

namespace Estimable.Files.Sbml;

/// <summary>The operators of SBML's subset of MathML, in the engine's operations.</summary>
internal static class MathOperators
{
    private static readonly Dictionary<string, Func<Expression, Expression>> Unary = new()
    {
        ["abs"] = Abs,
        ["exp"] = Exp,
        ["ln"] = Log,
        ["not"] = x => !x,
        ["sign"] = x => If(x < 0, -1, x > 0), // Only PEtab's formulas have it.
        ["sin"] = Sin,
        ["cos"] = Cos,
        ["tan"] = Tan,
        ["sec"] = x => 1 / Cos(x),
        ["csc"] = x => 1 / Sin(x),
        ["cot"] = x => Cos(x) / Sin(x),
        ["sinh"] = Sinh,
        ["cosh"] = Cosh,
        ["tanh"] = Tanh,
        ["sech"] = x => 1 / Cosh(x),
        ["csch"] = x => 1 / Sinh(x),
        ["coth"] = x => 1 / Tanh(x),
        ["arcsin"] = Asin,
        ["arccos"] = Acos,
        ["arctan"] = Atan,
        ["arcsec"] = x => Acos(1 / x),
        ["arccsc"] = x => Asin(1 / x),
        ["arccot"] = x => Atan(1 / x),
        ["arcsinh"] = Asinh,
        ["arccosh"] = Acosh,
        ["arctanh"] = Atanh,
        ["arcsech"] = x => Acosh(1 / x),
        ["arccsch"] = x => Asinh(1 / x),
        ["arccoth"] = x => Atanh(1 / x),
    };

    private static readonly Dictionary<string, Pairwise> Binary = new()
    {
        ["divide"] = (x, y) => x / y,
        ["power"] = Pow,
        ["neq"] = (x, y) => !Equal(x, y),
        ["implies"] = (x, y) => !x | y,
    };

    // a < b < c holds where each pair of neighbours does. t ≤ 1 and t > 1 are written as one switch.
    private static readonly Dictionary<string, Pairwise> Relations = new()
    {
        ["eq"] = Equal,
        ["lt"] = (x, y) => x < y,
        ["leq"] = (x, y) => x <= y,
        ["gt"] = (x, y) => !(x <= y),
        ["geq"] = (x, y) => !(x < y),
    };

    // Any number of arguments, with the value for none.
    private static readonly Dictionary<string, (Pairwise Join, double? Empty)> Folds = new()
    {
        ["plus"] = ((x, y) => x + y, 0),
        ["times"] = ((x, y) => x * y, 1),
        ["and"] = ((x, y) => x & y, 1),
        ["or"] = ((x, y) => x | y, 0),
        ["xor"] = ((x, y) => If(x, !y, !!y), 0),
        ["min"] = (Min, null),
        ["max"] = (Max, null),
    };

    /// <summary>Applies an operator. A base of <c>log</c> or a degree of <c>root</c> is the second argument.</summary>
    public static Expression Apply(MathCall call, Expression[] arguments) =>
        (call.Function, arguments) switch
        {
            (var name, [var x]) when Unary.TryGetValue(name, out var apply) => apply(x),
            (var name, [var x, var y]) when Binary.TryGetValue(name, out var apply) => apply(x, y),
            (var name, [_, _, ..]) when Relations.TryGetValue(name, out var holds) => arguments
                .Zip(arguments.Skip(1), holds)
                .Aggregate((x, y) => x & y),
            (var name, [_, ..]) when Folds.TryGetValue(name, out var fold) => arguments.Aggregate(fold.Join),
            (var name, []) when Folds.TryGetValue(name, out var fold) && fold.Empty is { } empty => empty,
            ("minus", [var x]) => -x,
            ("minus", [var x, var y]) => x - y,
            ("log", [var x]) => Log10(x),
            ("log", [var x, var radix]) => Log(x) / Log(radix),
            ("root", [var x]) => Sqrt(x),
            ("root", [var x, var degree]) => Root(x, degree, (call.Arguments[1] as MathNumber)?.Value),
            ("piecewise", [_, ..]) => Piecewise(arguments),
            _ => throw call.Origin.Error(
                Knows(call.Function)
                    ? $"'{call.Function}' cannot take {arguments.Length} argument{(arguments.Length == 1 ? "" : "s")}."
                    : $"The function '{call.Function}' is not supported."
            ),
        };

    private static bool Knows(string name) =>
        name is "minus" or "log" or "root" or "piecewise"
        || Unary.ContainsKey(name)
        || Binary.ContainsKey(name)
        || Relations.ContainsKey(name)
        || Folds.ContainsKey(name);

    private static Expression Root(Expression x, Expression degree, double? known) =>
        known switch
        {
            2 => Sqrt(x),
            { } odd when odd % 2 == 1 => If(x < 0, -Pow(-x, 1 / odd), Pow(x, 1 / odd)),
            _ => Pow(x, 1 / degree),
        };

    // Pairs of a value and a condition, and then the value otherwise, without which SBML leaves it undefined. It is 0,
    // not NaN, because pieces such as t < 1 and t > 1 leave a gap of one instant, at which the integrator restarts.
    private static Expression Piecewise(Expression[] parts)
    {
        var value = parts.Length % 2 == 1 ? parts[^1] : 0;
        for (var piece = (parts.Length / 2) - 1; piece >= 0; piece--)
        {
            value = If(parts[(2 * piece) + 1], parts[2 * piece], value);
        }

        return value;
    }

    // The usual form, ln(x + √(x² + 1)), cancels for large negative x.
    private static Expression Asinh(Expression x) => If(x < 0, -Log(Sqrt((x * x) + 1) - x), Log(Sqrt((x * x) + 1) + x));

    private static Expression Acosh(Expression x) => Log(x + Sqrt((x * x) - 1));

    private static Expression Atanh(Expression x) => Log((1 + x) / (1 - x)) / 2;
}
