namespace Estimable.Files.Modelica;

/// <summary>A model's variables by name, each with its equations, and every name in those checked.</summary>
internal sealed class Scope
{
    private readonly OrderedDictionary<string, Member> members = [];

    public Scope(ModelSyntax model)
    {
        foreach (var declaration in model.Declarations)
        {
            Declare(declaration);
        }

        foreach (var equation in model.Equations)
        {
            SubjectOf(equation).Take(equation);
        }

        foreach (var member in Members)
        {
            member.Complete();
        }

        foreach (var definition in Definitions)
        {
            definition.Uses = definition.Formula is null ? [] : Check(definition.Formula);
        }
    }

    /// <summary>In the order of declaration.</summary>
    public IEnumerable<Member> Members => members.Values;

    /// <summary>The values in the order of declaration, then the rates.</summary>
    public IEnumerable<Definition> Definitions =>
        Members.Select(member => member.Value).Concat(Members.Select(member => member.Rate).OfType<Definition>());

    /// <summary>What a name or a <c>der</c> refers to; null for <c>time</c> and the library's constants.</summary>
    public Definition? Find(Syntax use)
    {
        var name = use.Token;
        if (use.Kind == SyntaxKind.Derivative)
        {
            return MemberOf(name).Rate
                ?? throw name.Refuse($"der({name.Text}) has no equation, because {name.Shown} is not a state.");
        }

        return name.Text == "time" || Functions.Constant(name.Text) is not null ? null : MemberOf(name).Value;
    }

    /// <summary>Checks an expression's names, calls and conditions, and gives what it uses.</summary>
    public List<Definition> Check(Syntax formula)
    {
        var uses = new List<Definition>();
        foreach (var part in formula.Parts())
        {
            if (part.Kind == SyntaxKind.Call)
            {
                Functions.Check(part);
            }
            else if (part.Kind is SyntaxKind.Name or SyntaxKind.Derivative && Find(part) is { } used)
            {
                uses.Add(used);
            }
            else if (part.Kind is SyntaxKind.If or SyntaxKind.Operator)
            {
                RequireConditions(part);
            }
        }

        return uses;
    }

    private void Declare(Declaration declaration)
    {
        var name = declaration.Name;
        if (name.Text == "time")
        {
            throw name.Refuse("'time' is built in, and cannot be declared.");
        }

        if (!members.TryAdd(name.Text, new Member(declaration)))
        {
            throw name.Refuse(
                $"{name.Shown} is declared twice; the first is on line {members[name.Text].Declaration.Name.Line}."
            );
        }
    }

    private Member SubjectOf(Equation equation) =>
        equation switch
        {
            { IsInitial: true, Left.Kind: SyntaxKind.Derivative } => throw equation.First.Refuse(
                "An initial equation for a derivative is not supported. "
                    + "To begin at rest, give the experiment 'start: steady'."
            ),
            { Left.Kind: SyntaxKind.Name or SyntaxKind.Derivative } => MemberOf(equation.Left.Token),
            _ => throw equation.First.Refuse(
                "Implicit equations are not supported. "
                    + "Rearrange this one so that der(x) or one variable stands alone on the left."
            ),
        };

    private Member MemberOf(Token name)
    {
        if (members.TryGetValue(name.Text, out var member))
        {
            return member;
        }

        var advice = name.Text switch
        {
            "t" => "The time is 'time'.",
            "pi" => "Write Modelica.Constants.pi, or declare it.",
            "time" => "It is built in, and has no equation.",
            _ => Names.Suggest(name.Text, members.Keys.Append("time")),
        };
        throw name.Refuse($"{name.Shown} is not declared. {advice}");
    }

    private void RequireConditions(Syntax part)
    {
        for (var i = 0; i < part.Operands.Length; i++)
        {
            var needsOne =
                part.Kind == SyntaxKind.If
                    ? i % 2 == 0 && i < part.Operands.Length - 1
                    : part.Token.Kind == TokenKind.Keyword;
            if (needsOne && !IsCondition(part.Operands[i]))
            {
                throw part.Token.Refuse($"{part.Token.Shown} needs a condition such as x > 0, not a number.");
            }
        }
    }

    private bool IsCondition(Syntax part)
    {
        while (
            part.Kind == SyntaxKind.If || (part.Kind == SyntaxKind.Call && Functions.PassedOn(part.Token) is not null)
        )
        {
            part = part.Operands[Functions.PassedOn(part.Token) ?? 1];
        }

        return part.Kind switch
        {
            SyntaxKind.Literal => part.Token.Kind == TokenKind.Keyword,
            SyntaxKind.Name => Find(part) is { Member.IsCondition: true },
            SyntaxKind.Operator => part.Token.Text is not ("+" or "-" or "*" or "/" or "^"),
            _ => false,
        };
    }
}
