using Pidgin;
using static Estimable.Files.Modelica.ExpressionGrammar;
using static Estimable.Files.Modelica.Terminals;

namespace Estimable.Files.Modelica;

/// <summary>A flat model: declarations, then sections of equations, initial equations and more declarations.</summary>
internal static class ModelGrammar
{
    // A level of nesting takes up to 12 kB of stack, so deep models do not rely on the caller's.
    private const int ShallowDepth = 10;
    private const int LargeStackBytes = 16 << 20;

    private static readonly Parser<Token, Token> Name = OfKind(TokenKind.Name);

    private static readonly Parser<Token, string> Description = OfKind(TokenKind.String)
        .Separated(Word("+"))
        .Select(parts => string.Concat(parts.Select(part => part.Text)));

    // What is left of an annotation that stood alone.
    private static readonly Parser<Token, IEnumerable<object>> Nothing = Word(";")
        .ThenReturn(Enumerable.Empty<object>());

    private static readonly Parser<Token, ModelSyntax> Whole = BuildModel();

    public static ModelSyntax Parse(string text, string file)
    {
        var tokens = TokenFilter.WithinLimits(
            TokenFilter.WithoutAnnotations(new Tokenizer(text, file).Read()),
            out var depth
        );
        return depth <= ShallowDepth ? Parse(tokens) : OnLargeStack(() => Parse(tokens));
    }

    private static ModelSyntax OnLargeStack(Func<ModelSyntax> parse)
    {
        var task = new Task<ModelSyntax>(parse);
        var thread = new Thread(task.RunSynchronously, LargeStackBytes) { IsBackground = true };
        thread.Start();
        thread.Join();
        return task.GetAwaiter().GetResult();
    }

    private static ModelSyntax Parse(Token[] tokens)
    {
        var parsed = Whole.Parse(tokens);
        return parsed.Success
            ? parsed.Value
            : throw tokens[Math.Min(parsed.Error!.ErrorOffset, tokens.Length - 1)]
                .Refuse("The model's text cannot be read from here.");
    }

    private static Parser<Token, ModelSyntax> BuildModel()
    {
        var within = Word("within").Then(Name.OrNull()).Then(Required(";", "after 'within'"));
        var header = within
            .OrNull()
            .Then(Word("model", "block", "class").OrRefuse("'model' and its name"))
            .Then(Name.OrRefuse("the model's name"))
            .Before(Description);
        var declarations = Statements(Declarations());
        var section = Parser.OneOf(
            Word("equation").Then(Statements(Equations(isInitial: false))),
            Word("initial").Then(Required("equation", "after 'initial'")).Then(Statements(Equations(isInitial: true))),
            Word("public", "protected").Then(declarations)
        );
        var footer = Word("end")
            .OrRefuse("a declaration, an equation or 'end'")
            .Then(Name.OrRefuse("the model's name after 'end'"))
            .Before(Required(";", "after the model's name"))
            .Before(OfKind(TokenKind.End).OrRefuse("nothing after the model"));
        return Parser.Map(Assemble, header, declarations, section.Many(), footer);
    }

    private static ModelSyntax Assemble(
        Token name,
        IEnumerable<object> first,
        IEnumerable<IEnumerable<object>> sections,
        Token closing
    )
    {
        var statements = first.Concat(sections.SelectMany(section => section)).ToList();
        return closing.Text == name.Text
            ? new ModelSyntax(name, [.. statements.OfType<Declaration>()], [.. statements.OfType<Equation>()])
            : throw closing.Refuse($"The model begins as {name.Shown} but ends as {closing.Shown}.");
    }

    private static Parser<Token, IEnumerable<object>> Statements(Parser<Token, IEnumerable<object>> statement) =>
        Nothing.Or(statement).Many().Select(statements => statements.SelectMany(parts => parts));

    private static Parser<Token, IEnumerable<object>> Declarations()
    {
        var prefixes = Word("final", "parameter", "constant", "input", "output").AtLeastOnce();
        var prefixed = Parser.Map((words, name) => new TypePrefix([.. words], name), prefixes, Name.OrRefuse("'Real'"));
        var type = Parser.Map(RequireKnownType, prefixed.Or(Name.Select(name => new TypePrefix([], name))), Upcoming);
        var modifier = Parser.Map(
            (name, value) => new Modifier(name, value),
            Word("final").OrNull().Then(Name.OrRefuse("an attribute such as start")),
            Required("=", "after the attribute").Then(Formula)
        );
        var modifiers = Word("(")
            .Then(modifier.SeparatedAtLeastOnce(Word(",")))
            .Before(Word(")").OrRefuse("',' or ')'"));
        var component = Parser.Map(
            (name, attributes, binding, description) =>
                new Declaration(null!, name, [.. attributes ?? []], binding, description),
            Name.OrRefuse("the variable's name"),
            modifiers.OrNull(),
            Word("=").Then(Formula).OrNull(),
            Description
        );
        var misplaced = Word("der").Select<IEnumerable<object>>(der => throw MisplacedEquation(der));
        return misplaced.Or(
            Parser.Map(
                IEnumerable<object> (prefix, components) =>
                    components.Select(declared => declared with { Type = prefix }),
                type,
                component.SeparatedAtLeastOnce(Word(",")).Before(Required(";", "to end the declaration"))
            )
        );
    }

    private static Parser<Token, IEnumerable<object>> Equations(bool isInitial)
    {
        var begins = Parser<Token>.Token(token =>
            token.Kind is TokenKind.Name or TokenKind.Number
            || token.Is("der")
            || token.Is("(")
            || token.Is("-")
            || token.Is("+")
        );
        var refused = Word("if", "parameter", "constant", "input", "output")
            .Select<IEnumerable<object>>(word =>
                throw (
                    word.Is("if")
                        ? word.Refuse("An 'if' around equations is not supported. Write y = if … then … else …;")
                        : MisplacedDeclaration(word)
                )
            );
        return refused.Or(
            Parser.Map(
                IEnumerable<object> (first, left, right) => [new Equation(first, left, right, isInitial)],
                Parser.Lookahead(begins),
                Formula.Select(RequireLeftSide),
                Required("=", "in the equation")
                    .Then(Formula)
                    .Before(Description)
                    .Before(Required(";", "to end the equation"))
            )
        );
    }

    private static TypePrefix RequireKnownType(TypePrefix prefix, Token next) =>
        prefix.Type.Text is "Real" or "Integer" or "Boolean" ? prefix
        : next.Kind == TokenKind.Name || next.Is("[") ? throw prefix.Type.Refuse(Unsupported.Type(prefix.Type))
        : prefix.Prefixes.Count > 0
            ? throw prefix.Type.Refuse(
                $"A type is missing. Write '{prefix.Prefixes[^1].Text} Real {prefix.Type.Text}'."
            )
        : next.Is("=") ? throw MisplacedEquation(prefix.Type)
        : throw prefix.Type.Refuse(Unsupported.Type(prefix.Type));

    private static Syntax RequireLeftSide(Syntax left) =>
        left switch
        {
            { Kind: SyntaxKind.Call } when Unsupported.Function(left.Token.Text) is { } refusal =>
                throw left.Token.Refuse(refusal),
            { Kind: SyntaxKind.Name, Token.Text: "Real" } => throw MisplacedDeclaration(left.Token),
            _ => left,
        };

    private static BadInputException MisplacedEquation(Token first) =>
        first.Refuse("This equation stands among the declarations. Put the word 'equation' before the equations.");

    private static BadInputException MisplacedDeclaration(Token first) =>
        first.Refuse("This declaration stands among the equations. Move it above the word 'equation'.");
}
