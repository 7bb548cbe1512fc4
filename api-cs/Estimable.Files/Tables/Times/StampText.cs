using System.Globalization;

namespace Estimable.Files;

/// <summary>Parses timestamps without a culture. DateTime.Parse would pick an order of day and month unasked.</summary>
internal static class StampText
{
    // English, German, French, Spanish, Italian and Dutch. A word means the month whose name it begins.
    private static readonly string[][] Months =
    [
        ["january", "januari", "jänner", "janvier", "enero", "gennaio"],
        ["february", "februari", "février", "febrero", "febbraio"],
        ["march", "märz", "mrz", "mars", "marzo", "maart", "mrt"],
        ["aprile", "avril", "abril"],
        ["mayo", "mai", "maggio", "mei"],
        ["june", "junio", "juin", "giugno"],
        ["july", "julio", "juillet", "luglio"],
        ["augustus", "août", "agosto"],
        ["september", "septembre", "septiembre", "settembre"],
        ["october", "oktober", "octobre", "octubre", "ottobre"],
        ["november", "novembre", "noviembre"],
        ["december", "dezember", "décembre", "diciembre", "dicembre"],
    ];

    private static readonly string[] Fillers =
    [
        "monday",
        "tuesday",
        "wednesday",
        "thursday",
        "friday",
        "saturday",
        "sunday",
        "t",
        "at",
        "st",
        "nd",
        "rd",
        "th",
        "of",
        "de",
        "年",
        "月",
        "日",
        "년",
        "월",
        "일",
    ];

    // Abbreviations that mean one offset only; CST, BST and IST do not.
    private static readonly Dictionary<string, int> ZoneHours = new(StringComparer.OrdinalIgnoreCase)
    {
        ["Z"] = 0,
        ["UTC"] = 0,
        ["GMT"] = 0,
        ["WET"] = 0,
        ["WEST"] = 1,
        ["CET"] = 1,
        ["MEZ"] = 1,
        ["CEST"] = 2,
        ["MESZ"] = 2,
        ["EET"] = 2,
        ["EEST"] = 3,
        ["JST"] = 9,
        ["EST"] = -5,
        ["EDT"] = -4,
        ["MST"] = -7,
        ["MDT"] = -6,
        ["PST"] = -8,
        ["PDT"] = -7,
    };

    public static bool TryParse(ReadOnlySpan<char> text, out Stamp stamp)
    {
        stamp = default;
        if (text.Length is < 4 or > 64)
        {
            return false;
        }

        text = WithSeparators(text);
        var colon = text.IndexOf(':');
        var clock = colon < 0 ? text.Length : text[..colon].LastIndexOfAnyExceptInRange('0', '9') + 1;
        return (clock == 0 || TryDate(text[..clock], out stamp)) && (colon < 0 || TryClock(text[clock..], ref stamp));
    }

    /// <summary>Z, UTC, CET, +01, -0500, +05:30 or UTC+1.</summary>
    public static TimeSpan? Offset(ReadOnlySpan<char> text)
    {
        if (ZoneHours.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(text, out var named))
        {
            return TimeSpan.FromHours(named);
        }

        text = text.StartsWith("UTC") || text.StartsWith("GMT") ? text[3..] : text;
        if (text is not [('+' or '-' or '−') and var sign, .. var rest])
        {
            return null;
        }

        var (hours, digits) = TakeNumber(ref rest);
        var (minutes, minuteDigits) = Skip(ref rest, ":") ? TakeNumber(ref rest) : (0, 2);
        (hours, minutes) = digits == 4 ? Math.DivRem(hours, 100) : (hours, minutes);
        return rest.IsEmpty && digits is 1 or 2 or 4 && minuteDigits == 2 && hours <= 14 && minutes < 60
            ? new TimeSpan(hours, minutes, 0) * (sign == '+' ? 1 : -1)
            : null;
    }

    // 20240105T103000 and 20240105103000, and the 10.30.00 of Finland and Denmark.
    private static ReadOnlySpan<char> WithSeparators(ReadOnlySpan<char> text)
    {
        if (text.Length >= 8 && !text[..8].ContainsAnyExceptInRange('0', '9'))
        {
            var clock = text[8..].TrimStart("T _-");
            var digits = clock.IndexOfAnyExceptInRange('0', '9') is >= 0 and var end ? end : clock.Length;
            return $"{text[..4]}-{text[4..6]}-{text[6..8]} "
                + digits switch
                {
                    6 => $"{clock[..2]}:{clock[2..4]}:{clock[4..]}",
                    4 => $"{clock[..2]}:{clock[2..]}",
                    _ => clock.ToString(),
                };
        }

        var space = text.LastIndexOf(' ');
        return space >= 6 && !text.Contains(':') && text[space..] is [_, _, '.', _, _, ..] or [_, _, _, '.', _, _, ..]
            ? $"{text[..space]}{text[space..].ToString().Replace('.', ':')}"
            : text;
    }

