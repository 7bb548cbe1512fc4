using Estimable.Reports;

namespace Estimable.Cli;

internal static partial class OutFolder
{
    static partial void WriteReport(string folder, Job job, IReadOnlyList<Section> sections)
    {
        var file = job.File;
        var provenance = new Provenance(file.HasModel ? file.Study : null) { Seed = file.Seed, Files = file.Inputs };

        // A simulation at the first guesses answers none of the reader's questions, so it goes last.
        var page = Page.Of(sections.OrderBy(section => section.Title == SimulateSection.Title), provenance);
        TryWrite(new ResultFile(ReportName, page.Save), folder, [.. file.Inputs], job.Terminal);
    }
}
