namespace Estimable.Reports;

/// <summary>Results as one HTML page that opens off-line: findings in plain words, then tables and charts.</summary>
/// <example><code>
/// new Report(study.Rank(), study.Fit()).Save("report.html");
/// </code></example>
public sealed class Report
{
    private readonly StudyResult[] results;

    /// <summary>Takes the results in the order in which to show them. The page records the first one's study.</summary>
    /// <exception cref="ArgumentException">There is no result, or one is null.</exception>
    public Report(params IEnumerable<StudyResult> results)
    {
        ArgumentNullException.ThrowIfNull(results);
        this.results = [.. results];
        if (this.results.Length == 0 || this.results.Any(result => result is null))
        {
            throw new ArgumentException("A report needs at least one result, and none may be null.", nameof(results));
        }
    }

    /// <summary>The heading; by default, the model's name.</summary>
    public string? Title { get; init; }

    /// <summary>Writes the page, whole or not at all, and makes its folder if need be.</summary>
    public void Save(string path)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(path);
        AtomicFile.Write(path, ToHtml());
    }

    /// <summary>The page, with its styles and scripts.</summary>
    public string ToHtml()
    {
        var study = results.Select(result => result.Study).OfType<Study>().FirstOrDefault();
        var page = Page.Of(results.Select(ResultSection.Of), new Provenance(study));
        return (page with { Title = Title ?? page.Title }).ToHtml();
    }
}
