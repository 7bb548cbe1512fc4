using System.Text;
using Estimable.Files;

namespace Estimable.Tests.Tables;

public sealed class ColumnTests : TableTest
{
    [Theory]
    [InlineData("time,T\n0,20\n1,2O.5", 3, 2, "'2O.5' is not a number")]
    [InlineData("time,T\n0,<0.1", 2, 2, "option missing")]
    [InlineData("time,T\n0,Inf", 2, 2, "is not a number")]
    [InlineData("time,T\n0,1e999", 2, 2, "too large")]
    [InlineData("time,T\n0,\"1\"2", 2, 2, "is not a number")]
    [InlineData("time,n,T\n0,\"a\nb\",1\n\n1,c,x", 5, 3, "Row 5, column 'T'")]
    [InlineData("time;Mw\n0;1,234\n1;2,345", 2, 2, "could be 1234 or 1.234. Set decimalMark")]
    [InlineData("time;Mw\n0;1.234\n1;2.345", 2, 2, "decimalMark")]
    [InlineData("time,Mw\n0,\"1,234\"", 2, 2, "decimalMark")]
    [InlineData("time;T\n0;1.5\n1;2,5", 3, 2, "another decimal mark than '1.5' in row 2")]
    [InlineData("time,T\n0,20\n1,20,5", 3, null, "needs quotes")]
    [InlineData("time Feed T\n0 1 20\n1   21", 3, null, "write NaN")]
    [InlineData("time,T,n\n0,1,\"about\n1,2,x\n2,3,\"so\"\n3,4,", 2, null, "none closes it")]
    [InlineData("time,T,T\n0,1,2", 1, 3, "ambiguous")]
    [InlineData("time,FEED,feed\n0,1,2", 1, 3, "option columns")]
    [InlineData("time,T,time,Mw\n0,1,2,3", 1, 3, "timeColumn")]
    [InlineData("Sample,Age,T\n1,0.5,20", 1, null, "timeColumn")]
    [InlineData("Feed,T\n1,20", 1, null, "timeColumn")]
    [InlineData("time,Fead\n0,1", 1, null, "Did you mean 'Feed'?")]
    [InlineData("time,T\n0,20\n,21", 3, 1, "the empty cell is not a time")]
    [InlineData("time,T\n0,20\nI,21", 3, 1, "'I' is not a time")]
    [InlineData("time,T\n0,20\n#N/A,21", 3, 1, "is not a time")]
    [InlineData("time,Feed\n0,1\n1,1\n3,1\n1,4", 5, 2, "contradicts '1' in row 3")]
    [InlineData("time,T [K]\n0,300", 1, 2, "convertUnits")]
    [InlineData("time,T,k(0)\n0,20,1\n1,20,2", 3, 3, "set only once")]
    [InlineData("time,tag,value\n0,feed,1\n0,FEED,2", 3, 2, "could each be 'Feed'")]
    [InlineData("time,tag,value,unit\n0,T,1,degC\n1,T,2,K", 3, 4, "differs from 'degC'")]
    [InlineData("", null, null, "empty")]
    [InlineData("time,T\n", null, null, "one row only")]
    [InlineData("0,20\n1,21", null, null, "header")]
    [InlineData("<html><table>", null, null, "HTML")]
    [InlineData("time,T\n0,2\0\0 0", null, null, "not a text file")]
    public void What_is_wrong_or_in_doubt_is_refused_with_its_place(string text, int? row, int? column, string words)
    {
        var error = Refused(() => Load(text), words);
        Assert.Equal((Folder.PathOf("data.csv"), row, column), (error.File, error.Line, error.Column));
    }

    [Theory]
    [InlineData("1,234", ',', 1.234)]
    [InlineData("1,234", '.', 1234)]
    [InlineData("0,234", null, 0.234)]
    [InlineData("1.234.567", null, 1234567)]
    [InlineData("12,34,567.5", null, 1234567.5)]
    [InlineData("1'234.5", null, 1234.5)]
    [InlineData("−1,500E+2", null, -150)]
    [InlineData("1.5D-2", null, 0.015)]
    [InlineData("+.5", null, 0.5)]
    [InlineData("50 %", null, 0.5)]
    public void Numbers_are_read_as_spreadsheets_print_them(string cell, char? mark, double expected) =>
        Assert.Equal([expected], Values(Load($"time;T\n0;{cell}", new() { DecimalMark = mark })));

    [Fact]
    public void Notes_say_what_was_used_and_what_was_not()
    {
        var experiment = Load("Zeit,t,Fead,Operator\n0,20,1,A\n1,21\nEnd", null);

        AssertNoted(
            experiment,
            "data.csv: 2 rows. Used: 'Zeit' as time and 't' as T. Not used: 'Fead' and 'Operator'."
        );
        AssertNoted(experiment, "No column was found for the input Feed. Did you mean 'Fead'?");
        AssertNoted(experiment, "the first being row 4");
        AssertNoted(experiment, "Shorter than the header");
    }

    [Fact]
    public void An_input_holds_through_gaps_and_before_its_first_value() =>
        Assert.Equal(
            [new(0, 3), new(5, 4)],
            Load("time,Feed\n1,\n2,3\n3,Bad Input\n4,3\n5,3\n5,4\n6,4").Inputs["Feed"]
        );

