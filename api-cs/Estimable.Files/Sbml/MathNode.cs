namespace Estimable.Files.Sbml;

/// <summary>Where something was read, for the error that may follow.</summary>
internal readonly record struct Origin(string File, int? Line = null, int? Column = null)
{
    public BadInputException Error(string reason) => new(reason, File, Line, Column);

    /// <summary>Runs a step whose errors know no place, and gives them this one.</summary>
    public T Blame<T>(Func<T> step)
    {
        try
        {
            return step();
        }
        catch (BadInputException mistake) when (mistake.File is null)
        {
            throw Error(mistake.Reason);
        }
    }
}

/// <summary>A formula as it was written, in MathML or in a PEtab table, before its names have a meaning.</summary>
internal abstract class MathNode;

internal sealed class MathNumber(double value) : MathNode
{
    public double Value => value;
}

internal sealed class MathTime : MathNode;

internal sealed class MathName(string id, Origin origin) : MathNode
{
    public string Id => id;

    public Origin Origin => origin;
}

/// <summary>
/// An operator under its MathML name or, where <see cref="IsDefined"/>, one of the model's functions.
/// </summary>
internal sealed class MathCall(string function, IReadOnlyList<MathNode> arguments, Origin origin) : MathNode
{
    public string Function => function;

    public IReadOnlyList<MathNode> Arguments => arguments;

    public Origin Origin => origin;

    public bool IsDefined { get; init; }
}

internal static class MathNodes
{
    /// <summary>The numbers, names and times of a formula.</summary>
    public static IEnumerable<MathNode> Leaves(this MathNode formula)
    {
        var pending = new Stack<MathNode>([formula]);
        while (pending.TryPop(out var node))
        {
            if (node is not MathCall call)
            {
                yield return node;
                continue;
            }

            foreach (var argument in call.Arguments.Reverse())
            {
                pending.Push(argument);
            }
        }
    }
}
