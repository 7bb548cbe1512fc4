using System.Text.Json.Serialization;
using Covariance = System.Collections.Generic.IReadOnlyDictionary<
    string,
    System.Collections.Generic.IReadOnlyDictionary<string, double>
>;

namespace Estimable;

/// <summary>The noise levels that routine data implies, and the study that uses them.</summary>
public sealed record TuneResult : StudyResult
{
    internal TuneResult() { }

    /// <summary>The variance of each per-sample process noise.</summary>
    public IReadOnlyDictionary<string, double> ProcessNoise => Estimates.ProcessNoise;

    /// <summary>The variance of each sensor. With a relative sd, it is the mean over the record.</summary>
    public IReadOnlyDictionary<string, double> MeasurementNoise => Estimates.MeasurementNoise;

    /// <summary>The whole of Q, where it was asked for.</summary>
    public Covariance? ProcessCovariance => Estimates.ProcessCovariance;

    /// <summary>The whole of R, where it was asked for.</summary>
    public Covariance? MeasurementCovariance => Estimates.MeasurementCovariance;

    /// <summary>The standard error of each estimate; infinite where the data cannot separate it from others.</summary>
    public NoiseLevels StandardErrors { get; internal init; } = null!;

    /// <summary>What the first run of the filter used: the study's values, or guesses from the data.</summary>
    public NoiseLevels FirstGuess { get; internal init; } = null!;

    /// <summary>
    /// The condition number of the least-squares problem as it was solved: weighted, with unit columns.
    /// </summary>
    public double Condition { get; internal init; }

    /// <summary>
    /// That of the problem for the variances in the model's own units, over the first 200 samples fitted.
    /// </summary>
    public double UnscaledCondition { get; internal init; }

    /// <summary>
    /// Groups of estimates that the data cannot separate, named as in <c>processNoise.x</c> and
    /// <c>measurementNoise.y</c>.
    /// One that stands alone has no effect on any sensor, and keeps its first guess.
    /// </summary>
    public IReadOnlyList<IReadOnlyList<string>> Inseparable { get; internal init; } = [];

    /// <summary>Whether the last pass moved the estimates by less than a third of their standard errors.</summary>
    public bool Converged { get; internal init; }

    /// <summary>What to try where the estimates did not settle; otherwise null.</summary>
    public string? Advice { get; internal init; }

    /// <summary>How many times the autocovariances were fitted.</summary>
    public int Passes { get; internal init; }

    /// <summary>The number of lags that were fitted.</summary>
    public int Lags { get; internal init; }

    /// <summary>The samples in the record, skipped ones included.</summary>
    public int Samples { get; internal init; }

    /// <summary>
    /// The samples of the last pass at which the filter's matrices stood still, so that they shared their work.
    /// </summary>
    public int TimeInvariantSamples { get; internal init; }

    /// <summary>Each sensor's innovations with the first guess.</summary>
    public IReadOnlyDictionary<string, InnovationCheck> Before { get; internal init; } = null!;

    /// <summary>Each sensor's innovations with the tuned filter.</summary>
    public IReadOnlyDictionary<string, InnovationCheck> After { get; internal init; } = null!;

    /// <summary>What the reduced filter leaves uncorrected; null for the other methods.</summary>
    public WeakModes? WeakModes { get; internal init; }

    /// <summary>What the user should know, such as variances that cannot be separated.</summary>
    public IReadOnlyList<string> Warnings { get; internal init; } = [];

    /// <summary>
    /// The study with the tuned noise levels. A variance that the data cannot tell from zero is kept a little above it.
    /// </summary>
    [JsonIgnore]
    public Study TunedStudy { get; internal init; } = null!;

    /// <summary>The options to track <see cref="TunedStudy"/> with, which hold the tuned correlations.</summary>
    [JsonIgnore]
    public TrackOptions TunedFilter { get; internal init; } = null!;

    internal NoiseLevels Estimates { get; init; } = null!;

    /// <summary>The levels in <see cref="TunedStudy"/>.</summary>
    internal NoiseLevels Settings { get; init; } = null!;
}

/// <summary>A number for each entry of Q and R, in the units of a variance.</summary>
public sealed record NoiseLevels
{
    internal NoiseLevels() { }

    /// <summary>For each per-sample process noise.</summary>
    public IReadOnlyDictionary<string, double> ProcessNoise { get; internal init; } = null!;

    /// <summary>For each sensor.</summary>
    public IReadOnlyDictionary<string, double> MeasurementNoise { get; internal init; } = null!;

    /// <summary>For each pair of process noises, where Q is estimated in full.</summary>
    public Covariance? ProcessCovariance { get; internal init; }

    /// <summary>For each pair of sensors, where R is estimated in full.</summary>
    public Covariance? MeasurementCovariance { get; internal init; }
}

/// <summary>The size and whiteness of one sensor's innovations: its readings minus the filter's predictions.</summary>
public sealed record InnovationCheck
{
    internal InnovationCheck() { }

    /// <summary>The readings after the skipped samples.</summary>
    public int Count { get; internal init; }

    /// <summary>The mean, in the output's unit.</summary>
    public double Mean { get; internal init; }

    /// <summary>The root mean square, in the output's unit.</summary>
    public double Rms { get; internal init; }

    /// <summary>The same in units of the sd that the filter expected: 1 for a well-tuned filter.</summary>
    public double NormalisedRms { get; internal init; }

    /// <summary>From lag 1, counted in this sensor's readings. Near 0 for a well-tuned filter.</summary>
    public IReadOnlyList<double> Autocorrelation { get; internal init; } = [];

    /// <summary>The chance that white noise shows as much autocorrelation, by the test of Ljung and Box.</summary>
    public double PValue { get; internal init; }

    /// <summary>Whether that chance is at least 1 in 1000.</summary>
    public bool White => PValue >= 1e-3;

    /// <summary>Evenly thinned, for a chart.</summary>
    internal (double[] Times, double[] Normalised) Trace { get; init; }
}
