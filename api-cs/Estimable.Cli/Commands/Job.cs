using System.CommandLine;
using Estimable.Files;

namespace Estimable.Cli;

/// <summary>What a verb works from.</summary>
internal sealed record Job(StudyFile File, Invocation Invocation)
{
    public Study Study => File.Study;

    public Terminal Terminal => Invocation.Terminal;

    public IProgress<WorkProgress> Progress => Terminal.Progress;

    public CancellationToken Cancellation => Invocation.Cancellation;

    /// <summary>The folder that <c>--out</c> names.</summary>
    public string? OutFolder { get; init; }

    public bool WantsJson { get; init; }

    /// <summary>Whether the verb is one step of <c>run</c>.</summary>
    public bool IsRun { get; init; }

    /// <summary>The steps of <c>run</c> that are done.</summary>
    public IReadOnlyList<Finished> Done { get; init; } = [];

    /// <summary>The value of one of the verb's own options. Under <c>run</c> there is none.</summary>
    public T? Flag<T>(Option<T> option) => IsRun ? default : Invocation.Arguments.GetValue(option);

    public T? Flag<T>(Argument<T> argument) => IsRun ? default : Invocation.Arguments.GetValue(argument);

    /// <summary>The result of an earlier step of <c>run</c>, if there was one.</summary>
    public T? Earlier<T>()
        where T : class => Done.Select(step => step.Outcome.Result).OfType<T>().LastOrDefault();
}
