namespace Estimable.Files.Modelica;

/// <summary>An operand with the signs and <c>not</c>s before it.</summary>
internal sealed record Operand(Token[] Signs, Syntax Primary);

internal sealed record Link(Token Operator, Operand Right);

/// <summary>Groups a run of operators by Modelica's precedence, with Dijkstra's two stacks.</summary>
internal sealed class Precedence
{
    private const int Not = 3;
    private const int Comparison = 4;
    private const int Sign = 7;
    private const int Power = 8;

    private readonly Stack<Syntax> values = new();
    private readonly Stack<Pending> pending = new();

    public static Syntax Group(Operand first, IEnumerable<Link> links)
    {
        var run = new Precedence();
        run.Push(first);
        foreach (var link in links)
        {
            var level = LevelOf(link.Operator);
            run.RequireOneReading(link.Operator, level);
            run.Reduce(level);
            run.pending.Push(new Pending(link.Operator, level));
            run.Push(link.Right);
        }

        run.Reduce(0);
        return run.values.Pop();
    }

    private static int LevelOf(Token binary) =>
        binary.Text switch
        {
            "or" => 1,
            "and" => 2,
            "+" or "-" => 5,
            "*" or "/" => 6,
            "^" => Power,
            _ => Comparison,
        };

    private void Push(Operand operand)
    {
        foreach (var sign in operand.Signs)
        {
            pending.Push(new Pending(sign, sign.Is("not") ? Not : Sign));
        }

        values.Push(operand.Primary);
    }

    // Languages disagree on a^b^c and a < b < c, and Modelica allows neither.
    private void RequireOneReading(Token binary, int level)
    {
        if (
            level is Power or Comparison
            && pending.FirstOrDefault(p => p.Level <= level && p.Level != Sign)?.Level == level
        )
        {
            throw binary.Refuse(
                level == Power
                    ? "a^b^c can be read in two ways. Write (a^b)^c or a^(b^c)."
                    : "Comparisons cannot be chained. Write 'a < b and b < c'."
            );
        }
    }

    private void Reduce(int level)
    {
        while (pending.TryPeek(out var top) && top.Level >= level)
        {
            pending.Pop();
            var right = values.Pop();
            values.Push(
                new Syntax(
                    SyntaxKind.Operator,
                    top.Operator,
                    top.Level is Not or Sign ? [right] : [values.Pop(), right]
                )
            );
        }
    }

    private sealed record Pending(Token Operator, int Level);
}
