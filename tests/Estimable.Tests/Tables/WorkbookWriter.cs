using System.Globalization;
using System.IO.Compression;
using System.Security;
using System.Text;

namespace Estimable.Tests.Tables;

/// <summary>
/// A number with one of Excel's built-in formats: 9 is a percentage, 21 a time, 22 a date, 46 a duration.
/// </summary>
internal sealed record Formatted(double Value, int Format);

/// <summary>Writes the smallest workbooks that a reader accepts. Cells are text, numbers, Formatted or null.</summary>
internal static class WorkbookWriter
{
    private const string Main = "xmlns='http://schemas.openxmlformats.org/spreadsheetml/2006/main'";
    private const string Relationships = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
    private const int Formats = 50;

    public static byte[] Xlsx(params (string Name, IEnumerable<object?[]> Rows)[] sheets) =>
        Xlsx([.. sheets.Select(sheet => (sheet.Name, string.Concat(sheet.Rows.Select(RowXml))))]);

    public static byte[] Xlsx((string Name, string RowsXml)[] sheets)
    {
        var parts = new Dictionary<string, string>
        {
            ["xl/workbook.xml"] =
                $"<workbook {Main} xmlns:r='{Relationships}'><sheets>"
                + string.Concat(
                    sheets.Select((sheet, i) => $"<sheet name='{sheet.Name}' sheetId='{i + 1}' r:id='r{i}'/>")
                )
                + "</sheets></workbook>",
            ["xl/_rels/workbook.xml.rels"] =
                "<Relationships xmlns='http://schemas.openxmlformats.org/package/2006/relationships'>"
                + string.Concat(
                    sheets.Select(
                        (_, i) =>
                            $"<Relationship Id='r{i}' Type='{Relationships}/worksheet' "
                            + $"Target='worksheets/sheet{i}.xml'/>"
                    )
                )
                + "</Relationships>",
            ["xl/styles.xml"] =
                $"<styleSheet {Main}><cellXfs>"
                + string.Concat(
                    Enumerable.Range(0, Formats).Select(id => $"<xf numFmtId='{id}' applyNumberFormat='1'/>")
                )
                + "</cellXfs></styleSheet>",
        };
        foreach (var (index, sheet) in sheets.Index())
        {
            parts[$"xl/worksheets/sheet{index}.xml"] =
                $"<worksheet {Main}><sheetData>{sheet.RowsXml}</sheetData></worksheet>";
        }

        using var bytes = new MemoryStream();
        using (var archive = new ZipArchive(bytes, ZipArchiveMode.Create))
        {
            foreach (var (name, xml) in parts)
            {
                var entry = archive.CreateEntry(name);
                entry.LastWriteTime = DateTimeOffset.UnixEpoch.AddYears(50);
                using var writer = new StreamWriter(entry.Open());
                writer.Write(xml);
            }
        }

        return bytes.ToArray();
    }

    public static string RowXml(object?[] cells, int row) =>
        $"<row r='{row + 1}'>"
        + string.Concat(
            cells.Select(
                (cell, column) =>
                {
                    var place = $"r='{(char)('A' + column)}{row + 1}'";
                    return cell switch
                    {
                        null => "",
                        "#N/A" => $"<c {place} t='e'><v>#N/A</v></c>",
                        string text => $"<c {place} t='inlineStr'><is><t>{SecurityElement.Escape(text)}</t></is></c>",
                        _ => FormattableString.Invariant(
                            $"<c {place} s='{Number(cell).Format}'><v>{Number(cell).Value}</v></c>"
                        ),
                    };
                }
            )
        )
        + "</row>";

    /// <summary>One sheet of BIFF8 records ([MS-XLS]) in a compound file ([MS-CFB]).</summary>
    public static byte[] Xls(IEnumerable<object?[]> rows)
    {
        static byte[] Begin(int kind) => Record(0x809, Shorts(0x600, kind, 0, 0, 0, 0, 0, 0));
        static byte[] Globals(int sheetAt) =>
            [
                .. Begin(5),
                .. Enumerable
                    .Range(0, Formats)
                    .SelectMany(id => Record(0xE0, Shorts(0, id, 0, 0, 0xFC00, 0, 0, 0, 0, 0))),
                .. Record(0x85, [.. Ints(sheetAt), 0, 0, 4, 0, .. "Data"u8]),
                .. Record(0x0A, []),
            ];

        var cells = rows.SelectMany(
            (row, r) =>
                row.SelectMany(
                    (cell, c) =>
                        cell switch
                        {
                            null => [],
                            string text => Record(
                                0x204,
                                [.. Shorts(r, c, 0, text.Length), 1, .. Encoding.Unicode.GetBytes(text)]
                            ),
                            _ => Record(
                                0x203,
                                [.. Shorts(r, c, Number(cell).Format), .. BitConverter.GetBytes(Number(cell).Value)]
                            ),
                        }
                )
        );
        return CompoundFile([.. Globals(Globals(0).Length), .. Begin(0x10), .. cells, .. Record(0x0A, [])]);
    }

    // Sector 0 is the allocation table and 1 the directory. From 4096 bytes on, a stream needs no small sectors.
    private static byte[] CompoundFile(byte[] stream)
    {
        const int End = -2,
            Free = -1;
        var sectors = Math.Max(8, (stream.Length + 511) / 512);
        static byte[] Padded(byte[] bytes, int length) => [.. bytes, .. new byte[length - bytes.Length]];
        static byte[] Entry(string name, byte kind, int child, int start, int size) =>
            [
                .. Padded(Encoding.Unicode.GetBytes(name), 64),
                .. Shorts((2 * name.Length) + 2),
                kind,
                1,
                .. Ints(Free, Free, child),
                .. new byte[36],
                .. Ints(start, size, 0),
            ];

        return
        [
            0xD0,
            0xCF,
            0x11,
            0xE0,
            0xA1,
            0xB1,
            0x1A,
            0xE1,
            .. new byte[16],
            .. Shorts(0x3E, 3, 0xFFFE, 9, 6, 0, 0, 0),
            .. Ints(0, 1, 1, 0, 4096, End, 0, End, 0, 0),
            .. Ints([.. Enumerable.Repeat(Free, 108)]),
            .. Ints([-3, End, .. Enumerable.Range(3, sectors - 1), End, .. Enumerable.Repeat(Free, 126 - sectors)]),
            .. Padded([.. Entry("Root Entry", 5, 1, End, 0), .. Entry("Workbook", 2, Free, 2, 512 * sectors)], 512),
            .. Padded(stream, 512 * sectors),
        ];
    }

    private static Formatted Number(object cell) =>
        cell switch
        {
            Formatted formatted => formatted,
            DateTime date => new(date.ToOADate(), 22),
            _ => new(Convert.ToDouble(cell, CultureInfo.InvariantCulture), 0),
        };

    private static byte[] Record(int id, byte[] body) => [.. Shorts(id, body.Length), .. body];

    private static byte[] Shorts(params int[] values) =>
        [.. values.SelectMany(value => BitConverter.GetBytes((ushort)value))];

    private static byte[] Ints(params int[] values) => [.. values.SelectMany(BitConverter.GetBytes)];
}
