namespace Estimable.Reports;

/// <summary>What one result has to show. The console, report, CSV files and notebooks all draw from it.</summary>
internal sealed record Section(string Title)
{
    /// <summary>The conclusions, as whole sentences in plain words. The report opens with them.</summary>
    public IReadOnlyList<string> Findings { get; init; } = [];

    public IReadOnlyList<string> Warnings { get; init; } = [];

    public IReadOnlyList<Table> Tables { get; init; } = [];

    public IReadOnlyList<Chart> Charts { get; init; } = [];
}

/// <summary>A table whose cells are text, numbers, booleans or null. Null and NaN show as undefined.</summary>
/// <param name="Name">The stem of its CSV file, such as <c>fit-estimates</c>.</param>
/// <param name="Title">Its heading.</param>
/// <param name="Columns">The columns' headings.</param>
/// <param name="Rows">May be lazy: a screen shows only the first rows of a long table.</param>
internal sealed record Table(
    string Name,
    string Title,
    IReadOnlyList<string> Columns,
    IEnumerable<IReadOnlyList<object?>> Rows
)
{
    /// <summary>Bulk data that is only written as CSV.</summary>
    public bool FileOnly { get; init; }
}
