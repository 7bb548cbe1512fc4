using System.Text.Json.Serialization;

namespace Estimable;

/// <summary>The subsets of parameters worth estimating, each with the experiment that tells most about it.</summary>
public sealed record DesignResult : StudyResult
{
    internal DesignResult() { }

    /// <summary>Best first, by <see cref="DesignedSubset.OptimalMean"/>.</summary>
    public IReadOnlyList<DesignedSubset> Subsets { get; internal init; } = [];

    /// <summary>The measure of information. Larger is better, for each of them.</summary>
    public SubsetCriterion Criterion { get; internal init; }

    /// <summary>Of the scaled sensitivities of all candidates, at the study's own values and inputs.</summary>
    public IReadOnlyList<double> SingularValues { get; internal init; } = [];

    /// <summary>When each interval begins.</summary>
    public IReadOnlyList<double> Intervals { get; internal init; } = [];

    /// <summary>The number of draws behind each mean. The search saw none of them.</summary>
    public int Draws { get; internal init; }

    /// <summary>The simulations of the planned experiment that the search took.</summary>
    public long Simulations { get; internal init; }

    /// <summary>How many of them failed.</summary>
    public long FailedSimulations { get; internal init; }

    /// <summary>How many of them left some subset singular.</summary>
    public long SingularSimulations { get; internal init; }

    /// <summary>What the user should know, such as draws that failed or a limit that cannot be kept.</summary>
    public IReadOnlyList<string> Warnings { get; internal init; } = [];

    /// <summary>The index of the study's experiment that the design began from.</summary>
    internal int Template { get; init; }
}

/// <summary>
/// A subset of the parameters with its best experiment. A mean is NaN where no draw gave a criterion.
/// </summary>
public sealed record DesignedSubset
{
    internal DesignedSubset() { }

    /// <summary>The parameters, in the study's order.</summary>
    public IReadOnlyList<string> Parameters { get; internal init; } = [];

    /// <summary>The criterion at the study's own values and inputs.</summary>
    public double Nominal { get; internal init; }

    /// <summary>The mean criterion over the uncertain values, with the study's own inputs.</summary>
    public double Mean { get; internal init; }

    /// <summary>The mean criterion with the designed experiment.</summary>
    public double OptimalMean { get; internal init; }

    /// <summary>Each adjusted input's level in each interval.</summary>
    public IReadOnlyDictionary<string, IReadOnlyList<double>> Inputs { get; internal init; } = null!;

    /// <summary>The values that are set once.</summary>
    public IReadOnlyDictionary<string, double> Set { get; internal init; } = null!;

    /// <summary>More about <see cref="Mean"/>: what to expect of the study's own inputs.</summary>
    public DesignScore Before { get; internal init; } = null!;

    /// <summary>More about <see cref="OptimalMean"/>: what to expect of the designed experiment.</summary>
    public DesignScore After { get; internal init; } = null!;

    /// <summary>The expected standard errors from the experiments already run, alone; null if there are none.</summary>
    public IReadOnlyDictionary<string, double>? StandardErrorsSoFar { get; internal init; }

    /// <summary>The designed experiment, ready to be simulated.</summary>
    [JsonIgnore]
    public Experiment Experiment { get; internal init; } = null!;
}

/// <summary>What one experiment gives for one subset, over the draws of the uncertain values.</summary>
public sealed record DesignScore
{
    internal DesignScore() { }

    /// <summary>The standard error of the mean criterion.</summary>
    public double SamplingError { get; internal init; }

    /// <summary>The standard error to expect of each estimate, in its own unit: the median over the draws.</summary>
    public IReadOnlyDictionary<string, double> StandardErrors { get; internal init; } = null!;

    /// <summary>For each limited output, the share of the draws that keep its limits.</summary>
    public IReadOnlyDictionary<string, double> Probabilities { get; internal init; } = null!;

    /// <summary>The draws whose integration failed. The mean leaves them out.</summary>
    public int FailedDraws { get; internal init; }

    /// <summary>The draws whose information is singular. The mean leaves them out.</summary>
    public int SingularDraws { get; internal init; }
}
