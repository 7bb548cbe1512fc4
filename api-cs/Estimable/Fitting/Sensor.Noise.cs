namespace Estimable;

/// <summary>A change of scale.</summary>
public enum Transformation
{
    /// <summary>The value itself.</summary>
    None,

    /// <summary>Its natural logarithm.</summary>
    Log,

    /// <summary>Its logarithm to base 10.</summary>
    Log10,
}

/// <summary>How measurement errors are distributed.</summary>
public enum NoiseDistribution
{
    /// <summary>The normal distribution.</summary>
    Normal,

    /// <summary>The Laplace distribution. The sensor's sd is then its scale b, as in PEtab.</summary>
    Laplace,
}

public sealed partial record Sensor
{
    /// <summary>
    /// Another output of the model that gives the standard deviation, in place of <see cref="Sd"/>. A fit estimates
    /// the candidates in it with the rest.
    /// </summary>
    public string? SdOutput { get; init; }

    /// <summary>The distribution that a fit assumes for the errors.</summary>
    public NoiseDistribution Distribution { get; init; }

    /// <summary>The scale on which a fit compares model and data. The standard deviation is on that scale.</summary>
    public Transformation Transformation { get; init; }
}
