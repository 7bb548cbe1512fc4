using System.Text.Json;
using System.Text.Json.Serialization;
using Estimable.Engine.Fitting;
using Estimable.Engine.Optimization;

namespace Estimable;

/// <summary>A finished search as checkpoints and shards store it, with every number exact.</summary>
internal sealed record SavedStart(
    int Version,
    string Fingerprint,
    int Index,
    double[] From,
    double[] Estimate,
    double Cost,
    double Noise,
    double Objective,
    double LogLikelihood,
    StartOutcome Outcome,
    int Evaluations,
    string Failure
)
{
    private const int CurrentVersion = 1;

    private static readonly JsonSerializerOptions Json = new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.CamelCase,
        NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals,
        RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true,
        Converters = { new JsonStringEnumConverter(JsonNamingPolicy.KebabCaseLower, allowIntegerValues: false) },
    };

    public static string Write(string fingerprint, int index, Descent search) =>
        JsonSerializer.Serialize(
            new SavedStart(
                CurrentVersion,
                fingerprint,
                index,
                search.Origin,
                search.Estimate,
                search.Cost,
                search.Noise,
                search.Objective,
                search.LogLikelihood,
                (StartOutcome)search.Stop,
                search.Evaluations,
                search.Failure
            ),
            Json
        );

    /// <summary>Null for a text that is damaged, of another version, or not this start of this fit.</summary>
    public static Descent? Read(string text, string fingerprint, int index, int unknowns)
    {
        try
        {
            return
                JsonSerializer.Deserialize<SavedStart>(text, Json) is { Version: CurrentVersion } saved
                && (saved.Fingerprint, saved.Index) == (fingerprint, index)
                && (saved.From.Length, saved.Estimate.Length) == (unknowns, unknowns)
                ? new Descent(
                    saved.From,
                    saved.Estimate,
                    saved.Cost,
                    saved.Noise,
                    saved.Objective,
                    saved.LogLikelihood,
                    (Stop)saved.Outcome,
                    saved.Evaluations,
                    saved.Failure
                )
                : null;
        }
        catch (JsonException)
        {
            return null;
        }
    }
}
