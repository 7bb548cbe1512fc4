namespace Estimable;

/// <summary>The integrator's accuracy and budget.</summary>
public sealed record SolverOptions
{
    /// <summary>The error allowed in a step, relative to each state's size.</summary>
    public double Rtol { get; init; } = 1e-6;

    /// <summary>
    /// The error allowed near zero, in units of a state's nominal size, or of its start value where that is below 1.
    /// </summary>
    public double Atol { get; init; } = 1e-12;

    /// <summary>The most steps between one sample or input change and the next.</summary>
    public int MaxSteps { get; init; } = 100_000;
}
