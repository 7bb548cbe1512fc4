using Estimable.Files;
using Estimable.Reports;

namespace Estimable.Cli;

internal sealed class TrackVerb()
    : Verb("track", "Replay a log through the on-line estimator, with each result arriving after its delay.")
{
    // A study that is still to be tuned may lack the noise levels, unless it asks for tracking itself.
    public override bool HasMakings(StudyFile file) =>
        file.HasModel
        && file.Study.Experiments is [{ Measurements.Count: > 0 }, ..]
        && (file.Track is not null || HasNoiseLevels(file.Study));

    public override Outcome Run(Job job)
    {
        var tuned = job.Earlier<TuneResult>();
        var study = tuned?.TunedStudy ?? job.Study;
        var result = study.Track(tuned?.TunedFilter ?? job.File.Track, job.Progress, job.Cancellation);
        return new Outcome(result, () => TrackSection.Of(study, result)) { Failure = result.Failure };
    }

    private static bool HasNoiseLevels(Study study) =>
        study.ProcessNoise.Any(noise => (noise.PerTime ?? noise.PerSample) is not null)
        && study.Outputs is { } sensors
        && sensors.All(sensor => (sensor.Sd ?? sensor.RelativeSd) is not null);
}
