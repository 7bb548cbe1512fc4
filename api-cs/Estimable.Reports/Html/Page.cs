namespace Estimable.Reports;

/// <summary>One page that opens off-line: the findings of all its sections, then their tables and charts.</summary>
internal sealed record Page(string Title, IReadOnlyList<Section> Sections)
{
    // The browser itself refuses any request that the page might make.
    private const string Policy =
        "default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; img-src data: blob:";

    /// <summary>A line under the title.</summary>
    public string Subtitle { get; init; } = $"Estimable {Provenance.Version}";

    /// <summary>The page for a study's sections, which ends with a record of what they were made from.</summary>
    public static Page Of(IEnumerable<Section> sections, Provenance provenance) =>
        new(provenance.Title, [.. sections, provenance.ToSection()]) { Subtitle = provenance.Summary };

    public void Save(string path) => AtomicFile.Write(path, ToHtml());

    public string ToHtml()
    {
        var html = new Markup();
        WriteHead(html);
        html.Line($"<body class=\"estimable page\"><header><h1>{Title}</h1><p>{Subtitle}</p></header><main>");
        WriteFindings(html);
        foreach (var (i, section) in Sections.Index().Where(entry => HasEvidence(entry.Item)))
        {
            html.Line($"<section id=\"part-{i}\"><h2>{section.Title}</h2>");
            SectionHtml.WriteEvidence(html, section);
            html.Raw("</section>");
        }

        html.Raw("</main>");
        if (Sections.Any(section => section.Charts.Count > 0))
        {
            html.Raw("<noscript><p>The charts need JavaScript.</p></noscript>");
            html.Raw(Assets.Scripts);
        }

        html.Raw("</body></html>");
        return html.ToString();
    }

    private static bool HasFindings(Section section) => section.Findings.Count + section.Warnings.Count > 0;

    private static bool HasEvidence(Section section) =>
        section.Charts.Count > 0 || section.Tables.Any(table => !table.FileOnly);

    private void WriteHead(Markup html)
    {
        html.Line(
            $"""
            <!DOCTYPE html>
            <html lang="en"><head><meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <meta http-equiv="Content-Security-Policy" content="{Policy}">
            <link rel="icon" href="data:,"><title>{Title} · Estimable</title>
            """
        );
        html.Raw(Assets.Style);
        html.Raw("</head>");
    }

    private void WriteFindings(Markup html)
    {
        html.Raw("<section class=\"summary\"><h2>Findings</h2>");
        foreach (var (i, section) in Sections.Index().Where(entry => HasFindings(entry.Item)))
        {
            if (HasEvidence(section))
            {
                html.Line($"<div class=\"topic\"><h3><a href=\"#part-{i}\">{section.Title}</a></h3>");
            }
            else
            {
                html.Line($"<div class=\"topic\"><h3>{section.Title}</h3>");
            }

            SectionHtml.WriteFindings(html, section);
            html.Raw("</div>");
        }

        html.Raw("</section>");
    }
}
