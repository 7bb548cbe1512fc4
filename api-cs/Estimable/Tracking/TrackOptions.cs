using System.Collections.ObjectModel;
using Correlations = System.Collections.Generic.IReadOnlyDictionary<
    string,
    System.Collections.Generic.IReadOnlyDictionary<string, double>
>;

namespace Estimable;

/// <summary>How states and parameters are estimated on-line.</summary>
public enum TrackMethod
{
    /// <summary>The continuous-discrete extended Kalman filter.</summary>
    Ekf,

    /// <summary>The same filter, correcting only the modes that the sensors see well (Schmidt–Kalman).</summary>
    Reduced,

    /// <summary>
    /// Constant parameters by least squares over a growing or moving window, from the filter's state.
    /// </summary>
    Window,

    /// <summary>States and parameters by least squares over a moving horizon, within their bounds.</summary>
    Mhe,
}

/// <summary>The range of a tracked estimate. A side that is left out keeps its default.</summary>
public sealed record EstimateBounds
{
    /// <summary>The lower bound.</summary>
    public double? Min { get; init; }

    /// <summary>The upper bound.</summary>
    public double? Max { get; init; }
}

/// <summary>The settings of a tracker. The noise levels and delays are the study's.</summary>
public sealed partial record TrackOptions
{
    /// <summary>The estimator.</summary>
    public TrackMethod Method { get; init; }

    /// <summary>The parameters to keep updated. By default, those that have process noise or an initial sd.</summary>
    public IReadOnlyList<string>? Parameters { get; init; }

    /// <summary>
    /// How uncertain states and updated parameters are at the start. A parameter's default is a tenth of its scale;
    /// a state's is what the parameters' uncertainty does to its start value.
    /// </summary>
    public IReadOnlyDictionary<string, double> InitialSd { get; init; } = ReadOnlyDictionary<string, double>.Empty;

    /// <summary>The states that measurements correct; by default, all. The others only follow the model.</summary>
    public IReadOnlyList<string>? Correct { get; init; }

    /// <summary>Bounds on estimates, in place of the model's and the candidates'.</summary>
    public IReadOnlyDictionary<string, EstimateBounds> Bounds { get; init; } =
        ReadOnlyDictionary<string, EstimateBounds>.Empty;

    /// <summary>
    /// A measurement more standard deviations than this from its prediction is left out, but no more than three of one
    /// sensor in a row. By default none is.
    /// </summary>
    public double? Gate { get; init; }

    /// <summary>
    /// How far back history is kept, and so how late a result may be. By default twice the sensors' longest delay;
    /// in a replay, enough for every result in the log.
    /// </summary>
    public double? LongestDelay { get; init; }

    /// <summary>
    /// How far a new time may lie beyond the latest one: a guard against a wrong clock. By default, any.
    /// </summary>
    public double? LongestGap { get; init; }

    /// <summary>
    /// How many of the latest times are fitted. By default 10 for <c>Mhe</c>, and all for <c>Window</c>.
    /// </summary>
    public int? Horizon { get; init; }

    /// <summary>When the window opens, such as at a change of catalyst; by default, at the start.</summary>
    public double? From { get; init; }

    /// <summary>Whether the window adds each sensor's mismatch at its opening to the model.</summary>
    public bool Bias { get; init; } = true;

    /// <summary>For <c>Reduced</c>: how faintly a scaled mode may show in the sensors and still be corrected.</summary>
    public double Tolerance { get; init; } = 1e-2;

    /// <summary>Inputs and outputs that get an integrating disturbance, for estimates without offset.</summary>
    public IReadOnlyList<string> Disturbances { get; init; } = [];

    /// <summary>Correlations between per-sample noises, by one name and then the other.</summary>
    public Correlations ProcessCorrelations { get; init; } = NoCorrelations;

    /// <summary>Correlations between the errors of sensors that are read at the same time.</summary>
    public Correlations SensorCorrelations { get; init; } = NoCorrelations;

    private static Correlations NoCorrelations => ReadOnlyDictionary<string, IReadOnlyDictionary<string, double>>.Empty;
}
