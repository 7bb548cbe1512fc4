using Estimable.Engine.Modeling;

namespace Estimable.Files.Modelica;

/// <summary>The built-in functions and the constants of Modelica's standard library.</summary>
internal static class Functions
{
    /// <summary>The library's stand-in for infinity. A bound this large is no bound.</summary>
    public const double Unbounded = 1e60;

    private const string MathPrefix = "Modelica.Math.";
    private const string ConstantsPrefix = "Modelica.Constants.";

    private static readonly string[] OfOne =
    [
        "abs",
        "sign",
        "sqrt",
        "exp",
        "log",
        "log10",
        "sin",
        "cos",
        "tan",
        "asin",
        "acos",
        "atan",
        "sinh",
        "cosh",
        "tanh",
        "asinh",
        "acosh",
        "atanh",
        "noEvent",
    ];

    private static readonly string[] OfTwo = ["min", "max", "atan2", "smooth", "homotopy"];

    /// <summary>The value of a library constant. The physical ones are the SI's of 2019.</summary>
    public static double? Constant(string name) =>
        !name.StartsWith(ConstantsPrefix, StringComparison.Ordinal)
            ? null
            : name[ConstantsPrefix.Length..] switch
            {
                "pi" => Math.PI,
                "e" => Math.E,
                "D2R" => Math.PI / 180,
                "R2D" => 180 / Math.PI,
                "eps" => 1e-15,
                "small" => 1e-60,
                "inf" => Unbounded,
                "g_n" => 9.80665,
                "k" => 1.380649e-23,
                "N_A" => 6.02214076e23,
                "R" => 1.380649e-23 * 6.02214076e23,
                "F" => 1.602176634e-19 * 6.02214076e23,
                "sigma" => 5.670374419184429e-8,
                "T_zero" => -273.15,
                _ => null,
            };

    /// <summary>Refuses a call of an unknown function, or with the wrong number of arguments.</summary>
    public static void Check(Syntax call)
    {
        var name = ShortName(call.Token);
        var wanted =
            OfOne.Contains(name) ? 1
            : OfTwo.Contains(name) ? 2
            : throw call.Token.Refuse(
                Unsupported.Function(name)
                    ?? $"Unknown function {call.Token.Shown}. {Names.Suggest(name, [.. OfOne, .. OfTwo])}"
            );
        if (call.Operands.Length != wanted)
        {
            throw call.Token.Refuse(
                $"'{name}' takes {(wanted == 1 ? "one argument" : "two arguments")}, not {call.Operands.Length}."
            );
        }
    }

    /// <summary>Which argument a function only hands on: these are hints to other tools' solvers.</summary>
    public static int? PassedOn(Token function) =>
        ShortName(function) switch
        {
            "noEvent" or "homotopy" => 0,
            "smooth" => 1,
            _ => null,
        };

    public static Expr Apply(Token function, Expr[] arguments)
    {
        var (x, y) = (arguments[0], arguments[^1]);
        return ShortName(function) switch
        {
            "abs" => Expr.Abs(x),
            "sign" => Expr.If(
                Expr.Greater(x, Expr.Zero),
                Expr.Of(1),
                Expr.If(Expr.Less(x, Expr.Zero), Expr.Of(-1), Expr.Zero)
            ),
            "sqrt" => Expr.Sqrt(x),
            "exp" => Expr.Exp(x),
            "log" => Expr.Log(x),
            "log10" => Expr.Log10(x),
            "sin" => Expr.Sin(x),
            "cos" => Expr.Cos(x),
            "tan" => Expr.Tan(x),
            "asin" => Expr.Asin(x),
            "acos" => Expr.Acos(x),
            "atan" => Expr.Atan(x),
            "sinh" => Expr.Sinh(x),
            "cosh" => Expr.Cosh(x),
            "tanh" => Expr.Tanh(x),
            "asinh" => Asinh(x),
            "acosh" => Expr.Log(x + Expr.Sqrt(x * x - 1.0)),
            "atanh" => 0.5 * Expr.Log((1.0 + x) / (1.0 - x)),
            "min" => Expr.Min(x, y),
            "max" => Expr.Max(x, y),
            "atan2" => Expr.Atan2(x, y),
            _ => arguments[PassedOn(function)!.Value],
        };
    }

    // Of the two equal forms, the one that does not cancel.
    private static Expr Asinh(Expr x)
    {
        var root = Expr.Sqrt(x * x + 1.0);
        return Expr.If(Expr.Less(x, Expr.Zero), -Expr.Log(root - x), Expr.Log(root + x));
    }

    private static string ShortName(Token function) =>
        function.Text.StartsWith(MathPrefix, StringComparison.Ordinal)
            ? function.Text[MathPrefix.Length..]
            : function.Text;
}