    private static bool TryDate(ReadOnlySpan<char> text, out Stamp stamp)
    {
        stamp = default;
        Span<(int Value, int Digits)> fields = stackalloc (int, int)[4];
        var (count, month) = (0, 0);
        while (count < fields.Length && (text = text.TrimStart(" -/.,_\u00A0\u202F")).Length > 0)
        {
            if (char.IsAsciiDigit(text[0]))
            {
                fields[count++] = TakeNumber(ref text);
            }
            else if (TakeWord(ref text) is var word && !IsFiller(word) && (month > 0 || (month = MonthOf(word)) == 0))
            {
                return false;
            }
        }

        var (first, second, third) = (fields[0].Value, fields[1].Value, fields[2].Value);
        stamp = (month, count) switch
        {
            (0, 3) when fields[0].Digits == 4 => new(DateForm.Known, first, second, third),
            (0, 3) when fields[2].Digits == 4 => new(DateForm.YearLast, first, second, third),
            (0, 3) when fields[2].Digits == 2 => new(DateForm.ShortYear, first, second, third),
            (> 0, 2) when fields[0].Digits == 4 => new(DateForm.Known, first, month, second),
            (> 0, 2) when fields[1].Digits is 2 or 4 => new(DateForm.Known, second, month, first),
            _ => default,
        };
        return (stamp.Date(DateOrder.DayFirst) ?? stamp.Date(DateOrder.MonthFirst) ?? stamp.Date(DateOrder.YearFirst))
            is not null;
    }

    private static bool TryClock(ReadOnlySpan<char> text, ref Stamp stamp)
    {
        var (hours, hourDigits) = TakeNumber(ref text);
        var (minutes, minuteDigits) = Skip(ref text, ":") ? TakeNumber(ref text) : default;
        var (seconds, secondDigits, fraction) = (0, 2, 0L);
        if (Skip(ref text, ":"))
        {
            (seconds, secondDigits) = TakeNumber(ref text);
            fraction = Skip(ref text, ".") || Skip(ref text, ",") ? TakeTicks(ref text) : 0;
        }

        text = text.TrimStart();
        var morning = Skip(ref text, "AM") || Skip(ref text, "a.m.");
        var meridiem = morning || Skip(ref text, "PM") || Skip(ref text, "p.m.");
        var offset = text.IsEmpty ? null : Offset(text.TrimStart());
        var mostHours =
            meridiem ? 12
            : stamp.Form == DateForm.None ? 999_999
            : minutes + seconds == 0 ? 24
            : 23;
        if (
            hourDigits == 0
            || hours > mostHours
            || minuteDigits != 2
            || minutes > 59
            || secondDigits != 2
            || seconds > 60
        )
        {
            return false;
        }

        hours = meridiem ? (hours % 12) + (morning ? 0 : 12) : hours;
        var clock = new TimeSpan(hours, minutes, seconds) + TimeSpan.FromTicks(fraction);
        stamp = stamp with { Clock = clock, Meridiem = meridiem, Offset = offset };
        return text.IsEmpty || offset is not null;
    }

    private static bool IsFiller(string word) =>
        Array.Exists(Fillers, filler =>
            filler == word || (word.Length >= 3 && filler.StartsWith(word, StringComparison.Ordinal))
        );

    private static int MonthOf(string word) =>
        word.Length < 3 || word == "jui"
            ? 0
            : 1
                + Array.FindIndex(Months, names =>
                    Array.Exists(names, name => name.StartsWith(word, StringComparison.Ordinal))
                );

    private static string TakeWord(ref ReadOnlySpan<char> text)
    {
        var length = 0;
        while (length < text.Length && char.IsLetter(text[length]))
        {
            length++;
        }

        var word = text[..length].ToString().ToLowerInvariant();
        text = text[length..];
        return word;
    }

    // A number too long for an int comes out as the largest, which no field accepts.
    private static (int Value, int Digits) TakeNumber(ref ReadOnlySpan<char> text)
    {
        var digits = text.IndexOfAnyExceptInRange('0', '9') is >= 0 and var end ? end : text.Length;
        var value =
            digits is 0 ? 0
            : digits > 9 ? int.MaxValue
            : int.Parse(text[..digits], CultureInfo.InvariantCulture);
        text = text[digits..];
        return (value, digits);
    }

    private static long TakeTicks(ref ReadOnlySpan<char> text)
    {
        var ticks = 0L;
        for (var worth = TimeSpan.TicksPerSecond / 10; text is [>= '0' and <= '9', ..]; worth /= 10, text = text[1..])
        {
            ticks += worth * (text[0] - '0');
        }

        return ticks;
    }

    private static bool Skip(ref ReadOnlySpan<char> text, string expected)
    {
        var found = text.StartsWith(expected, StringComparison.OrdinalIgnoreCase);
        text = found ? text[expected.Length..] : text;
        return found;
    }
}
