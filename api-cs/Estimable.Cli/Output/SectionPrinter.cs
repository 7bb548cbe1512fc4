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
    private const int MostColumns = 24;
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
        console = AnsiConsole.Create(
            new AnsiConsoleSettings
            {
                Out = new AnsiConsoleOutput(new StringWriter(drawn)),
                Ansi = terminal.OutputIsScreen ? AnsiSupport.Detect : AnsiSupport.No,
                ColorSystem = ColorSystemSupport.NoColors,
                Interactive = InteractionSupport.No,
                Enrichment = new ProfileEnrichment { UseDefaultEnrichers = false },
            }
        );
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

        foreach (var table in section.Tables.Where(table => !table.FileOnly && table.Columns.Count > 0))
        {
            terminal.Output.WriteLine();
            Print(table);
        }

        terminal.Output.WriteLine();
        terminal.Output.Flush();
    }

    private static string TextOf(object? cell) =>
        cell switch
        {
            null or double.NaN => "–",
            double.PositiveInfinity => "∞",
            double.NegativeInfinity => "-∞",
            double number => Text.Number(
                number + 0.0,
                Math.Abs(number) is >= 1e5 and < 1e10 && double.IsInteger(number) ? 10 : Digits
            ),
            bool flag => flag ? "yes" : "no",
            Enum choice => Spelling.Kebab(choice.ToString()),
            _ => Terminal.Harmless(Convert.ToString(cell, CultureInfo.InvariantCulture) ?? ""),
        };

    private static Spectre.Console.Table Grid(List<Column> columns)
    {
        var grid = new Spectre.Console.Table { Border = TableBorder.Simple };
        foreach (var column in columns)
        {
            grid.AddColumn(
                new TableColumn(new Spectre.Console.Text(Terminal.Harmless(column.Heading)))
                {
                    Alignment = column.IsNumeric ? Justify.Right : Justify.Left,
                    NoWrap = column.IsNumeric,
                }
            );
        }

        for (var row = 0; row < columns[0].Cells.Count; row++)
        {
            grid.AddRow([.. columns.Select(column => new Spectre.Console.Text(TextOf(column.Cells[row])))]);
        }

        return grid;
    }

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
        var columns = table
            .Columns.Take(MostColumns)
            .Select(
                (heading, i) => new Column(heading, [.. rows.Take(MostRows).Select(row => row.ElementAtOrDefault(i))])
            );

        Line(table.Title, Decoration.Bold);
        foreach (var (index, block) in Blocks([.. columns]).Index())
        {
            terminal.Output.Write(index > 0 ? terminal.Output.NewLine : "");
            Draw(Grid(block));
        }

        string[] cuts =
        [
            rows.Count > MostRows ? $"{MostRows} rows" : "",
            table.Columns.Count > MostColumns ? $"{MostColumns} columns" : "",
        ];
        if (cuts.Any(cut => cut.Length > 0))
        {
            Line(
                $"These are the first {Names.List(cuts.Where(cut => cut.Length > 0))}. "
                    + $"--out writes all of {table.Name}.csv."
            );
        }
    }

    // A number that is wrapped or cut can be misread, so columns that do not fit go below, after the first one again.
    private IEnumerable<List<Column>> Blocks(List<Column> columns)
    {
        for (var next = 1; next < columns.Count || next == 1; )
        {
            var room = console.Profile.Width - 1 - (columns[0].LeastWidth + Gap);
            var fitting = columns
                .Skip(next)
                .TakeWhile((column, i) => (room -= column.LeastWidth + Gap) >= 0 || i == 0)
                .ToList();
            next += Math.Max(1, fitting.Count);
            yield return [columns[0], .. fitting];
        }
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
