namespace Estimable;

/// <summary>One output of one experiment beside the fitted model.</summary>
public sealed record FittedSeries
{
    internal FittedSeries() { }

    /// <summary>The experiment's name.</summary>
    public string Experiment { get; internal init; } = "";

    /// <summary>The output's name.</summary>
    public string Output { get; internal init; } = "";

    /// <summary>Whether the experiment was held out of the fit.</summary>
    public bool Validation { get; internal init; }

    /// <summary>The root mean square of data minus model, in the output's unit.</summary>
    public double Rmse { get; internal init; }

    /// <summary>The mean of data minus model.</summary>
    public double Bias { get; internal init; }

    /// <summary>The correlation of neighbouring residuals: near zero for independent noise.</summary>
    public double Autocorrelation { get; internal init; }

    /// <summary>The share of the data inside the 95% band of a new measurement.</summary>
    public double Coverage { get; internal init; }

    /// <summary>The times of the measurements that lie too far from the model to be noise.</summary>
    public IReadOnlyList<double> OutlierTimes { get; internal init; } = [];

    /// <summary>The times of the measurements, rising.</summary>
    public IReadOnlyList<double> Times { get; internal init; } = [];

    /// <summary>The data.</summary>
    public IReadOnlyList<double> Measured { get; internal init; } = [];

    /// <summary>The model at the same times.</summary>
    public IReadOnlyList<double> Fitted { get; internal init; } = [];

    /// <summary>Data minus model, in standard deviations.</summary>
    public IReadOnlyList<double> Residuals { get; internal init; } = [];

    /// <summary>The model and its bands, at enough times to draw them.</summary>
    public PredictionBands Bands { get; internal init; } = null!;

    internal bool IsBiased { get; init; }

    internal bool IsCorrelated { get; init; }
}

/// <summary>
/// A fitted output with linearised 95% bands. They are NaN where the output hangs on what the data cannot see.
/// </summary>
public sealed record PredictionBands
{
    internal PredictionBands() { }

    /// <summary>The times, rising.</summary>
    public IReadOnlyList<double> Times { get; internal init; } = [];

    /// <summary>The model's output.</summary>
    public IReadOnlyList<double> Values { get; internal init; } = [];

    /// <summary>The lower edge of the band for the true output.</summary>
    public IReadOnlyList<double> Low { get; internal init; } = [];

    /// <summary>The upper edge of the band for the true output.</summary>
    public IReadOnlyList<double> High { get; internal init; } = [];

    /// <summary>The lower edge of the band for a new measurement, noise included.</summary>
    public IReadOnlyList<double> MeasurementLow { get; internal init; } = [];

    /// <summary>The upper edge of the band for a new measurement, noise included.</summary>
    public IReadOnlyList<double> MeasurementHigh { get; internal init; } = [];
}
