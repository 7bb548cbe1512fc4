namespace Estimable.Cli;

/// <summary>Shows a finished step: its tables unless JSON is wanted, then its warnings and its failure.</summary>
internal static class Screen
{
    private const int MostWarningsShown = 20;

    public static ExitStatus Show(Job job, Finished step)
    {
        if (!job.WantsJson)
        {
            new SectionPrinter(job.Terminal).Print(step.Section);
        }

        var failure = step.Outcome.Failure;
        var warnings = (job.WantsJson ? step.Warnings : step.Section.Warnings)
            .Where(warning => failure is null || !warning.Contains(failure, StringComparison.Ordinal))
            .ToList();
        foreach (var warning in warnings.Take(MostWarningsShown))
        {
            job.Terminal.Say($"warning: {warning}");
        }

        if (warnings.Count > MostWarningsShown)
        {
            job.Terminal.Say(
                $"warning: There are {warnings.Count - MostWarningsShown} more warnings. "
                    + "The JSON result lists them all."
            );
        }

        if (failure is not null)
        {
            job.Terminal.Say($"error: {failure}");
        }

        return failure is null ? ExitStatus.Done : ExitStatus.NumericsFailed;
    }
}
