namespace Estimable.Files.Modelica;

/// <summary>Something that has one formula and may be used in others: a variable's value, or a state's rate.</summary>
internal sealed class Definition(Member member, bool isRate)
{
    public Member Member => member;

    public string Name => isRate ? $"der({member.Name})" : member.Name;

    /// <summary>Null for a start value or nominal input that is left at zero.</summary>
    public Syntax? Formula { get; set; }

    /// <summary>Where the formula is given.</summary>
    public Token Place { get; set; } = member.Declaration.Name;

    public IReadOnlyList<Definition> Uses { get; set; } = [];
}

/// <summary>A declared variable with the equations that belong to it.</summary>
internal sealed class Member
{
    private static readonly string[] Attributes =
    [
        "start",
        "min",
        "max",
        "nominal",
        "unit",
        "fixed",
        "displayUnit",
        "quantity",
        "stateSelect",
        "unbounded",
    ];

    private readonly VariableKind? declaredKind;
    private Equation? initial;

    public Member(Declaration declaration)
    {
        Declaration = declaration;
        declaredKind = KindOf(declaration);
        Value = new Definition(this, isRate: false) { Formula = declaration.Binding };
        CheckAttributes();
    }

    public Declaration Declaration { get; }

    public string Name => Declaration.Name.Text;

    public bool IsOutput => Declaration.Type.Has("output");

    public bool IsCondition => Declaration.Type.Type.Text == "Boolean";

    /// <summary>Null for a variable that an equation gives outright.</summary>
    public VariableKind? Kind => Rate is null ? declaredKind : VariableKind.State;

    /// <summary>Its equation or, for a parameter, constant, input or state, its value at the start.</summary>
    public Definition Value { get; }

    public Definition? Rate { get; private set; }

    public Syntax? Attribute(string name) =>
        Declaration.Modifiers.FirstOrDefault(modifier => modifier.Name.Text == name)?.Value;

    /// <summary>Takes an equation that has this variable, or its derivative, on the left.</summary>
    public void Take(Equation equation)
    {
        if (equation.IsInitial)
        {
            initial = initial is null ? equation : throw Twice(equation, "initial equations", initial.First);
            return;
        }

        if (declaredKind is { } role)
        {
            var advice =
                role == VariableKind.Input ? "Experiments give its values." : "Give its value where it is declared.";
            throw equation.First.Refuse(
                $"'{Name}' is declared as {role.ToString().ToLowerInvariant()}, so it cannot have an equation. "
                    + $"{advice}"
            );
        }

        if ((Rate ?? Value) is { Formula: not null } earlier)
        {
            var advice = Declaration.Binding is null ? "" : $" For a start value, write {Name}(start=…).";
            throw Twice(equation, "equations", earlier.Place, advice);
        }

        var defined = equation.Left.Kind == SyntaxKind.Derivative ? Rate = new Definition(this, isRate: true) : Value;
        (defined.Formula, defined.Place) = (equation.Right, equation.First);
    }

    /// <summary>Settles its value once all equations are taken.</summary>
    public void Complete()
    {
        if (Rate is not null && Declaration.Type.Type.Text != "Real")
        {
            throw Rate.Place.Refuse($"'{Name}' has a derivative, so it must be declared as Real.");
        }

        if (initial is not null)
        {
            var isFree = (Kind is VariableKind.State or VariableKind.Parameter) && Value.Formula is null;
            (Value.Formula, Value.Place) = isFree
                ? (initial.Right, initial.First)
                : throw initial.First.Refuse(
                    $"'{Name}' cannot have an initial equation: only a state, or a parameter without a value, can."
                );
        }

        Value.Formula ??= Kind is null ? null : Attribute("start");
        if (Value.Formula is null && Kind is not (VariableKind.State or VariableKind.Input))
        {
            throw Declaration.Name.Refuse(
                Kind is null
                    ? $"'{Name}' has no equation. "
                        + $"Add '{Name} = …;' or 'der({Name}) = …;', or declare it as a parameter or an input."
                    : $"'{Name}' has no value. Write '{Name} = …' where it is declared."
            );
        }
    }

    // Whole numbers, switches and final values cannot be estimated, so they are constants.
    private static VariableKind? KindOf(Declaration declaration)
    {
        var type = declaration.Type;
        return type.Prefixes.Where(prefix => !prefix.Is("final")).ToArray() switch
        {
            [var first, var second, ..] => throw second.Refuse(
                $"{declaration.Name.Shown} cannot be both {first.Text} and {second.Text}."
            ),
            [{ Text: "parameter" }] when type.Type.Text == "Real" && !type.Has("final") => VariableKind.Parameter,
            [{ Text: "parameter" or "constant" }] => VariableKind.Constant,
            [{ Text: "input" }] => VariableKind.Input,
            _ => null,
        };
    }

    private BadInputException Twice(Equation second, string what, Token first, string advice = "") =>
        second.First.Refuse($"'{Name}' has two {what}; the first is on line {first.Line}.{advice}");

    private void CheckAttributes()
    {
        var seen = new HashSet<string>();
        foreach (var (name, value) in Declaration.Modifiers)
        {
            var mistake =
                !Attributes.Contains(name.Text)
                    ? $"Unknown attribute {name.Shown}. {Names.Suggest(name.Text, Attributes)}"
                : !seen.Add(name.Text) ? $"'{Name}' has the attribute {name.Shown} twice."
                : name.Text == "unit" && value.Token.Kind != TokenKind.String
                    ? "A unit is a text in double quotes, such as unit=\"kg/h\"."
                : name.Text == "fixed" && !value.Token.Is("true") && !value.Token.Is("false")
                    ? "'fixed' must be true or false."
                : null;
            if (mistake is not null)
            {
                throw name.Refuse(mistake);
            }
        }
    }
}
