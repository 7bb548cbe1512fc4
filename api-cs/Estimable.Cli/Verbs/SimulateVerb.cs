using Estimable.Files;
using Estimable.Reports;

namespace Estimable.Cli;

internal sealed class SimulateVerb()
    : Verb("simulate", "Simulate the experiments, with the outputs' sensitivities to the parameters.")
{
    public override bool HasMakings(StudyFile file) => file.HasModel && file.Study.Experiments.Count > 0;

    public override Outcome Run(Job job)
    {
        if (job.File.Petab is { } problem)
        {
            var scored = problem.Simulate(job.Study);
            return new Outcome(scored, () => PetabSection.Of(problem, scored))
            {
                Failure = job.IsRun ? null : scored.Failure,
            };
        }

        var result = job.Study.Simulate(job.Progress, job.Cancellation);

        // A first guess that cannot be simulated does not fail a run: a fit tries other starts.
        var isFirstGuess = job.IsRun && job.Study.Experiments.Any(experiment => experiment.Measurements.Count > 0);
        var failed = result.Experiments.FirstOrDefault(experiment => experiment.Failure is not null);
        return new Outcome(result, () => Shown(SimulateSection.Of(job.Study, result), job))
        {
            Failure = failed is null || isFirstGuess ? null : SimulateSection.FailureOf(failed),
        };
    }

    // In a run, pages of numbers at the first guesses would bury the answers.
    private static Section Shown(Section section, Job job) =>
        job.IsRun
            ? section with
            {
                Tables = [.. section.Tables.Select(table => table with { FileOnly = true })],
            }
            : section;
}
