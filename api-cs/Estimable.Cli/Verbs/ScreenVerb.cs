using Estimable.Files;
using Estimable.Reports;

namespace Estimable.Cli;

internal sealed class ScreenVerb()
    : Verb("screen", "Judge sets of parameters for on-line updating, by their relative gains and the disturbances.")
{
    public override bool HasMakings(StudyFile file) => file.Screen is not null;

    public override Outcome Run(Job job)
    {
        var result = job.Study.Screen(job.File.Screen, job.Cancellation);
        return new Outcome(result, () => ScreenSection.Of(job.Study, result));
    }
}
