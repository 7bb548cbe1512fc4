using Estimable.Files;

namespace Estimable.Tests.Modelica;

/// <summary>Small models for the reader's tests.</summary>
internal static class ModelText
{
    /// <summary>The declarations are on line 2 and the equations on line 4.</summary>
    public static string Of(string declarations, string equations = "") =>
        $"model M\n{declarations}\nequation\n{equations}\nend M;\n";

    /// <summary>A formula's value where a = 2, b = 3 and c = 0.5.</summary>
    public static double ValueOf(string formula) =>
        ModelFile
            .Parse(Of($"parameter Real a = 2, b = 3, c = 0.5, value = {formula}; output Real y = value;"))
            .Parameters[^1]
            .Value!.Value;

    public static SimulatedExperiment Simulate(Model model, params double[] times) =>
        new Study(model)
        {
            Solver = new() { Rtol = 1e-9 },
            Experiments = [new Experiment { Times = times }],
        }
            .Simulate()
            .Experiments[0];

    public static string Repeat(string text, int count) => string.Concat(Enumerable.Repeat(text, count));
}
