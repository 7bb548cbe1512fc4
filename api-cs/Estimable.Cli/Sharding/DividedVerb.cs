using System.CommandLine;
using Estimable.Files;
using Estimable.Reports;

namespace Estimable.Cli;

/// <summary>A verb whose starts can be spread over processes with <c>--shard</c>, and joined by <c>merge</c>.</summary>
internal abstract class DividedVerb(string name, string description) : Verb(name, description)
{
    private readonly Option<string> shard = new("--shard")
    {
        Description =
            "Do only part i of n of the starts, "
            + $"and save it for 'estimable merge' in --out or {ShardFile.DefaultFolder}.",
        HelpName = "i/n",
    };

    public sealed override IEnumerable<Symbol> Flags => [shard, .. OwnFlags];

    protected virtual IEnumerable<Symbol> OwnFlags => [];

    /// <summary>The options that decide its result. All shards of a run must agree on them.</summary>
    public abstract object? OptionsOf(StudyFile file);

    public abstract DividedWork<Outcome> Divide(Job job);

    public string FingerprintOf(StudyFile file) => Fingerprint.Of(file.Study, OptionsOf(file));

    public sealed override Outcome Run(Job job) =>
        job.Flag(shard) is { } part ? RunShard(job, Shard.Parse(part)) : RunWhole(job);

    protected virtual Outcome RunWhole(Job job) => Divide(job).Whole();

    // A shard writes one file and no report, so that all may share a folder.
    protected sealed override ExitStatus Execute(Job job)
    {
        if (job.Flag(shard) is not { } part)
        {
            return base.Execute(job);
        }

        _ = Shard.Parse(part);
        var folder = job.OutFolder ?? (job.WantsJson ? null : ShardFile.DefaultFolder);
        OutFolder.Prepare(folder);
        var file = (ShardFile)Finish(job).Outcome.Result;
        if (folder is not null)
        {
            var path = Path.Combine(folder, file.Name);
            AtomicFile.Write(path, file.ToJson());
            job.Terminal.Say($"Wrote shard {file.Shard}, with {file.Results.Count} of the starts, to {path}");
        }

        job.Terminal.Output.Write(job.WantsJson ? file.ToJson() : "");
        job.Terminal.Output.Flush();
        return ExitStatus.Done;
    }

    private Outcome RunShard(Job job, Shard part)
    {
        var work = Divide(job);
        var results = work.Run(part.JobsOf(work.Jobs));

        // A verb may answer Ctrl-C with what it has so far, which must not pass for a whole shard.
        job.Cancellation.ThrowIfCancellationRequested();
        var file = new ShardFile(
            CommandLine.Version,
            Name,
            FingerprintOf(job.File),
            job.Study.Seed,
            part.Number,
            part.Count,
            results
        );
        return new Outcome(file, () => new Section($"Shard {part}"));
    }
}
