using Pidgin;
using static Estimable.Files.Modelica.Terminals;

namespace Estimable.Files.Modelica;

/// <summary>
/// Expressions. A run of operands and operators is parsed flat and then grouped by <see cref="Precedence"/>,
/// so only brackets and <c>if</c> use the stack.
/// </summary>
internal static class ExpressionGrammar
{
    public static Parser<Token, Syntax> Formula { get; } = Build();

    private static Parser<Token, Syntax> Build()
    {
        var nested = Parser.Rec(() => Formula);
        var operand = Parser.Map(
            (signs, primary) => new Operand([.. signs], primary),
            Word("-", "+", "not").Many(),
            Primary(nested)
        );
        var link = Parser.Map(
            (symbol, right) => new Link(symbol, right),
            Word("+", "-", "*", "/", "^", "<", "<=", ">", ">=", "==", "<>", "and", "or"),
            operand
        );
        return Conditional(nested).Or(Parser.Map(Precedence.Group, operand, link.Many()));
    }

    private static Parser<Token, Syntax> Primary(Parser<Token, Syntax> nested)
    {
        var arguments = Word("(")
            .Then(nested.SeparatedAtLeastOnce(Word(",")))
            .Before(Required(")", "to close the call"));
        var nameOrCall = Parser.Map(
            (name, given) =>
                given is null ? new Syntax(SyntaxKind.Name, name) : new Syntax(SyntaxKind.Call, name, [.. given]),
            OfKind(TokenKind.Name),
            arguments.OrNull()
        );
        var literal = Parser.OneOf(OfKind(TokenKind.Number), OfKind(TokenKind.String), Word("true", "false"));
        return Parser
            .OneOf(
                nameOrCall,
                literal.Select(token => new Syntax(SyntaxKind.Literal, token)),
                Word("(").Then(nested).Before(Required(")", "to close the bracket")),
                Parser.Map(Derivative, Word("der"), arguments.OrRefuse("'(' after der")),
                Word("if").Select<Syntax>(token => throw token.Refuse("Put brackets around an 'if' inside a formula."))
            )
            .OrRefuse("a number, a name or '('");
    }

    private static Parser<Token, Syntax> Conditional(Parser<Token, Syntax> nested)
    {
        var branch = Parser.Map(
            (condition, value) => new[] { condition, value },
            nested,
            Required("then", "after the condition").Then(nested)
        );
        return Parser.Map(
            (token, branches, otherwise) =>
                new Syntax(SyntaxKind.If, token, [.. branches.SelectMany(pair => pair), otherwise]),
            Word("if"),
            branch.SeparatedAtLeastOnce(Word("elseif")),
            Required("else", "with the value where the condition fails").Then(nested)
        );
    }

    private static Syntax Derivative(Token der, IEnumerable<Syntax> arguments) =>
        arguments.ToArray() is [{ Kind: SyntaxKind.Name } state]
            ? new Syntax(SyntaxKind.Derivative, state.Token)
            : throw der.Refuse(
                "der takes the name of one variable. For a product or a second derivative, declare a state for it."
            );
}
