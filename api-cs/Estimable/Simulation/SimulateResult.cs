namespace Estimable;

/// <summary>The simulated experiments of a study.</summary>
public sealed record SimulateResult : StudyResult
{
    internal SimulateResult() { }

    /// <summary>One for each of the study's experiments, in order.</summary>
    public IReadOnlyList<SimulatedExperiment> Experiments { get; internal init; } = [];

    /// <summary>What the user should know, such as a steady start that is unstable.</summary>
    public IReadOnlyList<string> Warnings { get; internal init; } = [];

    /// <summary>Whether every experiment reached its last sample.</summary>
    public bool Succeeded => Experiments.All(experiment => experiment.Failure is null);
}

/// <summary>The outputs of one experiment and their sensitivities. From a failure onwards they are NaN.</summary>
public sealed record SimulatedExperiment
{
    internal SimulatedExperiment() { }

    /// <summary>The experiment's name.</summary>
    public string Name { get; internal init; } = "";

    /// <summary>The sample times, rising.</summary>
    public IReadOnlyList<double> Times { get; internal init; } = [];

    /// <summary>Each output at each time.</summary>
    public IReadOnlyDictionary<string, IReadOnlyList<double>> Outputs { get; internal init; } = null!;

    /// <summary>The unscaled derivative of each output with respect to each candidate, at each time.</summary>
    public IReadOnlyDictionary<string, IReadOnlyDictionary<string, IReadOnlyList<double>>> Sensitivities
    {
        get;
        internal init;
    } = null!;

    /// <summary>The integrator's accepted steps.</summary>
    public int Steps { get; internal init; }

    /// <summary>When and why the simulation stopped short, and what to try; null if it did not.</summary>
    public string? Failure { get; internal init; }
}
