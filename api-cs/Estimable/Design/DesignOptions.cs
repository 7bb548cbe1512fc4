namespace Estimable;

/// <summary>How the best experiment is sought.</summary>
public enum DesignMethod
{
    /// <summary>Raced moves between the bounds, then quadratic programming, on common quasi-random draws.</summary>
    Exchange,

    /// <summary>Simultaneous perturbation stochastic approximation, as Chu and Hahn used it.</summary>
    Spsa,
}

/// <summary>Something that a design may choose: an input's level in each interval, or any other value, once.</summary>
/// <param name="Name">An input, a parameter, a constant, or a state for its start value.</param>
public sealed record Adjustable(string Name)
{
    /// <summary>The lower bound; by default, the model's.</summary>
    public double? Min { get; init; }

    /// <summary>The upper bound; by default, the model's.</summary>
    public double? Max { get; init; }

    /// <summary>The most that an input may change from one interval to the next.</summary>
    public double? MaxStep { get; init; }
}

/// <summary>A value that is not known: uniform between its bounds, log-uniform, or normal.</summary>
/// <param name="Name">A parameter, a constant, an input that is never stepped, or a state for its start value.</param>
public sealed record Uncertain(string Name)
{
    /// <summary>
    /// The lower bound; by default, the candidate's or the model's. It cuts off a normal distribution.
    /// </summary>
    public double? Min { get; init; }

    /// <summary>
    /// The upper bound; by default, the candidate's or the model's. It cuts off a normal distribution.
    /// </summary>
    public double? Max { get; init; }

    /// <summary>Whether it is the logarithm that is uniform.</summary>
    public bool Log { get; init; }

    /// <summary>The mean of a normal distribution; by default, the study's value.</summary>
    public double? Mean { get; init; }

    /// <summary>The standard deviation, which makes the distribution normal.</summary>
    public double? Sd { get; init; }

    /// <summary>The standard deviation as a fraction of the mean: 0.1 for 10%. Give this or <see cref="Sd"/>.</summary>
    public double? RelativeSd { get; init; }
}

/// <summary>Bounds that an output must keep throughout the designed experiment.</summary>
/// <param name="Name">Any output of the model, measured or not.</param>
public sealed record OutputLimit(string Name)
{
    /// <summary>The lowest value allowed.</summary>
    public double? Min { get; init; }

    /// <summary>The highest value allowed.</summary>
    public double? Max { get; init; }

    /// <summary>The least probability, over the uncertain values, that it keeps them from start to end.</summary>
    public double Probability { get; init; } = 0.95;
}

/// <summary>What an experiment design may choose, what is uncertain, and how hard to search.</summary>
public sealed record DesignOptions
{
    /// <summary>How many parameters a subset has; by default, what the singular values suggest.</summary>
    public int? Size { get; init; }

    /// <summary>How many subsets to design for: the best by the nominal criterion.</summary>
    public int Keep { get; init; } = 10;

    /// <summary>
    /// The time for which an adjusted input holds each level; by default, an eighth of the experiment.
    /// </summary>
    public double? Interval { get; init; }

    /// <summary>What the design chooses.</summary>
    public IReadOnlyList<Adjustable> Adjust { get; init; } = [];

    /// <summary>What the criterion is averaged over.</summary>
    public IReadOnlyList<Uncertain> Uncertain { get; init; } = [];

    /// <summary>The bounds on outputs.</summary>
    public IReadOnlyList<OutputLimit> Limits { get; init; } = [];

    /// <summary>The measure of information.</summary>
    public SubsetCriterion Criterion { get; init; } = SubsetCriterion.D;

    /// <summary>
    /// The number, from 1, of the experiment whose times, start and inputs the design begins from. By default it is
    /// the first that has no data or, where all have, the last.
    /// </summary>
    public int? Experiment { get; init; }

    /// <summary>Whether to add the information of the study's experiments that have data.</summary>
    public bool Earlier { get; init; } = true;

    /// <summary>The optimiser.</summary>
    public DesignMethod Method { get; init; }

    /// <summary>The number of independent searches. Threads and shards divide them.</summary>
    public int Starts { get; init; } = 16;

    /// <summary>SPSA's iterations, for each start and subset.</summary>
    public int Iterations { get; init; } = 1000;

    /// <summary>The draws on which the search compares and refines its best designs.</summary>
    public int SearchDraws { get; init; } = 128;

    /// <summary>The fresh draws on which the result is scored: at least 1000.</summary>
    public int Draws { get; init; } = 2048;
}
