namespace Estimable.Files;

/// <summary>Finds out what a file's times mean, and reads those that are numbers.</summary>
internal sealed class TimeReader(Model model, Table table, TimeColumns columns, DataOptions options, List<string> notes)
{
    private const double Microseconds = 1e6;

    private Column Time => columns.Time;

    public static bool HoldsNumbers(Column time, DataOptions options) =>
        options.TimeFormat != TimeFormat.Timestamp && NumberText.IsNumber(time[0]);

    public TimeAxis Read(NumberReader numbers)
    {
        if (options.TimeUnit is { } unit && Units.Seconds(unit) is null)
        {
            throw table.Error($"There is no timeUnit '{unit}'. {Names.Suggest(unit, ["ms", "s", "min", "h", "d"])}");
        }

        return HoldsNumbers(Time, options) ? FromNumbers(numbers) : Stamps().Read(ModelSeconds);
    }

    private StampReader Stamps() => new(columns, options, table.Path, notes);

    // Asked for only once the cells have been parsed, so that a slip in one is reported as that.
    private double ModelSeconds() =>
        options.TimeUnit is { } unit
            ? Units.Seconds(unit)!.Value
            : throw Time.Error(
                0,
                "is a date or a clock time. Set timeUnit to what the model counts in: s, min, h or d."
            );

    private TimeAxis FromNumbers(NumberReader numbers)
    {
        var values = columns.All.ConvertAll(column => ReadNumbers(column, numbers));
        var format = options.TimeFormat ?? Recognise(values[0]);
        if (format == TimeFormat.Elapsed)
        {
            return Elapsed(values);
        }

        var (origin, microseconds) = format switch
        {
            TimeFormat.ExcelDate => (new DateTime(1899, 12, 30), 86_400 * Microseconds),
            TimeFormat.UnixSeconds => (DateTime.UnixEpoch, Microseconds),
            _ => (DateTime.UnixEpoch, Microseconds / 1000),
        };
        Stamp? ToStamp(Column column, int row, double value)
        {
            // A count of days is too coarse for less than a millisecond.
            var grain = format == TimeFormat.ExcelDate ? 1000 : 1;
            var since = Math.Round(value * microseconds / grain) * grain;
            var time =
                since >= 0 && since < (new DateTime(2200, 1, 1) - origin).TotalMicroseconds
                    ? origin + TimeSpan.FromMicroseconds((long)since)
                    : throw column.Error(row, "is not a date in this timeFormat.");
            return new Stamp(DateForm.Known, time.Year, time.Month, time.Day)
            {
                Clock = time.TimeOfDay,
                Offset = format == TimeFormat.ExcelDate ? null : TimeSpan.Zero,
            };
        }

        var stamps = columns.All.Zip(values, (column, read) =>
            read.Select((value, row) => double.IsNaN(value) ? null : ToStamp(column, row, value)).ToArray()
        );
        return Stamps().Dated([.. stamps], ModelSeconds);
    }

    private double[] ReadNumbers(Column column, NumberReader numbers)
    {
        var missing = new MissingWords(options.Missing);
        for (var row = 0; row < column.Count; row++)
        {
            var cell = column[row];
            if (cell.EndsWith('%') || (!NumberText.IsNumber(cell) && (column == Time || !missing.Contains(cell))))
            {
                throw column.Error(row, $"is not a time like {Wording.Quote(Time[0])} in row {Time.LineOf(0)}.");
            }
        }

        var values = numbers.Read(column);
        return column == Time && Array.FindIndex(values, double.IsNaN) is >= 0 and var blank
            ? throw column.Error(blank, "is listed under missing, but every row needs a time.")
            : values;
    }

    // A date that has lost its format is a large number that hardly changes.
    private TimeFormat Recognise(double[] times)
    {
        var (first, last) = (times.Min(), times.Max());
        var excel = first > 30_000 && last < 60_000 && last - first < 3_660;
        if (excel && TimeHeadings.SaysDate(Time.Heading))
        {
            notes.Add($"The numbers in {Wording.Quote(Time.Heading.Text)} are read as Excel dates.");
            return TimeFormat.ExcelDate;
        }

        var suspect =
            excel && Units.Seconds(Time.Heading.Unit) is null or 86_400 ? "excel-date"
            : first < 1e7 || last - first > 0.1 * first ? null
            : StampText.TryParse(Time[0], out _) && first is < 1e8 or > 1e11 ? "timestamp"
            : first is > 1e8 and < 5e9 ? "unix-seconds"
            : first is > 1e11 and < 5e12 ? "unix-milliseconds"
            : null;
        return suspect is null
            ? TimeFormat.Elapsed
            : throw Time.Error(
                0,
                $"could be a date or the time since the start. Set timeFormat to {suspect} or elapsed."
            );
    }

    private TimeAxis Elapsed(List<double[]> values)
    {
        var written = Units.Seconds(Time.Heading.Unit);
        var wanted = options.TimeUnit is { } unit ? Units.Seconds(unit) : null;
        if (wanted is null && written is not null)
        {
            CheckAgainstModel(written.Value);
        }
        else if (written is null && Time.Heading.Unit is not ("" or "-"))
        {
            notes.Add(
                $"The unit of time, {Wording.Quote(Time.Heading.Unit)}, is not known, so times are taken as they are."
            );
        }
        else if (written is not null && written != wanted)
        {
            notes.Add($"Times are converted from {Time.Heading.Unit} to {options.TimeUnit}.");
        }

        foreach (var (column, times) in columns.All.Zip(values))
        {
            if (
                (Units.Seconds(column.Heading.Unit) ?? written) is { } from
                && (wanted ?? written) is { } to
                && from != to
            )
            {
                for (var row = 0; row < times.Length; row++)
                {
                    times[row] =
                        times[row] * from / to is var time && !double.IsInfinity(time)
                            ? time
                            : throw column.Error(row, "is too large a number.");
                }
            }
        }

        return new TimeAxis(TimeKind.Elapsed, values[0], values[1..])
        {
            UnconvertedUnit = wanted is null ? written : null,
        };
    }

    // A model does not declare its unit of time, but those of its variables hint at it.
    private void CheckAgainstModel(double written)
    {
        var hints = model
            .Parameters.Concat(model.Constants)
            .Concat(model.Inputs)
            .Concat(model.Outputs)
            .SelectMany(variable => Units.TimesIn(variable.Unit))
            .DistinctBy(Units.Seconds)
            .ToList();
        if (hints.Count > 0 && !hints.Exists(hint => Units.Seconds(hint) == written))
        {
            throw table.HeaderError(
                $"The times are in {Time.Heading.Unit}, but the model's units speak of {Names.List(hints)}. "
                    + "Set timeUnit to what the model counts in, and they will be converted.",
                Time.Index
            );
        }

        if (hints.Count != 1)
        {
            notes.Add($"The model is taken to count time in {Time.Heading.Unit}, like the file. If not, set timeUnit.");
        }
    }
}
