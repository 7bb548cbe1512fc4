using System.Xml.Linq;

namespace Estimable.Files.Sbml;

/// <summary>
/// Spells a model's units for tables and charts. They are labels: SBML converts no value by its unit.
/// </summary>
internal sealed class SbmlUnits(SbmlXml xml, XElement model)
{
    private static readonly Dictionary<string, string> Symbols = new()
    {
        ["mole"] = "mol",
        ["litre"] = "L",
        ["second"] = "s",
        ["metre"] = "m",
        ["gram"] = "g",
        ["kilogram"] = "kg",
        ["kelvin"] = "K",
        ["dimensionless"] = "",
    };

    private readonly ILookup<string?, XElement> definitions = xml.List(model, "listOfUnitDefinitions", "unitDefinition")
        .ToLookup(definition => definition.Attribute("id")?.Value);

    /// <summary>The unit that an attribute names, or an empty string where it names none.</summary>
    public string Spell(XAttribute? reference) =>
        reference?.Value is not { } id ? ""
        : definitions[id].FirstOrDefault() is { } definition ? Spell(definition)
        : Symbols.GetValueOrDefault(id, id);

    private static string Scaled(string kind, double factor) =>
        (Symbols.GetValueOrDefault(kind, kind), factor) switch
        {
            (var symbol, 1) => symbol,
            ("s", 60) => "min",
            ("s", 3600) => "h",
            ("s", 86400) => "d",
            (var symbol and ("mol" or "L" or "s" or "m" or "g"), 1e-3 or 1e-6 or 1e-9 or 1e-12) => "mµnp"[
                (int)Math.Round(-Math.Log10(factor) / 3) - 1
            ] + symbol,
            var (symbol, _) => $"({Text.Number(factor)} {symbol})",
        };

    private string Spell(XElement definition)
    {
        var (above, below) = (new List<string>(), new List<string>());
        foreach (var unit in xml.List(definition, "listOfUnits", "unit"))
        {
            var exponent = xml.Number(unit, "exponent") ?? 1;
            var factor = (xml.Number(unit, "multiplier") ?? 1) * Math.Pow(10, xml.Number(unit, "scale") ?? 0);
            if (exponent != 0 && Scaled(xml.Required(unit, "kind"), factor) is { Length: > 0 } symbol)
            {
                (exponent > 0 ? above : below).Add(
                    Math.Abs(exponent) == 1 ? symbol : $"{symbol}^{Text.Number(Math.Abs(exponent))}"
                );
            }
        }

        return string.Join('/', [above.Count == 0 && below.Count > 0 ? "1" : string.Join('·', above), .. below]);
    }
}
