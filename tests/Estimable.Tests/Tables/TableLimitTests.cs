using System.Buffers.Binary;
using Estimable.Files;

namespace Estimable.Tests.Tables;

public sealed class TableLimitTests : TableTest
{
    private const long MemoryCap = 100 << 20;

    [Fact]
    public void A_file_too_large_is_not_read()
    {
        using (var file = File.Create(Folder.PathOf("huge")))
        {
            file.SetLength(Limits.TableBytes + 1);
        }

        RefusedCheaply(Folder.PathOf("huge"), "512 MiB");
        Refused(() => TextFile.Read(Folder.PathOf("huge")), "16 MiB");
    }

    [Fact]
    public void Too_many_rows_are_refused_before_any_is_kept() =>
        RefusedCheaply(
            Folder.Write("rows", "time,T\n" + Repeat("1,2\n", Limits.TimePoints + 1000)),
            "rows is over the limit of 5,000,000"
        );

    [Fact]
    public void Too_many_columns_are_refused() =>
        RefusedCheaply(
            Folder.Write("columns", $"time,T{Repeat(",x", Limits.Columns)}\n0,1"),
            "columns is over the limit"
        );

    [Fact]
    public void Too_many_tags_are_refused() =>
        RefusedCheaply(
            Folder.Write(
                "tags",
                "time,tag,value\n"
                    + string.Concat(Enumerable.Range(0, Limits.Columns + 1).Select(tag => $"0,x{tag},1\n"))
            ),
            "16,384"
        );

    [Fact]
    public void An_endless_row_is_refused() =>
        RefusedCheaply(
            Folder.Write("row", "time,T\n0,1\n1," + Repeat("9", 30 * Limits.LineLength)),
            "1,000,000 characters"
        );

    [Fact]
    public void Too_many_cells_are_refused_before_any_is_kept() =>
        RefusedCheaply(
            Folder.Write("cells", $"time,T{Repeat(",k(0)", 100)}\n" + Repeat("1,2\n", Limits.Values / 90)),
            "cells to read"
        );

    [Theory]
    [InlineData("xl/worksheets/sheet0.xml", 2_000_000_000, "1,024 MiB")]
    [InlineData("xl/styles.xml", 100_000_000, "64 MiB")]
    public void A_workbook_that_unpacks_too_large_is_not_unpacked(string part, int size, string words) =>
        RefusedCheaply(Write(Declaring(part, size)), words);

    [Fact]
    public void A_workbook_cannot_unpack_more_than_it_declares() =>
        RefusedCheaply(Write(Declaring("xl/worksheets/sheet0.xml", 150)), "damaged");

    [Theory]
    [InlineData("<row r='2000000000'><c r='A2000000000'><v>1</v></c></row>", "rows is over")]
    [InlineData("<row r='1000000'><c r='XFD1000000'><v>1</v></c></row>", "200,000,000 cells")]
    public void A_cell_far_away_does_not_make_a_sheet_endless(string row, string words) =>
        RefusedCheaply(Write(WorkbookWriter.Xlsx([("Data", WorkbookWriter.RowXml(["time", "T"], 0) + row)])), words);

    private static string Repeat(string text, int count) =>
        new System.Text.StringBuilder().Insert(0, text, count).ToString();

    // In the zip directory an entry's unpacked size stands 22 bytes before its name.
    private static byte[] Declaring(string part, int size)
    {
        var book = Savings.Files["xlsx dates"].ToArray();
        var name = book.AsSpan().LastIndexOf(System.Text.Encoding.ASCII.GetBytes(part));
        BinaryPrimitives.WriteInt32LittleEndian(book.AsSpan(name - 22), size);
        return book;
    }

    // All that is ever allocated bounds what is held at once.
    private static void RefusedCheaply(string path, string words)
    {
        var before = GC.GetAllocatedBytesForCurrentThread();
        Refused(() => DataFile.Load(Tank, path, Hours), words);
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, MemoryCap);
    }
}
