namespace Estimable.Files.Modelica;

/// <summary>Prepares tokens for the grammar, which recurses once for each level of nesting.</summary>
internal static class TokenFilter
{
    /// <summary>
    /// A model of 500 states has about a tenth of this. Each token costs a few hundred bytes while it is read.
    /// </summary>
    public const int MostTokens = 1_000_000;

    /// <summary>Drops every <c>annotation(…)</c>, whatever it holds.</summary>
    public static IEnumerable<Token> WithoutAnnotations(IEnumerable<Token> tokens)
    {
        Token? annotation = null;
        var depth = 0;
        foreach (var token in tokens)
        {
            if (annotation is null && !token.Is("annotation"))
            {
                yield return token;
            }
            else if (annotation is null)
            {
                annotation = token;
            }
            else if (token.Kind == TokenKind.End || (depth == 0 && !token.Is("(")))
            {
                throw annotation.Refuse("This annotation lacks a bracket.");
            }
            else
            {
                depth +=
                    token.Is("(") ? 1
                    : token.Is(")") ? -1
                    : 0;
                annotation = depth == 0 ? null : annotation;
            }
        }
    }

    /// <summary>
    /// Refuses length or nesting beyond the limits, and makes <c>else if</c> an <c>elseif</c>, which does not nest.
    /// </summary>
    public static Token[] WithinLimits(IEnumerable<Token> tokens, out int deepest)
    {
        var kept = new List<Token>();
        var depth = deepest = 0;
        foreach (var token in tokens)
        {
            if (token.Is("if") && kept.Count > 0 && kept[^1].Is("else"))
            {
                kept[^1] = token.As("elseif");
            }
            else
            {
                token.Previous = kept.Count > 0 ? kept[^1] : null;
                kept.Add(token);
            }

            if (kept.Count > MostTokens)
            {
                throw token.Refuse(Limits.Exceeded("The model's number of names, numbers and signs", MostTokens));
            }

            depth +=
                token.Is("(") || token.Is("if") ? 1
                : token.Is(")") || token.Is("else") ? -1
                : 0;
            deepest = Math.Max(deepest, depth);
            if (depth > Limits.ExpressionDepth)
            {
                throw token.Refuse(
                    Limits.Exceeded("The nesting of this expression", Limits.ExpressionDepth, "levels")
                        + " Name a part of it as a variable."
                );
            }
        }

        return [.. kept];
    }
}
