using System.Globalization;
using Estimable.Files;
using FsCheck;
using FsCheck.Xunit;

namespace Estimable.Tests.Tables;

public sealed class TimeTests : TableTest
{
    private const string Autumn =
        "2024-10-27 01:30|2024-10-27 02:00|2024-10-27 02:30|2024-10-27 02:00|2024-10-27 02:30|2024-10-27 03:00";
    private const string Spring = "2024-03-31 01:00|2024-03-31 01:30|2024-03-31 03:00";

    private static readonly DataOptions Berlin = Hours with { TimeZone = "Europe/Berlin" };

    [Theory]
    [InlineData("01/02/2024 10:00|02/02/2024 10:00", 2, "1 February 2024 or 2 January 2024")]
    [InlineData("01.01.2024|01.02.2024", 3, "Set dateOrder to day-first or month-first")]
    [InlineData("24/01/15|24/01/16", 2, "day-first or year-first")]
    [InlineData("13/01/2024|01/14/2024", 3, "the rows above")]
    [InlineData("2024-02-28|2024-02-30", 3, "is not a time")]
    [InlineData("2024-01-01 10:00|2024-01-01 25:00", 3, "is not a time")]
    [InlineData("2024-01-01 10:00Z|2024-01-01 11:00", 3, "has no offset")]
    [InlineData("2024-01-01 10:00|11:00", 3, "has no date")]
    [InlineData("0|2024-01-01", 3, "is not a time like '0'")]
    [InlineData("08:00|09:00", 2, "timeFormat")]
    [InlineData("00:00|23:00|01:00", 4, "next day")]
    [InlineData("00:00.0|30:00.5", 2, "is not a time")]
    [InlineData("45292.5|45292.75", 2, "excel-date or elapsed")]
    [InlineData("1704067200|1704070800", 2, "unix-seconds")]
    [InlineData("20240101100000|20240101110000", 2, "timestamp or elapsed")]
    [InlineData(Autumn, 5, "timeZone")]
    [InlineData("2024-11-03 00:00|2024-11-03 01:00|2024-11-03 01:00", 4, "timeZone")]
    [InlineData(Spring, 4, "timeZone")]
    public void Times_in_doubt_are_refused(string cells, int row, string words) =>
        Assert.Equal(row, Refused(() => Times(cells, Hours), words).Line);

    [Theory]
    [InlineData("2024-01-31|1 Feb 2024 6:00|2024/2/1 12:00:00,000|1. Februar 2024 18:00", "0 30 36 42")]
    [InlineData("2024年1月31日 23:00|2024-01-31 24:00|20240201T010000|2024-02-01 2.00.00", "0 1 2 3")]
    [InlineData("12/31/2023 12:00 AM|12/31/2023 12:30\u202FPM|1/1/2024 1:00 a.m.", "0 12.5 25")]
    [InlineData("2024-01-01 00:00 UTC|2024-01-01 06:30+05:30|2024-01-01 03:00 CET|2023-12-31 22:00 -0500", "0 1 2 3")]
    [InlineData("0:30|26:15", "0.5 26.25")]
    [InlineData("8:00 AM|1:30 PM", "0 5.5")]
    [InlineData("1230|36420", "1230 36420")]
    public void Common_forms_need_no_option(string cells, string hours) =>
        Assert.Equal(
            hours.Split(' ').Select(hour => double.Parse(hour, CultureInfo.InvariantCulture)),
            Times(cells, Hours)
        );

    [Theory]
    [InlineData("08:00|09:00", TimeFormat.Elapsed, 9)]
    [InlineData("23:00|01:00|12:00|22:00|00:30", TimeFormat.Timestamp, 25.5)]
    [InlineData("20240101100000|20240101110000", TimeFormat.Timestamp, 1)]
    [InlineData("45292.5|45292.75", TimeFormat.ExcelDate, 6)]
    [InlineData("45292.5|45292.75", TimeFormat.Elapsed, 45292.75)]
    [InlineData("1704067200|1704070800", TimeFormat.UnixSeconds, 1)]
    [InlineData("1704067200000|1704069000000", TimeFormat.UnixMilliseconds, 0.5)]
    public void The_time_format_settles_it(string cells, TimeFormat format, double last) =>
        Assert.Equal(last, Times(cells, Hours with { TimeFormat = format })[^1]);

    [Theory]
    [InlineData(DateOrder.DayFirst, 31)]
    [InlineData(DateOrder.MonthFirst, 1)]
    [InlineData(DateOrder.YearFirst, 31)]
    public void The_date_order_settles_it(DateOrder order, int days) =>
        Assert.Equal([0, 24 * days], Times("01/01/03|01/02/03", Hours with { DateOrder = order }));

