namespace Estimable;

/// <summary>
/// A log replayed through a tracker. Each row uses exactly the measurements that had arrived by its time.
/// </summary>
public sealed partial record TrackResult : StudyResult
{
    internal TrackResult() { }

    /// <summary>The estimator.</summary>
    public TrackMethod Method { get; internal init; }

    /// <summary>The updated parameters.</summary>
    public IReadOnlyList<string> Parameters { get; internal init; } = [];

    /// <summary>The times of the log's rows.</summary>
    public IReadOnlyList<double> Times { get; internal init; } = [];

    /// <summary>Each state and updated parameter at each time. From a failure onwards they are NaN.</summary>
    public IReadOnlyDictionary<string, IReadOnlyList<double>> Estimates { get; internal init; } = null!;

    /// <summary>Their standard deviations.</summary>
    public IReadOnlyDictionary<string, IReadOnlyList<double>> Sd { get; internal init; } = null!;

    /// <summary>Each output of the model at each time, measured or not.</summary>
    public IReadOnlyDictionary<string, IReadOnlyList<double>> Outputs { get; internal init; } = null!;

    /// <summary>Their standard deviations, without the sensors' own noise.</summary>
    public IReadOnlyDictionary<string, IReadOnlyList<double>> OutputSd { get; internal init; } = null!;

    /// <summary>What became of each sensor's measurements.</summary>
    public IReadOnlyDictionary<string, TrackedReadings> Readings { get; internal init; } = null!;

    /// <summary>Each sensor's innovation statistics at the end.</summary>
    public IReadOnlyDictionary<string, SensorHealth> Sensors { get; internal init; } = null!;

    /// <summary>What the user should know, such as parameters that are not observable.</summary>
    public IReadOnlyList<string> Warnings { get; internal init; } = [];

    /// <summary>When and why the replay stopped short, and what to try; null if it did not.</summary>
    public string? Failure { get; internal init; }
}

/// <summary>One sensor's measurements in a replay, in the order of their sample times.</summary>
public sealed record TrackedReadings
{
    internal TrackedReadings() { }

    /// <summary>When each sample was taken.</summary>
    public IReadOnlyList<double> Times { get; internal init; } = [];

    /// <summary>When its result became known.</summary>
    public IReadOnlyList<double> Arrivals { get; internal init; } = [];

    /// <summary>What was measured.</summary>
    public IReadOnlyList<double> Values { get; internal init; } = [];

    /// <summary>
    /// Measurement minus prediction on arrival, in units of its expected spread. NaN where it was not taken.
    /// </summary>
    public IReadOnlyList<double> Innovations { get; internal init; } = [];

    /// <summary>What the tracker did with it on arrival.</summary>
    public IReadOnlyList<TrackStatus> Status { get; internal init; } = [];
}
