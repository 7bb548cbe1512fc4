using System.Globalization;

namespace Estimable.Files;

/// <summary>
/// Numbers as spreadsheets print them. Groups of thousands must be well formed, so "1,5" is never 15.
/// </summary>
internal static class NumberText
{
    private const int Longest = 120;

    /// <summary>Under either decimal mark.</summary>
    public static bool IsNumber(ReadOnlySpan<char> text) => Fits(text, '.') || Fits(text, ',');

    public static bool Fits(ReadOnlySpan<char> text, char mark) =>
        text.Length <= Longest && Plain(text, mark, stackalloc char[text.Length]) > 0;

    /// <summary>A percent sign at the end is left to the caller.</summary>
    public static bool TryParse(ReadOnlySpan<char> text, char mark, out double value)
    {
        value = double.NaN;
        Span<char> plain = stackalloc char[Math.Min(text.Length, Longest)];
        return text.Length <= Longest
            && Plain(text, mark, plain) is > 0 and var length
            && double.TryParse(plain[..length], NumberStyles.Float, CultureInfo.InvariantCulture, out value);
    }

    // Writes the number as the invariant culture does, and returns its length: 0 if it is none.
    private static int Plain(ReadOnlySpan<char> text, char mark, Span<char> plain)
    {
        text = text.EndsWith('%') ? text[..^1].TrimEnd() : text;
        var length = 0;
        CopySign(ref text, plain, ref length);
        var digits = CopyWholePart(ref text, mark, plain, ref length);
        if (digits >= 0 && text.StartsWith(mark))
        {
            plain[length++] = '.';
            text = text[1..];
            var decimals = CopyDigits(ref text, plain, ref length);

            // "1." is Fortran's, but "1," is a cell with its separator.
            digits = decimals == 0 && mark == ',' ? 0 : digits + decimals;
        }

        if (digits > 0 && text is ['e' or 'E' or 'D', ..])
        {
            plain[length++] = 'e';
            text = text[1..];
            CopySign(ref text, plain, ref length);
            digits = CopyDigits(ref text, plain, ref length);
        }

        return digits > 0 && text.IsEmpty ? length : 0;
    }

    // The last group has three digits. Those before it have three, or two as in India.
    private static int CopyWholePart(ref ReadOnlySpan<char> text, char mark, Span<char> plain, ref int length)
    {
        var leadingZero = text.StartsWith('0');
        var digits = CopyDigits(ref text, plain, ref length);
        if (
            text.IsEmpty
            || text[0] == mark
            || text[0] is not ('.' or ',' or ' ' or '\u00A0' or '\u202F' or '\u2009' or '\'' or '’')
        )
        {
            return digits;
        }

        var (divider, group) = (text[0], 0);
        var wellFormed = digits is >= 1 and <= 3 && !leadingZero;
        while (wellFormed && text.StartsWith(divider))
        {
            text = text[1..];
            group = CopyDigits(ref text, plain, ref length);
            wellFormed = group == 3 || (group == 2 && divider == ',');
        }

        return wellFormed && group == 3 && text is not ['e' or 'E' or 'D', ..] ? digits : -1;
    }

    private static void CopySign(ref ReadOnlySpan<char> text, Span<char> plain, ref int length)
    {
        if (text is ['+' or '-' or '−' or '–', ..])
        {
            plain[length++] = text[0] == '+' ? '+' : '-';
            text = text[1..];
        }
    }

    private static int CopyDigits(ref ReadOnlySpan<char> text, Span<char> plain, ref int length)
    {
        var count = 0;
        while (count < text.Length && char.IsAsciiDigit(text[count]))
        {
            plain[length++] = text[count++];
        }

        text = text[count..];
        return count;
    }
}
