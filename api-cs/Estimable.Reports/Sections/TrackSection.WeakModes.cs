namespace Estimable.Reports;

internal static partial class TrackSection
{
    static partial void AddFindings(TrackResult result, List<string> findings)
    {
        if (result.WeakModes is { } weak)
        {
            findings.Add(weak.Sentence);
        }
    }
}
