using System.Text;
using Estimable.Files;
using FsCheck;
using FsCheck.Xunit;

namespace Estimable.Tests.Tables;

public sealed class DamageTests : TableTest
{
    private static readonly string[] Splinters =
    [
        "\"",
        ",",
        ";",
        "\t",
        " ",
        "\n",
        "\r",
        "\0",
        ".",
        "-",
        ":",
        "/",
        "#",
        "%",
        "(",
        ")",
        "[",
        "]",
        "e",
        "T",
        "(0)",
        "9999999999",
        "1e308",
        "NaN",
        "time",
        "tag",
        "value",
        "2024-10-27 02:30",
        "24:00",
        "+14:00",
        "\uFEFF",
        "\uFFFF",
        "°",
        "<row r='7'>",
        "<c/>",
    ];

    [Property(Replay = "(3,5)", MaxTest = 2000)]
    public Task A_damaged_file_gives_a_result_or_our_own_error(DoNotSize<int> seed)
    {
        var random = new Random(seed.Item);
        return Survives(Damaged(Savings.Files.Values.ElementAt(random.Next(Savings.Files.Count)), random), random);
    }

    // Damage to a zip archive seldom gets past its checks, so this damages the sheet before packing it.
    [Property(Replay = "(3,7)", MaxTest = 300)]
    public Task A_damaged_sheet_gives_a_result_or_our_own_error(DoNotSize<int> seed)
    {
        var random = new Random(seed.Item);
        object?[][] rows =
        [
            ["time", "T"],
            [new DateTime(2024, 1, 1), 20.5],
            [new DateTime(2024, 1, 2), new Formatted(0.5, 9)],
        ];
        var xml = Encoding.UTF8.GetBytes(string.Concat(rows.Select(WorkbookWriter.RowXml)));
        return Survives(WorkbookWriter.Xlsx([("Data", Encoding.UTF8.GetString(Damaged(xml, random)))]), random);
    }

    private static byte[] Damaged(byte[] file, Random random)
    {
        var bytes = file.ToList();
        for (var blows = random.Next(1, 4); blows > 0 && bytes.Count > 0; blows--)
        {
            var at = random.Next(bytes.Count);
            var length = Math.Min(random.Next(1, 20), bytes.Count - at);
            Action[] kinds =
            [
                () => bytes[at] = (byte)random.Next(256),
                () => bytes[at] = (byte)random.Next('0', '9' + 1),
                () => bytes.RemoveRange(at, random.Next(10) == 0 ? bytes.Count - at : length),
                () => bytes.InsertRange(random.Next(bytes.Count), bytes[at..(at + length)]),
                () => bytes.InsertRange(at, Encoding.UTF8.GetBytes(Splinters[random.Next(Splinters.Length)])),
            ];
            kinds[random.Next(kinds.Length)]();
        }

        return [.. bytes];
    }

    private static void ResultOrOwnError(Action read)
    {
        var error = Record.Exception(read);
        Assert.True(error is null or BadInputException { File: not null }, error?.ToString());
    }

    private Task Survives(byte[] bytes, Random random)
    {
        var path = Write(bytes);
        var options =
            random.Next(4) > 0
                ? Hours
                : Hours with
                {
                    TimeZone = "Europe/Berlin",
                    TimeFormat = (TimeFormat)random.Next(5),
                    DateOrder = (DateOrder)random.Next(3),
                    HeaderRow = random.Next(2) == 0 ? null : random.Next(4),
                };
        return Task.Run(() =>
            {
                ResultOrOwnError(() => AssertSound(DataFile.Load(Tank, path, options)));
                ResultOrOwnError(() => LabelledMatrix.Read(path));
                ResultOrOwnError(() => TextTable.Read(path));
            })
            .WaitAsync(TimeSpan.FromMinutes(1));
    }

    private static void AssertSound(Experiment experiment)
    {
        Assert.All(experiment.Times, time => Assert.True(double.IsFinite(time)));
        Assert.Equal(experiment.Times.Distinct().Order(), experiment.Times);
        Assert.All(experiment.Measurements, one =>
            Assert.True(double.IsFinite(one.Value) && experiment.Times.Contains(one.Time))
        );
        Assert.All(experiment.Inputs.Values.SelectMany(steps => steps), step =>
            Assert.True(double.IsFinite(step.Value))
        );
    }
}
