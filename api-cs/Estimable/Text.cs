using System.Globalization;

namespace Estimable;

/// <summary>Numbers in messages, the same under every culture.</summary>
internal static class Text
{
    public static string Number(double value, int digits = 6) =>
        value.ToString($"G{digits}", CultureInfo.InvariantCulture).Replace("E", "e", StringComparison.Ordinal);
}
