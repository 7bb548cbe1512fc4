using Estimable.Files;

namespace Estimable.Tests.Reports;

/// <summary>A result of every method, for one small model with a simulated record.</summary>
internal static class TankResults
{
    private const string Tanks = """
        model Tanks
          parameter Real a(unit="1/h", min=0.1, max=10) = 2 "Outflow of the <upper> tank";
          parameter Real b(unit="1/h", min=0.1, max=10) = 0.5;
          input Real feed(unit="m/h", start=1);
          output Real upper(unit="m", start=0.5);
          output Real level(unit="m", start=2);
        equation
          der(upper) = feed - a*upper;
          der(level) = a*upper - b*level;
        end Tanks;
        """;

    public static Study Study { get; } =
        WithRecord(
            new Study(ModelFile.Parse(Tanks))
            {
                Seed = 7,
                Outputs = [new("upper") { Sd = 0.02 }, new("level") { Sd = 0.05 }],
                ProcessNoise = [new("feed") { PerSample = 0.01 }],
                Experiments = [Planned(samples: 400)],
            }
        );

    public static IReadOnlyList<StudyResult> All =>
        [
            Study.Rank(),
            Study.Screen(new() { Disturbances = ["feed"] }),
            (Study with { Experiments = [Planned(samples: 8)] }).Design(
                new()
                {
                    Size = 2,
                    Interval = 1,
                    Adjust = [new("feed") { Min = 0, Max = 2 }],
                    Starts = 1,
                    Iterations = 20,
                }
            ),
            Study.Fit(new() { Starts = 2, Profile = true }),
            Study.Tune(new() { Skip = 20 }),
            (Study with { Outputs = [Study.Outputs![0], Study.Outputs[1] with { Delay = 1 }] }).Track(),
            Study.Simulate(),
        ];

    private static Experiment Planned(int samples) =>
        new()
        {
            Times = [.. Enumerable.Range(0, samples).Select(i => i / 4.0)],
            Inputs = new Dictionary<string, IReadOnlyList<InputStep>>
            {
                ["feed"] = [new(0, 1), new(1, 2), new(50, 0.5)],
            },
        };

    private static Study WithRecord(Study plant) =>
        plant with
        {
            Experiments = [new SyntheticRecord(plant, new()).AsExperiment()],
        };
}
