using Estimable.Files;
using Estimable.Reports;

namespace Estimable.Cli;

internal sealed class FitVerb()
    : DividedVerb("fit", "Estimate the parameters from the data, and say how sure they are.")
{
    public override bool HasMakings(StudyFile file) =>
        file.HasModel
        && (file.Fit is not null || file.Study.Experiments.Any(run => !run.Validation && run.Measurements.Count > 0));

    public override object? OptionsOf(StudyFile file) => file.Fit;

    public override DividedWork<Outcome> Divide(Job job) =>
        job.Study.DivideFit(OptionsFor(job), job.Progress, job.Cancellation).Then(result => OutcomeOf(job, result));

    protected override Outcome RunWhole(Job job) =>
        OutcomeOf(job, job.Study.Fit(OptionsFor(job), job.Progress, job.Cancellation));

    private static FitOptions OptionsFor(Job job)
    {
        var options = job.File.Fit ?? new FitOptions { Ranking = job.File.Rank };

        // A PEtab problem's parameter table already says what to estimate, unless that is more than its data can fix.
        var isNamed = job.File.Has("fit.parameters") || (job.File.Petab is not null && HasEnoughData(job.Study));
        return options with
        {
            Auto = options.Auto || (job.IsRun && !isNamed),
            Checkpoints = job.OutFolder is { } folder ? Path.Combine(folder, "fit-checkpoints") : null,
        };
    }

    private static bool HasEnoughData(Study study) =>
        study.Experiments.Sum(experiment => experiment.Measurements.Count) >= study.Parameters?.Count;

    private static Outcome OutcomeOf(Job job, FitResult result) =>
        new(result, () => FitSection.Of(job.Study, result)) { Failure = result.Advice };
}
