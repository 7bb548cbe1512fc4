using System.Globalization;
using System.Text;

namespace Estimable.Tests.Tables;

/// <summary>One small simulated data set, saved in the ways that plants and laboratories save theirs.</summary>
internal static class Savings
{
    private static readonly DateTime Begin = new(2024, 1, 31, 22, 0, 0);

    private static readonly Sample[] Samples =
    [
        new(0, 1, 20.1, 2010.5),
        new(0.5, 1, 21.8, null),
        new(1, 2.5, 23.5, 2338),
        new(1.5, 2.5, 31.75, null),
        new(2.25, 2.5, null, 4230.25),
        new(3, 0.125, 50.4, null),
        new(4.1, 0.125, 37.5, 3741),
    ];

    public static IReadOnlyDictionary<string, byte[]> Files { get; } = Build();

    public static string Clean => Table("time,Feed,T,Mw", row => $"{row.Time},{row.Feed},{row.T},{row.Mw}");

    private static Dictionary<string, byte[]> Build()
    {
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        var units = Clean.Replace(
            "time,Feed,T,Mw",
            "Time [h],Feed (m³/h),T [°C],\"Mw, g/mol\"",
            StringComparison.Ordinal
        );
        var files = Layouts()
            .Concat(Clocks())
            .ToDictionary(text => text.Key, text => Encoding.UTF8.GetBytes(text.Value));
        foreach (var name in (string[])["utf-8", "utf-16", "utf-16BE", "utf-32", "windows-1252"])
        {
            var encoding = Encoding.GetEncoding(name);
            files[$"{name} marked"] = [.. encoding.Preamble, .. encoding.GetBytes(units)];
            if (name != "utf-32")
            {
                files[name] = encoding.GetBytes(units);
            }
        }

        object?[][] Sheet(Func<Sample, object> time, object? blank) =>
            [
                ["Run 7"],
                [],
                ["Time", "Feed", "T", "Mw", "Remark"],
                [null, "m3/h", "°C", "g/mol"],
                .. Samples.Select(row => new[] { time(row), row.Feed, row.T ?? blank, row.Mw ?? blank, "ok" }),
            ];
        files["xlsx"] = WorkbookWriter.Xlsx(
            (
                "Read me",
                [
                    ["About", "this file"],
                ]
            ),
            ("Data", Sheet(row => row.Time, "#N/A"))
        );
        files["xlsx dates"] = WorkbookWriter.Xlsx(("Data", Sheet(row => row.At, "Bad Input")));
        files["xlsx durations"] = WorkbookWriter.Xlsx(("Data", Sheet(row => new Formatted(row.Time / 24, 46), null)));
        files["xlsx clock"] = WorkbookWriter.Xlsx(("Data", Sheet(row => new Formatted(row.Time / 24, 21), null)));
        files["xls"] = WorkbookWriter.Xls(Sheet(row => row.Time, null));
        files["xls dates"] = WorkbookWriter.Xls(Sheet(row => row.At, "No Data"));
        return files;
    }

