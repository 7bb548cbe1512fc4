namespace Estimable.Files;

/// <summary>Chooses the separator of a text file, or the sheet of a workbook.</summary>
internal sealed class ReadingChoice(string path, DataOptions options, Func<string, bool> isKnown)
{
    public Reading Of(DelimitedText text)
    {
        if (options.Separator is { } given && !DelimitedText.Separators.Contains(given, StringComparison.Ordinal))
        {
            throw Error($"separator must be a comma, a semicolon, a tab, '|' or a space; it is '{given}'.");
        }

        var readings = (options.Separator?.ToString() ?? DelimitedText.Separators)
            .Select(separator => new Reading(() => text.Rows(separator), options.HeaderRow, isKnown)
            {
                Separator = separator,
                RowCount = text.LineCount,
            })
            .ToList();

        // Spaces also divide titles and names, so they count only where no other separator finds as much.
        return readings
            .Where(reading => reading.Header is not null)
            .MaxBy(reading => reading.Separator == ' ' ? Math.Min(reading.Known, 2) - 0.5 : reading.Known)
            ?? throw NoHeader(readings);
    }

    public Reading Of(Workbook workbook)
    {
        var sheets = options.Sheet is { } name
            ? [SheetNamed(name, workbook.Sheets.ConvertAll(sheet => sheet.Name))]
            : Enumerable.Range(0, workbook.Sheets.Count).Where(index => workbook.Sheets[index].Visible);
        var readings = sheets
            .Select(index => new Reading(() => workbook.Rows(index), options.HeaderRow, isKnown)
            {
                Sheet = workbook.Sheets[index].Name,
                RowCount = workbook.Sheets[index].Rows,
            })
            .ToList();

        // A sheet that could not be searched may be the one that is meant.
        if (readings.Find(reading => reading.Fault is not null) is { Fault: { } fault })
        {
            throw fault;
        }

        var best = readings
            .Where(reading => reading.Header is not null)
            .GroupBy(reading => Math.Min(reading.Known, 2))
            .MaxBy(group => group.Key)
            ?.ToList()
            ?? throw NoHeader(readings);
        return best.Count == 1
            ? best[0]
            : throw Error(
                $"The sheets {Wording.Some(best.ConvertAll(reading => Wording.Quote(reading.Sheet)))} "
                    + "each hold a table. Choose one with the option sheet."
            );
    }

    private int SheetNamed(string name, List<string> names)
    {
        var loose = names.FindAll(sheet => Heading.Key(sheet) == Heading.Key(name));
        return names.Contains(name) ? names.IndexOf(name)
            : loose.Count == 1 ? names.IndexOf(loose[0])
            : int.TryParse(name, out var number) && number >= 1 && number <= names.Count ? number - 1
            : throw Error($"There is no sheet '{name}'. {Names.Suggest(name, names)}");
    }

    private BadInputException NoHeader(List<Reading> readings)
    {
        var first = readings.Select(reading => reading.First).FirstOrDefault(row => row is not null);
        return readings.Find(reading => reading.Fault is not null)?.Fault
            ?? Error(
                first switch
                {
                    _ when options.HeaderRow is { } row =>
                        $"headerRow is {row}, but that row does not name two columns.",
                    null => "The file is empty.",
                    _ when first[0].StartsWith('<') => "This is HTML or XML, not a table. Save it as xlsx or CSV.",
                    _ when readings.TrueForAll(reading => reading.IsOneRow) => "The file has one row only, so no data.",
                    _ => $"No table was found in the first {Reading.MostRowsSearched} rows. It needs a header that "
                        + "names two "
                        + "columns or more, and rows of numbers below. If it has them, set headerRow and "
                        + "separator.",
                }
            );
    }

    private BadInputException Error(string reason) => new(reason, path);
}
