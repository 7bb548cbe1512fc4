using System.IO.Compression;

namespace Estimable.Benchmarks.Tables;

/// <summary>
/// Writes a log of any length: an input, a probe in every row and a laboratory value in every hundredth.
/// </summary>
internal static class SimulatedLog
{
    public const string Plain = "Plain CSV";

    private const string Schemas = "http://schemas.openxmlformats.org";

    /// <summary>Each takes a path and a number of rows, and returns the path.</summary>
    public static (string Kind, Func<string, int, string> Write)[] Kinds =>
        [
            (Plain, (path, rows) => Lines(path, "time,F,T,Mw", rows, row => string.Join(',', Cells(row)))),
            ("Local timestamps, decimal commas", (path, rows) =>
                Lines(path, "Zeit;F;T;Mw", rows, row =>
                    $"{Stamp(row):dd.MM.yyyy HH:mm:ss};{string.Join(';', Cells(row)[1..]).Replace('.', ',')}"
                )
            ),
            ("Long format, ISO timestamps", (path, rows) =>
                Lines(path, "time,tag,value", rows, row =>
                    $"{Stamp(row / 2):s}Z,{"FT"[row % 2]},{Cells(row / 2)[1 + (row % 2)]}"
                )
            ),
            ("xlsx", Workbook),
        ];

    private static DateTime Stamp(int row) => new DateTime(2024, 1, 13).AddSeconds(row);

    private static string[] Cells(int row) =>
        [
            $"{row}",
            $"{Math.Sin(row / 60 * 0.1):F4}",
            $"{50 + Math.Sin(row):F5}",
            row % 100 == 0 ? $"{2000 + Math.Cos(row):F2}" : "",
        ];

    private static string Lines(string path, string header, int rows, Func<int, string> line)
    {
        File.WriteAllLines(path, Enumerable.Range(0, rows).Select(line).Prepend(header));
        return path;
    }

    private static string Workbook(string path, int rows)
    {
        using var archive = new ZipArchive(File.Create(path), ZipArchiveMode.Create);
        void Part(string name, params IEnumerable<string> pieces)
        {
            using var writer = new StreamWriter(archive.CreateEntry($"xl/{name}", CompressionLevel.Fastest).Open());
            foreach (var piece in pieces)
            {
                writer.Write(piece);
            }
        }

        static string Row(IEnumerable<string> row, string type) =>
            $"<row>{string.Concat(row.Where(cell => cell != "").Select(cell => $"<c{type}><v>{cell}</v></c>"))}</row>";

        Part(
            "workbook.xml",
            $"<workbook xmlns='{Schemas}/spreadsheetml/2006/main' "
                + $"xmlns:r='{Schemas}/officeDocument/2006/relationships'>",
            "<sheets><sheet name='Log' sheetId='1' r:id='log'/></sheets></workbook>"
        );
        Part(
            "_rels/workbook.xml.rels",
            $"<Relationships xmlns='{Schemas}/package/2006/relationships'><Relationship Id='log' ",
            $"Type='{Schemas}/officeDocument/2006/relationships/worksheet' Target='log.xml'/></Relationships>"
        );
        Part(
            "log.xml",
            Enumerable
                .Range(0, rows)
                .Select(row => Row(Cells(row), ""))
                .Prepend(Row(["time", "F", "T", "Mw"], " t='str'"))
                .Prepend($"<worksheet xmlns='{Schemas}/spreadsheetml/2006/main'><sheetData>")
                .Append("</sheetData></worksheet>")
        );
        return path;
    }
}
