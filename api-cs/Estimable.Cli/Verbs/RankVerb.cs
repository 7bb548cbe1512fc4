using Estimable.Files;
using Estimable.Reports;

namespace Estimable.Cli;

internal sealed class RankVerb()
    : Verb("rank", "Rank the parameters by how well the outputs can tell them apart, and say how many to estimate.")
{
    public override bool HasMakings(StudyFile file) =>
        file.Rank is not null
        || (file.HasModel && new BoundStudy(file.Study) is { Candidates.Count: > 0, Sensors.Count: > 0 });

    public override Outcome Run(Job job)
    {
        var options = job.File.Rank;
        var result = options?.Matrix?.Rank(options, job.File.Seed, job.Cancellation)
            ?? job.Study.Rank(options, job.Cancellation);
        return new Outcome(result, () => RankSection.Of(result));
    }
}
