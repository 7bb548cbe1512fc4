namespace Estimable;

/// <summary>A value that may be estimated: a parameter, a constant or a state's start value.</summary>
/// <param name="Name">Its name in the model.</param>
public sealed partial record Candidate(string Name)
{
    /// <summary>The lower bound; by default, the model's.</summary>
    public double? Min { get; init; }

    /// <summary>The upper bound; by default, the model's.</summary>
    public double? Max { get; init; }

    /// <summary>Whether to search over its logarithm.</summary>
    public bool Log { get; init; }

    /// <summary>The size of a typical change; by default, its own size.</summary>
    public double? Scale { get; init; }

    /// <summary>A candidate with the model's own bounds.</summary>
    public static implicit operator Candidate(string name) => new(name);
}
