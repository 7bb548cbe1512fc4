namespace Estimable.Reports;

/// <summary>HTML for a notebook's cells. Loading this package in .NET Interactive puts both members to use.</summary>
public static class Notebook
{
    /// <summary>The scripts that draw the charts, about 3.6 MB. Display them once in a session.</summary>
    public static string Scripts => Assets.Scripts;

    /// <summary>A result's findings, tables and charts.</summary>
    public static string ToHtml(StudyResult result)
    {
        ArgumentNullException.ThrowIfNull(result);
        return ToHtml(ResultSection.Of(result));
    }

    internal static string ToHtml(Section section)
    {
        var html = new Markup();
        html.Raw(Assets.Style);
        html.Line($"<div class=\"estimable cell\"><h2>{section.Title}</h2>");
        SectionHtml.WriteFindings(html, section);
        SectionHtml.WriteEvidence(html, section);

        // Where the scripts come later, as when a saved notebook is opened, they draw what is waiting.
        html.Raw("</div><script>window.drawEstimableCharts?.();</script>");
        return html.ToString();
    }
}
