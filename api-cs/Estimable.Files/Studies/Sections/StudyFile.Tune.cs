namespace Estimable.Files;

public sealed partial record StudyFile
{
    /// <summary>
    /// The <c>tune</c> section, with the <c>track</c> section as its filter; null where the file has neither.
    /// </summary>
    public TuneOptions? Tune =>
        (TuneEntry, Track) switch
        {
            (null, null) => null,
            var (entry, track) => (entry ?? new()).For(track ?? new()),
        };

    internal TuneEntry? TuneEntry { get; init; }

    /// <summary>
    /// This study's YAML for a file in <paramref name="folder"/>, with the tuned noise levels in place of its own.
    /// </summary>
    internal string RewriteTuned(string folder, TuneResult result)
    {
        var (study, filter) = (result.TunedStudy, result.TunedFilter);
        var sensors = study.Outputs ?? [];
        var changes = new OrderedDictionary<string, object?>();
        foreach (var dropped in (Study.Outputs ?? []).ExceptBy(sensors.Select(kept => kept.Name), old => old.Name))
        {
            changes[$"outputs.{dropped.Name}"] = null;
        }

        foreach (var sensor in sensors)
        {
            changes[$"outputs.{sensor.Name}.sd"] = sensor.RelativeSd is { } share
                ? $"{Text.Number(100 * share, 12)}%"
                : sensor.Sd;
        }

        changes["processNoise"] = Names.Map(study.ProcessNoise.Select(noise => noise.Name), i =>
            LevelsOf(study.ProcessNoise[i])
        );
        changes["track.processCorrelations"] = filter.ProcessCorrelations.Count > 0 ? filter.ProcessCorrelations : null;
        changes["track.sensorCorrelations"] = filter.SensorCorrelations.Count > 0 ? filter.SensorCorrelations : null;
        if (TuneEntry?.Method is { } method)
        {
            changes["track.method"] = method;
        }

        if (TuneEntry?.Tolerance is { } tolerance)
        {
            changes["track.tolerance"] = tolerance;
        }

        return $"# The noise levels were estimated from {result.Samples} samples by `estimable tune`.\n"
            + Rewrite(folder, changes);
    }

    private static Dictionary<string, double> LevelsOf(ProcessNoise noise) =>
        new (string Key, double? Level)[] { ("perTime", noise.PerTime), ("perSample", noise.PerSample) }
            .Where(entry => entry.Level is not null)
            .ToDictionary(entry => entry.Key, entry => entry.Level ?? 0);
}

/// <summary>
/// The <c>tune</c> section, which may choose the filter's method in place of the <c>track</c> section.
/// </summary>
internal sealed record TuneEntry
{
    public TuneOptions Options { get; init; } = new();

    public TrackMethod? Method { get; init; }

    public double? Tolerance { get; init; }

    public TuneOptions For(TrackOptions track) =>
        Options with
        {
            Filter = track with { Method = Method ?? track.Method, Tolerance = Tolerance ?? track.Tolerance },
        };
}

internal static partial class StudyKeys
{
    [AddsKeys]
    private static void TuneSection(Keys<StudyFile> keys) =>
        keys.Add("tune", TuneKeys(), "Estimate the filter's noise levels from routine data.", (file, tune) =>
            file with
            {
                TuneEntry = tune,
            }
        );

    private static Keys<TuneEntry> TuneKeys() =>
        new(() => new TuneEntry())
        {
            {
                "lags",
                Forms.Integer,
                "How many lags are fitted. Default: 15, or more for a slow sensor.",
                (tune, lags) => tune with { Options = tune.Options with { Lags = lags } }
            },
            {
                "skip",
                Forms.Integer,
                "The samples left out at the start. Default: 200.",
                (tune, skip) => tune with { Options = tune.Options with { Skip = skip } }
            },
            {
                "passes",
                Forms.Integer,
                "The most times that the fit is repeated with a better filter. Default: 10.",
                (tune, passes) => tune with { Options = tune.Options with { Passes = passes } }
            },
            {
                "full",
                Forms.Either(
                    Forms.Flag.Select(all => all ? FullCovariance.Both : FullCovariance.None),
                    Forms.Choice<FullCovariance>()
                ),
                "Which correlations are estimated too; true means both kinds. Default: none.",
                (tune, full) => tune with { Options = tune.Options with { Full = full } }
            },
            {
                "method",
                Forms.Choice<TrackMethod>(),
                "The filter. Default: track.method.",
                (tune, method) => tune with { Method = method }
            },
            {
                "tolerance",
                Forms.Number,
                "Below this, the reduced filter takes a mode as weak. Default: track.tolerance.",
                (tune, tolerance) => tune with { Tolerance = tolerance }
            },
        };
}
