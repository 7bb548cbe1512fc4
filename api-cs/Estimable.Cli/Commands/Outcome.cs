using Estimable.Reports;

namespace Estimable.Cli;

/// <summary>A file of a verb's own, written to the folder of the results.</summary>
/// <param name="Name">Its name there.</param>
/// <param name="Text">Its text, given that folder.</param>
internal sealed record OutputFile(string Name, Func<string, string> Text);

/// <summary>What a verb found.</summary>
/// <param name="Result">The façade's result, whose public properties are the JSON.</param>
/// <param name="Section">Its findings, tables and charts, made only if they are shown.</param>
internal sealed record Outcome(object Result, Func<Section> Section)
{
    /// <summary>Why the numerics failed. The result is shown all the same, and the exit status is 1.</summary>
    public string? Failure { get; init; }

    public IReadOnlyList<OutputFile> Files { get; init; } = [];

    /// <summary>The verb whose result it is, where that is not the one that ran.</summary>
    public string? Name { get; init; }
}

/// <summary>Seconds spent compiling the model, and on all the numerics after that.</summary>
internal sealed record Timing(double Compile, double Compute);

/// <summary>A verb's outcome, with its name and its cost.</summary>
internal sealed class Finished(string name, Outcome outcome, Timing timing)
{
    public string Name => name;

    public Outcome Outcome => outcome;

    public Timing Timing => timing;

    public Section Section => field ??= outcome.Section();

    /// <summary>The result's own warnings, which cost less than its section.</summary>
    public IEnumerable<string> Warnings =>
        outcome.Result.GetType().GetProperty(nameof(Warnings))?.GetValue(outcome.Result) as IEnumerable<string> ?? [];
}
