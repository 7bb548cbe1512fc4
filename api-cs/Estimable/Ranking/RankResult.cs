namespace Estimable;

/// <summary>Which parameters can be estimated, and why not the others.</summary>
public sealed record RankResult : StudyResult
{
    internal RankResult() { }

    /// <summary>Where the sensitivities were taken; null for a matrix that was given.</summary>
    public RankAt? At { get; internal init; }

    /// <summary>The method that made the order.</summary>
    public RankMethod Method { get; internal init; }

    /// <summary>Every candidate, best first.</summary>
    public IReadOnlyList<string> Order { get; internal init; } = [];

    /// <summary>The first of the order: those to estimate.</summary>
    public IReadOnlyList<string> Selected { get; internal init; } = [];

    /// <summary>Why each of the others is left out.</summary>
    public IReadOnlyDictionary<string, LeftOutParameter> LeftOut { get; internal init; } = null!;

    /// <summary>Each parameter's overall effect on the outputs, from 0 to 1.</summary>
    public IReadOnlyDictionary<string, double> Effect { get; internal init; } = null!;

    /// <summary>
    /// Effect times distance for the two methods that use it. For the others, the length of the part of a parameter's
    /// sensitivities that those before it cannot mimic.
    /// </summary>
    public IReadOnlyDictionary<string, double> Index { get; internal init; } = null!;

    /// <summary>
    /// The place, counted from 1, from which effect-distance could afford only pairs; null if it never came to that.
    /// </summary>
    public int? PairwiseFrom { get; internal init; }

    /// <summary>
    /// The scaled sensitivity of each output to each parameter. Over experiments, its root mean square.
    /// </summary>
    public IReadOnlyDictionary<string, IReadOnlyDictionary<string, double>> Sensitivity { get; internal init; } = null!;

    /// <summary>The number of rows of the sensitivity matrix.</summary>
    public int Rows { get; internal init; }

    /// <summary>The singular values of the sensitivity matrix, falling.</summary>
    public IReadOnlyList<double> SingularValues { get; internal init; } = [];

    /// <summary>The fewest singular values that exceed 99% of their sum.</summary>
    public int SuggestedSize { get; internal init; }

    /// <summary>Groups of parameters whose effects are nearly parallel, or exactly dependent.</summary>
    public IReadOnlyList<IReadOnlyList<string>> Groups { get; internal init; } = [];

    /// <summary>
    /// The best subsets by the method's criterion, or by det F if it has none, best first. None is singular.
    /// </summary>
    public IReadOnlyList<ParameterSubset> Subsets { get; internal init; } = [];

    /// <summary>The search that found the subsets.</summary>
    public SubsetSearchMethod Search { get; internal init; }

    /// <summary>Whether the subsets are proven to be the best.</summary>
    public bool Proven { get; internal init; }

    /// <summary>What each method picks.</summary>
    public IReadOnlyList<MethodPick> Picks { get; internal init; } = [];

    /// <summary>What the user should know, such as a size that the outputs cannot support.</summary>
    public IReadOnlyList<string> Warnings { get; internal init; } = [];
}

/// <summary>Some parameters, with the figures of their scaled sensitivities S and information F = SᵀS.</summary>
public sealed record ParameterSubset
{
    internal ParameterSubset() { }

    /// <summary>The members.</summary>
    public IReadOnlyList<string> Parameters { get; internal init; } = [];

    /// <summary>ln det F: the D-criterion. Minus infinity where F is singular.</summary>
    public double LogDet { get; internal init; }

    /// <summary>σmax / σmin of S. Its square is the condition number of F.</summary>
    public double Condition { get; internal init; }

    /// <summary>The trace of F⁻¹: the A-criterion.</summary>
    public double TraceInverse { get; internal init; }

    /// <summary>The least eigenvalue of F: the E-criterion.</summary>
    public double SmallestEigenvalue { get; internal init; }

    /// <summary>1 / σmin of S with columns of length 1.</summary>
    public double Collinearity { get; internal init; }
}

/// <summary>What one method picks.</summary>
public sealed record MethodPick
{
    internal MethodPick() { }

    /// <summary>The method.</summary>
    public RankMethod Method { get; internal init; }

    /// <summary>Its pick, in its own order.</summary>
    public ParameterSubset Subset { get; internal init; } = null!;

    /// <summary>
    /// False where the method was cut short: its search proved nothing, or its distances went pairwise.
    /// </summary>
    public bool Exact { get; internal init; }
}

/// <summary>Why a parameter is not selected.</summary>
public enum LeftOutReason
{
    /// <summary>It moves no measured output.</summary>
    NoEffect,

    /// <summary>Its sensitivities are under 5% of the strongest parameter's.</summary>
    TooWeak,

    /// <summary>Selected parameters can mimic it.</summary>
    Confounded,

    /// <summary>It is strong and distinct, but the places are taken.</summary>
    Outranked,

    /// <summary>It moves only an sd. A fit can estimate it from the residuals, which a ranking does not see.</summary>
    NoiseLevel,
}

/// <summary>A parameter that is not selected.</summary>
public sealed record LeftOutParameter
{
    internal LeftOutParameter() { }

    /// <summary>The kind of reason.</summary>
    public LeftOutReason Reason { get; internal init; }

    /// <summary>The selected parameters with which it is confounded.</summary>
    public IReadOnlyList<string> ConfoundedWith { get; internal init; } = [];

    /// <summary>The reason in words.</summary>
    public string Explanation { get; internal init; } = "";
}
