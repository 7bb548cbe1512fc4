using Estimable.Engine.Filtering;
using Estimable.Engine.Modeling;
using Estimable.Engine.Simulation;

namespace Estimable;

/// <summary>A study and its tracking options, checked, in the engine's terms.</summary>
internal sealed partial class BoundFilter
{
    private const double DefaultRelativeSd = 0.1;

    public BoundFilter(Study study, TrackOptions options, int experiment = 0)
    {
        if (options.Disturbances.Count > 0)
        {
            study = WithDisturbances(study, options);
        }

        Study = new BoundStudy(study);
        Options = options;
        Experiment = new BoundExperiment(
            Model,
            study.Experiments.ElementAtOrDefault(experiment) ?? new Experiment(),
            experiment,
            setIsFixed: false
        );

        var parameters = UpdatedParameters();
        TrackedNames = [.. Model.States.Select(state => state.Name), .. parameters.Select(parameter => parameter.Name)];
        SensorNames = [.. Study.Sensors.Select(sensor => sensor.Name)];
        var noises = ActiveNoises();
        var sources = Array.FindAll(noises, noise => noise.PerSample is not null);
        SourceNames = [.. sources.Select(source => source.Name)];
        CheckOptions();

        var values = FilterStart.firstValues(Model.Definition, Study.Values(), Experiment.Engine);
        var start = Locate(parameters);
        var resolved = Model.Definition.Resolve(values);
        Tracked[] tracked =
        [
            .. start.States.Values.Select((value, state) => TrackState(state, value, noises)),
            .. parameters.Select(parameter => TrackParameter(parameter, resolved[parameter.Quantity], noises)),
        ];

        var setup = new FilterSetup(
            Model.Definition,
            Study.Tolerances,
            values,
            Experiment.Engine.StartTime,
            tracked,
            FilterStart.root(start, [.. tracked.Select(InitialSd)]),
            [.. SourceNames.Select(name => Model.QuantityOf(name, "processNoise"))],
            PerSampleCovariance(sources),
            [.. Study.Sensors.Select(GaugeOf)],
            CorrelationMatrix(options.SensorCorrelations, SensorNames, "track.sensorCorrelations", "measured output"),
            options.Gate ?? double.PositiveInfinity,
            restriction: null
        );
        WarnOfBlindSpots(setup);
        RequireDetectable(setup);
        Setup = Options.Method == TrackMethod.Reduced ? Reduced(setup) : setup;
    }

    /// <summary>The study with any integrating disturbances in its model.</summary>
    public BoundStudy Study { get; }

    public Model Model => Study.Model;

    public TrackOptions Options { get; }

    /// <summary>The experiment that gives the start and the log; an empty one if the study has none.</summary>
    public BoundExperiment Experiment { get; }

    public FilterSetup Setup { get; }

    /// <summary>The model's states, then the updated parameters.</summary>
    public string[] TrackedNames { get; }

    public string[] ParameterNames => TrackedNames[Model.States.Count..];

    /// <summary>What has per-sample noise.</summary>
    public string[] SourceNames { get; }

    public string[] SensorNames { get; }

    public List<string> Warnings { get; } = [];

    private BoundCandidate[] UpdatedParameters()
    {
        bool IsFixedValue(string name) => Model.Parameters.Concat(Model.Constants).Any(value => value.Name == name);
        var mentioned = Study.Source.ProcessNoise.Select(noise => noise.Name).Concat(Options.InitialSd.Keys);
        var names = Options.Parameters ?? [.. mentioned.Where(IsFixedValue).Distinct()];
        Require.Distinct(names, "track.parameters");
        foreach (var name in names)
        {
            Model.QuantityOf(name, "track.parameters", Role.Parameter, Role.Constant);
        }

        return [.. names.Select(name => Study.CandidateOf(name, "track.parameters"))];
    }

    private StartPoint Locate(BoundCandidate[] parameters)
    {
        var start = FilterStart.locate(
            Model.Definition,
            Study.Tolerances,
            Study.Values(),
            Experiment.Engine,
            [.. parameters.Select(p => p.Direction)]
        );
        if (start.Unstable)
        {
            Warnings.Add("The steady state at the start is unstable.");
        }

        return start.Failure is { } failure
            ? throw new NumericsException($"The tracker has no starting point. {failure.Value.Message}")
            : start;
    }

