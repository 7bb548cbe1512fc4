using System.Collections.ObjectModel;

namespace Estimable.Files;

/// <summary>The order of the fields in a date such as 01/02/24.</summary>
public enum DateOrder
{
    /// <summary>Day, month, year.</summary>
    DayFirst,

    /// <summary>Month, day, year.</summary>
    MonthFirst,

    /// <summary>Year, month, day.</summary>
    YearFirst,
}

/// <summary>What the cells of a time column mean.</summary>
public enum TimeFormat
{
    /// <summary>The time since the experiment began, as a number or as h:mm:ss.</summary>
    Elapsed,

    /// <summary>Dates or times of day. A time of day that falls by over twelve hours begins the next day.</summary>
    Timestamp,

    /// <summary>Days since 30 December 1899.</summary>
    ExcelDate,

    /// <summary>Seconds since 1970 began, in UTC.</summary>
    UnixSeconds,

    /// <summary>Milliseconds since 1970 began, in UTC.</summary>
    UnixMilliseconds,
}

/// <summary>Which pass is meant, through the hour that is repeated when clocks go back.</summary>
public enum RepeatedHour
{
    /// <summary>The first, in summer time.</summary>
    First,

    /// <summary>The second, in standard time.</summary>
    Second,

    /// <summary>The rows are in the order they were logged: the second pass begins where the clock goes back.</summary>
    InOrder,
}

/// <summary>
/// How to read a data file. What is left out is detected; where that would be a guess, reading stops.
/// </summary>
public sealed record DataOptions
{
    /// <summary>A workbook's sheet, by name or by number from 1.</summary>
    public string? Sheet { get; init; }

    /// <summary>The encoding of text without a byte-order mark, such as <c>windows-1251</c>.</summary>
    public string? Encoding { get; init; }

    /// <summary>A comma, semicolon, tab, vertical bar or space.</summary>
    public char? Separator { get; init; }

    /// <summary>A point or a comma. The other one then separates thousands.</summary>
    public char? DecimalMark { get; init; }

    /// <summary>The row of the column names, counted from 1.</summary>
    public int? HeaderRow { get; init; }

    /// <summary>More words or numbers that mean "not measured", such as <c>-9999</c>.</summary>
    public IReadOnlyList<string> Missing { get; init; } = [];

    /// <summary>The column of times. Any column can also be given by its number, as <c>#3</c>.</summary>
    public string? TimeColumn { get; init; }

    /// <summary>What the model counts time in: <c>ms</c>, <c>s</c>, <c>min</c>, <c>h</c> or <c>d</c>.</summary>
    public string? TimeUnit { get; init; }

    /// <summary>What the cells of the time column mean.</summary>
    public TimeFormat? TimeFormat { get; init; }

    /// <summary>The order of day, month and year.</summary>
    public DateOrder? DateOrder { get; init; }

    /// <summary>The zone of timestamps without an offset: <c>Europe/Berlin</c>, <c>UTC</c> or <c>+01:00</c>.</summary>
    public string? TimeZone { get; init; }

    /// <summary>How to read the times that <see cref="TimeZone"/> passes twice.</summary>
    public RepeatedHour? RepeatedHour { get; init; }

    /// <summary>
    /// The column or tag (the values) of inputs and outputs (the keys) that the file calls otherwise.
    /// </summary>
    public IReadOnlyDictionary<string, string> Columns { get; init; } = ReadOnlyDictionary<string, string>.Empty;

    /// <summary>For outputs (the keys), the column (the values) that says when each result became known.</summary>
    public IReadOnlyDictionary<string, string> ArrivalColumns { get; init; } = ReadOnlyDictionary<string, string>.Empty;

    /// <summary>The outputs to read; by default, all of the model's.</summary>
    public IReadOnlyList<string>? Outputs { get; init; }

    /// <summary>In a table with one value a row, the column that names the variable.</summary>
    public string? TagColumn { get; init; }

    /// <summary>In a table with one value a row, the column of the values.</summary>
    public string? ValueColumn { get; init; }

    /// <summary>
    /// Whether to convert from a column's unit to the model's. By default all but temperatures are converted:
    /// those could be differences, so reading stops.
    /// </summary>
    public bool? ConvertUnits { get; init; }

    /// <summary>The columns are named for a whole study, so this experiment may lack some.</summary>
    internal bool ColumnsOptional { get; init; }
}
