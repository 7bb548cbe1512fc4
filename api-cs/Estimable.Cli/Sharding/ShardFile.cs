using System.Text.Json;
using System.Text.Json.Serialization;
using Estimable.Files;

namespace Estimable.Cli;

/// <summary>What one shard found, with what is needed to tell which run it belongs to.</summary>
/// <param name="Release">The version of Estimable that wrote it.</param>
/// <param name="Verb">The verb that was run.</param>
/// <param name="Study">The fingerprint of the model, the data, the options and the seed.</param>
/// <param name="Seed">The seed, which a merge takes over.</param>
/// <param name="Number">The i of <c>--shard i/n</c>.</param>
/// <param name="Count">The n.</param>
/// <param name="Results">The result of each of its jobs, in order.</param>
internal sealed record ShardFile(
    string Release,
    string Verb,
    string Study,
    int Seed,
    int Number,
    int Count,
    IReadOnlyList<string> Results
)
{
    public const string DefaultFolder = "estimable-shards";
    public const string Ending = ".shard.json";

    private const int Version = 1;

    private static readonly JsonSerializerOptions Format = new(JsonSerializerDefaults.Web)
    {
        WriteIndented = true,
        RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true,
    };

    [JsonPropertyOrder(-1)]
    public int ShardVersion { get; } = Version;

    public string Checksum => Fingerprint.Of(Release, Verb, Study, Seed, Number, Count, Results);

    [JsonIgnore]
    public Shard Shard => new(Number, Count);

    [JsonIgnore]
    public string Name => $"{Verb}-{Number}-of-{Count}{Ending}";

    public static ShardFile Read(string path)
    {
        var text = TextFile.Read(path, limit: Limits.TableBytes);
        try
        {
            var root = JsonElement.Parse(text);
            if (root.GetProperty("shardVersion").GetInt32() is var version and not Version)
            {
                throw new BadInputException(
                    $"This shard has format version {version}, but this release reads version {Version}.",
                    path
                );
            }

            return
                root.Deserialize<ShardFile>(Format) is { Shard.IsValid: true } file
                && root.GetProperty("checksum").ValueEquals(file.Checksum)
                ? file
                : throw new BadInputException(
                    "This shard is damaged: its checksum does not match. Run it again.",
                    path
                );
        }
        catch (Exception error)
            when (error is JsonException or KeyNotFoundException or InvalidOperationException or FormatException)
        {
            throw new BadInputException(
                "This is not a shard, or not a whole one. A shard is written by --shard i/n.",
                path
            );
        }
    }

    public string ToJson() => JsonSerializer.Serialize(this, Format) + "\n";
}
