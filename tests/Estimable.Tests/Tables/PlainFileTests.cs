using System.Text;
using Estimable.Files;
using FsCheck;
using FsCheck.Xunit;

namespace Estimable.Tests.Tables;

public sealed class PlainFileTests : TableTest
{
    [Theory]
    [InlineData("utf-8")]
    [InlineData("utf-16")]
    [InlineData("utf-16BE")]
    [InlineData("iso-8859-1")]
    public void Text_is_read_in_any_encoding_with_any_line_ends(string name)
    {
        var encoding = Encoding.GetEncoding(name);
        var bytes = encoding.GetBytes("a °C\r\nb\rc\n\u001A");

        Assert.Equal("a °C\nb\nc\n", TextFile.Read(Write(bytes)));
        Assert.Equal("a °C\nb\nc\n", TextFile.Read(Write([.. encoding.Preamble, .. bytes])));
    }

    [Fact]
    public void What_is_no_text_file_is_named_as_such()
    {
        Folder.Write("run1.csv", "");

        Refused(() => TextFile.Read(Folder.PathOf("rnu1.csv")), "no such file. Did you mean 'run1.csv'?");
        Refused(() => TextFile.Read(Folder.PathOf("lost/run1.csv")), "no folder");
        Refused(() => TextFile.Read(Folder.Root), "This is a folder");
        Refused(() => TextFile.Read(""), "name is empty");
        Refused(() => TextFile.Read(Write(Savings.Files["xlsx"])), "not a text file");
    }

    [Fact]
    public void Raw_cells_keep_their_text_and_lines()
    {
        var table = TextTable.Read(Folder.Write("t.tsv", "id\tformula\tnote\r\n\r\n a \t\"1,5\"\r\nb\t\t3\" x\t\r\n"));

        Assert.Equal(["id", "formula", "note"], table.Header);
        Assert.Equal([3, 4], table.Rows.Select(row => row.Line));
        Assert.Equal(["a", "1,5", "", "b", "", "3\" x"], table.Rows.SelectMany(row => row.Cells));
    }

    [Theory]
    [InlineData("parameter,A,B\nk1,1.5,-2\nk2,0,3e-2")]
    [InlineData("Table 3; scaled\n\n;A [K];B\nunits;K;-\nk1;1,5;-2\nk2;0;0,03\n")]
    [InlineData("name A B\nk1 1.5 -2\nk2 0 0.03")]
    public void A_matrix_has_named_rows_and_columns(string text)
    {
        var matrix = LabelledMatrix.Read(Folder.Write("m.csv", text));

        Assert.Equal(["k1", "k2", "A", "B"], matrix.Rows.Concat(matrix.Columns));
        Assert.Equal(
            [
                [1.5, -2],
                [0, 0.03],
            ],
            matrix.Values
        );
    }

    [Theory]
    [InlineData("p,A\nk1,NaN\nk2,1", "Row 2, column 'A'")]
    [InlineData("p,A\nk1,1\nk1,2", "an earlier row")]
    [InlineData("p,A,A\nk1,1,2", "Two columns")]
    public void A_matrix_with_gaps_or_twins_is_refused(string text, string words) =>
        Refused(() => LabelledMatrix.Read(Folder.Write("m.csv", text)), words);

    [Theory]
    [InlineData("=1+1", "'=1+1")]
    [InlineData("-2+3", "'-2+3")]
    [InlineData(" @SUM(A1)", " '@SUM(A1)")]
    [InlineData("a;+1", "\"a;'+1\"")]
    [InlineData("\t=1", "\"\t'=1\"")]
    [InlineData("say \"x-1\"", "\"say \"\"x-1\"\"\"")]
    public void Written_text_cannot_become_a_formula(string text, string written)
    {
        CsvFile.Write(
            Folder.PathOf("out.csv"),
            [text],
            [
                [text, -1.5, double.NaN, null, 3],
            ]
        );

        Assert.Equal($"{written}\n{written},-1.5,,,3\n", File.ReadAllText(Folder.PathOf("out.csv")));
    }

    [Property(Replay = "(1,3)", MaxTest = 20)]
    public void Written_numbers_read_back_exactly(DoNotSize<long>[] bits)
    {
        double[] values =
        [
            1.234,
            .. bits.Select(one => BitConverter.Int64BitsToDouble(one.Item)).Where(double.IsFinite),
        ];
        CsvFile.Write(
            Folder.PathOf("out.csv"),
            ["time", "T"],
            values.Select((value, row) => new object?[] { row, value })
        );

        Assert.Equal(values, Values(DataFile.Load(Tank, Folder.PathOf("out.csv"))));
    }
}
