using System.Collections.Concurrent;
using Estimable.Engine.Fitting;

namespace Estimable;

/// <summary>The searches for one set of parameters. Each is run once, or taken from a checkpoint or a shard.</summary>
internal sealed class StartPool
{
    private const int StartsPerParameter = 8;

    private readonly BoundFit fit;
    private readonly Lazy<string> fingerprint;
    private readonly ConcurrentDictionary<int, Descent> known = new();

    public StartPool(BoundFit fit, IReadOnlyList<string> names)
    {
        this.fit = fit;
        Names = names;
        Problem = fit.ProblemOf(names);
        Count = fit.Options.Starts ?? (fit.Plan.Anneals ? 4 : Math.Clamp(StartsPerParameter * names.Count, 20, 100));
        fingerprint = new(() => Fingerprint.Of(fit.Identity, names));
    }

    public IReadOnlyList<string> Names { get; }

    public Problem Problem { get; }

    /// <summary>How many starts the whole fit has.</summary>
    public int Count { get; }

    /// <summary>The searches so far, by index.</summary>
    public IReadOnlyList<KeyValuePair<int, Descent>> Searches => [.. known.OrderBy(search => search.Key)];

    /// <summary>The searches from the first so many starts: fewer, but never none, once the fit is cancelled.</summary>
    public Descent[] First(int count, string stage)
    {
        Complete([.. Enumerable.Range(0, count)], stage);
        return [.. Searches.Where(search => search.Key < count).Select(search => search.Value)];
    }

    /// <summary>The searches of a shard, as texts.</summary>
    public IReadOnlyList<string> Export(int[] indices)
    {
        Complete(indices, "starts");
        fit.Cancellation.ThrowIfCancellationRequested();
        return [.. indices.Select(TextOf)];
    }

    /// <summary>Takes the searches of all shards, in order.</summary>
    public StartPool Import(IReadOnlyList<string> texts)
    {
        foreach (var (index, text) in texts.Index())
        {
            known[index] = Read(text, index)
                ?? throw new BadInputException(
                    $"The saved start {index} is damaged or belongs to another fit. Run its shard again."
                );
        }

        return this;
    }

    private void Complete(int[] indices, string stage)
    {
        var missing = indices.Where(index => !known.ContainsKey(index) && !Resume(index)).ToArray();
        if (missing.Length == 0 || (fit.Cancellation.IsCancellationRequested && !known.IsEmpty))
        {
            return;
        }

        var finished = fit.Counter(stage, indices.Length - missing.Length, indices.Length);
        MultiStart.run(Problem, fit.Plan, fit.Study.Threads, fit.Cancellation, missing, (index, search) =>
        {
            // A search that was cut short anywhere along the way is not the one that a whole run would make.
            var isWhole = !fit.Cancellation.IsCancellationRequested;
            known[index] = search;
            if (isWhole && PathOf(index) is { } path)
            {
                AtomicFile.Write(path, TextOf(index));
            }

            finished();
        });
    }

    private bool Resume(int index) =>
        PathOf(index) is { } path
        && File.Exists(path)
        && Read(File.ReadAllText(path), index) is { } saved
        && known.TryAdd(index, saved);

    private string? PathOf(int index) =>
        fit.Options.Checkpoints is { } folder
            ? Path.Combine(folder, fingerprint.Value[..16], $"start-{index}.json")
            : null;

    private string TextOf(int index) => SavedStart.Write(fingerprint.Value, index, known[index]);

    private Descent? Read(string text, int index) => SavedStart.Read(text, fingerprint.Value, index, Names.Count);
}
