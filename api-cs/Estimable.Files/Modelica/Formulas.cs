using Estimable.Engine.Modeling;

namespace Estimable.Files.Modelica;

/// <summary>Turns expressions as written into the engine's formulas.</summary>
internal static class Formulas
{
    /// <param name="syntax">An expression that <see cref="Scope"/> has checked.</param>
    /// <param name="formulaOf">The formula for a name or a <c>der</c>.</param>
    public static Expr Translate(Syntax syntax, Func<Syntax, Expr> formulaOf)
    {
        var results = new Stack<Expr>();
        foreach (var part in syntax.Parts())
        {
            var operands = part.Operands.Length == 0 ? [] : new Expr[part.Operands.Length];
            for (var i = operands.Length - 1; i >= 0; i--)
            {
                operands[i] = results.Pop();
            }

            results.Push(
                part.Kind switch
                {
                    SyntaxKind.Literal => Expr.Of(ValueOf(part.Token)),
                    SyntaxKind.Call => Functions.Apply(part.Token, operands),
                    SyntaxKind.If => Choose(operands),
                    SyntaxKind.Operator when operands is [var only] => Apply(part.Token, only),
                    SyntaxKind.Operator => Combine(part.Token, operands[0], operands[1]),
                    _ => formulaOf(part),
                }
            );
        }

        return results.Pop();
    }

    private static double ValueOf(Token literal) =>
        literal.Kind switch
        {
            TokenKind.Number => ScalarNode.Parse(literal.Text)
                ?? throw literal.Refuse($"The number {literal.Shown} is too large."),
            TokenKind.String => throw literal.Refuse("A text in quotes cannot stand in a formula."),
            _ => literal.Is("true") ? 1 : 0,
        };

    private static Expr Choose(Expr[] operands)
    {
        var chosen = operands[^1];
        for (var i = operands.Length - 3; i >= 0; i -= 2)
        {
            chosen = Expr.If(operands[i], operands[i + 1], chosen);
        }

        return chosen;
    }

    private static Expr Apply(Token sign, Expr x) =>
        sign.Text switch
        {
            "-" => -x,
            "not" => Expr.Not(x),
            _ => x,
        };

    private static Expr Combine(Token binary, Expr x, Expr y) =>
        binary.Text switch
        {
            "+" => x + y,
            "-" => x - y,
            "*" => x * y,
            "/" => x / y,
            "^" => Expr.Pow(x, y),
            "<" => Expr.Less(x, y),
            "<=" => Expr.LessOrEqual(x, y),
            ">" => Expr.Greater(x, y),
            ">=" => Expr.GreaterOrEqual(x, y),
            "==" => Expr.Equal(x, y),
            "<>" => Expr.Not(Expr.Equal(x, y)),
            "and" => Expr.And(x, y),
            _ => Expr.Or(x, y),
        };
}
