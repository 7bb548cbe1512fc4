using Estimable.Engine.Selection;
using Estimable.Engine.Simulation;
using MathNet.Numerics.LinearAlgebra;

namespace Estimable;

/// <summary>A study at one operating point, with its steady state and the outputs' derivatives there.</summary>
internal sealed class SteadyPoint
{
    private readonly Simulator simulator;
    private readonly Direction[] directions;
    private readonly SteadyState steady;
    private readonly string where;

    /// <param name="study">The study with the point's values set.</param>
    /// <param name="directions">What the derivatives are taken for.</param>
    /// <param name="where">Words that follow "steady state" in a message: see <see cref="Describe"/>.</param>
    public SteadyPoint(BoundStudy study, Direction[] directions, string where)
    {
        (Study, this.directions, this.where) = (study, directions, where);
        simulator = new Simulator(study.Model.Definition, directions, study.Tolerances);
        steady = simulator.Steady(study.Values());
        if (steady.Failure is { } failure)
        {
            throw new NumericsException($"The steady state{where} is needed. {failure.Value.Message}");
        }
    }

    public BoundStudy Study { get; }

    public IEnumerable<string> Warnings =>
        steady.Unstable
            ?
            [
                $"The steady state{where} is unstable, so the plant stays there only under feedback that the model "
                    + "lacks.",
            ]
            : [];

    /// <summary>" at F = 2 and T = 300", or nothing for the study's own values.</summary>
    public static string Describe(IReadOnlyDictionary<string, double> point) =>
        point.Count == 0 ? "" : $" at {Names.List(point.Select(value => $"{value.Key} = {Text.Number(value.Value)}"))}";

    /// <summary>The study with a point's values in place of its own. Errors name the key of the point.</summary>
    public static BoundStudy Move(Study study, IEnumerable<KeyValuePair<string, double>> point, string key)
    {
        var set = new Dictionary<string, double>(study.Set);
        foreach (var (name, value) in point)
        {
            study.Model.QuantityOf(name, $"{key}.{name}");
            set[name] = Require.Finite(value, $"{key}.{name}");
        }

        return new BoundStudy(study with { Set = set });
    }

    public double ValueOf(BoundSensor sensor) => steady.Outputs.Values[sensor.Output];

    /// <summary>Each sensor's scale, or else its steady value, which must not be zero.</summary>
    public double[] OutputScales()
    {
        var atStart = new double[Study.Model.Outputs.Count];
        simulator.Observe(Study.Values(), 0, atStart, new double[atStart.Length * directions.Length]);
        return
        [
            .. Study.Sensors.Select(sensor => sensor.Source.Scale ?? NonZeroValueOf(sensor, atStart[sensor.Output])),
        ];
    }

    /// <summary>
    /// The scaled derivatives of the sensors, for as many directions from <paramref name="first"/> on as there are
    /// scales.
    /// </summary>
    public Matrix<double> Gains(double[] outputScales, int first, double[] scales) =>
        Scaling.matrix(
            [
                .. Study.Sensors.Select(
                    (sensor, i) =>
                        new Scaling.Row(steady.Outputs.Derivatives, directions.Length, sensor.Output, outputScales[i])
                ),
            ],
            first,
            scales
        );

    // A solver returns a zero as something tiny beside the output's start value or its response to the parameters.
    private double NonZeroValueOf(BoundSensor sensor, double atStart)
    {
        var sizes = directions.Select(
            (d, i) => d.Scale * steady.Outputs.Derivatives[(sensor.Output * directions.Length) + i]
        );
        var size = sizes.Append(atStart).Where(double.IsFinite).Select(Math.Abs).DefaultIfEmpty().Max();
        return Math.Abs(ValueOf(sensor)) <= Spectrum.Rounding * size
            ? throw BadInputException.At(
                $"outputs.{sensor.Name}",
                $"'{sensor.Name}' is zero in the steady state{where}, so its value cannot scale it. "
                    + $"Give it a scale: outputs: {{{sensor.Name}: {{scale: …}}}}."
            )
            : ValueOf(sensor);
    }
}
