using System.Globalization;
using System.Text;
using Estimable.Files;
using Estimable.Reports;
using Spectre.Console;
using Spectre.Console.Rendering;

namespace Estimable.Cli;

/// <summary>Prints a section's findings and the top left of each table. No text is ever read as markup.</summary>
internal sealed class SectionPrinter
{
    private const int MostRows = 40;
    private const int MostColumnsInLog = 24;
    private const int WidthOfLog = 400;
    private const int Digits = 5;

    // Text wraps; a column of it gets at least this much room.
    private const int LeastTextWidth = 16;
    private const int Gap = 3;

    private readonly Terminal terminal;
    private readonly IAnsiConsole console;
    private readonly StringBuilder drawn = new();

    public SectionPrinter(Terminal terminal)
    {
        this.terminal = terminal;
        console = AnsiConsole.Create(new AnsiConsoleSettings
        {
            Out = new AnsiConsoleOutput(new StringWriter(drawn)),
            Ansi = terminal.OutputIsScreen ? AnsiSupport.Detect : AnsiSupport.No,
            ColorSystem = ColorSystemSupport.NoColors,
            Interactive = InteractionSupport.No,
            Enrichment = new ProfileEnrichment { UseDefaultEnrichers = false },
        });
        console.Profile.Capabilities.Unicode = true;
        console.Profile.Width = terminal.OutputIsScreen ? terminal.Width() : WidthOfLog;
    }

    public void Print(Section section)
    {
        Line(section.Title, Decoration.Bold);
        Line(new string('═', Math.Min(section.Title.Length, console.Profile.Width)));
        foreach (var finding in section.Findings)
        {
            Line(finding);
        }

        foreach (var table in section.Tables.Where(table => !table.FileOnly))
        {
            terminal.Output.WriteLine();
            Print(table);
        }

        terminal.Output.WriteLine();
        terminal.Output.Flush();
    }

    private static string TextOf(object? cell) => cell switch
    {
        null or double.NaN => "–",
        double.PositiveInfinity => "∞",
        double.NegativeInfinity => "-∞",
        double number => Text.Number(number + 0.0, Math.Abs(number) is >= 1e5 and < 1e10 && double.IsInteger(number) ? 10 : Digits),
        bool flag => flag ? "yes" : "no",
        Enum choice => Spelling.Kebab(choice.ToString()),
        _ => Terminal.Harmless(Convert.ToString(cell, CultureInfo.InvariantCulture) ?? ""),
    };

    private void Line(string text, Decoration decoration = Decoration.None) =>
        Draw(new Spectre.Console.Text(Terminal.Harmless(text), new Style(decoration: decoration)));

    // Without the padding at the ends of lines and the blank lines that stand for a table's border.
    private void Draw(IRenderable part)
    {
        drawn.Clear();
        console.Write(part);
        foreach (var line in drawn.ToString().Split('\n').Where(line => !string.IsNullOrWhiteSpace(line)))
        {
            terminal.Output.WriteLine(line.TrimEnd());
        }
    }

    private void Print(Reports.Table table)
    {
        var rows = table.Rows.Take(MostRows + 1).ToList();
        var columns = table.Columns.Select((heading, i) => new Column(heading, [.. rows.Take(MostRows).Select(row => row.ElementAtOrDefault(i))]));
        var shown = Fitting(columns);

        var grid = new Spectre.Console.Table { Border = TableBorder.Simple };
        foreach (var column in shown)
        {
            var heading = new Spectre.Console.Text(Terminal.Harmless(column.Heading));
            grid.AddColumn(new TableColumn(heading) { Alignment = column.IsNumeric ? Justify.Right : Justify.Left, NoWrap = column.IsNumeric });
        }

        for (var row = 0; row < Math.Min(rows.Count, MostRows); row++)
        {
            grid.AddRow([.. shown.Select(column => new Spectre.Console.Text(TextOf(column.Cells[row])))]);
        }

        Line(table.Title, Decoration.Bold);
        Draw(grid);
        string[] cuts = [rows.Count > MostRows ? $"{MostRows} rows" : "", shown.Count < table.Columns.Count ? $"{shown.Count} columns" : ""];
        if (cuts.Any(cut => cut.Length > 0))
        {
            Line($"These are the first {Names.List(cuts.Where(cut => cut.Length > 0))}. --out writes all of {table.Name}.csv.");
        }
    }

    // A number that is wrapped or cut can be misread, so columns that do not fit are left out whole.
    private List<Column> Fitting(IEnumerable<Column> columns)
    {
        var room = console.Profile.Width - 1;
        return [.. columns.TakeWhile((column, i) => ((room -= column.LeastWidth + Gap) >= 0 && i < MostColumnsInLog) || i == 0)];
    }

    private sealed record Column(string Heading, List<object?> Cells)
    {
        public bool IsNumeric => Cells.TrueForAll(cell => cell is null or double or int or long);

        public int LeastWidth
        {
            get
            {
                var widest = Cells.Select(TextOf).Append(Heading).Max(text => text.Length);
                return IsNumeric ? widest : Math.Min(widest, LeastTextWidth);
            }
        }
    }
}
