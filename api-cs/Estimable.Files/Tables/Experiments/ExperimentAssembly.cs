namespace Estimable.Files;

/// <summary>Puts the files of one experiment on one time axis.</summary>
internal sealed class ExperimentAssembly(Model model, List<FileData> files)
{
    private readonly List<string> notes =
    [
        .. files.SelectMany(file => file.Notes.Select(note => $"{file.Table.Name}: {note}")),
    ];
    private double origin;
    private double unit = 1;

    public Experiment Build()
    {
        CheckKinds();
        SetOrigin();
        var times = files.SelectMany(file => file.Axis.Times).Select(ModelTime).ToArray();
        Array.Sort(times);

        var inputs = new OrderedDictionary<string, IReadOnlyList<InputStep>>();
        foreach (var input in model.Inputs)
        {
            if (Steps(input.Name, Math.Min(0, times[0])) is { Count: > 0 } steps)
            {
                inputs.Add(input.Name, steps);
            }
        }

        var measurements = Measurements();
        ReportAbsent();
        return new Experiment
        {
            Times = [.. times.Where((time, index) => index == 0 || time != times[index - 1])],
            Inputs = inputs,
            Measurements = measurements,
            Set = Settings(),
            Notes = notes,
        };
    }

    private static string Describe(TimeKind kind) =>
        kind switch
        {
            TimeKind.Elapsed => "a time since the start",
            TimeKind.TimeOfDay => "a time of day without a date",
            TimeKind.Local => "a timestamp without a zone",
            _ => "a timestamp with a zone",
        };

    private double ModelTime(double time) => (time - origin) / unit;

    private void CheckKinds()
    {
        var first = files[0];
        if (files.Find(file => file.Axis.Kind != first.Axis.Kind) is { } other)
        {
            var zones = first.Axis.Kind >= TimeKind.Local && other.Axis.Kind >= TimeKind.Local;
            throw other.Sources.Times.Time.Error(
                0,
                $"is {Describe(other.Axis.Kind)}, but each time in {first.Table.Name} is {Describe(first.Axis.Kind)}. "
                    + (zones ? "Set timeZone for the file without one." : "An experiment needs one kind of time.")
            );
        }

        if (
            files
                .Where(file => file.Axis.UnconvertedUnit is not null)
                .DistinctBy(file => file.Axis.UnconvertedUnit)
                .ToList()
            is [var one, var another, ..]
        )
        {
            throw another.Table.HeaderError(
                $"Its times are in another unit than those of {one.Table.Name}. "
                    + "Set timeUnit to what the model counts in."
            );
        }
    }

    private void SetOrigin()
    {
        if (files[0].Axis.Kind != TimeKind.Elapsed)
        {
            var earliest = files.MinBy(file => file.Axis.Times.Min())!;
            origin = earliest.Axis.Times.Min();
            unit = Units.Seconds(earliest.Options.TimeUnit!)!.Value * 1e6;
            var (columns, row) = (earliest.Sources.Times, Array.IndexOf(earliest.Axis.Times, origin));
            var start = columns.Date is { } date ? $"{date[row]} {columns.Time[row]}" : columns.Time[row].ToString();
            var caveat = earliest.Axis.Kind == TimeKind.Local ? " Without timeZone, clocks never change." : "";
            notes.Add($"Time is counted in {earliest.Options.TimeUnit} from {start}.{caveat}");
        }
    }

    /// <summary>A variable's measured values by time; those at one time are in the order of logging.</summary>
    private List<Entry> Entries(string name, ColumnRole role)
    {
        var parts = files
            .SelectMany(file => file.Series.Select(series => (File: file, Series: series)))
            .Where(part => part.Series.Source.Wanted.Variable.Name == name && part.Series.Source.Wanted.Role == role)
            .ToList();
        var entries = new List<Entry>(parts.Sum(part => part.Series.Values.Length));
        var sorted = true;
        foreach (var (file, series) in parts)
        {
            for (var count = 0; count < series.Values.Length; count++)
            {
                var index = file.Axis.Descending ? series.Values.Length - 1 - count : count;
                var time = ModelTime(file.Axis.Times[series.RowOf(index)]);
                if (!double.IsNaN(series.Values[index]))
                {
                    sorted &= entries.Count == 0 || entries[^1].Time <= time;
                    entries.Add(new Entry(time, series, index, InOrder: sorted));
                }
            }
        }

        return sorted
            ? entries
            : [.. entries.OrderBy(entry => entry.Time).Select(entry => entry with { InOrder = false })];
    }

