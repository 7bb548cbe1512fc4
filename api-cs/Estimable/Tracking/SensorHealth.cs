using Estimable.Engine.Filtering;

namespace Estimable;

/// <summary>What a sensor's innovations say about the filter's tuning.</summary>
public enum InnovationVerdict
{
    /// <summary>There are fewer than about ten.</summary>
    TooFewReadings,

    /// <summary>They are as the noise levels predict.</summary>
    Consistent,

    /// <summary>Their mean is not zero: the model has an offset that the updated parameters do not remove.</summary>
    Biased,

    /// <summary>They are too large: the noise levels are too low.</summary>
    Overconfident,

    /// <summary>They are too small: the noise levels are too high.</summary>
    Underconfident,

    /// <summary>Each predicts the next: process and measurement noise are out of balance.</summary>
    Correlated,
}

/// <summary>
/// Statistics of a sensor's innovations (measurement minus prediction), each divided by its expected spread.
/// Old ones fade, with half their weight left after about 140 readings.
/// </summary>
public sealed record SensorHealth
{
    internal SensorHealth(InnovationRecord record)
    {
        (Used, Outliers) = (record.Used, record.Rejected);
        (Mean, MeanSquare, Autocorrelation) = (record.Mean, record.MeanSquare, record.Autocorrelation);
        Verdict = (InnovationVerdict)Innovations.diagnose(record);
    }

    /// <summary>How many measurements have counted.</summary>
    public long Used { get; }

    /// <summary>How many were left out.</summary>
    public long Outliers { get; }

    /// <summary>Near 0 in a well-tuned filter. NaN before the first reading.</summary>
    public double Mean { get; }

    /// <summary>Near 1 in a well-tuned filter.</summary>
    public double MeanSquare { get; }

    /// <summary>Between one innovation and the next; near 0 in a well-tuned filter.</summary>
    public double Autocorrelation { get; }

    /// <summary>The first of the tests that fails, each at a false-alarm rate of 0.1%.</summary>
    public InnovationVerdict Verdict { get; }
}
