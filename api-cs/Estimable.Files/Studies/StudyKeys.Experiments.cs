namespace Estimable.Files;

internal static partial class StudyKeys
{
    private static Form<ExperimentEntry> ExperimentForm()
    {
        var dataKeys = DataKeys();
        var fileKeys = new Keys<DataEntry>(() => new DataEntry("", new DataOptions()))
        {
            { "file", Forms.File, "The table's path.", (data, path) => data with { Path = path } },
            { dataKeys, data => data.Options, (data, options) => data with { Options = options } },
        }.Requiring("file");

        // A file's own keys are applied once more, over the experiment's, when the table is read.
        var oneFile = Forms.Either(
            Forms.File.Select(path => new DataEntry(path, new DataOptions())),
            fileKeys.Select(
                (data, entry) =>
                    data with
                    {
                        Over = shared => fileKeys.Apply(data with { Options = shared }, entry).Options,
                    }
            )
        );

        var keys = new Keys<ExperimentEntry>(() => new ExperimentEntry())
        {
            {
                "data",
                Forms.ListOf(oneFile),
                "A table of times, inputs and outputs, or a list of them: CSV, TSV, xlsx or xls.",
                (experiment, files) => experiment with { Files = files }
            },
            {
                ExperimentKeys(),
                entry => entry.Experiment,
                (entry, experiment) => entry with { Experiment = experiment }
            },
            { dataKeys, entry => entry.Options, (entry, options) => entry with { Options = options } },
        };
        return Forms
            .Either(
                Forms.File.Select(path => new ExperimentEntry { Files = [new DataEntry(path, new DataOptions())] }),
                keys
            )
            .Select((experiment, entry) => experiment with { Source = entry });
    }

    private static Keys<Experiment> ExperimentKeys() =>
        Extended(
            new Keys<Experiment>
            {
                { "name", Forms.Text, "A name for tables and charts.", (e, name) => e with { Name = name } },
                {
                    "start",
                    Forms.Choice<Start>(),
                    "Where the states begin: at the model's start values, or steady at the first inputs.",
                    (e, start) => e with { Start = start }
                },
                {
                    "startTime",
                    Forms.Number,
                    "When the experiment begins; by default 0.",
                    (e, time) => e with { StartTime = time }
                },
                {
                    ConditionKeys(),
                    e => new Conditions { Set = e.Set, Links = e.Links },
                    (e, c) => e with { Set = c.Set, Links = c.Links }
                },
                {
                    "settleAt",
                    ConditionKeys(),
                    "Conditions under which the model comes to rest before the experiment begins.",
                    (e, conditions) => e with { SettleAt = conditions }
                },
                {
                    "times",
                    Forms.Times,
                    "Sample times: a list, or {from, to, step}.",
                    (e, times) => e with { Times = times }
                },
                {
                    "inputs",
                    Forms.MapOf(ScheduleForm()),
                    "For each input, its steps as {time: value}, or one value for the whole experiment.",
                    (e, inputs) =>
                        e with
                        {
                            Inputs = Names.Map(inputs.Keys, StepsFrom(e.StartTime, [.. inputs.Values])),
                        }
                },
                {
                    "validation",
                    Forms.Flag,
                    "Whether a fit leaves it out, and reports its error on it.",
                    (e, held) => e with { Validation = held }
                },
            }
        );

    private static Keys<Conditions> ConditionKeys() =>
        new(() => new Conditions())
        {
            {
                "set",
                Forms.Values,
                "Values in place of the study's parameters, constants, inputs and start values.",
                (c, v) => c with { Set = v }
            },
            {
                "links",
                Forms.MapOf(Forms.Text),
                "Variables that take the value of another parameter here, such as {k: kRun2}.",
                (conditions, links) => conditions with { Links = links }
            },
        };

    private static Func<int, IReadOnlyList<InputStep>> StepsFrom(
        double startTime,
        Func<double, IReadOnlyList<InputStep>>[] schedules
    ) => index => schedules[index](startTime);

    // A schedule is a function of the start time, at which a lone value begins to hold.
    private static Form<Func<double, IReadOnlyList<InputStep>>> ScheduleForm() =>
        Forms.Either(
            Forms.Number.Select<Func<double, IReadOnlyList<InputStep>>>(value =>
                start => [new InputStep(start, value)]
            ),
            Forms.Values.Select(ReadSteps).Select<Func<double, IReadOnlyList<InputStep>>>(steps => _ => steps)
        );

