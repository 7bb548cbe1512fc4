namespace Estimable.Reports;

/// <summary>Writes the parts of a section, for a page or for a notebook's cell.</summary>
internal static class SectionHtml
{
    public static void WriteFindings(Markup html, Section section)
    {
        html.Raw("<ul class=\"findings\">");
        foreach (var finding in section.Findings)
        {
            html.Line($"<li>{finding}</li>");
        }

        foreach (var warning in section.Warnings)
        {
            html.Line($"<li class=\"warning\"><b>Warning.</b> {warning}</li>");
        }

        html.Raw("</ul>");
    }

    /// <summary>The first table is the answer, so it comes before the charts. The others come after them.</summary>
    public static void WriteEvidence(Markup html, Section section)
    {
        var tables = section.Tables.Where(table => !table.FileOnly).ToList();
        var leading = section.Charts.Count > 0 ? 1 : 0;
        WriteGroup(html, "tables", tables.Take(leading), TableHtml.Write);
        WriteGroup(html, "charts", section.Charts, WriteChart);
        WriteGroup(html, "tables", tables.Skip(leading), TableHtml.Write);
    }

    private static void WriteGroup<T>(Markup html, string kind, IEnumerable<T> items, Action<Markup, T> write)
    {
        html.Line($"<div class=\"{kind}\">");
        foreach (var item in items)
        {
            write(html, item);
        }

        html.Raw("</div>");
    }

    private static void WriteChart(Markup html, Chart chart)
    {
        var figure = Figure.Of(chart);
        html.Line(
            $"""
            <figure class="{(figure.IsWide ? "chart wide" : "chart")}"><figcaption>{chart.Title}</figcaption>
            <div class="drawing" role="img" aria-label="{chart.Title}" style="height:{figure.Height}px"></div>
            """
        );
        html.Raw($"<script type=\"application/json\">{figure.ToJson()}</script>");
        if (figure.Note is { } note)
        {
            html.Line($"<p class=\"note\">{note}</p>");
        }

        html.Raw("</figure>");
    }
}
