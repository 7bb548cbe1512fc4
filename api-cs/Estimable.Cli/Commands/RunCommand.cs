namespace Estimable.Cli;

/// <summary>Every step that the study has the makings for. One that fails does not stop the others.</summary>
internal sealed class RunCommand()
    : StudyCommand("run", $"Do every step that the study has the makings for, and write {DefaultFolder}/report.html.")
{
    private const string DefaultFolder = "estimable-results";

    protected override ExitStatus Execute(Job job)
    {
        var verbs = All().OfType<Verb>().Where(verb => verb.HasMakings(job.File)).ToList();
        if (verbs.Count == 0)
        {
            throw new BadInputException(
                $"The study gives '{job.Study.Model.Name}' nothing to do. "
                    + "Add an experiment, or a section such as 'rank:'.",
                job.File.Path
            );
        }

        OutFolder.Prepare(job.OutFolder);
        var done = new List<Finished>();
        var problems = new OrderedDictionary<string, Problem>();
        var status = ExitStatus.Done;
        foreach (var verb in verbs.TakeWhile(_ => !job.Cancellation.IsCancellationRequested))
        {
            var ended = RunStep(verb, job with { IsRun = true, Done = done }, done, problems);
            status = ended > status ? ended : status;
        }

        if (done.Count > 0)
        {
            if (job.WantsJson)
            {
                ResultJson.WriteRun(job.Terminal.OutputStream, job, done, problems);
            }

            OutFolder.Write(job.OutFolder ?? DefaultFolder, job, done, problems);
        }

        return status;
    }

    private static ExitStatus RunStep(
        Verb verb,
        Job job,
        List<Finished> done,
        OrderedDictionary<string, Problem> problems
    )
    {
        try
        {
            var finished = verb.Finish(job);
            var status = Screen.Show(job, finished);
            done.Add(finished);
            return status;
        }
        catch (Exception error)
        {
            var problem = Problem.Of(error);
            if (!problems.ContainsValue(problem))
            {
                job.Terminal.Say($"error in {verb.Name}: {problem.Message}");
            }

            problems.Add(verb.Name, problem);
            return problem.Status;
        }
    }
}
