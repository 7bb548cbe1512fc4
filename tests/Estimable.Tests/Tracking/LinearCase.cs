using Estimable.Engine.Simulation;
using Estimable.Files;

namespace Estimable.Tests.Tracking;

/// <summary>
/// Something that a tracker is told: an input's step, a measurement or, without a name, a bare sample.
/// </summary>
internal sealed record Event(double Time, string? Name = null, double Value = 0)
{
    public bool IsInput => Name == "u";

    public TrackReceipt Tell(Tracker tracker) =>
        Name is null ? tracker.Sample(Time)
        : IsInput ? tracker.SetInput(Name, Time, Value)
        : tracker.Measure(Name, Time, Value);
}

/// <summary>A random linear system with every kind of noise, and a ragged log of it.</summary>
internal sealed class LinearCase
{
    public static readonly string[] Tracked = ["x", "y", "z", "p"];

    private static readonly Model Linear = ModelFile.Parse(
        """
        model Linear
          constant Real a = 1; constant Real b = 1; constant Real c = 1; constant Real d = 1;
          parameter Real p = 0.5;
          input Real u(start=0);
          Real x(start=1); Real y(start=-1); Real z(start=0);
          output Real first; output Real second;
        equation
          der(x) = -a*x + b*y + u;
          der(y) = -b*x - c*y + p;
          der(z) = d*(y - z);
          first = x + 0.5*y;
          second = z - p;
        end Linear;
        """
    );

    public LinearCase(int seed)
    {
        var draws = new Draws(seed, 0);
        double Between(double low, double high) => low * Math.Pow(high / low, draws.Uniform());
        double Correlation() => 1.6 * (draws.Uniform() - 0.5);
        Study = new Study(Linear)
        {
            Solver = new() { Rtol = 1e-9 },
            Set = Names.Map(["a", "b", "c", "d"], _ => Between(0.2, 5)),
            Outputs = [new("first") { Sd = Between(0.01, 1) }, new("second") { Sd = Between(0.01, 1) }],
            ProcessNoise =
            [
                new("x") { PerTime = Between(0.001, 1), PerSample = Between(0.001, 1) },
                new("u") { PerSample = Between(0.001, 1) },
                new("p") { PerTime = Between(0.001, 1), PerSample = 0 },
            ],
        };
        Options = new TrackOptions
        {
            InitialSd = Names.Map(Tracked, i => i == 2 ? 0 : Between(0.1, 3)),
            LongestDelay = 100,
            ProcessCorrelations = Pair("x", "u", Correlation()),
            SensorCorrelations = Pair("first", "second", Correlation()),
        };

        var times = Enumerable.Range(0, 14).Select(i => i == 0 ? 0 : (0.4 * i) + (0.3 * draws.Uniform())).ToList();
        Events =
        [
            .. from time in times
            from name in new[] { "u", "first", "second", null }
            where draws.Uniform() < (name is null ? 0.15 : 0.5)
            select new Event(time, name, draws.Normal()),
            new(6, "first", draws.Normal()),
            new(6.1, "u", draws.Normal()),
        ];
    }

    public Study Study { get; }

    public TrackOptions Options { get; }

    /// <summary>Rising in time.</summary>
    public IReadOnlyList<Event> Events { get; }

    public static Dictionary<string, IReadOnlyDictionary<string, double>> Pair(
        string first,
        string second,
        double value
    ) => new() { [first] = new Dictionary<string, double> { [second] = value } };

    public static Tracker Tell(Tracker tracker, IEnumerable<Event> events)
    {
        Assert.All(events, one => Assert.False(one.Tell(tracker).ChangedNothing));
        return tracker;
    }

    /// <summary>Every number that a tracker shows.</summary>
    public static double[] Face(Tracker tracker)
    {
        var estimate = tracker.Estimate();
        return
        [
            estimate.Time,
            .. estimate.Values.Values,
            .. estimate.Sd.Values,
            .. estimate.Outputs.Values,
            .. estimate.OutputSd.Values,
            .. tracker.Sensors.Values.SelectMany(health =>
                new[] { health.Used, health.Outliers, health.Mean, health.Autocorrelation }
            ),
        ];
    }
}
