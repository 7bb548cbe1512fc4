namespace Estimable.Files.Modelica;

internal enum SyntaxKind
{
    /// <summary>A number, a text, <c>true</c> or <c>false</c>.</summary>
    Literal,
    Name,

    /// <summary><c>der(x)</c>, whose token is the name <c>x</c>.</summary>
    Derivative,
    Call,
    Operator,

    /// <summary>Its operands are each condition with its value, and then the value for <c>else</c>.</summary>
    If,
}

/// <summary>An expression as written. It may be ten thousand deep, so nothing recurses over it.</summary>
internal sealed class Syntax(SyntaxKind kind, Token token, params Syntax[] operands)
{
    public SyntaxKind Kind => kind;

    public Token Token => token;

    public Syntax[] Operands => operands;

    /// <summary>Every part from left to right, each after its operands.</summary>
    public List<Syntax> Parts()
    {
        var parts = new List<Syntax>();
        var pending = new Stack<Syntax>([this]);
        while (pending.TryPop(out var part))
        {
            parts.Add(part);
            foreach (var operand in part.Operands)
            {
                pending.Push(operand);
            }
        }

        parts.Reverse();
        return parts;
    }
}

/// <summary>An attribute such as <c>start=1</c>.</summary>
internal sealed record Modifier(Token Name, Syntax Value);

/// <summary>What stands before a declaration's names, such as <c>parameter Real</c>.</summary>
internal sealed record TypePrefix(IReadOnlyList<Token> Prefixes, Token Type)
{
    public bool Has(string prefix) => Prefixes.Any(token => token.Text == prefix);
}

internal sealed record Declaration(
    TypePrefix Type,
    Token Name,
    IReadOnlyList<Modifier> Modifiers,
    Syntax? Binding,
    string Description
);

internal sealed record Equation(Token First, Syntax Left, Syntax Right, bool IsInitial);

/// <summary>A model as written.</summary>
internal sealed record ModelSyntax(
    Token Name,
    IReadOnlyList<Declaration> Declarations,
    IReadOnlyList<Equation> Equations
);
