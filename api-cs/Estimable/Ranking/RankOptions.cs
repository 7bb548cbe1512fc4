namespace Estimable;

/// <summary>Where a ranking takes its sensitivities.</summary>
public enum RankAt
{
    /// <summary>At the steady state, or averaged over several: a row for each output.</summary>
    Steady,

    /// <summary>
    /// Over the experiments: a row for each measurement or, without data, for each output at each time.
    /// </summary>
    Experiments,

    /// <summary>Over the experiments, as a weighted sum over their times: a row for each output.</summary>
    Weighted,
}

/// <summary>How parameters are chosen from the scaled sensitivities S, whose information is F = SᵀS.</summary>
public enum RankMethod
{
    /// <summary>
    /// Each next one has the greatest effect times distance from those before (Li, Henson and Kurtz 2004).
    /// </summary>
    EffectDistance,

    /// <summary>The same, with the distance to single parameters only.</summary>
    Pairwise,

    /// <summary>Each next one has the longest part that those before cannot mimic (Yao et al. 2003).</summary>
    Orthogonal,

    /// <summary>The subset with the largest det F: the D-criterion.</summary>
    Determinant,

    /// <summary>The subset with the least trace of F⁻¹.</summary>
    ACriterion,

    /// <summary>The subset whose least eigenvalue of F is largest.</summary>
    ECriterion,

    /// <summary>The subset with the largest det F over its condition number (Weijers and Vanrolleghem 1997).</summary>
    DeterminantCondition,

    /// <summary>The subset with the least collinearity index (Brun et al. 2001).</summary>
    Collinearity,
}

/// <summary>How the best subsets are searched for.</summary>
public enum SubsetSearchMethod
{
    /// <summary>Every subset is scored.</summary>
    Exhaustive,

    /// <summary>
    /// Subsets that cannot be among the best are skipped. The result is that of the exhaustive search.
    /// </summary>
    BranchAndBound,

    /// <summary>A seeded genetic search, which proves nothing.</summary>
    Genetic,
}

/// <summary>The <c>rank</c> section of a study.</summary>
public sealed record RankOptions
{
    /// <summary>
    /// By default: steady where <see cref="Points"/> are given, weighted where <see cref="Weights"/> are, and otherwise
    /// over the experiments if the study has any.
    /// </summary>
    public RankAt? At { get; init; }

    /// <summary>
    /// Operating points whose steady sensitivities are averaged. Each gives values in place of the study's.
    /// </summary>
    public IReadOnlyList<IReadOnlyDictionary<string, double>> Points { get; init; } = [];

    /// <summary>
    /// For <see cref="RankAt.Weighted"/>: a weight for each sample time, experiment after experiment. By default,
    /// equal.
    /// </summary>
    public IReadOnlyList<double>? Weights { get; init; }

    /// <summary>Scaled sensitivities to rank in place of the model's.</summary>
    public SensitivityMatrix? Matrix { get; init; }

    /// <summary>How to choose.</summary>
    public RankMethod Method { get; init; }

    /// <summary>How many parameters to choose; by default, as many as the singular values suggest.</summary>
    public int? Size { get; init; }

    /// <summary>How many of the best subsets to list.</summary>
    public int Keep { get; init; } = 10;

    /// <summary>By default, the first that is affordable. An exact search that is asked for runs to its end.</summary>
    public SubsetSearchMethod? Search { get; init; }

    /// <summary>
    /// A factor on the work that is spent before an exact method gives way. At 1 it is a few seconds.
    /// </summary>
    public double Effort { get; init; } = 1;

    /// <summary>Whether to set the picks of all the methods side by side.</summary>
    public bool Compare { get; init; } = true;
}
