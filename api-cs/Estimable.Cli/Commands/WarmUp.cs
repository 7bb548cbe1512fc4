using Estimable.Files;
using Estimable.Reports;

namespace Estimable.Cli;

/// <summary>
/// Most of a small study's time goes to the JIT. While the main thread reads the study and its data,
/// a second core rehearses the rest on a toy model, so that the code is ready when it is needed.
/// </summary>
internal static class WarmUp
{
    private const string Toy = """
        model Toy
          parameter Real k(unit="1/h", min=0) = 0.5 "Rate";
          input Real u(start=1);
          output Real x(start=0);
        equation
          der(x) = u/2 - k*exp(-x) + x;
        end Toy;
        """;

    private static Task? numerics;

    public static void Begin(bool willPrintTables)
    {
        if (numerics is not null || Environment.ProcessorCount == 1)
        {
            return;
        }

        var rehearsal = Task.Factory.StartNew(Simulate, TaskCreationOptions.LongRunning);
        numerics = rehearsal;
        if (willPrintTables)
        {
            rehearsal.ContinueWith(done => Print(done.Result), CancellationToken.None, TaskContinuationOptions.LongRunning, TaskScheduler.Default);
        }
    }

    /// <summary>Waits for the toy's simulation, whose compilation must not count towards a verb's.</summary>
    public static void AwaitNumerics() => numerics?.Wait();

    private static SimulationResult Simulate()
    {
        var experiment = new Experiment
        {
            Times = [0.05, 0.1],
            Inputs = new Dictionary<string, IReadOnlyList<InputStep>> { ["u"] = [new InputStep(0.05, 2)] },
        };
        return new Study(ModelFile.Parse(Toy)) { Experiments = [experiment], Threads = 1 }.Simulate();
    }

    private static void Print(SimulationResult result)
    {
        var table = new Reports.Table("toy", "Toy", ["name", "value"], [["x", result.Experiments[0].Outputs["x"][0]]]);
        new SectionPrinter(new Terminal(Stream.Null, TextWriter.Null)).Print(new Section("Toy") { Tables = [table] });
    }
}
