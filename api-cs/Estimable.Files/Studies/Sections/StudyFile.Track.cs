namespace Estimable.Files;

public sealed partial record StudyFile
{
    /// <summary>The <c>track</c> section, or null where the file has none.</summary>
    public TrackOptions? Track { get; internal init; }
}

internal static partial class StudyKeys
{
    [AddsKeys]
    private static void TrackSection(Keys<StudyFile> keys) =>
        keys.Add("track", TrackKeys(), "How states and parameters are estimated on-line.", (file, track) =>
            file with
            {
                Track = track,
            }
        );

    private static Keys<TrackOptions> TrackKeys() =>
        new(() => new TrackOptions())
        {
            { "method", Forms.Choice<TrackMethod>(), "The estimator.", (o, v) => o with { Method = v } },
            {
                "parameters",
                Forms.Names,
                "The parameters to keep updated; by default, those with process noise or an initial sd.",
                (o, v) => o with { Parameters = v }
            },
            {
                "initialSd",
                Forms.Values,
                "How uncertain states and parameters are at the start.",
                (o, v) => o with { InitialSd = v }
            },
            {
                "correct",
                Forms.Names,
                "The states that measurements correct; by default, all.",
                (o, v) => o with { Correct = v }
            },
            {
                "bounds",
                Forms.MapOf(EstimateBoundsKeys()),
                "Bounds on estimates, in place of the model's.",
                (o, v) => o with { Bounds = v }
            },
            {
                "gate",
                Forms.Number,
                "Leave out measurements this many sd from their prediction.",
                (o, v) => o with { Gate = v }
            },
            {
                "longestDelay",
                Forms.Number,
                "How late a result may be. Older ones are refused.",
                (o, v) => o with { LongestDelay = v }
            },
            {
                "longestGap",
                Forms.Number,
                "How far a new time may lie beyond the latest.",
                (o, v) => o with { LongestGap = v }
            },
            {
                "horizon",
                Forms.Integer,
                "How many of the latest times mhe or window fits.",
                (o, v) => o with { Horizon = v }
            },
            { "from", Forms.Number, "When the window opens.", (o, v) => o with { From = v } },
            {
                "bias",
                Forms.Flag,
                "Whether the window adds the mismatch at its opening to the model.",
                (o, v) => o with { Bias = v }
            },
            {
                "tolerance",
                Forms.Number,
                "For reduced: the weakest mode that is still corrected.",
                (o, v) => o with { Tolerance = v }
            },
            {
                "disturbances",
                Forms.Names,
                "Inputs and outputs that get an integrating disturbance.",
                (o, v) => o with { Disturbances = v }
            },
            {
                "processCorrelations",
                Forms.MapOf(Forms.Values),
                "Correlations between perSample noises, as {a: {b: 0.3}}.",
                (o, v) => o with { ProcessCorrelations = v }
            },
            {
                "sensorCorrelations",
                Forms.MapOf(Forms.Values),
                "Correlations between the errors of sensors, as {a: {b: 0.3}}.",
                (o, v) => o with { SensorCorrelations = v }
            },
        };

    private static Keys<EstimateBounds> EstimateBoundsKeys() =>
        new(() => new EstimateBounds())
        {
            { "min", Forms.Number, "The lower bound.", (bounds, v) => bounds with { Min = v } },
            { "max", Forms.Number, "The upper bound.", (bounds, v) => bounds with { Max = v } },
        };
}
