namespace Estimable;

public sealed partial record Study
{
    /// <summary>Simulates every experiment, with the exact sensitivity of each output to each candidate.</summary>
    /// <remarks>An integration that fails is part of the result, not an exception.</remarks>
    public SimulateResult Simulate(
        IProgress<WorkProgress>? progress = null,
        CancellationToken cancellationToken = default
    ) => new SimulationRun(new BoundStudy(this)).Run(progress, cancellationToken) with { Study = this };
}