    [Fact]
    public void A_zone_settles_clock_changes_but_for_the_repeated_hour()
    {
        Assert.Equal([0, 0.5, 1], Times(Spring, Berlin));
        Assert.Equal([0, 0.5, 2], Times(Spring, Hours with { TimeZone = "UTC" }));
        Refused(() => Times("2024-03-31 02:30", Berlin), "skipped that hour");
        Refused(() => Times(Autumn, Berlin), "Row 3", "repeatedHour");
        Refused(() => Times(Autumn, Hours with { TimeZone = "Europe/Berln" }), "Did you mean 'Europe/Berlin'?");
    }

    [Fact]
    public void The_repeated_hour_is_read_as_told()
    {
        var inOrder = Berlin with { RepeatedHour = RepeatedHour.InOrder };
        const string Once = "2024-10-27 01:00|2024-10-27 02:30";

        Assert.Equal([0, 0.5, 1, 1.5, 2, 2.5], Times(Autumn, inOrder));
        Assert.Equal([0, 0.5, 1, 1.5, 2, 2.5], Times(string.Join('|', Enumerable.Reverse(Autumn.Split('|'))), inOrder));
        Assert.Equal([0, 1.5], Times(Once, Berlin with { RepeatedHour = RepeatedHour.First }));
        Assert.Equal([0, 2.5], Times(Once, Berlin with { RepeatedHour = RepeatedHour.Second }));
    }

    [Fact]
    public void The_models_unit_of_time_is_asked_for_where_it_matters()
    {
        Refused(() => Times("2024-01-01", new()), "timeUnit");
        Refused(() => Load("time [min],T\n30,1"), "in min", "timeUnit");
        Refused(() => Times("0", new() { TimeUnit = "mim" }), "Did you mean 'min'?");
        Assert.Equal([0.5], Load("time,T\n(s),\n1800,1", Hours).Times);
        Assert.Equal([0, 90], Times("2024-01-01 10:00|2024-01-01 11:30", new() { TimeUnit = "minutes" }));
    }

    [Fact]
    public void A_date_holds_for_the_rows_below_it_until_midnight()
    {
        Assert.Equal([0, 1, 23], Load("Date,Time,T\n2024-01-01,08:00,1\n,09:00,2\n2024-01-02,07:00,3", Hours).Times);
        Refused(() => Load("Date,Time,T\n2024-01-01,08:00,1\n,07:00,2", Hours), "needs a date");
    }

    [Fact]
    public void A_result_cannot_arrive_before_its_sample()
    {
        var options = new DataOptions { ArrivalColumns = new Dictionary<string, string> { ["T"] = "known" } };

        Assert.Equal(
            [2.5, null],
            Load("time,T,known\n1,20,2.5\n2,21,", options).Measurements.Select(one => one.Arrival)
        );
        Refused(() => Load("time,T,known\n1,20,0.5", options), "before the sample");
        Refused(() => Load("time,T,knwon\n1,20,2", options), "Did you mean 'knwon'?");
    }

    [Property(Replay = "(9,11)", MaxTest = 300)]
    public void Dates_that_the_framework_prints_are_read_right_or_refused(
        DoNotSize<uint> seconds,
        DoNotSize<ushort> minutes,
        byte form
    )
    {
        string[] formats =
        [
            "s",
            "R",
            "u",
            "dd/MM/yyyy HH:mm:ss",
            "M/d/yy h:mm:ss tt",
            "d.M.yy H:mm:ss",
            "d MMM yyyy HH:mm:ss",
        ];
        var first = new DateTime(1990, 1, 1).AddSeconds(seconds.Item / 2);
        DateTime[] dates = [first, first.AddMinutes(minutes.Item + 1)];
        var cells = dates.Select(date => date.ToString(formats[form % formats.Length], CultureInfo.InvariantCulture));
        try
        {
            Assert.Equal([0, minutes.Item + 1], Times(string.Join('|', cells), new() { TimeUnit = "min" }));
        }
        catch (BadInputException error) when (form % formats.Length is >= 3 and <= 5)
        {
            Assert.Contains("dateOrder", error.Message, StringComparison.Ordinal);
        }
    }

    private IReadOnlyList<double> Times(string cells, DataOptions options) =>
        Load($"time;T\n{string.Concat(cells.Split('|').Select(cell => $"{cell};1\n"))}", options).Times;
}
