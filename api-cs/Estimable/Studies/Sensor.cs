namespace Estimable;

/// <summary>How one of the model's outputs is measured.</summary>
/// <param name="Name">The output's name in the model.</param>
public sealed partial record Sensor(string Name)
{
    /// <summary>The standard deviation of a measurement, in the output's unit.</summary>
    public double? Sd { get; init; }

    /// <summary>
    /// The standard deviation as a fraction of the value: 0.03 for 3%. Give this or <see cref="Sd"/>.
    /// </summary>
    public double? RelativeSd { get; init; }

    /// <summary>The size of a typical change; by default, the steady value or the mean size.</summary>
    public double? Scale { get; init; }

    /// <summary>How long after a sample is taken its result is known.</summary>
    public double Delay { get; init; }

    /// <summary>A sensor of unknown accuracy.</summary>
    public static implicit operator Sensor(string name) => new(name);

    /// <summary>The standard deviation of a measurement of this size, if the study gives one.</summary>
    internal double? SdAt(double value) => Sd ?? RelativeSd * Math.Abs(value);
}
