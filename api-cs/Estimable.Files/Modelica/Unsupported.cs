namespace Estimable.Files.Modelica;

/// <summary>What lies outside the subset, by name, with what to write in its place.</summary>
internal static class Unsupported
{
    public const string Arrays = "Arrays are not supported. Declare each element as a variable of its own.";

    private const string Flat = "Write the whole model in one flat 'model … end'.";
    private const string Switch = "For a switch, write 'if … then … else …' in an expression.";

    /// <summary>The refusal for a keyword or symbol that begins something outside the subset.</summary>
    public static string? Construct(Token token) =>
        token.Kind is TokenKind.Keyword or TokenKind.Symbol
            ? token.Text switch
            {
                "[" or "]" or "{" or "}" or ":" or "." or "each" => Arrays,
                ":=" or "algorithm" or "while" =>
                    $"Algorithms ({token.Shown}) are not supported. Write equations with '='.",
                "connect" or "connector" or "expandable" => $"Connectors ({token.Shown}) are not supported. {Flat}",
                "extends" or "import" or "package" or "record" or "type" or "partial" or "replaceable" or "redeclare" =>
                    $"{token.Shown} is not supported. {Flat}",
                "model" or "block" or "class" => $"A second or nested {token.Shown} is not supported. {Flat}",
                "function" or "external" =>
                    $"Functions ({token.Shown}) are not supported. Write the formula in the equation that uses it.",
                "when" or "elsewhen" or "discrete" => $"Events ({token.Shown}) are not supported. {Switch}",
                "for" => "'for' loops are not supported. Write each equation out.",
                _ => null,
            }
            : null;

    /// <summary>The refusal for a word that stands where a declaration's type should.</summary>
    public static string Type(Token type) =>
        type.Text switch
        {
            "flow" or "stream" => $"Connectors ({type.Shown}) are not supported. {Flat}",
            "inner" or "outer" or "String" => $"{type.Shown} is not supported.",
            _ when Names.Suggest(type.Text, ["Real", "parameter", "constant", "input", "output", "equation"])
                    is var advice
                    && advice.EndsWith('?') => $"Unknown word {type.Shown}. {advice}",
            _ => $"The type {type.Shown} is not supported: components and library types are outside the subset. "
                + "Declare variables as Real, with a unit such as Real T(unit=\"K\").",
        };

    /// <summary>The refusal for one of Modelica's functions outside the subset, or for another language's.</summary>
    public static string? Function(string name) =>
        name switch
        {
            "pre" or "edge" or "change" or "reinit" or "sample" or "terminal" or "terminate" =>
                $"Events ('{name}') are not supported. {Switch}",
            "floor" or "ceil" or "integer" or "mod" or "rem" or "div" =>
                $"'{name}' is not supported, because it jumps without end. "
                    + "Use an input with steps, or 'if … then … else …'.",
            "delay" or "spatialDistribution" => $"'{name}' is not supported. "
                + "Model a transport delay as a chain of lags, or give an output a 'delay' in the study.",
            "sum" or "product" or "size" or "zeros" or "ones" or "fill" or "linspace" =>
                $"'{name}' needs an array. {Arrays}",
            "assert" => "'assert' is not supported. Remove it; bounds go in 'min' and 'max'.",
            "ln" => "Unknown function 'ln'. The natural logarithm is 'log'.",
            "pow" or "power" => $"Unknown function '{name}'. Write a power as x^y.",
            _ => null,
        };

    /// <summary>The refusal for two characters that are an operator elsewhere.</summary>
    public static string? Operator(string pair) =>
        pair switch
        {
            "**" => "'**' is not Modelica. Write a power as x^y.",
            "!=" or "~=" => $"'{pair}' is not Modelica. Write '<>'.",
            "&&" => "'&&' is not Modelica. Write 'and'.",
            "||" => "'||' is not Modelica. Write 'or'.",
            ['#' or '%', ..] => $"'{pair[0]}' has no meaning in a model. A comment begins with //.",
            ['−' or '–', ..] => $"'{pair[0]}' is a typographic dash. Write a minus as '-'.",
            ['“' or '”' or '„', ..] => $"'{pair[0]}' is a typographic quote. Write a plain \".",
            _ => null,
        };
}
