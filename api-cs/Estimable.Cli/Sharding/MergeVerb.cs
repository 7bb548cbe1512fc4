using System.CommandLine;
using Estimable.Files;

namespace Estimable.Cli;

/// <summary>Joins the shards of a run, and does the steps that follow the starts.</summary>
internal sealed class MergeVerb()
    : Verb("merge", "Join the shards of a fit or a design into the result of one whole run.")
{
    private const int MostNamed = 20;

    private readonly Argument<string[]> places = new("SHARDS")
    {
        Description = $"The shard files, or folders that hold them; by default, {ShardFile.DefaultFolder}.",
        Arity = ArgumentArity.ZeroOrMore,
    };

    public override IEnumerable<Symbol> Flags => [places];

    public override bool HasMakings(StudyFile file) => false;

    public override Outcome Run(Job job)
    {
        var given = job.Flag(places) is [_, ..] named ? named : [ShardFile.DefaultFolder];
        var shards = given.SelectMany(FilesIn).Select(path => new Found(path, ShardFile.Read(path))).ToList();
        var first = shards[0];
        var verb = All().OfType<DividedVerb>().FirstOrDefault(verb => verb.Name == first.File.Verb)
            ?? throw new BadInputException(
                $"This shard is from '{first.File.Verb}', which this release cannot merge.",
                first.Path
            );

        if (job.Invocation.Arguments.GetResult("--seed") is not { Tokens.Count: > 0 })
        {
            var seed = first.File.Seed;
            job = job with { File = job.File.With(job.Study with { Seed = seed }) with { Seed = seed } };
        }

        var fingerprint = verb.FingerprintOf(job.File);
        shards.ForEach(shard => RequireSameRun(shard, first, job, fingerprint));
        var results = ResultsByShard(shards);
        var work = verb.Divide(job);
        var inOrder = Enumerable.Range(0, work.Jobs).Select(i => results[i % results.Length][i / results.Length]);
        return work.Finish([.. inOrder]) with { Name = verb.Name };
    }

    private static string[] FilesIn(string place) =>
        !Directory.Exists(place) ? [place]
        : Directory.GetFiles(place, $"*{ShardFile.Ending}") is [_, ..] files ? [.. files.Order(StringComparer.Ordinal)]
        : throw new BadInputException($"This folder holds no shard (*{ShardFile.Ending}).", place);

    private static void RequireSameRun(Found shard, Found first, Job job, string fingerprint)
    {
        var file = shard.File;
        var mismatch =
            file.Release != CommandLine.Version
                ? $"was written by Estimable {file.Release}, and this is {CommandLine.Version}"
            : file.Verb != first.File.Verb ? $"is from '{file.Verb}', but {first.Path} is from '{first.File.Verb}'"
            : file.Seed != job.Study.Seed
                ? $"has the seed {file.Seed}, but the run that is being merged has {job.Study.Seed}"
            : file.Study != fingerprint
                ? $"is from another study: its model, data or options differ from those of {job.File.Path}"
            : file.Count != first.File.Count ? $"is one of {file.Count}, but {first.Path} is one of {first.File.Count}"
            : null;
        if (mismatch is not null)
        {
            throw new BadInputException($"This shard {mismatch}.", shard.Path);
        }
    }

    private static IReadOnlyList<string>[] ResultsByShard(List<Found> shards)
    {
        var (count, verb) = (shards[0].File.Count, shards[0].File.Verb);
        var present = shards
            .Select(shard => shard.File)
            .DistinctBy(file => file.Number)
            .OrderBy(file => file.Number)
            .ToList();
        var missing = Enumerable
            .Range(1, count)
            .Except(present.Select(file => file.Number))
            .Select(number => $"{number}/{count}")
            .ToList();
        if (missing.Count > 0)
        {
            var unnamed = missing.Count - MostNamed;
            var names = Names.List(unnamed > 0 ? [.. missing.Take(MostNamed), $"{unnamed} more"] : missing);
            throw new BadInputException(
                $"{(missing.Count == 1 ? $"Shard {names} is" : $"Shards {names} are")} missing. "
                    + $"Run 'estimable {verb}' with --shard {missing[0]}{(missing.Count == 1 ? "" : " and so on")}, "
                    + "then merge again.",
                Path.GetDirectoryName(shards[0].Path) is [_, ..] folder ? folder : "."
            );
        }

        return [.. present.Select(file => file.Results)];
    }

    private sealed record Found(string Path, ShardFile File);
}