    private List<InputStep> Steps(string input, double start)
    {
        var (entries, steps, twice) = (Entries(input, ColumnRole.Input), new List<InputStep>(), 0);
        for (var i = 0; i < entries.Count; i++)
        {
            var entry = entries[i];
            if (i + 1 < entries.Count && entries[i + 1] is var next && next.Time == entry.Time)
            {
                // A log may show a step as two rows at one time, but only their order says which value came last.
                twice +=
                    next.Value == entry.Value ? 0
                    : next.InOrder && ReferenceEquals(next.Series, entry.Series) ? 1
                    : throw Conflict(entry, next);
            }

            if (steps.Count > 0 && steps[^1].Time == entry.Time)
            {
                steps.RemoveAt(steps.Count - 1);
            }

            if (steps.Count == 0 || steps[^1].Value != entry.Value)
            {
                steps.Add(new InputStep(steps.Count == 0 ? start : entry.Time, entry.Value));
            }
        }

        if (twice > 0)
        {
            notes.Add($"{input} has two values at {Wording.Count(twice, "time")}; the one logged later holds.");
        }

        return steps;
    }

    private BadInputException Conflict(Entry one, Entry other)
    {
        var cells = one.Series.Source.Cells;
        var file = files.First(file => file.Series.Exists(series => ReferenceEquals(series, one.Series)));
        return other.Series.Source.Cells.Error(
            other.Index,
            $"contradicts {Wording.Quote(cells[one.Index])} in row {cells.LineOf(one.Index)} of {file.Table.Name}: "
                + "an input has one value at a time. "
                + "Remove one, or put both in one file that is sorted by time, where the later holds."
        );
    }

    private List<Measurement> Measurements()
    {
        var measurements = new List<Measurement>(
            files
                .SelectMany(file => file.Series)
                .Where(series => series.Source.Wanted.Role == ColumnRole.Output)
                .Sum(series => series.Values.Count(double.IsFinite))
        );
        foreach (var output in model.Outputs)
        {
            var entries = Entries(output.Name, ColumnRole.Output);
            measurements.AddRange(
                entries.Select(entry => new Measurement(output.Name, entry.Time, entry.Value)
                {
                    Arrival =
                        entry.Series.Arrivals?[entry.Series.RowOf(entry.Index)] is { } known && !double.IsNaN(known)
                            ? ModelTime(known)
                            : null,
                })
            );
            var repeats = entries.Where((entry, index) => index > 0 && entries[index - 1].Time == entry.Time).Count();
            if (repeats > 0)
            {
                notes.Add(
                    $"{output.Name} has {Wording.Count(repeats, "value")} at a repeated time, kept as replicates."
                );
            }
        }

        return measurements;
    }

    private OrderedDictionary<string, double> Settings()
    {
        var set = new OrderedDictionary<string, double>();
        foreach (
            var series in files
                .SelectMany(file => file.Series)
                .Where(one => one.Source.Wanted.Role == ColumnRole.Setting)
        )
        {
            var name = series.Source.Wanted.Variable.Name;
            foreach (var (row, value) in series.Values.Index().Where(cell => !double.IsNaN(cell.Item)))
            {
                if (!set.TryAdd(name, value) && set[name] != value)
                {
                    throw series.Source.Cells.Error(
                        row,
                        $"differs from {Text.Number(set[name])}, but {name} is set only once."
                    );
                }
            }
        }

        return set;
    }

    private void ReportAbsent()
    {
        var found = files.SelectMany(file => file.Series).Select(series => series.Source.Wanted.Variable).ToHashSet();
        var unused = files.SelectMany(file => file.Sources.Unused).ToList();
        var absent = files
            .SelectMany(file => file.Names.All.Select(wanted => (File: file, Wanted: wanted)))
            .Where(item => !found.Contains(item.Wanted.Variable))
            .ToList();
        foreach (var (file, wanted) in absent.Where(item => item.Wanted.Mapped && !item.File.Options.ColumnsOptional))
        {
            throw file.Table.HeaderError(
                $"There is no column or tag '{wanted.Column}' for {wanted.Variable.Name}. "
                    + ColumnNames.Hint(wanted.Column, unused, file.Table)
            );
        }

        var near = unused.Take(100).Select(heading => Wording.Printable(heading.Name)).ToList();
        foreach (
            var group in absent
                .Select(item => item.Wanted)
                .DistinctBy(wanted => wanted.Variable)
                .GroupBy(wanted => wanted.Role)
        )
        {
            var hint = group
                .Take(100)
                .Select(wanted => Names.Suggest(wanted.Column, near))
                .FirstOrDefault(hint => hint is ['D', ..]);
            var role = (group.Key == ColumnRole.Input ? "input" : "output") + (group.Count() > 1 ? "s" : "");
            notes.Add(
                $"No column was found for the {role} "
                    + $"{Wording.Some([.. group.Select(wanted => wanted.Variable.Name)])}. {hint}".TrimEnd()
            );
        }
    }

    private readonly record struct Entry(double Time, Series Series, int Index, bool InOrder)
    {
        public double Value => Series.Values[Index];
    }
}
