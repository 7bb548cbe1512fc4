using System.Globalization;
using Estimable.Files;

namespace Estimable.Tests.Sbml;

/// <summary>Writes small SBML models, with formulas in prefix form: <c>(times k A)</c>.</summary>
internal static class SbmlText
{
    public const string Cell = "<listOfCompartments><compartment id='cell' size='1'/></listOfCompartments>";

    public static string Document(string body, int level = 3, string root = "", string model = "") =>
        $"<sbml xmlns='http://www.sbml.org/sbml/level{level}/version1' level='{level}' version='1' {root}>\n"
        + $"<model id='m' {model}>\n{body}\n</model></sbml>";

    /// <summary>
    /// A head that starts with @ calls one of the model's functions. <c>time</c> is the model's time.
    /// </summary>
    public static string Math(string formula) => Markup(Content(formula));

    public static string Markup(string content) => $"<math xmlns='http://www.w3.org/1998/Math/MathML'>{content}</math>";

    public static string Content(string formula) =>
        Next(
            new Queue<string>(
                formula.Replace("(", " ( ").Replace(")", " ) ").Split(' ', StringSplitOptions.RemoveEmptyEntries)
            )
        );

    public static string ListOf(string kind, params IEnumerable<string> entries) =>
        $"<listOf{kind}>{string.Concat(entries)}</listOf{kind}>";

    /// <summary>From <c>k=0.5</c>, or a bare id for a parameter without a value.</summary>
    public static string Parameters(params IEnumerable<string> entries) =>
        ListOf(
            "Parameters",
            entries.Select(entry =>
                entry.Split('=') is [var id, var value]
                    ? $"<parameter id='{id}' value='{value}'/>"
                    : $"<parameter id='{entry}'/>"
            )
        );

    public static string Species(string id, string attributes) =>
        $"<species id='{id}' compartment='cell' {attributes}/>";

    public static string Assign(string id, string formula) =>
        $"<assignmentRule variable='{id}'>{Math(formula)}</assignmentRule>";

    public static string Rate(string id, string formula) => $"<rateRule variable='{id}'>{Math(formula)}</rateRule>";

    public static string Initial(string id, string formula) =>
        $"<initialAssignment symbol='{id}'>{Math(formula)}</initialAssignment>";

    public static string Function(string id, string arguments, string formula)
    {
        var bound = string.Concat(arguments.Split(' ').Select(x => $"<bvar><ci>{x}</ci></bvar>"));
        var lambda = Markup($"<lambda>{bound}{Content(formula)}</lambda>");
        return $"<functionDefinition id='{id}'>{lambda}</functionDefinition>";
    }

    public static string Reaction(string id, string? from, string? to, string rate, string locals = "") =>
        $"<reaction id='{id}'>{Side("Reactants", from)}{Side("Products", to)}"
        + $"<kineticLaw>{Math(rate)}{locals}</kineticLaw></reaction>";

    public static Model Load(string document)
    {
        using var folder = new ScratchFolder();
        return ModelFile.Load(folder.Write("model.xml", document));
    }

    /// <summary>The outputs of a model at one time.</summary>
    public static Dictionary<string, double> At(this Model model, double time, params (string Name, double Value)[] set)
    {
        var study = new Study(model)
        {
            Parameters = [],
            Set = set.ToDictionary(),
            Solver = new() { Rtol = 1e-9 },
            Experiments = [new() { Times = [time] }],
        };
        var run = study.Simulate().Experiments[0];
        Assert.Null(run.Failure);
        return run.Outputs.ToDictionary(output => output.Key, output => output.Value[0]);
    }

    // A bare id, or a whole speciesReference.
    private static string Side(string kind, string? species) =>
        species is null
            ? ""
            : ListOf(kind, species.StartsWith('<') ? species : $"<speciesReference species='{species}'/>");

    private static string Next(Queue<string> tokens)
    {
        var token = tokens.Dequeue();
        if (token != "(")
        {
            return token == "time" ? "<csymbol definitionURL='http://www.sbml.org/sbml/symbols/time'>t</csymbol>"
                : double.TryParse(token, CultureInfo.InvariantCulture, out _) ? $"<cn>{token}</cn>"
                : $"<ci> {token} </ci>";
        }

        var (head, operands) = (tokens.Dequeue(), "");
        while (tokens.Peek() != ")")
        {
            operands += Next(tokens);
        }

        tokens.Dequeue();
        return head is "piecewise" or "piece" or "otherwise" or "logbase" or "degree" ? $"<{head}>{operands}</{head}>"
            : head[0] == '@' ? $"<apply><ci>{head[1..]}</ci>{operands}</apply>"
            : $"<apply><{head}/>{operands}</apply>";
    }
}
