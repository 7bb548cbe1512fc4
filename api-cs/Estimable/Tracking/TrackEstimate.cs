using Estimable.Engine.Filtering;

namespace Estimable;

/// <summary>What a tracker believes at one time.</summary>
public sealed record TrackEstimate
{
    private readonly Snapshot snapshot;
    private readonly string[] names;

    internal TrackEstimate(Snapshot snapshot, string[] names, string[] outputs)
    {
        this.snapshot = snapshot;
        this.names = names;
        Values = Names.Map(names, i => snapshot.Mean[i]);
        Sd = Names.Map(names, i => snapshot.Sd[i]);
        Outputs = Names.Map(outputs, i => snapshot.Outputs[i]);
        OutputSd = Names.Map(outputs, i => snapshot.OutputSd[i]);
    }

    /// <summary>The time that it holds for.</summary>
    public double Time => snapshot.Time;

    /// <summary>The states and the updated parameters.</summary>
    public IReadOnlyDictionary<string, double> Values { get; }

    /// <summary>Their standard deviations.</summary>
    public IReadOnlyDictionary<string, double> Sd { get; }

    /// <summary>Every output of the model, measured or not.</summary>
    public IReadOnlyDictionary<string, double> Outputs { get; }

    /// <summary>Their standard deviations, without the sensors' own noise.</summary>
    public IReadOnlyDictionary<string, double> OutputSd { get; }

    /// <summary>
    /// False where the fit of a window or horizon gave up. The values are then its best, or the filter's.
    /// </summary>
    public bool Converged => snapshot.Converged;

    /// <summary>The covariance of two states or updated parameters.</summary>
    public double Covariance(string first, string second) => snapshot.Covariance(PlaceOf(first), PlaceOf(second));

    private int PlaceOf(string name) =>
        Array.IndexOf(names, name) is >= 0 and var place
            ? place
            : throw new BadInputException($"'{name}' is not tracked. {Names.Suggest(name, names)}");
}
