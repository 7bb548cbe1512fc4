using Estimable.Engine.Fitting;

namespace Estimable;

/// <summary>A distribution of a candidate's value.</summary>
public sealed record Prior
{
    private Prior(Family family, double first, double second) => (Family, First, Second) = (family, first, second);

    /// <summary>What is so distributed: by default the value, or else its logarithm.</summary>
    public Transformation Of { get; init; }

    internal Family Family { get; private init; }

    /// <summary>The centre, or the lower end of a uniform distribution.</summary>
    internal double First { get; private init; }

    /// <summary>The width, or the upper end of a uniform distribution.</summary>
    internal double Second { get; private init; }

    /// <summary>A Gaussian.</summary>
    public static Prior Normal(double mean, double sd) => new(Family.Normal, mean, sd);

    /// <summary>A Laplace distribution.</summary>
    public static Prior Laplace(double location, double scale) => new(Family.Laplace, location, scale);

    /// <summary>Equally likely between two ends, which act as bounds.</summary>
    public static Prior Uniform(double min, double max) => new(Family.Uniform, min, max);

    /// <summary>The density of a value whose natural logarithm is normal, with its factor of 1/value.</summary>
    public static Prior LogNormal(double mean, double sd) => new(Family.LogNormal, mean, sd);

    /// <summary>The density of a value whose natural logarithm is Laplace, with its factor of 1/value.</summary>
    public static Prior LogLaplace(double location, double scale) => new(Family.LogLaplace, location, scale);
}

public sealed partial record Candidate
{
    /// <summary>What is known of the value beside the data.</summary>
    public Prior? Prior { get; init; }

    /// <summary>Where a fit draws its starts; by default, between the bounds.</summary>
    public Prior? Scatter { get; init; }
}