    [Fact]
    public void Repeated_times_are_replicates()
    {
        var experiment = Load("time,T\n1,21\n0,20\n1,22");

        Assert.Equal([0, 1], experiment.Times);
        Assert.Equal([new("T", 0, 20), new("T", 1, 21), new("T", 1, 22)], experiment.Measurements);
    }

    [Fact]
    public void More_words_and_numbers_can_mean_not_measured() =>
        Assert.Equal([20], Values(Load("time,T\n0,20\n1,-9999.0\n2,LOST", new() { Missing = ["-9999", "lost"] })));

    [Fact]
    public void Units_are_converted_to_the_models_or_noted()
    {
        const string Text = "time,Feed [L/min],T [K],Mw [Da]\n0,50,300,7";
        var converted = Load(Text, new() { ConvertUnits = true });

        Assert.Equal(3, converted.Inputs["Feed"][0].Value, 1e-12);
        Assert.Equal(26.85, Values(converted)[0], 1e-12);
        AssertNoted(converted, "'Mw [Da]' is in Da, and the model's Mw is in g/mol. The numbers are taken as they are");
        Assert.Equal([300], Values(Load(Text, new() { ConvertUnits = false })));
    }

    [Fact]
    public void A_percentage_in_a_workbook_is_read_as_it_is_shown() =>
        Assert.Equal(
            [7],
            Values(
                Load(
                    WorkbookWriter.Xlsx(
                        (
                            "A",
                            [
                                ["time", "T [%]"],
                                [0, new Formatted(0.07, 9)],
                            ]
                        )
                    )
                )
            )
        );

    [Fact]
    public void Only_a_heading_with_a_zero_sets_a_value()
    {
        var experiment = Load("time,T(0),k(0),heat,T\n0,25,0.5,3,\n1,,0.5,3,26");

        Assert.Equal([new("T", 25), new("k", 0.5)], experiment.Set.ToList());
        Assert.Equal([26], Values(experiment));
    }

    [Fact]
    public void Columns_can_be_named_or_numbered()
    {
        static DataOptions Naming(string variable, string column) =>
            new() { Columns = new Dictionary<string, string> { [variable] = column } };

        Assert.Equal([2], Values(Load("time,T,T\n0,1,2", Naming("T", "#3"))));
        Assert.Equal([2], Values(Load("time,101,102\n0,1,2", Naming("T", "102") with { HeaderRow = 1 })));
        Assert.Equal([0.5], Load("Sample,Age,T\n1,0.5,20", new() { TimeColumn = "age" }).Times);
        Assert.Equal([20], Values(Load("when,what,howMuch\n1,T,20", new() { TagColumn = "what", ValueColumn = "#3" })));
        Assert.Empty(Values(Load("time,T,Mw\n0,1,x", new() { Outputs = ["T"] }), "Mw"));
        Refused(() => Load("time,Feed,TI-101\n0,1,2", Naming("T", "TI-110")), "Did you mean 'TI-101'?");
        Refused(() => Load("time,T\n0,1", Naming("Fed", "x")), "Did you mean 'Feed'?");
        AssertNoted(Load("time,T\n0,1", Naming("Mw", "GPC") with { ColumnsOptional = true }), "the output Mw");
    }

    [Fact]
    public void Case_decides_between_variables_that_differ_by_it_alone()
    {
        var builder = new ModelBuilder("Two");
        var x = builder.State("x", 1);
        builder.Der(x, builder.Input("Fc", 1) + builder.Input("FC", 1));
        builder.Output("x", x);
        Experiment Read(string header) => DataFile.Load(builder.Build(), Folder.Write("two.csv", $"{header}\n0,1"));

        Assert.Equal(["FC"], Read("time,FC").Inputs.Keys);
        Refused(() => Read("time,fc"), "both 'Fc' and 'FC'");
    }

    [Fact]
    public void Another_code_page_is_an_option()
    {
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        var bytes = Encoding.GetEncoding(1251).GetBytes("Время;Температура\n0;20,5");
        var options = new DataOptions { Columns = new Dictionary<string, string> { ["T"] = "температура" } };

        Assert.Equal([20.5], Values(Load(bytes, options with { Encoding = "cp1251" })));
        Refused(() => Load(bytes, options), "set encoding");
        Refused(() => Load(bytes, options with { Encoding = "windows1251" }), "Did you mean 'windows-1251'?");
    }

    [Fact]
    public void Of_two_sheets_with_data_one_must_be_chosen()
    {
        var book = WorkbookWriter.Xlsx(
            (
                "Run 1",
                [
                    ["time", "T"],
                    [0, 20],
                ]
            ),
            (
                "Run 2",
                [
                    ["time", "T"],
                    [0, 30],
                    [1, "hot"],
                ]
            )
        );

        Refused(() => Load(book), "'Run 1' and 'Run 2'", "option sheet");
        Assert.Equal([20], Values(Load(book, new() { Sheet = "run1" })));
        Refused(() => Load(book, new() { Sheet = "2" }), "Sheet 'Run 2': Row 3, column 'T': 'hot'");
        Refused(() => Load(book, new() { Sheet = "Rnu 1" }), "Did you mean 'Run 1'?");
    }
}
