namespace Estimable.Files;

/// <summary>Reads times that are written as dates, times of day or durations.</summary>
internal sealed class StampReader(TimeColumns columns, DataOptions options, string path, List<string> notes)
{
    private static readonly TimeSpan Day = TimeSpan.FromDays(1);

    private readonly MissingWords missing = new(options.Missing);

    private Column Time => columns.Time;

    public TimeAxis Read(Func<double> modelSeconds)
    {
        var stamps = columns.All.ConvertAll(Parse);
        if (columns.Date is { } dates)
        {
            AddDates(stamps[0], dates);
        }

        var dated = stamps[0][0]!.Value.Form != DateForm.None;
        Require(stamps, stamp => stamp.Form != DateForm.None == dated, dated ? "has no date" : "has a date", "");
        if (
            options.TimeFormat is { } format
            && format != TimeFormat.Timestamp
            && (dated || format != TimeFormat.Elapsed)
        )
        {
            throw Time.Error(0, "does not fit the option timeFormat.");
        }

        return dated ? Dated(stamps, modelSeconds) : Undated(stamps, modelSeconds);
    }

    /// <summary>From the stamps of the time column, followed by those of each arrival column.</summary>
    public TimeAxis Dated(List<Stamp?[]> stamps, Func<double> modelSeconds)
    {
        var universal = stamps[0][0]!.Value.Offset is not null;
        if (options.TimeZone is null)
        {
            Require(
                stamps,
                stamp => stamp.Offset is not null == universal,
                universal ? "has no offset" : "has an offset",
                " Set timeZone for the times without one."
            );
        }

        modelSeconds();
        List<Column> dateColumns = [columns.Date ?? Time, .. columns.Arrivals];
        var order = DateOrders.Of([.. dateColumns.Zip(stamps)], options.DateOrder);
        var times = columns.All.Zip(stamps, (column, read) => Instants(column, read, order)).ToList();
        return new TimeAxis(
            universal || options.TimeZone is not null ? TimeKind.Universal : TimeKind.Local,
            times[0],
            times[1..]
        );
    }

    private Stamp?[] Parse(Column column)
    {
        var stamps = new Stamp?[column.Count];
        for (var row = 0; row < stamps.Length; row++)
        {
            stamps[row] =
                StampText.TryParse(column[row], out var stamp) ? stamp
                : column != Time && missing.Contains(column[row]) ? null
                : throw column.Error(row, "is not a time. Times are all numbers, or all like 2024-03-15 14:30:00.");
        }

        return stamps;
    }

    // Sheets often give the date on a day's first row only.
    private void AddDates(Stamp?[] stamps, Column dates)
    {
        Stamp date = default;
        for (var row = 0; row < stamps.Length; row++)
        {
            var clock = stamps[row]!.Value;
            if (row > 0 && dates[row].IsEmpty && clock.Clock < stamps[row - 1]!.Value.Clock)
            {
                throw dates.Error(row, "needs a date, because the time is earlier than that of the row above.");
            }

            if (
                (row == 0 || !dates[row].IsEmpty)
                && (!StampText.TryParse(dates[row], out date) || date.Form == DateForm.None)
            )
            {
                throw dates.Error(row, "is not a date.");
            }

            stamps[row] =
                clock.Form == DateForm.None && clock.Clock <= Day
                    ? date with
                    {
                        Clock = clock.Clock,
                        Offset = clock.Offset,
                    }
                    : throw Time.Error(
                        row,
                        $"is not a time of day, to go with the date in {Wording.Quote(dates.Heading.Text)}."
                    );
        }
    }

    private void Require(List<Stamp?[]> stamps, Func<Stamp, bool> holds, string complaint, string advice)
    {
        foreach (var (column, read) in columns.All.Zip(stamps))
        {
            if (Array.FindIndex(read, cell => cell is { } stamp && !holds(stamp)) is >= 0 and var row)
            {
                throw column.Error(
                    row,
                    $"{complaint}, unlike {Wording.Quote(Time[0])} in row {Time.LineOf(0)}.{advice}"
                );
            }
        }
    }

    private double[] Instants(Column column, Stamp?[] stamps, DateOrder order)
    {
        DateTime Shown(Stamp stamp) => stamp.Date(order)!.Value + stamp.Clock;
        var clock = new LocalClock(options, path);
        var newestFirst = stamps[0] is { } top && stamps[^1] is { } bottom && Shown(top) > Shown(bottom).AddHours(1);
        var times = new double[stamps.Length];
        for (var count = 0; count < times.Length; count++)
        {
            var row = newestFirst ? times.Length - 1 - count : count;
            DateTime? instant = stamps[row] switch
            {
                null => null,
                { Offset: { } offset } stamp => Shown(stamp) - offset,
                { } stamp => clock.Instant(Shown(stamp), columns.Series?[row] ?? 0, column, row),
            };
            times[row] = instant is { } known
                ? (known - DateTime.UnixEpoch).Ticks / TimeSpan.TicksPerMicrosecond
                : double.NaN;
        }

        return times;
    }

    private TimeAxis Undated(List<Stamp?[]> stamps, Func<double> modelSeconds)
    {
        Require(stamps, stamp => stamp.Offset == stamps[0][0]!.Value.Offset, "has another offset", " Add the dates.");
        var format = options.TimeFormat ?? Recognise(Array.ConvertAll(stamps[0], stamp => stamp!.Value));
        var unit = modelSeconds() * 1e6;
        if (Time[0].Count(':') == 1)
        {
            notes.Add($"Times like {Wording.Quote(Time[0])} are read as hours and minutes.");
        }

        var times = stamps.ConvertAll(read =>
            Array.ConvertAll(read, stamp => stamp?.Clock.TotalMicroseconds ?? double.NaN)
        );
        if (format == TimeFormat.Elapsed)
        {
            times = times.ConvertAll(read => Array.ConvertAll(read, time => time / unit));
            return new TimeAxis(TimeKind.Elapsed, times[0], times[1..]);
        }

        CountDays(times);
        return new TimeAxis(TimeKind.TimeOfDay, times[0], times[1..]);
    }

    private TimeFormat Recognise(Stamp[] stamps)
    {
        if (Time.IsTyped(0) || Array.Exists(stamps, stamp => stamp.Clock > Day))
        {
            return TimeFormat.Elapsed;
        }

        var midnight = Enumerable
            .Range(1, stamps.Length - 1)
            .FirstOrDefault(row => stamps[row - 1].Clock - stamps[row].Clock > Day / 2);
        return midnight > 0
                ? throw Time.Error(
                    midnight,
                    "could be on the next day, or out of order. "
                        + "Set timeFormat to timestamp for times of day, or to elapsed."
                )
            : stamps[0].Meridiem ? TimeFormat.Timestamp
            : Array.Exists(stamps, stamp => stamp.Clock == TimeSpan.Zero) ? TimeFormat.Elapsed
            : throw Time.Error(
                0,
                "could be a time of day or the time since the start. Set timeFormat to timestamp or elapsed."
            );
    }

    private void CountDays(List<double[]> times)
    {
        var day = Day.TotalMicroseconds;
        var last = new Dictionary<int, double>();
        for (var row = 0; row < times[0].Length; row++)
        {
            var series = columns.Series?[row] ?? 0;
            var days = last.TryGetValue(series, out var before)
                ? Math.Ceiling((before - times[0][row] - (day / 2)) / day)
                : 0;
            days = Math.Max(days, Math.Floor(before / day));
            times.ForEach(column => column[row] += days * day);
            last[series] = times[0][row];
        }
    }
}
