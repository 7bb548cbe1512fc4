using Estimable.Engine.Simulation;
using Estimable.Files;

namespace Estimable.Tests.Fitting;

/// <summary>Small models with closed forms, and simulated data for them.</summary>
internal static class Samples
{
    /// <summary>y = a + b t, and z = 2 y.</summary>
    public static Model Line { get; } =
        ModelFile.Parse(
            """
            model Line
              parameter Real a = 1;
              parameter Real b = 1;
              output Real y(start=a);
              output Real z;
            equation
              der(y) = b;
              z = 2*y;
            end Line;
            """
        );

    /// <summary>y = y0 exp(−k t).</summary>
    public static Model Decay { get; } =
        ModelFile.Parse(
            """
            model Decay
              parameter Real y0(min=0.1, max=100) = 5;
              parameter Real k(min=0.01, max=10) = 1;
              output Real y(start=y0);
            equation
              der(y) = -k*y;
            end Decay;
            """
        );

    public static FitOptions OneStart { get; } = new() { Starts = 1 };

    /// <summary>A model without states, from its declarations.</summary>
    public static Model Formula(string declarations) => ModelFile.Parse($"model Formula {declarations} end Formula;");

    /// <summary>A curve at the times 1, 2, … times the step, with normal noise.</summary>
    public static Measurement[] Noisy(
        Func<double, double> curve,
        int count,
        double sd,
        int seed = 0,
        string output = "y",
        double step = 1
    )
    {
        var draws = new Draws(seed, 0);
        return
        [
            .. Enumerable
                .Range(1, count)
                .Select(i => new Measurement(output, i * step, curve(i * step) + (sd * draws.Normal()))),
        ];
    }

    public static Study With(this Model model, IEnumerable<Measurement> data, params Sensor[] sensors) =>
        new(model)
        {
            Outputs = sensors.Length > 0 ? sensors : null,
            Experiments = [new Experiment { Measurements = [.. data] }],
            Threads = 1,
        };

    public static Sensor Y(double sd) => new("y") { Sd = sd };

    public static Study DecayStudy(int seed = 0) =>
        Decay.With(Noisy(t => 8 * Math.Exp(-0.3 * t), 10, 0.1, seed), Y(0.1));

    public static void Near(double expected, double? actual, double relative) =>
        Assert.Equal(expected, Assert.NotNull(actual), relative * Math.Abs(expected));

    public static void Warns(this FitResult fit, string words) =>
        Assert.Contains(fit.Warnings, warning => warning.Contains(words, StringComparison.Ordinal));
}

/// <summary>Hears of progress at once, on the thread that reports it.</summary>
internal sealed class Listener(Action<WorkProgress> hear) : IProgress<WorkProgress>
{
    public void Report(WorkProgress value) => hear(value);
}
