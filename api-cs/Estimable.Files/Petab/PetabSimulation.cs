namespace Estimable.Files;

/// <summary>
/// A PEtab problem's model beside its data, at one set of parameter values. After a failure the scores are NaN.
/// </summary>
public sealed record PetabSimulation
{
    internal PetabSimulation() { }

    /// <summary>The natural logarithm of the data's density, without the priors.</summary>
    public double LogLikelihood { get; internal init; }

    /// <summary>The sum of squared residuals, each on its observable's scale and divided by its noise.</summary>
    public double Chi2 { get; internal init; }

    /// <summary>The natural logarithm of the objective priors' density; zero where there are none.</summary>
    public double LogPrior { get; internal init; }

    /// <summary>The model's value for each row of the measurement table, in its order and untransformed.</summary>
    public IReadOnlyList<double> Simulation { get; internal init; } = [];

    /// <summary>Why there is no score, and what to try; null where there is one.</summary>
    public string? Failure { get; internal init; }
}
