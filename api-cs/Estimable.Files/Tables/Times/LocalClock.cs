namespace Estimable.Files;

/// <summary>Turns the readings of a wall clock into instants, and stops where a clock change leaves a doubt.</summary>
internal sealed class LocalClock(DataOptions options, string path)
{
    private static readonly TimeSpan Hour = TimeSpan.FromHours(1);

    private readonly TimeZoneInfo? zone = options.TimeZone is { } name ? Find(name, path) : null;
    private readonly Dictionary<int, (DateTime Last, bool Second)> passes = [];
    private readonly Dictionary<int, (DateTime Last, TimeSpan Step)> steps = [];

    /// <summary>The time in UTC, or unchanged if no zone is given. Call it in the order of logging.</summary>
    /// <param name="local">What the clock showed.</param>
    /// <param name="series">The tag, in a long table: each tag passes through the hours on its own.</param>
    /// <param name="column">For errors.</param>
    /// <param name="row">The row in that column.</param>
    public DateTime Instant(DateTime local, int series, Column column, int row)
    {
        if (zone is null)
        {
            return LooksLikeChange(local, series)
                ? throw column.Error(
                    row,
                    "follows a jump of the clock, on a night when daylight saving time begins or ends. "
                        + "Set timeZone to the plant's, such as Europe/Berlin, or to UTC if its clock never changes."
                )
                : local;
        }

        if (zone.IsInvalidTime(local))
        {
            throw column.Error(
                row,
                $"never was in {options.TimeZone}: the clocks skipped that hour. "
                    + "If the log's clock never changes, set timeZone to its offset, such as +01:00."
            );
        }

        if (!zone.IsAmbiguousTime(local))
        {
            return local - zone.GetUtcOffset(local);
        }

        var offsets = zone.GetAmbiguousTimeOffsets(local);
        return local - (IsSecondPass(local, series, column, row) ? offsets.Min() : offsets.Max());
    }

    private static TimeZoneInfo Find(string name, string path) =>
        StampText.Offset(name) is { TotalHours: >= -14 and <= 14 } offset && !IsSeasonal(name)
            ? TimeZoneInfo.CreateCustomTimeZone(name, offset, name, name)
        : TimeZoneInfo.TryFindSystemTimeZoneById(name, out var zone) ? zone
        : throw new BadInputException(
            $"timeZone '{name}' is neither an offset, such as +01:00, nor a zone that this computer knows. "
                + Names.Suggest(name, TimeZoneInfo.GetSystemTimeZones().Select(known => known.Id)),
            path
        );

    // As zones these three have a summer time, though after a timestamp they are fixed offsets.
    private static bool IsSeasonal(string name) => name.ToUpperInvariant() is "CET" or "EET" or "WET";

    // The Sundays on which Europe, North America, Australia and New Zealand change their clocks.
    private static bool MayGoBack(DateTime time) =>
        time
            is { DayOfWeek: DayOfWeek.Sunday, Hour: >= 1 and <= 3 }
                and ({ Month: 10, Day: >= 25 } or { Month: 11 or 4, Day: <= 7 });

    private static bool MayGoForward(DateTime time) =>
        time
            is { DayOfWeek: DayOfWeek.Sunday, Hour: >= 2 and <= 4 }
                and (
                    { Month: 3, Day: (>= 8 and <= 14) or >= 25 }
                    or { Month: 10, Day: <= 7 }
                    or { Month: 9, Day: >= 24 }
                );

    private bool LooksLikeChange(DateTime local, int series)
    {
        var seen = steps.TryGetValue(series, out var before);
        var step = seen ? local - before.Last : TimeSpan.Zero;
        steps[series] = (local, step);
        return seen
            && (
                (step <= TimeSpan.Zero && step >= -Hour && MayGoBack(local))
                || (
                    step > Hour
                    && (step - before.Step - Hour).Duration() <= before.Step / 2
                    && before.Step <= Hour
                    && MayGoForward(local)
                )
            );
    }

    private bool IsSecondPass(DateTime local, int series, Column column, int row)
    {
        if (options.RepeatedHour != RepeatedHour.InOrder)
        {
            return options.RepeatedHour is { } pass
                ? pass == RepeatedHour.Second
                : throw column.Error(
                    row,
                    $"came twice in {options.TimeZone}, as the clocks went back, so it is ambiguous. "
                        + "Set repeatedHour to in-order if the rows are as logged, or to first or second."
                );
        }

        var sameNight = passes.TryGetValue(series, out var before) && (local - before.Last).Duration() < 3 * Hour;
        var wentBack = sameNight && local <= before.Last;
        if (wentBack && before.Second)
        {
            throw column.Error(
                row,
                "takes the clock back a second time, so the rows are not in order. Give them offsets."
            );
        }

        passes[series] = (local, wentBack || (sameNight && before.Second));
        return passes[series].Second;
    }
}
