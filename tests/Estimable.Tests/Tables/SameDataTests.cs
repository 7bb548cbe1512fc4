using System.Globalization;
using Estimable.Files;

namespace Estimable.Tests.Tables;

public sealed class SameDataTests : TableTest
{
    public static TheoryData<string> Ways => [.. Savings.Files.Keys];

    [Fact]
    public void The_clean_file_gives_its_rows_steps_and_measurements()
    {
        var experiment = Load(Savings.Clean);

        Assert.Equal([0, 0.5, 1, 1.5, 2.25, 3, 4.1], experiment.Times);
        Assert.Equal([new(0, 1), new(1, 2.5), new(3, 0.125)], experiment.Inputs["Feed"]);
        Assert.Equal([20.1, 21.8, 23.5, 31.75, 50.4, 37.5], Values(experiment));
        Assert.Contains(new Measurement("Mw", 2.25, 4230.25), experiment.Measurements);
        AssertNoted(experiment, "Not measured: 1 cell of T and 3 cells of Mw.");
    }

    [Theory]
    [MemberData(nameof(Ways))]
    public void Each_way_of_saving_gives_the_same_experiment(string way) =>
        Assert.Equal(Content(Load(Savings.Clean)), Content(Load(Savings.Files[way], Hours)));

    [Fact]
    public void Every_way_of_saving_gives_one_fit()
    {
        static FitResult Fit(Experiment data) =>
            new Study(Tank)
            {
                Outputs = [new("T") { Sd = 1 }, new("Mw") { Sd = 100 }],
                Experiments = [data],
                Threads = 1,
            }.Fit(new() { Starts = 1 });

        var clean = Fit(Load(Savings.Clean));

        Assert.True(clean.Converged);
        Assert.NotEqual(0.3, clean.Estimates["k"]);
        Assert.All(Savings.Files.Values, file => Assert.Equal(clean.Estimates, Fit(Load(file, Hours)).Estimates));
    }

    [Fact]
    public void The_example_recovers_the_values_that_it_was_simulated_with()
    {
        var fit = StudyFile.Load(Repository.PathOf("examples/plant-data/study.yaml")).Study.Fit(new() { Starts = 1 });

        Assert.Equal(3, fit.Estimates["k"], 0.06);
        Assert.Equal(900, fit.Estimates["h"], 18.0);
    }

    [Fact]
    public void The_culture_changes_nothing()
    {
        var (expected, before) = (Content(Load(Savings.Clean)), CultureInfo.CurrentCulture);
        var odd = (CultureInfo)CultureInfo.InvariantCulture.Clone();
        (odd.NumberFormat.NumberDecimalSeparator, odd.NumberFormat.NumberGroupSeparator) = (",", ".");
        (odd.DateTimeFormat.TimeSeparator, odd.DateTimeFormat.DateSeparator) = (".", "-");
        try
        {
            CultureInfo.CurrentCulture = odd;
            Assert.All(Savings.Files.Values, file => Assert.Equal(expected, Content(Load(file, Hours))));
        }
        finally
        {
            CultureInfo.CurrentCulture = before;
        }
    }

    [Fact]
    public void A_log_and_a_laboratory_sheet_make_one_experiment()
    {
        var log = Folder.Write(
            "log.csv",
            """
            Timestamp,FI-100,TI 101
            2024-06-01T08:00:00Z,1,20
            2024-06-01T09:00:00Z,2,21
            """
        );
        var lab = Write(
            WorkbookWriter.Xlsx(
                (
                    "Lab",
                    [
                        ["Sampled", "Mw", "Reported"],
                        [new DateTime(2024, 6, 1, 10, 30, 0), 2100, "2024-06-01 13:00"],
                    ]
                )
            )
        );
        var options = Hours with
        {
            Columns = new Dictionary<string, string> { ["Feed"] = "FI-100", ["T"] = "ti-101" },
            ArrivalColumns = new Dictionary<string, string> { ["Mw"] = "Reported" },
        };

        var experiment = DataFile.Load(Tank, [(lab, options with { TimeZone = "+02:00" }), (log, options)]);

        Assert.Equal([0, 0.5, 1], experiment.Times);
        Assert.Equal([new(0, 1), new(1, 2)], experiment.Inputs["Feed"]);
        Assert.Equal([new("T", 0, 20), new("T", 1, 21), new("Mw", 0.5, 2100) { Arrival = 3 }], experiment.Measurements);
        Refused(() => DataFile.Load(Tank, [(lab, options), (log, options)]), "log.csv:2:1", "timeZone");
    }

    [Fact]
    public void Files_with_different_kinds_of_time_are_refused() =>
        Refused(
            () =>
                DataFile.Load(
                    Tank,
                    [
                        (Folder.Write("a.csv", "time,T\n0,1"), Hours),
                        (Folder.Write("b.csv", "time,Mw\n2024-06-01,1"), null),
                    ]
                ),
            "b.csv",
            "one kind of time"
        );
}
