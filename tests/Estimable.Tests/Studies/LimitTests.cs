using Estimable.Files;
using FsCheck;
using FsCheck.Fluent;
using FsCheck.Xunit;

namespace Estimable.Tests.Studies;

public sealed class LimitTests : IDisposable
{
    private const string Sound = """
        version: 1
        model: tank.mo
        set: {k: 0.4}
        solver: {rtol: 1e-4, maxSteps: 500}
        parameters:
          k: &range {min: 0.1, max: 10, log: true}
          gain: {<<: *range, scale: 2}
        outputs: {x: {sd: 3%, column: "x"}, y: }
        processNoise: {k: {perTime: 1e-4}}
        experiments:
        - data: [{file: run.csv, separator: ','}]  # measured
          start: steady
        - times: {from: 0, to: 2, step: 0.5}
          inputs: {u: {0: 1, 1: 2}}
          links: {k: gain}
        """;

    private readonly StudyFolder folder = new();

    public static TheoryData<string, string> Excesses =>
        new()
        {
            { "brackets", "nesting" },
            { "aliases in depth", "nesting" },
            { "aliases of aliases", "with aliases expanded" },
            { "many aliases", "number of YAML aliases" },
            { "fine grid", "time points" },
            { "endless grid", "time points" },
            { "large file", "MiB" },
        };

    public void Dispose() => folder.Dispose();

    [Theory]
    [MemberData(nameof(Excesses))]
    public void A_study_past_a_limit_is_refused_before_it_costs_memory(string excess, string cause)
    {
        var path = folder.Study(TextOf(excess));
        var before = GC.GetAllocatedBytesForCurrentThread();

        var error = Assert.Throws<BadInputException>(() => StudyFile.Load(path));

        Assert.Contains(cause, error.Reason);
        Assert.Contains("over the limit", error.Reason);
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 20_000_000);
    }

    [Fact]
    public void Time_points_are_counted_over_all_experiments()
    {
        var error = Assert.Throws<BadInputException>(() =>
            folder.Load("experiments:\n- times: [1, 2]\n- times: {from: 1, to: 4999999, step: 1}")
        );

        Assert.Equal(4, error.Line);
    }

    [Fact]
    public void The_undamaged_study_is_sound() =>
        Assert.True(StudyFile.Load(folder.Write("sound.yaml", Sound)).Study.Simulate().Succeeded);

    [Property(MaxTest = 800, Replay = "(7,9)")]
    public Property A_damaged_study_is_read_or_refused_with_its_file() =>
        Prop.ForAll(
            TextDamage.Of(Sound, "*range", "<<", "---", "? ", ".inf", "!!str ", "\"\\U99999999\"", "%YAML 1.3\n"),
            text =>
            {
                var path = folder.Write("damaged.yaml", text);
                try
                {
                    return StudyFile.Load(path).Path == path;
                }
                catch (BadInputException refusal)
                {
                    return refusal.File is not null;
                }
            }
        );

    private static string TextOf(string excess) =>
        excess switch
        {
            "brackets" => $"set: {new string('[', 100_000)}",
            "aliases in depth" => Ladder(40, below => $"[{below}]"),
            "aliases of aliases" => Ladder(12, below => $"[{string.Join(", ", Enumerable.Repeat(below, 9))}]"),
            "many aliases" => $"a: &a 1\nb: [{string.Join(", ", Enumerable.Repeat("*a", Limits.YamlAliases + 1))}]",
            "fine grid" => "experiments: {times: {to: 1, step: 1e-9}}",
            "endless grid" => "experiments: {times: {to: 1e300, step: 1e-300}}",
            _ => $"# {new string('x', (int)Limits.StudyBytes)}",
        };

    private static string Ladder(int rungs, Func<string, string> rung) =>
        string.Join("\n", Enumerable.Range(0, rungs).Select(i => $"a{i}: &a{i} {rung(i == 0 ? "1" : $"*a{i - 1}")}"));
}
