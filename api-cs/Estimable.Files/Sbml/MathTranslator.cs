using System.Runtime.CompilerServices;

namespace Estimable.Files.Sbml;

/// <summary>What the names and the time in a formula stand for.</summary>
internal sealed record MathScope(Func<MathName, Expression> Resolve, Func<Expression> Time);

/// <summary>
/// Turns written formulas into a model's expressions, with the model's own functions expanded in place.
/// </summary>
internal sealed class MathTranslator(IReadOnlyDictionary<string, SbmlFunction> functions)
{
    // Functions that each call the last twice grow exponentially from a few lines.
    private const int MostOperations = 2_000_000;

    private readonly HashSet<string> expanding = [];
    private int operations;

    /// <summary>
    /// Refuses what would overflow the stack: rules and functions nest without any limit in the file.
    /// </summary>
    public static void RequireRoom(Origin origin)
    {
        if (!RuntimeHelpers.TryEnsureSufficientExecutionStack())
        {
            throw origin.Error("The formulas, with the rules and functions that they use, are nested too deeply.");
        }
    }

    public Expression Translate(MathNode formula, MathScope scope) =>
        formula switch
        {
            MathNumber number => number.Value,
            MathName name => scope.Resolve(name),
            MathCall call => Call(call, scope),
            _ => scope.Time(),
        };

    private Expression Call(MathCall call, MathScope scope)
    {
        RequireRoom(call.Origin);
        operations += 1 + call.Arguments.Count;
        if (operations > MostOperations)
        {
            throw call.Origin.Error(
                Limits.Exceeded("The model, with its functions expanded,", MostOperations, "operations")
            );
        }

        var arguments = new Expression[call.Arguments.Count];
        for (var i = 0; i < arguments.Length; i++)
        {
            arguments[i] = Translate(call.Arguments[i], scope);
        }

        return call.IsDefined ? Expand(call, arguments, scope) : MathOperators.Apply(call, arguments);
    }

    private Expression Expand(MathCall call, Expression[] arguments, MathScope outer)
    {
        var id = call.Function;
        if (!functions.TryGetValue(id, out var function))
        {
            throw call.Origin.Error($"There is no function '{id}'. {Names.Suggest(id, functions.Keys)}");
        }

        if (function.Arguments.Count != arguments.Length)
        {
            throw call.Origin.Error(
                $"The function '{id}' takes {function.Arguments.Count} arguments, not {arguments.Length}."
            );
        }

        if (!expanding.Add(id))
        {
            throw call.Origin.Error($"The function '{id}' calls itself.");
        }

        Expression Argument(MathName name) =>
            function.Arguments.IndexOf(name.Id) is >= 0 and var index
                ? arguments[index]
                : throw name.Origin.Error($"The function '{id}' uses '{name.Id}', which is not one of its arguments.");

        var value = Translate(function.Body, outer with { Resolve = Argument });
        expanding.Remove(id);
        return value;
    }
}
