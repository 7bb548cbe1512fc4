using System.Globalization;
using FsCheck;
using FsCheck.Fluent;
using FsCheck.Xunit;

namespace Estimable.Tests.Modelica;

public class ExpressionTests
{
    [Theory]
    [InlineData("a + b*c", 3.5)]
    [InlineData("a - b - c", -1.5)]
    [InlineData("b/a/c", 3)]
    [InlineData("b/a*c", 0.75)]
    [InlineData("-a^2", -4)]
    [InlineData("(-a)^2", 4)]
    [InlineData("a^-1*b", 1.5)]
    [InlineData("a^b*c^2", 2)]
    [InlineData("a*-b + +c", -5.5)]
    [InlineData("a - -b^2", 11)]
    [InlineData("1. + .5 + 1e1 + 2.5E-1", 11.75)]
    [InlineData("if a < b then 1 else 2 + 10", 1)]
    [InlineData("if a > b then 1 elseif a >= 2 then 2 else 3", 2)]
    [InlineData("if a > b then 1 else if a <= 1 then 2 else 3", 3)]
    [InlineData("if a < b then if c > 1 then 1 else 2 else 3", 2)]
    [InlineData("if not a > b and c < 0 then 1 else 0", 0)]
    [InlineData("if a < b or a > b and c < 0 then 1 else 0", 1)]
    [InlineData("if a == 2 and b <> 2 and true and not false then 1 else 0", 1)]
    [InlineData("if noEvent(a + 2 > b) then smooth(1, b) else 0", 3)]
    [InlineData("min(a, b) + 10*max(a, b) + abs(-c)", 32.5)]
    [InlineData("sign(-a) + 10*sign(b) + 100*sign(0)", 9)]
    [InlineData("a /* + 100 */ + // 1000 +\n b", 5)]
    [InlineData("Modelica.Math.cos(Modelica.Constants.pi)", -1)]
    [InlineData("Modelica.Constants.R", 8.31446261815324)]
    [InlineData("homotopy(a, b) + log10(1000)", 5)]
    public void A_formula_means_what_it_does_in_Modelica(string formula, double expected) =>
        Assert.Equal(expected, ModelText.ValueOf(formula), 1e-13);

    [Fact]
    public void Each_function_is_its_namesake()
    {
        (string, double)[] calls =
        [
            ("sqrt(b)", Math.Sqrt(3)),
            ("exp(c)", Math.Exp(0.5)),
            ("log(b)", Math.Log(3)),
            ("sin(c)", Math.Sin(0.5)),
            ("cos(c)", Math.Cos(0.5)),
            ("tan(c)", Math.Tan(0.5)),
            ("asin(c)", Math.Asin(0.5)),
            ("acos(c)", Math.Acos(0.5)),
            ("atan(c)", Math.Atan(0.5)),
            ("sinh(c)", Math.Sinh(0.5)),
            ("cosh(c)", Math.Cosh(0.5)),
            ("tanh(c)", Math.Tanh(0.5)),
            ("asinh(-b)", Math.Asinh(-3)),
            ("acosh(b)", Math.Acosh(3)),
            ("atanh(c)", Math.Atanh(0.5)),
            ("atan2(a, -b)", Math.Atan2(2, -3)),
            ("asinh(-1e9)", Math.Asinh(-1e9)),
        ];

        Assert.All(calls, call => Assert.Equal(call.Item2, ModelText.ValueOf(call.Item1), 1e-13));
    }

    [Property(MaxTest = 200, Replay = "(11,13)")]
    public Property A_formula_printed_with_the_fewest_brackets_keeps_its_value() =>
        Prop.ForAll(Formulas(depth: 5).Where(formula => Math.Abs(formula.Value) < 1e100).ToArbitrary(), formula =>
            ModelText.ValueOf(formula.Text).Equals(formula.Value).Label(formula.Text)
        );

    // Levels: 1 sum, 2 product, 3 power, 4 atom. The value comes from C#'s arithmetic on the tree, never from the text.
    private static Gen<Formula> Formulas(int depth)
    {
        var atoms = Gen.OneOf(
            Gen.Elements(new Formula("a", 2, 4), new Formula("b", 3, 4), new Formula("c", 0.5, 4)),
            Gen.Choose(1, 40).Select(n => new Formula((n / 8.0).ToString(CultureInfo.InvariantCulture), n / 8.0, 4))
        );
        if (depth == 0)
        {
            return atoms;
        }

        var smaller = Formulas(depth - 1);
        return from x in smaller
            from y in Gen.OneOf(atoms, smaller)
            from formula in Gen.Elements(
                new Formula($"{x.At(1)} + {y.At(2)}", x.Value + y.Value, 1),
                new Formula($"{x.At(1)} - {y.At(2)}", x.Value - y.Value, 1),
                new Formula($"-{x.At(2)}", -x.Value, 1),
                new Formula($"{x.At(2)}*{y.At(3)}", x.Value * y.Value, 2),
                new Formula($"{x.At(2)}/{y.At(3)}", x.Value / y.Value, 2),
                new Formula($"{x.At(4)}^2", Math.Pow(x.Value, 2), 3),
                new Formula(
                    $"if {x.At(1)} < {y.At(1)} then {x.Text} else {y.Text}",
                    x.Value < y.Value ? x.Value : y.Value,
                    0
                )
            )
            select formula;
    }

    private sealed record Formula(string Text, double Value, int Level)
    {
        public string At(int level) => Level >= level ? Text : $"({Text})";
    }
}