    private static Dictionary<string, string> Layouts() =>
        new()
        {
            ["clean"] = Clean,
            ["CRLF"] = Clean.ReplaceLineEndings("\r\n"),
            ["CR"] = Clean.ReplaceLineEndings("\r"),
            ["empty rows"] = Clean.ReplaceLineEndings("\r\r\n,,,\n") + "\u001A",
            ["tabs"] = Clean.Replace(',', '\t'),
            ["bars"] = Clean.Replace(',', '|'),
            ["semicolons and decimal commas"] = "sep=;\n" + Clean.Replace(',', ';').Replace('.', ','),
            ["spaces"] = Table("#  time [h]  Feed  T (deg C)  Mw", row =>
                $"{row.Time, 6} {row.Feed, 8} {row.T ?? double.NaN, 8} {Or(row.Mw, "Bad Input")} "
            ),
            ["spaces and decimal commas"] = Table("time Feed T Mw", row =>
                    $"{row.Time} {row.Feed} {Or(row.T, "-")} {Or(row.Mw, "-")}"
                )
                .Replace('.', ','),
            ["thousands"] = Table("time,Feed,T,Mw", row => $"{row.Time},{row.Feed},{row.T},\"{row.Mw:#,0.##}\""),
            ["German thousands"] = string.Concat(
                Table("time;Feed;T;Mw", row => $"{row.Time};{row.Feed};{row.T};{row.Mw:#,0.##}")
                    .Select(character =>
                        character switch
                        {
                            '.' => ',',
                            ',' => '.',
                            _ => character,
                        }
                    )
            ),
            ["French thousands"] = Table("time;Feed;T;Mw", row => $"{row.Time};{row.Feed};{row.T};{row.Mw:#,0.##}")
                .Replace(',', '\u202F')
                .Replace('.', ','),
            ["quoted and padded"] = Table("\"time\" , \"Feed\", T ,Mw", row =>
                $" \"{row.Time}\" , \"{row.Feed:E4}\",\t{row.T} ,{row.Mw},"
            ),
            ["titles and units"] =
                "Log of T and Feed, unit 3; 2\" line\nTime:,08:15\n\n"
                + Clean.Replace(
                    "Mw\n",
                    "Mw\nsince start,feed flow,tank,weight\nh,m³/h,°C,g/mol\n",
                    StringComparison.Ordinal
                ),
            ["summary and comments"] =
                Clean.Replace("\n1,", "\n# valve opened, 2 turns\ntime,Feed,T,Mw\n1,", StringComparison.Ordinal)
                + "Average,1.4,30.8,3080\nEnd of report\n",
            ["extra columns"] = Table(",Note,M W, feed ,Time_h,t,k", row =>
                    $"7,2\" pipe,{row.Mw},{row.Feed},{row.Time},{row.T},9"
                )
                .Replace(",t,", ",T,", StringComparison.Ordinal),
            ["remarks over lines"] = Table("time,Note,Feed,T,Mw", row =>
                $"{row.Time},\"a, \"\"b\"\"\n9,c\",{row.Feed},{row.T},{row.Mw}"
            ),
            ["historian words"] = Table("time,Feed,T,Mw", row =>
                $"{row.Time},{Or(row.Time is 0 or 1.5 ? null : row.Feed, "I/O Timeout")},{Or(row.T, "Bad Input")},{Or(row.Mw, "#N/A")}"
            ),
            ["unsorted"] = string.Join(
                '\n',
                Clean.Split('\n').OrderBy(line => line.StartsWith('t') ? 0 : 1 + (line.Length % 5))
            ),
            ["long"] = Table("time,tag,value", row =>
                $"{row.Time},Feed,{row.Feed}\n{row.Time},t,{row.T}\n{row.Time},Mw,{row.Mw}\n{row.Time},Pump,on"
            ),
            ["long with quality"] = Table("Tag Name;Timestamp;Value;Units;Quality", row =>
                $"Feed;{row.At:s};{row.Feed};m3/h;Good\nT;{row.At:s};{row.T ?? 0};°C;{(row.T is null ? "Bad" : "Good")}\nMw;{row.At:s};{row.Mw};;Good"
            ),
        };

    private static Dictionary<string, string> Clocks()
    {
        static string With(string header, Func<Sample, FormattableString> time) =>
            Table($"{header};Feed;T;Mw", row =>
                $"{FormattableString.Invariant(time(row))};{row.Feed};{row.T};{row.Mw}"
            );

        return new()
        {
            ["minutes"] = With("time [min]", row => $"{Math.Round(row.Time * 60)}"),
            ["durations"] = With("time", row => $"{row.At - Begin:h\\:mm\\:ss}"),
            ["ISO"] = With("time", row => $"{row.At:yyyy-MM-ddTHH:mm:ss.fff}Z"),
            ["changing offsets"] = With("time", row =>
                $"{new DateTimeOffset(row.At, default).ToOffset(TimeSpan.FromHours((int)row.Time - 2)):O}"
            ),
            ["day first"] = With("Zeit", row => $"{row.At:dd.MM.yyyy HH:mm}"),
            ["month first"] = With("Date/Time", row => $"{row.At:M/d/yy h:mm:ss tt}"),
            ["month names"] = With("when", row => $"{row.At:dd-MMM-yy HH:mm:ss}"),
            ["long dates"] = With("when", row => $"{row.At:dddd, MMMM d, yyyy h:mm tt}"),
            ["date and time apart"] = With("Date;Time", row => $"{row.At:dd/MM/yyyy};{row.At:HH:mm}"),
            ["Excel serial dates"] = With("Timestamp", row => $"{row.At.ToOADate()}"),
            ["timestamps between spaces"] = Table("Date Time Feed T Mw", row =>
                $"{row.At:MM/dd/yyyy h:mm tt} {row.Feed} {Or(row.T, "NaN")} {Or(row.Mw, "NaN")}"
            ),
            ["newest first"] = string.Join(
                '\n',
                With("time", row => $"{row.At:s}").Split('\n').OrderDescending(StringComparer.Ordinal)
            ),
        };
    }

    private static string Or(double? value, string blank) => value?.ToString(CultureInfo.InvariantCulture) ?? blank;

    private static string Table(string header, Func<Sample, FormattableString> line) =>
        $"{header}\n{string.Concat(Samples.Select(row => FormattableString.Invariant(line(row)) + "\n"))}";

    private sealed record Sample(double Time, double Feed, double? T, double? Mw)
    {
        public DateTime At => Begin.AddMinutes(Math.Round(Time * 60));
    }
}
