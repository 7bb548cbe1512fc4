using System.Xml.Linq;

namespace Estimable.Files.Sbml;

/// <summary>Reads SBML's subset of content MathML.</summary>
internal sealed class MathMl(SbmlXml xml)
{
    // The value that SBML level 3 fixes for its symbol, from CODATA 2006.
    private const double Avogadro = 6.02214179e23;

    /// <summary>The formula in an SBML element's <c>math</c> child, or null where there is none.</summary>
    public MathNode? FormulaOf(XElement? owner) => ContentOf(owner) is { } content ? Read(content) : null;

    public SbmlFunction? FunctionOf(XElement definition)
    {
        if (ContentOf(definition) is not { } content)
        {
            return null;
        }

        var lambda = content.Name.LocalName == "semantics" ? FirstChild(content) : content;
        var parts = lambda.Elements().ToLookup(part => part.Name.LocalName == "bvar");
        return lambda.Name.LocalName == "lambda" && parts[false].ToArray() is [var body]
            ? new SbmlFunction([.. parts[true].Select(argument => argument.Value.Trim())], Read(body))
            : throw xml.Error(lambda, "A function definition must be a <lambda> with one body.");
    }

    private static string SymbolOf(XElement csymbol) =>
        (csymbol.Attribute("definitionURL")?.Value ?? "").Trim().Split('/')[^1];

    private XElement? ContentOf(XElement? owner) =>
        owner?.Elements().FirstOrDefault(child => child.Name.LocalName == "math") is { HasElements: true } math
            ? OnlyChild(math)
            : null;

    private MathNode Read(XElement element)
    {
        var origin = xml.OriginOf(element);
        MathTranslator.RequireRoom(origin);
        return element.Name.LocalName switch
        {
            "cn" => new MathNumber(Number(element)),
            "ci" => new MathName(element.Value.Trim(), origin),
            "apply" => Apply(element),
            "piecewise" => Piecewise(element),
            "semantics" => Read(FirstChild(element)),
            "csymbol" when SymbolOf(element) == "time" => new MathTime(),
            "csymbol" when SymbolOf(element) == "avogadro" => new MathNumber(Avogadro),
            "csymbol" => throw Unsupported(element),
            "true" => new MathNumber(1),
            "false" => new MathNumber(0),
            "pi" => new MathNumber(Math.PI),
            "exponentiale" => new MathNumber(Math.E),
            "infinity" => new MathNumber(double.PositiveInfinity),
            "notanumber" => new MathCall("divide", [new MathNumber(0), new MathNumber(0)], origin),
            var name => throw origin.Error($"<{name}> is not a value in SBML's MathML."),
        };
    }

    private MathCall Apply(XElement apply)
    {
        var head = FirstChild(apply);
        if (head.Name.LocalName == "csymbol")
        {
            throw Unsupported(head);
        }

        var (arguments, qualifiers) = (new List<MathNode>(), new List<MathNode>());
        foreach (var operand in head.ElementsAfterSelf())
        {
            var qualifies = (head.Name.LocalName, operand.Name.LocalName) is ("log", "logbase") or ("root", "degree");
            (qualifies ? qualifiers : arguments).Add(Read(qualifies ? OnlyChild(operand) : operand));
        }

        if (head.Name.LocalName is "log" or "root" && arguments.Count != 1)
        {
            throw xml.Error(head, $"'{head.Name.LocalName}' cannot take {arguments.Count} arguments.");
        }

        var isDefined = head.Name.LocalName == "ci";
        var function = isDefined ? head.Value.Trim() : head.Name.LocalName;
        return new MathCall(function, [.. arguments, .. qualifiers], xml.OriginOf(head)) { IsDefined = isDefined };
    }

    private MathCall Piecewise(XElement piecewise)
    {
        var (pieces, otherwise) = (new List<MathNode>(), new List<MathNode>());
        foreach (var part in piecewise.Elements())
        {
            var into = (part.Name.LocalName, part.Elements().Count()) switch
            {
                ("piece", 2) => pieces,
                ("otherwise", 1) when otherwise.Count == 0 => otherwise,
                _ => throw xml.Error(
                    part,
                    "A <piecewise> holds pieces of a value and a condition, and at most one <otherwise>."
                ),
            };
            into.AddRange(part.Elements().Select(Read));
        }

        return new MathCall("piecewise", [.. pieces, .. otherwise], xml.OriginOf(piecewise));
    }

    private double Number(XElement cn)
    {
        string[] parts = [.. cn.Nodes().OfType<XText>().Select(text => text.Value.Trim())];
        var value = (cn.Attribute("type")?.Value.Trim() ?? "real", parts) switch
        {
            _ when cn.Attribute("base")?.Value.Trim() is not (null or "10") => null,
            ("real" or "integer" or "double", [var digits]) => SbmlXml.ParseNumber(digits),
            ("e-notation", [var mantissa, var exponent]) => SbmlXml.ParseNumber($"{mantissa}e{exponent}")
                ?? SbmlXml.ParseNumber(mantissa) * SbmlXml.ParseNumber($"1e{exponent}"),
            ("rational", [var above, var below]) => SbmlXml.ParseNumber(above) / SbmlXml.ParseNumber(below),
            _ => null,
        };
        return value is { } number && !double.IsNaN(number)
            ? number
            : throw xml.Error(
                cn,
                $"'{string.Join(' ', parts)}' is not a decimal number of the type that <cn> declares."
            );
    }

    private BadInputException Unsupported(XElement csymbol) =>
        xml.Error(
            csymbol,
            SymbolOf(csymbol) switch
            {
                "delay" => "Delays are not supported: the model must be ordinary differential equations.",
                var symbol => $"The symbol '{symbol}' is not supported here.",
            }
        );

    private XElement FirstChild(XElement parent) =>
        parent.Elements().FirstOrDefault() ?? throw xml.Error(parent, $"<{parent.Name.LocalName}> is empty.");

    private XElement OnlyChild(XElement parent) =>
        parent.Elements().Take(2).ToArray() is [var only]
            ? only
            : throw xml.Error(parent, $"<{parent.Name.LocalName}> must hold exactly one formula.");
}