    private Tracked TrackState(int state, double value, ProcessNoise[] noises)
    {
        var quantity = Model.Definition.States[state];
        var label = Model.Definition.Quantities[quantity].Label;
        var (min, max) = BoundsOf(label.Name, label.Min, label.Max);

        // A computed start may miss a bound by rounding.
        var start = Math.Clamp(value, min, max);
        if (
            Math.Abs(start - value)
            > Study.Tolerances.Relative * Math.Max(Math.Abs(value), 1e-3 * Math.Max(label.Nominal, 1))
        )
        {
            throw StartsOutside(label.Name, value);
        }

        var scale = FirstPositive(label.Nominal, Math.Abs(start), Options.InitialSd.GetValueOrDefault(label.Name));
        return new Tracked(
            quantity,
            start,
            min,
            max,
            scale,
            PerTime(label.Name, noises),
            Options.Correct?.Contains(label.Name) ?? true
        );
    }

    private Tracked TrackParameter(BoundCandidate parameter, double value, ProcessNoise[] noises)
    {
        var (min, max) = BoundsOf(parameter.Name, parameter.Min, parameter.Max);
        if (value < min || value > max)
        {
            throw StartsOutside(parameter.Name, value);
        }

        double[] sizes = [parameter.Source.Scale ?? 0, Math.Abs(value), parameter.Nominal];
        if (!Options.InitialSd.TryGetValue(parameter.Name, out var sd) && sizes.Max() == 0)
        {
            throw BadInputException.At(
                "track.initialSd",
                $"'{parameter.Name}' is zero, so its size cannot say how uncertain it is. Give it an entry in "
                    + "track.initialSd."
            );
        }

        return new Tracked(
            parameter.Quantity,
            value,
            min,
            max,
            FirstPositive([.. sizes, sd]),
            PerTime(parameter.Name, noises),
            true
        );
    }

    private double InitialSd(Tracked tracked, int place) =>
        Options.InitialSd.TryGetValue(TrackedNames[place], out var sd) ? sd
        : place < Model.States.Count ? double.NaN
        : DefaultRelativeSd * tracked.Scale;

    private (double Min, double Max) BoundsOf(string name, double defaultMin, double defaultMax)
    {
        var given = Options.Bounds.GetValueOrDefault(name);
        var (min, max) = (given?.Min ?? defaultMin, given?.Max ?? defaultMax);
        return min <= max
            ? (min, max)
            : throw BadInputException.At(
                $"track.bounds.{name}",
                $"The bounds of '{name}' are crossed: min is {Text.Number(min)} and max is {Text.Number(max)}."
            );
    }

    private static BadInputException StartsOutside(string name, double value) =>
        BadInputException.At($"track.bounds.{name}", $"'{name}' starts at {Text.Number(value)}, outside its bounds.");

    private static double FirstPositive(params double[] sizes) => sizes.FirstOrDefault(size => size > 0, 1);

    private void WarnOfBlindSpots(FilterSetup setup)
    {
        string[] hidden = [.. Observability.hiddenParameters(setup).Select(place => TrackedNames[place])];
        if (hidden.Length > 0)
        {
            Warnings.Add(
                $"At the starting point {Names.List(hidden)} {(hidden.Length == 1 ? "is" : "are")} not observable: "
                    + $"{(hidden.Length == 1 ? "a change in it" : "some change in them")} leaves every sensor as it "
                    + "is. Unless the "
                    + "operation changes that, expect drift or offset; update other parameters, or measure more."
            );
        }

        if (
            setup.Tracked.All(tracked => tracked.PerTime == 0)
            && setup.PerSample.Cast<double>().Concat(setup.StartRoot.Cast<double>()).All(entry => entry == 0)
        )
        {
            Warnings.Add(
                "Nothing is uncertain, so measurements will change nothing. Give processNoise or track.initialSd."
            );
        }
    }
}
