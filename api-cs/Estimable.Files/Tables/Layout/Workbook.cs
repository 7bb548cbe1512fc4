using System.Globalization;
using System.IO.Compression;
using ExcelDataReader;

namespace Estimable.Files;

/// <summary>An xlsx or xls file. Its cells come out as text that has one reading only.</summary>
internal sealed class Workbook : IDisposable
{
    private readonly string path;
    private readonly IExcelDataReader reader;

    public Workbook(Stream stream, string path)
    {
        this.path = path;
        if (TextFile.Start(stream, 2) is [(byte)'P', (byte)'K'])
        {
            Guarded(() => CheckUnpackedSize(stream));
        }

        stream.Position = 0;
        reader = Guarded(() => ExcelReaderFactory.CreateReader(stream, new() { LeaveOpen = true }));
        Sheets = Guarded(ListSheets);
    }

    public List<(string Name, bool Visible, int Rows)> Sheets { get; }

    /// <summary>By its first bytes, whatever its name: a zip archive, a compound file or bare BIFF records.</summary>
    public static bool Is(Stream stream) =>
        TextFile.Start(stream, 4)
            is [0x50, 0x4B, 3, 4]
                or [0xD0, 0xCF, 0x11, 0xE0]
                or [9, 0 or 2 or 4 or 8, 4 or 6 or 8 or 16, 0];

    /// <summary>The rows that are not empty.</summary>
    public IEnumerable<Row> Rows(int sheet)
    {
        Guarded(() => MoveTo(sheet));
        var row = new Row();
        while (Guarded(() => Next(row)))
        {
            if (row.Length > 0)
            {
                yield return row;
            }
        }
    }

    public void Dispose() => reader.Dispose();

    // The archive never unpacks more than an entry declares, so the declared sizes can be trusted.
    private bool CheckUnpackedSize(Stream stream)
    {
        using var archive = new ZipArchive(stream, ZipArchiveMode.Read, leaveOpen: true);
        if (archive.Entries.Sum(entry => Math.Abs((double)entry.Length)) > Limits.UnpackedWorkbookBytes)
        {
            throw Error(Limits.ExceededSize("The workbook's unpacked size", Limits.UnpackedWorkbookBytes));
        }

        string[] keptWhole = ["sharedStrings", "styles", "workbook"];
        var large = archive.Entries.FirstOrDefault(entry =>
            entry.Length > Limits.WorkbookPartBytes
            && keptWhole.Any(name => entry.Name.StartsWith(name, StringComparison.OrdinalIgnoreCase))
        );
        return large is null
            ? true
            : throw Error(Limits.ExceededSize($"The unpacked size of {large.Name}", Limits.WorkbookPartBytes));
    }

    private List<(string, bool, int)> ListSheets()
    {
        var sheets = new List<(string, bool, int)>();
        for (var more = reader.ResultsCount > 0; more; more = reader.NextResult())
        {
            sheets.Add((reader.Name ?? "", reader.VisibleState is null or "visible", reader.RowCount));
        }

        return sheets;
    }

    private bool MoveTo(int sheet)
    {
        reader.Reset();
        for (var index = 0; index < sheet; index++)
        {
            reader.NextResult();
        }

        Table.CheckSize(path, reader.RowCount, columns: 1);
        if (reader.FieldCount > Limits.Columns)
        {
            throw Error(Limits.Exceeded("The number of columns", Limits.Columns));
        }

        return (long)reader.RowCount * reader.FieldCount <= Limits.SheetCells
            ? true
            : throw Error(
                Limits.Exceeded($"The size of sheet {Wording.Quote(reader.Name)}", Limits.SheetCells, "cells")
            );
    }

    private bool Next(Row row)
    {
        if (!reader.Read())
        {
            return false;
        }

        row.Clear();
        row.Line++;
        for (var index = 0; index < reader.FieldCount; index++)
        {
            var value = reader.GetValue(index);
            row.Add(Spelled(value, index), typed: value is double or int or TimeSpan);
            if (row.Length > Limits.LineLength)
            {
                throw Table.RowTooLong(path, row.Line);
            }
        }

        return true;
    }

    private string Spelled(object? value, int index) =>
        value switch
        {
            // The library gives null for an error cell too, such as #N/A.
            null => "",
            double number when Math.Abs(number) < 1e20 && IsPercentage(reader.GetNumberFormatString(index)) =>
                string.Create(CultureInfo.InvariantCulture, $"{(decimal)number * 100}%"),

            // A time without a date lies on the first days of the workbook's calendar.
            DateTime { Year: <= 1900 } time => Clock(time - new DateTime(1899, 12, 31)),
            DateTime { Year: 1904, DayOfYear: 1 } time => Clock(time.TimeOfDay),
            DateTime time => time.ToString("yyyy-MM-dd HH:mm:ss.FFFFFF", CultureInfo.InvariantCulture),
            TimeSpan span => Clock(TimeSpan.FromMilliseconds(Math.Round(span.TotalMilliseconds))),
            _ => Convert.ToString(value, CultureInfo.InvariantCulture) ?? "",
        };

    // A sign that is quoted or escaped is only shown; a bare one also multiplies by 100.
    private static bool IsPercentage(string? format) =>
        format?.IndexOf('%', StringComparison.Ordinal) is >= 0 and int at
        && !format.AsSpan(0, at).EndsWith('\\')
        && format.AsSpan(0, at).Count('"') % 2 == 0;

    private static string Clock(TimeSpan span) =>
        string.Create(
                CultureInfo.InvariantCulture,
                $"{(span.Ticks < 0 ? "-" : "")}{Math.Abs(span.Ticks / TimeSpan.TicksPerHour)}:{span:mm\\:ss\\.FFFFFF}"
            )
            .TrimEnd('.');

    private BadInputException Error(string reason) => new(reason, path);

    // On a damaged file the library throws whatever its parsing runs into.
    private T Guarded<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (ExcelDataReader.Exceptions.InvalidPasswordException)
        {
            throw Error("The workbook needs a password. Save a copy without one.");
        }
        catch (OutOfMemoryException)
        {
            throw Error("The workbook does not fit in memory: a cell is very large, or the file is damaged.");
        }
        catch (Exception error) when (error is not BadInputException)
        {
            throw Error($"This is not an xlsx or xls workbook, or it is damaged ({Wording.Printable(error.Message)}).");
        }
    }
}
