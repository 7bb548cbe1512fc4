using System.Text;
using Estimable.Files;

namespace Estimable.Tests.Studies;

public sealed class ReadingTests : IDisposable
{
    private readonly StudyFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void The_common_keys_reach_the_study_under_any_culture()
    {
        using var commas = new CommaCulture();

        var study = folder
            .Load(
                """
                version: 1
                seed: 7
                set: {k: 1.5e-1, u: -2}
                solver: {rtol: 1e-8, atol: 1.0e-14, maxSteps: 1e3}
                parameters:
                  k: {min: 0.1, max: .inf, log: true, scale: 2.5}
                  gain:
                outputs:
                  x: {sd: 0.5, scale: 20}
                  y: {sd: 3%, delay: 2}
                processNoise: {k: {perTime: 1e-4}, x: {perSample: 4}}
                """
            )
            .Study;

        Assert.Equal(7, study.Seed);
        Assert.Equal([new("k", 0.15), new("u", -2)], study.Set.ToArray());
        Assert.Equal(
            new SolverOptions
            {
                Rtol = 1e-8,
                Atol = 1e-14,
                MaxSteps = 1000,
            },
            study.Solver
        );
        Assert.Equal(
            [
                new Candidate("k")
                {
                    Min = 0.1,
                    Max = double.PositiveInfinity,
                    Log = true,
                    Scale = 2.5,
                },
                "gain",
            ],
            study.Parameters!
        );
        Assert.Equal(
            [new Sensor("x") { Sd = 0.5, Scale = 20 }, new Sensor("y") { RelativeSd = 0.03, Delay = 2 }],
            study.Outputs!
        );
        Assert.Equal(
            [new ProcessNoise("k") { PerTime = 1e-4 }, new ProcessNoise("x") { PerSample = 4 }],
            study.ProcessNoise
        );
    }

    [Fact]
    public void A_planned_experiment_keeps_all_its_keys()
    {
        var experiment = folder
            .Load(
                """
                experiments:
                - inputs: {u: {2: 0.5, 1.5: 3}}
                  name: 12
                  start: steady
                  startTime: 1
                  set: {gain: 3}
                  links: {k: spare}
                  settleAt: {set: {u: 4}}
                  times: [2, 3]
                  validation: yes
                """
            )
            .Study.Experiments.Single();

        Assert.Equal(
            ("12", Start.Steady, 1, true),
            (experiment.Name, experiment.Start, experiment.StartTime, experiment.Validation)
        );
        Assert.Equal((3, "spare", 4), (experiment.Set["gain"], experiment.Links["k"], experiment.SettleAt!.Set["u"]));
        Assert.Equal([2, 3], experiment.Times);
        Assert.Equal([new(2, 0.5), new(1.5, 3)], experiment.Inputs["u"]);
    }

    [Fact]
    public void A_lone_input_value_holds_from_the_start() =>
        Assert.Equal(
            [new(-5, 3)],
            folder.Load("experiments: {inputs: {u: 3}, startTime: -5}").Study.Experiments[0].Inputs["u"]
        );

    [Theory]
    [InlineData("{to: 0.4, step: 0.1}", new[] { 0, 0.1, 0.2, 0.3, 0.4 })]
    [InlineData("{from: 0.1, to: 0.7, step: 0.2}", new[] { 0.1, 0.3, 0.5, 0.7 })]
    [InlineData("{from: 1, to: 2, step: 0.4}", new[] { 1, 1.4, 1.8 })]
    [InlineData("{from: 3, to: 3, step: 1}", new[] { 3.0 })]
    [InlineData("[1, .inf]", new[] { 1, double.PositiveInfinity })]
    [InlineData("5", new[] { 5.0 })]
    public void Times_are_exactly_the_decimals_meant(string times, double[] expected) =>
        Assert.Equal(expected, folder.Load($"experiments:\n- times: {times}").Study.Experiments[0].Times);

    [Theory]
    [InlineData("[gain, k]")]
    [InlineData("{gain: {}, k: }")]
    [InlineData("\n- gain\n- k: {}")]
    public void Candidates_come_as_a_list_a_map_or_both(string parameters) =>
        Assert.Equal(
            ["gain", "k"],
            folder.Load($"parameters: {parameters}").Study.Parameters!.Select(candidate => candidate.Name)
        );

    [Fact]
    public void A_section_whose_lines_are_commented_out_is_absent()
    {
        var study = folder.Load("parameters:\n#  k: {log: true}\nset:\nsolver:\nexperiments:").Study;

        Assert.Null(study.Parameters);
        Assert.Equal(new SolverOptions(), study.Solver);
    }

    [Theory]
    [InlineData("[run.csv]")]
    [InlineData("{data: run.csv}")]
    [InlineData("[{data: [run.csv]}]")]
    [InlineData("[{data: {file: run.csv, separator: comma}}]")]
    [InlineData(@"[{data: '.\sub\..\run.csv'}]")]
    public void Each_way_to_name_a_table_reads_it(string experiments)
    {
        var experiment = folder.Load($"experiments: {experiments}").Study.Experiments.Single();

        Assert.Equal([1, 1.39, 1.63, 0.99], experiment.Measurements.Select(measured => measured.Value));
    }

