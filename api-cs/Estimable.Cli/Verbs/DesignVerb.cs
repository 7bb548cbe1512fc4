using Estimable.Files;
using Estimable.Reports;

namespace Estimable.Cli;

internal sealed class DesignVerb()
    : DividedVerb("design", "Choose the parameters to estimate, and the experiment that tells most about them.")
{
    public override bool HasMakings(StudyFile file) => file.Design is not null;

    public override object? OptionsOf(StudyFile file) => file.Design;

    public override DividedWork<Outcome> Divide(Job job) =>
        job
            .Study.DivideDesign(job.File.Design ?? new(), job.Progress, job.Cancellation)
            .Then(result => new Outcome(result, () => DesignSection.Of(job.Study, result))
            {
                Files = [new("design-study.yaml", folder => job.File.Rewrite(folder, WithSchedule(job.Study, result)))],
            });

    // The study with the schedule in the place of the planned experiment, or after one that has been run.
    private static Dictionary<string, object?> WithSchedule(Study study, DesignResult result)
    {
        var (best, own) = (result.Subsets[0], study.Experiments[result.Template]);
        var experiment = ConditionsOf(
            own.Set.Where(set => !best.Set.ContainsKey(set.Key)).ToDictionary(),
            best.Experiment.Links
        );
        experiment["data"] = $"{DesignSection.ScheduleName}.csv";
        experiment["columns"] = new BoundStudy(study).Sensors.ToDictionary(
            sensor => sensor.Name,
            sensor => sensor.Name
        );
        experiment["start"] = own.Start;
        experiment["startTime"] = own.StartTime;
        if (own.SettleAt is { } before)
        {
            experiment["settleAt"] = ConditionsOf(before.Set, before.Links);
        }

        var place = own.Measurements.Count == 0 ? result.Template : study.Experiments.Count;
        return new() { [$"experiments.{place}"] = experiment };
    }

    private static Dictionary<string, object?> ConditionsOf(
        IReadOnlyDictionary<string, double> set,
        IReadOnlyDictionary<string, string> links
    ) =>
        new (string Key, int Count, object? Values)[] { ("set", set.Count, set), ("links", links.Count, links) }
            .Where(part => part.Count > 0)
            .ToDictionary(part => part.Key, part => part.Values);
}
