namespace Estimable;

/// <summary>A random disturbance of a state, a parameter or an input.</summary>
/// <param name="Name">Its name in the model.</param>
public sealed record ProcessNoise(string Name)
{
    /// <summary>The variance that continuous white noise adds per unit of time.</summary>
    public double? PerTime { get; init; }

    /// <summary>The variance added at each sample. On an input, the disturbance is held over the sample.</summary>
    public double? PerSample { get; init; }
}
