namespace Estimable;

/// <summary>What a fit minimises.</summary>
public enum FitObjective
{
    /// <summary>The errors over their standard deviations: weighted least squares, or maximum likelihood.</summary>
    Likelihood,

    /// <summary>
    /// The squared errors relative to the data, per sample time (Li, Henson and Kurtz 2004, equation 5).
    /// </summary>
    Relative,
}

/// <summary>What a large error costs.</summary>
public enum FitLoss
{
    /// <summary>Its square.</summary>
    Squares,

    /// <summary>Beyond 1.345 standard deviations, only its size. An outlier's pull is limited.</summary>
    Huber,

    /// <summary>The logarithm of its square. A gross outlier hardly pulls at all.</summary>
    Cauchy,
}

/// <summary>How a fit searches from each start.</summary>
public enum FitMethod
{
    /// <summary>Bounded Gauss-Newton steps in a trust region.</summary>
    TrustRegion,

    /// <summary>Corana's simulated annealing, and then a trust-region polish.</summary>
    Annealing,
}

/// <summary>The choices of a fit.</summary>
public sealed record FitOptions
{
    /// <summary>
    /// What to estimate, or with <see cref="Auto"/> what to choose from. By default, all the candidates.
    /// </summary>
    public IReadOnlyList<string>? Parameters { get; init; }

    /// <summary>
    /// Whether to rank the parameters, fit a growing number, and keep the most that come out reliably.
    /// </summary>
    public bool Auto { get; init; }

    /// <summary>How <see cref="Auto"/> ranks. By default, by effect and distance over the experiments.</summary>
    public RankOptions? Ranking { get; init; }

    /// <summary>The largest standard error that <see cref="Auto"/> accepts, as a fraction of the estimate.</summary>
    public double MaxError { get; init; } = 0.25;

    /// <summary>What to minimise.</summary>
    public FitObjective Objective { get; init; }

    /// <summary>What a large error costs.</summary>
    public FitLoss Loss { get; init; }

    /// <summary>
    /// Whether to estimate a noise level for each output. A given sd then only says how the noise varies.
    /// </summary>
    public bool EstimateNoise { get; init; }

    /// <summary>How to search from each start.</summary>
    public FitMethod Method { get; init; }

    /// <summary>How many searches to run. By default 8 for each parameter, from 20 to 100; with annealing, 4.</summary>
    public int? Starts { get; init; }

    /// <summary>Whether the first start is scattered too, in place of beginning at the study's values.</summary>
    public bool ScatterAll { get; init; }

    /// <summary>The most trust-region steps of one search.</summary>
    public int MaxIterations { get; init; } = 500;

    /// <summary>Whether the intervals come from the profile likelihood, in place of the standard errors.</summary>
    public bool Profile { get; init; }

    /// <summary>A folder that keeps each finished start. A later fit of the same study takes them from there.</summary>
    public string? Checkpoints { get; init; }
}
