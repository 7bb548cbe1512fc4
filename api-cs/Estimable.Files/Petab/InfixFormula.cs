using System.Globalization;
using Estimable.Files.Sbml;
using Pidgin;
using Pidgin.Expression;
using static Pidgin.Parser;
using static Pidgin.Parser<char>;
using Syntax = Pidgin.Parser<char, Estimable.Files.Sbml.MathNode>;

namespace Estimable.Files.Petab;

/// <summary>
/// Reads the formulas of an observable table. Format 1 has no grammar, so this takes what its tools take: SymPy's
/// spellings, in which <c>log</c> is natural, and those of SBML's text formulas.
/// </summary>
internal sealed class InfixFormula
{
    private static readonly Dictionary<string, string> MathMlNames = new()
    {
        ["pow"] = "power",
        ["sqrt"] = "root",
        ["log10"] = "log",
        ["Abs"] = "abs",
        ["Min"] = "min",
        ["Max"] = "max",
        ["asin"] = "arcsin",
        ["acos"] = "arccos",
        ["atan"] = "arctan",
        ["asinh"] = "arcsinh",
        ["acosh"] = "arccosh",
        ["atanh"] = "arctanh",
    };

    private readonly Origin origin;

    private InfixFormula(Origin origin) => this.origin = origin;

    public static MathNode Parse(string text, Origin origin)
    {
        RequireShallow(text, origin);
        var result = SkipWhitespaces.Then(new InfixFormula(origin).Grammar()).Before(End).Parse(text);
        if (result.Success)
        {
            return result.Value;
        }

        var at = (int)Math.Min(result.Error!.ErrorOffset, text.Length);
        throw origin.Error(
            at == text.Length
                ? $"The formula '{PetabRow.Shorten(text)}' ends too soon."
                : $"The formula cannot be read from its character {at + 1} on: '{PetabRow.Shorten(text[at..])}'."
        );
    }

    private static void RequireShallow(string text, Origin origin)
    {
        var depth = 0;
        foreach (var character in text)
        {
            depth += character switch
            {
                '(' => 1,
                ')' => -1,
                _ => 0,
            };
            if (depth > Limits.ExpressionDepth)
            {
                throw origin.Error(Limits.Exceeded("The nesting of brackets", Limits.ExpressionDepth, "levels"));
            }
        }
    }

    private static Parser<char, string> Symbol(string text) => Try(String(text)).Before(SkipWhitespaces);

    private static Syntax Number()
    {
        var digits = Token(char.IsAsciiDigit).AtLeastOnce();
        var mantissa = digits
            .Then(Char('.').Then(digits.Optional()).Optional())
            .IgnoreResult()
            .Or(Try(Char('.').Then(digits)).IgnoreResult());
        var exponent = Try(OneOf("eE").Then(OneOf("+-").Optional()).Then(digits));
        return mantissa
            .Then(exponent.Optional())
            .Slice<MathNode>((text, _) => new MathNumber(double.Parse(text, CultureInfo.InvariantCulture)))
            .Before(SkipWhitespaces);
    }

    private Syntax Grammar()
    {
        Syntax formula = null!;
        var name = Token(c => char.IsAsciiLetter(c) || c == '_')
            .Then(Token(c => char.IsAsciiLetterOrDigit(c) || c == '_').SkipMany())
            .Slice((text, _) => text.ToString())
            .Before(SkipWhitespaces);
        var inner = Rec(() => formula);
        var arguments = inner.Separated(Symbol(",")).Between(Symbol("("), Symbol(")"));
        var named = Map(
            (id, given) => given.HasValue ? (MathNode)Function(id, [.. given.Value]) : new MathName(id, origin),
            name,
            arguments.Optional()
        );
        var atom = OneOf(Number(), named, inner.Between(Symbol("("), Symbol(")")));

        var operand = Map((signs, x) => (Signs: signs, Value: x), OneOf("+-!").Before(SkipWhitespaces).Many(), atom);
        var power = operand.SeparatedAtLeastOnce(Symbol("^").Or(Symbol("**"))).Select(Powers);
        var product = ExpressionParser.Build(power, [Infix("*", "times").And(Infix("/", "divide"))]);

        // One call for a whole sum keeps the tree shallow: an observable may add up hundreds of species.
        var further = Map((sign, x) => Signed(x, sign), OneOf("+-").Before(SkipWhitespaces), product);
        var sum = Map((first, rest) => rest.Any() ? Call("plus", [first, .. rest]) : first, product, further.Many());
        return formula = ExpressionParser.Build(
            sum,
            [
                Infix("<=", "leq")
                    .And(Infix(">=", "geq"))
                    .And(Infix("==", "eq"))
                    .And(Infix("!=", "neq"))
                    .And(Infix("<", "lt"))
                    .And(Infix(">", "gt")),
                Infix("&&", "and"),
                Infix("||", "or"),
            ]
        );
    }

    private OperatorTableRow<char, MathNode> Infix(string symbol, string function)
    {
        var join = Symbol(symbol).ThenReturn<Func<MathNode, MathNode, MathNode>>((x, y) => Call(function, x, y));
        return function is "times" or "divide" or "and" or "or" ? Operator.InfixL(join) : Operator.InfixN(join);
    }

    // From the right, with a sign covering all that follows it: -x^2 is -(x^2), and x^-y^2 is x^(-(y^2)).
    private MathNode Powers(IEnumerable<(IEnumerable<char> Signs, MathNode Value)> chain) =>
        chain
            .Reverse()
            .Aggregate((MathNode?)null, (exponent, x) =>
                x.Signs.Reverse().Aggregate(exponent is null ? x.Value : Call("power", x.Value, exponent), Signed)
            )!;

    private MathNode Signed(MathNode x, char sign) => sign == '+' ? x : Call(sign == '-' ? "minus" : "not", x);

    private MathCall Function(string name, MathNode[] arguments) =>
        (name, arguments) switch
        {
            ("log", [var x]) => Call("ln", x),
            ("log2", [var x]) => Call("log", x, new MathNumber(2)),
            ("sqrt" or "log10", not [_]) => throw origin.Error($"'{name}' takes one argument."),
            _ => Call(MathMlNames.GetValueOrDefault(name, name), arguments),
        };

    private MathCall Call(string function, params MathNode[] arguments) => new(function, arguments, origin);
}
