using System.Globalization;

namespace Estimable.Cli;

/// <summary>
/// One part of a run. The jobs are dealt out in turn, so that slow neighbours land in different shards.
/// </summary>
/// <param name="Number">From 1 to <paramref name="Count"/>.</param>
/// <param name="Count">How many parts there are.</param>
internal sealed record Shard(int Number, int Count)
{
    private const int MostShards = 1_000_000;

    public bool IsValid => Number >= 1 && Number <= Count && Count <= MostShards;

    public static Shard Parse(string text) =>
        text.Split('/') is [var first, var second]
        && int.TryParse(first, CultureInfo.InvariantCulture, out var number)
        && int.TryParse(second, CultureInfo.InvariantCulture, out var count)
        && new Shard(number, count) is { IsValid: true } shard
            ? shard
            : throw new BadInputException($"--shard must be i/n with i from 1 to n, such as 3/8; it is '{text}'.");

    /// <summary>The indices of its jobs, out of so many.</summary>
    public int[] JobsOf(int jobs) => [.. Enumerable.Range(0, jobs).Where(job => job % Count == Number - 1)];

    public override string ToString() => $"{Number}/{Count}";
}
