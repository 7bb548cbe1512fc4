namespace Estimable;

/// <summary>The modes that the reduced filter leaves to the model, because the sensors hardly see them.</summary>
public sealed record WeakModes
{
    private const int MostNamed = 20;

    internal WeakModes() { }

    /// <summary>How many modes are weak, at the end of the log.</summary>
    public int Count { get; internal init; }

    /// <summary>How many modes there are: one for each state and updated parameter.</summary>
    public int Total { get; internal init; }

    /// <summary>
    /// The states that the weak modes mostly hold, each with the share of it that is weak, largest first.
    /// </summary>
    public IReadOnlyDictionary<string, double> States { get; internal init; } = null!;

    internal IReadOnlyList<string> Warnings { get; init; } = [];

    internal string Sentence =>
        Count == 0
            ? $"None of the {Total} modes is weak, so the reduced filter is the full one."
            : $"{Count} of the {Total} modes {(Count == 1 ? "is" : "are")} weak and left to the model, "
                + $"mostly in {Holders}.";

    private string Holders =>
        Names.List(
            States.Count > MostNamed
                ? [.. States.Keys.Take(MostNamed), $"{States.Count - MostNamed} more"]
                : States.Keys
        );
}

public sealed partial record TrackResult
{
    /// <summary>What the reduced filter leaves uncorrected; null for the other methods.</summary>
    public WeakModes? WeakModes { get; internal init; }
}
