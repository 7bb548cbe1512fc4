using System.Globalization;

namespace Estimable.Reports;

/// <summary>Writes the top left of a table.</summary>
internal static class TableHtml
{
    private const int MostRows = 100;
    private const int MostUnscrolled = 20;
    private const int MostColumns = 30;
    private const int Digits = 5;

    public static void Write(Markup html, Table table)
    {
        var rows = table.Rows.Take(MostRows + 1).ToList();
        var columns = table.Columns.Take(MostColumns).ToList();
        bool IsNumeric(int column) => rows.TrueForAll(row => IsNumber(row.ElementAtOrDefault(column)));
        var kinds = columns.Select((_, i) => IsNumeric(i) ? "number" : "text").ToList();

        var box = rows.Count > MostUnscrolled ? "rows long" : "rows";
        html.Line($"<figure class=\"table\"><figcaption>{table.Title}</figcaption>");
        html.Line($"<div class=\"{box}\" tabindex=\"0\"><table><thead><tr>");
        foreach (var (heading, kind) in columns.Zip(kinds))
        {
            html.Add($"<th scope=\"col\" class=\"{kind}\">{heading}</th>");
        }

        html.Raw("</tr></thead><tbody>");
        foreach (var row in rows.Take(MostRows))
        {
            html.Add($"<tr>");
            foreach (var (i, kind) in kinds.Index())
            {
                html.Add($"<td class=\"{kind}\">{TextOf(row.ElementAtOrDefault(i))}</td>");
            }

            html.Raw("</tr>");
        }

        html.Raw("</tbody></table></div>");
        WriteExtent(html, rows.Count, columns.Count < table.Columns.Count);
        html.Raw("</figure>");
    }

    private static void WriteExtent(Markup html, int rows, bool isNarrowed)
    {
        string?[] cuts = [rows > MostRows ? $"{MostRows} rows" : null, isNarrowed ? $"{MostColumns} columns" : null];
        if (rows > MostRows || isNarrowed)
        {
            html.Line($"<p class=\"note\">These are the first {Names.List(cuts.OfType<string>())}.</p>");
        }
        else if (rows > MostUnscrolled)
        {
            html.Line($"<p class=\"note\">{rows} rows in all.</p>");
        }
    }

    private static bool IsNumber(object? cell) => cell is null or double or int or long;

    private static string TextOf(object? cell) =>
        cell switch
        {
            null or double.NaN => "–",
            double.PositiveInfinity => "∞",
            double.NegativeInfinity => "-∞",
            double whole when Math.Abs(whole) is >= 1e5 and < 1e10 && double.IsInteger(whole) => Text.Number(whole, 10),
            double number => Text.Number(number + 0.0, Digits),
            bool flag => flag ? "yes" : "no",
            Enum choice => RankSection.Word(choice),
            _ => Convert.ToString(cell, CultureInfo.InvariantCulture) ?? "",
        };
}