    [Fact]
    public void A_tables_own_options_lie_over_those_of_its_experiment_and_its_outputs()
    {
        folder.Write("log.csv", "time;FI-1;LI-2\n01/02/2024 10:00;1,5;-9999\n01/02/2024 11:00;2,5;7\n");
        folder.Write("lab.csv", "time,assay,known\n02/01/2024 10:30,4,02/01/2024 12:00\n");

        var experiment = folder
            .Load(
                """
                outputs: {x: {column: LI-2}, y: {column: wrong, arrivalColumn: known}}
                experiments:
                - data: [log.csv, {file: lab.csv, dateOrder: month-first}]
                  columns: {u: FI-1, y: assay}
                  dateOrder: day-first
                  timeUnit: h
                  missing: -9999
                """
            )
            .Study.Experiments[0];

        Assert.Equal(
            [new("x", 1, 7), new Measurement("y", 0.5, 4) { Arrival = 2 }],
            experiment.Measurements.OrderBy(m => m.Output)
        );
        Assert.Equal([1.5, 2.5], experiment.Inputs["u"].Select(step => step.Value));
    }

    [Fact]
    public void The_studys_time_unit_serves_each_experiment_that_gives_none()
    {
        folder.Write("log.csv", "time,x\n2024-03-01 10:00,1\n2024-03-01 10:30,2\n");

        var study = folder.Load("timeUnit: h\nexperiments: [log.csv, {data: log.csv, timeUnit: min}]").Study;

        Assert.Equal([0.5, 30], study.Experiments.Select(experiment => experiment.Times[^1]));
    }

    [Fact]
    public void Anchors_and_merges_share_settings()
    {
        var experiments = folder
            .Load(
                """
                experiments:
                - &base {times: &grid [1, 2], set: {k: 1}, name: first}
                - {name: second, <<: *base}
                - {times: *grid}
                """
            )
            .Study.Experiments;

        Assert.Equal(["first", "second", null], experiments.Select(experiment => experiment.Name));
        Assert.Equal(1, experiments[1].Set["k"]);
        Assert.All(experiments, experiment => Assert.Equal([1, 2], experiment.Times));
    }

    [Fact]
    public void Paths_are_relative_to_the_study_in_any_encoding()
    {
        var path = folder.Write("studies/a.yaml", "");
        File.WriteAllText(
            path,
            "---\r\nmodel: ../tank.mo\r\nexperiments: [{name: été, data: ../run.csv}]\r\n...\r\n",
            Encoding.Unicode
        );

        var file = StudyFile.Load(path);

        Assert.Equal("été", file.Study.Experiments[0].Name);
        Assert.Equal([path, folder.PathOf("tank.mo"), folder.PathOf("run.csv")], file.Inputs);
    }

    [Fact]
    public void A_code_page_is_noted_and_no_break_spaces_are_spaces()
    {
        var path = folder.PathOf("latin.yaml");
        File.WriteAllText(path, "model:\u00A0tank.mo\nexperiments:\n\u00A0\u00A0name: été", Encoding.Latin1);

        var file = StudyFile.Load(path);

        Assert.Equal("été", file.Study.Experiments[0].Name);
        Assert.StartsWith("latin.yaml: Read as Windows-1252", Assert.Single(file.Notes));
    }

    [Fact]
    public void A_built_in_plant_needs_no_file()
    {
        var name = Model.BuiltInNames[0];

        Assert.Equal(
            Model.BuiltIn(name).Name,
            StudyFile.Load(folder.Write("plant.yaml", $"model: {name}")).Study.Model.Name
        );
    }

    [Fact]
    public void A_study_without_a_model_loads_and_says_so_when_one_is_needed()
    {
        var file = StudyFile.Load(folder.Write("bare.yaml", "seed: 3"));

        Assert.False(file.HasModel);
        Assert.Contains("names no model", Assert.Throws<BadInputException>(() => file.Study).Message);
    }

    [Fact]
    public void Thousands_of_experiments_load()
    {
        var lines = Enumerable.Range(1, 5000).Select(i => $"- {{set: {{k: {i}}}, times: {{to: 2, step: 1}}}}");

        var experiments = folder.Load($"experiments:\n{string.Join("\n", lines)}").Study.Experiments;

        Assert.Equal(
            Enumerable.Range(1, 5000).Select(i => (double)i),
            experiments.Select(experiment => experiment.Set["k"])
        );
    }

    [Theory]
    [InlineData("run.csv")]
    [InlineData("{data: run.csv}")]
    public void A_rewrite_reaches_into_experiments_written_in_shorthand(string experiments)
    {
        var text = folder
            .Load($"experiments: {experiments}")
            .Rewrite(folder.PathOf(""), [new("experiments.0.name", "a"), new("experiments.1.times", 5)]);

        var read = StudyFile.Load(folder.Write("again.yaml", text)).Study.Experiments;

        Assert.Equal([("a", 4), (null, 1)], read.Select(experiment => (experiment.Name, experiment.Times.Count)));
    }

    [Fact]
    public void A_rewritten_study_works_from_another_folder_with_its_changes()
    {
        var file = folder.Load("outputs: [x, y]\nset: {k: 2}\nexperiments: [{data: run.csv, name: \"null\"}]");
        var changes = new Dictionary<string, object?>
        {
            ["outputs.x.sd"] = 1.25e-7,
            ["set"] = null,
            ["processNoise"] = new Dictionary<string, object>
            {
                ["x"] = new Dictionary<string, double> { ["perSample"] = 0.1 },
            },
            ["experiments.0.start"] = Start.Steady,
        };

        var study = StudyFile.Load(folder.Write("out/tuned.yaml", file.Rewrite(folder.PathOf("out"), changes))).Study;

        Assert.Equal([new Sensor("x") { Sd = 1.25e-7 }, "y"], study.Outputs!);
        Assert.Empty(study.Set);
        Assert.Equal(0.1, study.ProcessNoise[0].PerSample);
        Assert.Equal(
            ("null", Start.Steady, 4),
            (study.Experiments[0].Name, study.Experiments[0].Start, study.Experiments[0].Measurements.Count)
        );
    }
}
