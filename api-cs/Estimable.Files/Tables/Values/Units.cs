using System.Text.RegularExpressions;

namespace Estimable.Files;

/// <summary>
/// A unit as a multiple of SI units. The dimension holds one exponent in each pair of decimal digits.
/// </summary>
internal readonly record struct Unit(double Factor, long Dimension, double Zero = 0);

/// <summary>
/// The units of plant data, in their usual spellings. Factors are exact by definition, except for psi.
/// </summary>
internal static partial class Units
{
    private const long Time = 1,
        Length = 100,
        Mass = 10_000,
        Amount = 1_000_000,
        Temperature = 100_000_000;
    private const long Energy = Mass + (2 * Length) - (2 * Time),
        Pressure = Energy - (3 * Length);

    private static readonly Dictionary<string, Unit> Simple = new (string Spellings, Unit Unit)[]
    {
        ("ms msec millisecond milliseconds", new(1e-3, Time)),
        ("s sec secs second seconds", new(1, Time)),
        ("min mins minute minutes", new(60, Time)),
        ("h hr hrs hour hours", new(3600, Time)),
        ("d day days", new(86_400, Time)),
        ("week weeks", new(604_800, Time)),
        ("m", new(1, Length)),
        ("cm", new(0.01, Length)),
        ("mm", new(1e-3, Length)),
        ("dm", new(0.1, Length)),
        ("L l", new(1e-3, 3 * Length)),
        ("mL ml", new(1e-6, 3 * Length)),
        ("kg", new(1, Mass)),
        ("g", new(1e-3, Mass)),
        ("mg", new(1e-6, Mass)),
        ("t tonne", new(1e3, Mass)),
        ("lb", new(0.45359237, Mass)),
        ("mol", new(1, Amount)),
        ("kmol", new(1e3, Amount)),
        ("mmol", new(1e-3, Amount)),
        ("K kelvin", new(1, Temperature)),
        ("degC C celsius", new(1, Temperature, 273.15)),
        ("degF F fahrenheit", new(5.0 / 9, Temperature, 459.67 * 5 / 9)),
        ("Pa", new(1, Pressure)),
        ("kPa", new(1e3, Pressure)),
        ("MPa", new(1e6, Pressure)),
        ("bar", new(1e5, Pressure)),
        ("mbar hPa", new(100, Pressure)),
        ("atm", new(101_325, Pressure)),
        ("psi", new(6894.757293168, Pressure)),
        ("J", new(1, Energy)),
        ("kJ", new(1e3, Energy)),
        ("MJ", new(1e6, Energy)),
        ("W", new(1, Energy - Time)),
        ("kW", new(1e3, Energy - Time)),
        ("MW", new(1e6, Energy - Time)),
        ("1", new(1, 0)),
        ("% percent", new(0.01, 0)),
    }
        .SelectMany(entry => entry.Spellings.Split(' ').Select(spelling => (spelling, entry.Unit)))
        .ToDictionary();

    public static bool IsKnown(string text) => Parse(text) is not null;

    /// <summary>The seconds in a unit of time, or null if it is none.</summary>
    public static double? Seconds(string text) =>
        Parse(text.ToLowerInvariant()) is { Dimension: Time } unit ? unit.Factor : null;

    /// <summary>The units of time that a unit is built from, such as h in m3/h.</summary>
    public static IEnumerable<string> TimesIn(string text) =>
        Factor()
            .Matches(text)
            .Select(match => match.Groups["name"].Value)
            .Where(name => Simple.GetValueOrDefault(name).Dimension == Time);

    /// <summary>Products of simple units with powers, over at most one bar: kJ/(m3.K), mol L-1, m³/h.</summary>
    public static Unit? Parse(string text)
    {
        if (text.Length is 0 or > 40)
        {
            return null;
        }

        var parts = Degrees()
            .Replace(text.Replace("℃", "°C", StringComparison.Ordinal), "deg")
            .Replace('²', '2')
            .Replace('³', '3')
            .Replace('¹', '1')
            .Replace('⁻', '-')
            .Split('/');
        return parts switch
        {
            [var only] when Simple.TryGetValue(only.Trim(), out var unit) => unit,
            [var only] => Product(only),
            [var above, var below] when Product(above) is { } top && Product(below) is { } bottom => new Unit(
                top.Factor / bottom.Factor,
                top.Dimension - bottom.Dimension
            ),
            _ => null,
        };
    }

    private static Unit? Product(string text)
    {
        var product = new Unit(1, 0);
        var factors = text.Split([' ', '.', '*', '·', '(', ')'], StringSplitOptions.RemoveEmptyEntries);
        foreach (var factor in factors.Where(factor => factor != "1"))
        {
            var match = Factor().Match(factor);
            if (match.Length != factor.Length || !Simple.TryGetValue(match.Groups["name"].Value, out var unit))
            {
                return null;
            }

            var power = match.Groups["power"].Value switch
            {
                ['-', var n] => '0' - n,
                [var n] => n - '0',
                _ => 1,
            };
            product = new Unit(
                product.Factor * Math.Pow(unit.Factor, power),
                product.Dimension + (power * unit.Dimension)
            );
        }

        return factors.Length == 0 ? null : product;
    }

    [GeneratedRegex(@"(?<name>[A-Za-z]+)\^?(?<power>-?[1-4])?")]
    private static partial Regex Factor();

    [GeneratedRegex(@"(°|º|[Dd]eg\.?) ?")]
    private static partial Regex Degrees();
}
