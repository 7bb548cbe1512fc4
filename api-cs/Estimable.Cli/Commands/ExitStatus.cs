namespace Estimable.Cli;

/// <summary>Where several apply, the largest is returned.</summary>
internal enum ExitStatus
{
    Done = 0,
    NumericsFailed = 1,
    BadInput = 2,

    /// <summary>A fault in Estimable itself: EX_SOFTWARE of sysexits.h.</summary>
    Fault = 70,

    /// <summary>What shells report for Ctrl-C.</summary>
    Cancelled = 130,
}

/// <summary>An exception as the user sees it: one message, and no stack trace unless they ask for it.</summary>
internal sealed record Problem(ExitStatus Status, string Message)
{
    private const string TraceVariable = "ESTIMABLE_TRACE";

    public static Problem Of(Exception error) =>
        error switch
        {
            AggregateException { InnerException: { } inner } => Of(inner),
            BadInputException or IOException or UnauthorizedAccessException => new(ExitStatus.BadInput, error.Message),
            NumericsException => new(ExitStatus.NumericsFailed, error.Message),
            MathNet.Numerics.NonConvergenceException => new(
                ExitStatus.NumericsFailed,
                "A matrix factorisation failed. Look for an extreme scale, sd or value."
            ),
            OperationCanceledException => new(ExitStatus.Cancelled, "Stopped before there was a result."),
            OutOfMemoryException => new(
                ExitStatus.NumericsFailed,
                "Out of memory. Use fewer times, outputs, parameters or threads."
            ),
            _ when Environment.GetEnvironmentVariable(TraceVariable) is not null => new(
                ExitStatus.Fault,
                error.ToString()
            ),
            _ => new(
                ExitStatus.Fault,
                "A fault in Estimable: "
                    + $"{error.Message} Please report it, with what it prints when {TraceVariable}=1 is set."
            ),
        };
}
