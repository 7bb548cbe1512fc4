namespace Estimable;

/// <summary>How well the data fixes an estimate.</summary>
public enum EstimateStatus
{
    /// <summary>Its standard error is at most half its size.</summary>
    Determined,

    /// <summary>Its standard error is more than half its size.</summary>
    Weak,

    /// <summary>It lies on a bound, and has no standard error.</summary>
    AtBound,

    /// <summary>Quite different values fit as well, and it has no standard error.</summary>
    Undetermined,
}

/// <summary>The estimates of a fit, and how far they can be trusted.</summary>
public sealed record FitResult : StudyResult
{
    internal FitResult() { }

    /// <summary>Whether the work ran to its end and the best search reached an optimum.</summary>
    public bool Converged => Advice is null;

    /// <summary>Whether the fit was cancelled, so that this is only the best so far.</summary>
    public bool Cancelled { get; internal init; }

    /// <summary>Why the fit did not converge, and what to try; null if it did.</summary>
    public string? Advice { get; internal init; }

    /// <summary>The best values found.</summary>
    public IReadOnlyDictionary<string, double> Estimates { get; internal init; } = null!;

    /// <summary>The linearised standard errors. Null for an estimate that is at a bound or undetermined.</summary>
    public IReadOnlyDictionary<string, double?> StandardErrors { get; internal init; } = null!;

    /// <summary>
    /// The 95% intervals: from the profiles if there are any, where an open side is infinite, or else from the
    /// standard errors, and then null where those are.
    /// </summary>
    public IReadOnlyDictionary<string, (double Low, double High)?> Intervals { get; internal init; } = null!;

    /// <summary>How well the data fixes each estimate.</summary>
    public IReadOnlyDictionary<string, EstimateStatus> Status { get; internal init; } = null!;

    /// <summary>The correlation of each pair of estimates. Null where one has no standard error.</summary>
    public IReadOnlyDictionary<string, IReadOnlyDictionary<string, double?>> Correlations { get; internal init; } =
        null!;

    /// <summary>
    /// What was minimised: <see cref="Chi2"/> for plain least squares, that over the number of sample times for the
    /// relative objective, and otherwise minus the logarithm of likelihood times prior.
    /// </summary>
    public double Objective { get; internal init; }

    /// <summary>
    /// The sum of the squared errors over their standard deviations, which are 1 where the study gives none.
    /// </summary>
    public double Chi2 { get; internal init; }

    /// <summary>
    /// The chance of a larger <see cref="Chi2"/>. Null unless the standard deviations are known and normal.
    /// </summary>
    public double? Chi2Probability { get; internal init; }

    /// <summary>The log-likelihood of the fitted data, without the priors.</summary>
    public double LogLikelihood { get; internal init; }

    /// <summary>The number of measurements fitted.</summary>
    public int Points { get; internal init; }

    /// <summary>How many independent combinations of the parameters the data and the priors see.</summary>
    public int IdentifiableCount { get; internal init; }

    /// <summary>
    /// The changes that the data cannot see. Each gives the relative changes of the parameters that take part.
    /// </summary>
    public IReadOnlyList<IReadOnlyDictionary<string, double>> UnseenCombinations { get; internal init; } = [];

    /// <summary>The noise of each output for which it was estimated from the residuals.</summary>
    public IReadOnlyDictionary<string, NoiseEstimate> Noise { get; internal init; } = null!;

    /// <summary>How many starts ended within 0.1 of the best log-likelihood.</summary>
    public int StartsAtBest { get; internal init; }

    /// <summary>Every search that ran, in the order of their starts.</summary>
    public IReadOnlyList<FitStart> Starts { get; internal init; } = [];

    /// <summary>The profile likelihoods, if they were asked for.</summary>
    public IReadOnlyDictionary<string, ParameterProfile> Profiles { get; internal init; } = null!;

    /// <summary>The evidence for the choice of parameters, if it was automatic.</summary>
    public IReadOnlyList<ReliabilityTrial> Reliability { get; internal init; } = [];

    /// <summary>The parameters that an automatic choice left at the study's values, best ranked first.</summary>
    public IReadOnlyDictionary<string, double> LeftFixed { get; internal init; } = null!;

    /// <summary>
    /// Each measured output of each experiment beside the fitted model, with those held out for validation.
    /// </summary>
    public IReadOnlyList<FittedSeries> Series { get; internal init; } = [];

    /// <summary>Every reason found to doubt the estimates or their errors.</summary>
    public IReadOnlyList<string> Warnings { get; internal init; } = [];
}

/// <summary>An output's noise, as estimated from the residuals.</summary>
public sealed record NoiseEstimate
{
    internal NoiseEstimate() { }

    /// <summary>The standard deviation of a measurement; the mean, where the measurements have their own.</summary>
    public double Sd { get; internal init; }

    /// <summary>Whether <see cref="Sd"/> is a fraction of the value.</summary>
    public bool IsRelative { get; internal init; }
}
