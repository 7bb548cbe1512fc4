namespace Estimable;

/// <summary>Guards for the numbers of a study. Each names the key at fault, and none lets NaN through.</summary>
internal static class Require
{
    public static double Finite(double value, string key) =>
        Holding(double.IsFinite(value), value, key, "a finite number");

    public static double Positive(double value, string key) =>
        Holding(value > 0 && double.IsFinite(value), value, key, "a finite number above zero");

    public static double NotNegative(double value, string key) =>
        Holding(value >= 0 && double.IsFinite(value), value, key, "a finite number, zero or more");

    public static int AtLeast(int value, int least, string key) =>
        (int)Holding(value >= least, value, key, $"at least {least}");

    public static double? Positive(double? value, string key) => value is { } given ? Positive(given, key) : null;

    public static double? NotNegative(double? value, string key) => value is { } given ? NotNegative(given, key) : null;

    /// <summary>An sd whose square is no number above zero would pass for a variance of zero, or infinity.</summary>
    public static double? Sd(double? value, string key) =>
        value is { } given
            ? Holding(Positive(given, key) is >= 1e-150 and <= 1e150, given, key, "from 1e-150 to 1e150")
            : null;

    public static void Distinct(IEnumerable<string> names, string key)
    {
        var seen = new HashSet<string>();
        if (names.FirstOrDefault(name => !seen.Add(name)) is { } repeated)
        {
            throw BadInputException.At(key, $"'{repeated}' is listed twice in {key}.");
        }
    }

    private static double Holding(bool holds, double value, string key, string wanted) =>
        holds ? value : throw BadInputException.At(key, $"{key} must be {wanted}; it is {Text.Number(value)}.");
}
