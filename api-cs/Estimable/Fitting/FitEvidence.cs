namespace Estimable;

/// <summary>How a search ended.</summary>
public enum StartOutcome
{
    /// <summary>At a local optimum.</summary>
    Converged,

    /// <summary>It ran out of iterations.</summary>
    BudgetSpent,

    /// <summary>The way down leads where the model cannot be simulated.</summary>
    Blocked,

    /// <summary>The model cannot be simulated at its start.</summary>
    Failed,

    /// <summary>The fit was cancelled while it ran.</summary>
    Cancelled,
}

/// <summary>One search of a fit.</summary>
public sealed record FitStart
{
    internal FitStart() { }

    /// <summary>Its number, from 0. With the seed, it decides where the search begins.</summary>
    public int Index { get; internal init; }

    /// <summary>Where it began.</summary>
    public IReadOnlyDictionary<string, double> From { get; internal init; } = null!;

    /// <summary>Where it ended.</summary>
    public IReadOnlyDictionary<string, double> Estimates { get; internal init; } = null!;

    /// <summary>The objective there. NaN if it failed.</summary>
    public double Objective { get; internal init; }

    /// <summary>The log-likelihood there. NaN if it failed.</summary>
    public double LogLikelihood { get; internal init; }

    /// <summary>How it ended.</summary>
    public StartOutcome Outcome { get; internal init; }

    /// <summary>How often it simulated the experiments.</summary>
    public int Evaluations { get; internal init; }

    /// <summary>Why the simulation failed, for a search that failed or was blocked.</summary>
    public string? Failure { get; internal init; }
}

/// <summary>How one side of a profile interval ends.</summary>
public enum ProfileVerdict
{
    /// <summary>The fit becomes significantly worse there.</summary>
    Found,

    /// <summary>A bound sets the limit: the parameter's own or, for an undetermined one, another's.</summary>
    AtBound,

    /// <summary>No limit was found: the profile stays low, or the model cannot be simulated further out.</summary>
    Open,
}

/// <summary>The best fit at each value of one parameter.</summary>
public sealed record ParameterProfile
{
    internal ParameterProfile() { }

    /// <summary>How the interval ends below the estimate.</summary>
    public ProfileVerdict Lower { get; internal init; }

    /// <summary>How the interval ends above the estimate.</summary>
    public ProfileVerdict Upper { get; internal init; }

    /// <summary>The values tried, rising.</summary>
    public IReadOnlyList<double> Values { get; internal init; } = [];

    /// <summary>At each value, twice the loss of log-likelihood: with known noise, the rise in chi2.</summary>
    public IReadOnlyList<double> Rise { get; internal init; } = [];

    /// <summary>The rise at which the 95% interval ends.</summary>
    public double Threshold { get; internal init; }
}

/// <summary>Whether a set of parameters can be estimated reliably, or the first reason why not.</summary>
public enum ReliabilityVerdict
{
    /// <summary>The best starts agree and the errors are acceptable.</summary>
    Reliable,

    /// <summary>No search reached the optimum.</summary>
    NotConverged,

    /// <summary>The data cannot see some combination of them.</summary>
    NotIdentifiable,

    /// <summary>An estimate lies on a bound.</summary>
    AtBound,

    /// <summary>Only one start found the best fit, or different estimates fit about as well.</summary>
    StartsDisagree,

    /// <summary>A standard error is above the limit.</summary>
    ErrorsTooLarge,
}

/// <summary>A fit of the best-ranked parameters, made to see whether that many can be estimated.</summary>
public sealed record ReliabilityTrial
{
    internal ReliabilityTrial() { }

    /// <summary>The parameters fitted, in the order of their ranking.</summary>
    public IReadOnlyList<string> Parameters { get; internal init; } = [];

    /// <summary>The best objective.</summary>
    public double Objective { get; internal init; }

    /// <summary>The number of searches.</summary>
    public int Starts { get; internal init; }

    /// <summary>How many of them reached the best objective.</summary>
    public int StartsAtBest { get; internal init; }

    /// <summary>The largest standard error as a fraction of its estimate. Null if one is undefined.</summary>
    public double? WorstError { get; internal init; }

    /// <summary>The conclusion.</summary>
    public ReliabilityVerdict Verdict { get; internal init; }
}
