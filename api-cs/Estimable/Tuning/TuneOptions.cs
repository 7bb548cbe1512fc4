namespace Estimable;

/// <summary>Which covariance matrices are estimated in full, with their correlations.</summary>
public enum FullCovariance
{
    /// <summary>Only the variances.</summary>
    None,

    /// <summary>The per-sample process noises may be correlated.</summary>
    Process,

    /// <summary>The sensors' errors may be correlated.</summary>
    Measurement,

    /// <summary>Both may be.</summary>
    Both,
}

/// <summary>How a filter's noise levels are estimated from routine data.</summary>
public sealed record TuneOptions
{
    /// <summary>
    /// The innovations' autocovariances are fitted at this many lags, from 0, counted in samples. By default 15, or
    /// enough for three readings of the slowest sensor, up to 250.
    /// </summary>
    public int? Lags { get; init; }

    /// <summary>The samples that are left out at the start, while the filter forgets its first estimate.</summary>
    public int Skip { get; init; } = 200;

    /// <summary>The most times that the filter is run again with the latest estimates.</summary>
    public int Passes { get; init; } = 10;

    /// <summary>Which correlations are estimated too.</summary>
    public FullCovariance Full { get; init; }

    /// <summary>The filter to tune: in a study file, the <c>track</c> section.</summary>
    public TrackOptions Filter { get; init; } = new();
}
