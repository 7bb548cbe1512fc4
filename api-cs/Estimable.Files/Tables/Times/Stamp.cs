namespace Estimable.Files;

/// <summary>What the spelling of a date says about the order of its three fields.</summary>
internal enum DateForm
{
    /// <summary>A time without a date.</summary>
    None,

    /// <summary>Year, month, day.</summary>
    Known,

    /// <summary>Day and month in either order, then the year.</summary>
    YearLast,

    /// <summary>Three short numbers, any of which could be the day.</summary>
    ShortYear,
}

/// <summary>A timestamp as it was written, before the order of day and month is settled.</summary>
internal readonly record struct Stamp(DateForm Form, int First, int Second, int Third)
{
    public TimeSpan Clock { get; init; }

    /// <summary>Whether it says AM or PM, and so cannot be a duration.</summary>
    public bool Meridiem { get; init; }

    public TimeSpan? Offset { get; init; }

    /// <summary>Two digits mean 1970 to 2069.</summary>
    public static int FullYear(int year) => year >= 100 ? year : year + (year < 70 ? 2000 : 1900);

    /// <summary>The date, if there is one with the fields in this order.</summary>
    public DateTime? Date(DateOrder order)
    {
        var (year, month, day) = (Form, order) switch
        {
            (DateForm.Known, _) or (DateForm.ShortYear, DateOrder.YearFirst) => (FullYear(First), Second, Third),
            (not DateForm.None, DateOrder.DayFirst) => (FullYear(Third), Second, First),
            (not DateForm.None, DateOrder.MonthFirst) => (FullYear(Third), First, Second),
            _ => default,
        };
        return
            year is >= 1800 and <= 2200
            && month is >= 1 and <= 12
            && day >= 1
            && day <= DateTime.DaysInMonth(year, month)
            ? new DateTime(year, month, day)
            : null;
    }
}
