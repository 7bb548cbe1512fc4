using Estimable.Cli;
using Estimable.Files;
using Estimable.Tests.Studies;

namespace Estimable.Tests.Commands;

public sealed class UsageTests : IDisposable
{
    private readonly StudyFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void Help_lists_every_command_and_each_has_its_own()
    {
        var help = Tool.Run("--help");

        Assert.Equal((0, ""), (help.Status, help.Error));
        Assert.All(Subcommand.All(), command =>
        {
            Assert.Contains($"\n  {command.Name} ", help.Output);
            Assert.Contains($"estimable {command.Name} ", Tool.Run(command.Name, "--help").Output);
        });
        Assert.Equal(Tool.Run("simulate", "-h"), Tool.Run("help", "simulate"));
    }

    [Fact]
    public void No_arguments_is_a_mistake_that_shows_the_help() =>
        Assert.Equal(new ToolRun(2, "", Tool.Run("--help").Output), Tool.Run());

    [Fact]
    public void The_version_is_the_librarys() =>
        Assert.StartsWith(
            Tool.Run("--version").Output.Trim() + ".",
            typeof(Study).Assembly.GetName().Version!.ToString()
        );

    [Theory]
    [InlineData("simluate STUDY", "Did you mean 'simulate'?")]
    [InlineData("STUDY", "A verb must come before the study")]
    [InlineData("simulate", "needs its STUDY")]
    [InlineData("simulate STUDY --jsno", "Did you mean '--json'?")]
    [InlineData("simulate --thread STUDY", "Did you mean '--threads'?")]
    [InlineData("simulate STUDY --threads 0", "--threads must be a whole number above zero")]
    [InlineData("simulate STUDY --seed 1.5", "--seed must be a whole number")]
    [InlineData("simulate STUDY --out", "--out")]
    [InlineData("simulate STUDY --out STUDY", "It is a file")]
    [InlineData("simulate STUDY --data absent.csv", "--data: absent.csv: There is no such file")]
    [InlineData("simulate STUDY extra", "'extra'")]
    [InlineData("simulate absent.yaml", "absent.yaml")]
    [InlineData("simulate MODEL", "is a model")]
    public void A_bad_command_line_gets_one_line_and_status_2(string line, string cause)
    {
        var study = folder.Study("experiments: {times: [1]}");

        var run = Tool.Run([
            .. line.Split(' ')
                .Select(word =>
                    word == "STUDY" ? study
                    : word == "MODEL" ? folder.PathOf("tank.mo")
                    : word
                ),
        ]);

        Assert.Equal((2, ""), (run.Status, run.Output));
        Assert.Contains(cause, Assert.Single(run.Error.TrimEnd().Split('\n')));
    }

    [Fact]
    public void A_mistake_that_only_the_verb_finds_still_has_its_line()
    {
        var study = folder.Study("experiments:\n- times: [1]\n- times: [-1]");

        var run = Tool.Run("simulate", study, "--json");

        Assert.Equal((2, ""), (run.Status, run.Output));
        Assert.StartsWith($"error: {study}:4:", run.Error);
    }

    [Fact]
    public void Cancellation_ends_with_the_shells_status() =>
        Assert.Equal(
            130,
            Tool.Run(
                new CancellationToken(canceled: true),
                "simulate",
                folder.Study("experiments: {times: [1]}")
            ).Status
        );

    [Fact]
    public void A_fault_of_our_own_is_one_line_and_not_blamed_on_the_input()
    {
        var fault = Record.Exception(() => Array.Empty<int>().First());

        var problem = Problem.Of(new AggregateException(fault!));

        Assert.Equal(ExitStatus.Fault, problem.Status);
        Assert.DoesNotContain('\n', problem.Message);
    }

    [Fact]
    public void Init_writes_a_project_whose_run_finds_the_values_behind_its_data()
    {
        var project = folder.PathOf("new/project");

        Assert.Equal(0, Tool.Run("init", project).Status);
        var run = Tool.Run("run", Path.Combine(project, "study.yaml"), "--json", "--out", folder.PathOf("out"));

        Assert.Equal(0, run.Status);
        var estimates = run.Json.GetProperty("fit").GetProperty("estimates");
        Assert.Equal(1.2, estimates.GetProperty("k1").GetDouble(), 0.03);
        Assert.Equal(0.35, estimates.GetProperty("k2").GetDouble(), 0.03);
        Assert.Equal(StudySchema.Text(), File.ReadAllText(Path.Combine(project, "study.schema.json")));
    }

    [Fact]
    public void Init_never_overwrites()
    {
        var mine = folder.Write("mine/data.csv", "precious");

        var run = Tool.Run("init", folder.PathOf("mine"));

        Assert.Equal(2, run.Status);
        Assert.Equal([mine], Directory.GetFiles(folder.PathOf("mine")));
        Assert.Equal("precious", File.ReadAllText(mine));
    }
}
