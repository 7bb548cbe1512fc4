using Estimable.Files;
using Estimable.Reports;

namespace Estimable.Cli;

internal sealed class TuneVerb() : Verb("tune", "Estimate the filter's noise levels from routine data.")
{
    private const string TunedFile = "tuned.yaml";

    // Without a tune section, `run` tunes only on a record that is long enough to be worth it.
    private const int LongRecord = 1000;

    public override bool HasMakings(StudyFile file) =>
        file.HasModel
        && (
            file.Has("tune")
            || (
                file.Study.ProcessNoise.Any(noise => noise.PerTime is null)
                && file.Study.Experiments.Any(experiment =>
                    experiment is { Times.Count: >= LongRecord, Measurements.Count: > 0 }
                )
            )
        );

    public override Outcome Run(Job job)
    {
        var result = job.Study.Tune(job.File.Tune, job.Progress, job.Cancellation);
        var where = job.OutFolder is null
            ? $"Add --out FOLDER to get the tuned settings as {TunedFile}, a study that `estimable track` reads."
            : $"The tuned settings are in {TunedFile}, a study that `estimable track` reads.";
        Section Describe()
        {
            var section = TuneSection.Of(job.Study, result);
            return section with { Findings = [.. section.Findings, where] };
        }

        return new Outcome(result, Describe)
        {
            // One pass is the paper's own method, and has nothing to settle against.
            Failure = job.File.Tune?.Passes == 1 ? null : result.Advice,
            Files = [new OutputFile(TunedFile, folder => job.File.RewriteTuned(folder, result))],
        };
    }
}