    private static List<InputStep> ReadSteps(IReadOnlyDictionary<string, double> values, Entry entry)
    {
        var steps = new List<InputStep>();
        var seen = new HashSet<double>();
        foreach (var step in entry.Pairs())
        {
            var time = ScalarNode.Parse(step.Name)
                ?? throw step.RefuseKey(
                    $"The keys of {entry.Title} must be times, but one is {Spelling.Quote(step.Name)}."
                );
            steps.Add(
                seen.Add(time)
                    ? new InputStep(time, values[step.Name])
                    : throw step.RefuseKey($"{entry.Title} has two values at time {Text.Number(time)}.")
            );
        }

        return steps;
    }

    private static Keys<DataOptions> DataKeys() =>
        new()
        {
            {
                "sheet",
                Forms.Text,
                "The workbook's sheet, by name or by number from 1.",
                (o, v) => o with { Sheet = v }
            },
            {
                "timeUnit",
                Forms.Text,
                "What the model counts time in, for data with timestamps: ms, s, min, h or d.",
                (o, unit) => o with { TimeUnit = unit }
            },
            {
                "timeColumn",
                Forms.Text,
                "The header of the times; by default, the first column.",
                (o, v) => o with { TimeColumn = v }
            },
            {
                "columns",
                Forms.MapOf(Forms.Text),
                "The header or tag of each input or output that has another name in the data.",
                (o, columns) => o with { Columns = Merged(o.Columns, columns) }
            },
            {
                "arrivalColumns",
                Forms.MapOf(Forms.Text),
                "For each output, the column that says when its results became known.",
                (o, columns) => o with { ArrivalColumns = Merged(o.ArrivalColumns, columns) }
            },
            {
                "dateOrder",
                Forms.Choice<DateOrder>(),
                "How to read a date such as 01/02/2024.",
                (o, v) => o with { DateOrder = v }
            },
            {
                "timeZone",
                Forms.Text,
                "The zone of timestamps without an offset: Europe/Berlin, UTC, +01:00.",
                (o, v) => o with { TimeZone = v }
            },
            {
                "timeFormat",
                Forms.Choice<TimeFormat>(),
                "How the times are written, where that is in doubt.",
                (o, v) => o with { TimeFormat = v }
            },
            {
                "repeatedHour",
                Forms.Choice<RepeatedHour>(),
                "Which of the two is meant where a clock change repeats an hour.",
                (o, which) => o with { RepeatedHour = which }
            },
            {
                "convertUnits",
                Forms.Flag,
                "Whether to convert columns whose unit differs from the model's.",
                (o, convert) => o with { ConvertUnits = convert }
            },
            {
                "decimalMark",
                Character(),
                "The decimal mark: point or comma. It is detected by default.",
                (o, v) => o with { DecimalMark = v }
            },
            {
                "separator",
                Character(),
                "What separates the cells: comma, semicolon, tab, space or |. It is detected by default.",
                (o, separator) => o with { Separator = separator }
            },
            {
                "encoding",
                Forms.Text,
                "The text's code page, such as windows-1251.",
                (o, v) => o with { Encoding = v }
            },
            {
                "headerRow",
                Forms.Integer,
                "The row of the header, from 1. It is detected by default.",
                (o, v) => o with { HeaderRow = v }
            },
            { "tagColumn", Forms.Text, "In a long table, the header of the tags.", (o, v) => o with { TagColumn = v } },
            {
                "valueColumn",
                Forms.Text,
                "In a long table, the header of the values.",
                (o, v) => o with { ValueColumn = v }
            },
            {
                "missing",
                Forms.Names,
                "More words or numbers that mean 'not measured', such as -9999.",
                (o, v) => o with { Missing = v }
            },
        };

    private static Form<char> Character() =>
        Forms.Text.Select(
            (text, entry) =>
                text switch
                {
                    "point" or "dot" => '.',
                    "comma" => ',',
                    "semicolon" => ';',
                    "tab" or @"\t" => '\t',
                    "space" => ' ',
                    [var only] => only,
                    _ => throw Forms.Mismatch(entry, "one character, or point, comma, semicolon, tab or space"),
                }
        );
}
