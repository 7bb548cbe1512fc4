using Estimable.Engine.Modeling;
using Estimable.Engine.Simulation;

namespace Estimable;

/// <summary>A sensor with the index of its output in the model.</summary>
internal sealed record BoundSensor(Sensor Source, int Output)
{
    public string Name => Source.Name;
}

/// <summary>
/// A study, checked, with its names turned into the engine's indices. Every method begins by making one.
/// </summary>
internal sealed class BoundStudy
{
    private readonly double[] values;
    private readonly double[] resolved;

    public BoundStudy(Study study)
    {
        Source = study;
        Threads = Require.AtLeast(study.Threads ?? Environment.ProcessorCount, 1, "threads");
        Tolerances = Bind(study.Solver);

        values = Model.Definition.DefaultValues();
        foreach (var (name, value) in study.Set)
        {
            values[Model.QuantityOf(name, $"set.{name}")] = Require.Finite(value, $"set.{name}");
        }

        resolved = Model.Definition.Resolve(values);
        Candidates = [.. (study.Parameters ?? DefaultCandidates()).Select(candidate => Bind(candidate, "parameters"))];
        Sensors = [.. (study.Outputs ?? [.. Model.Outputs.Select(output => new Sensor(output.Name))]).Select(Bind)];
        Require.Distinct(Candidates.Select(candidate => candidate.Name), "parameters");
        Require.Distinct(Sensors.Select(sensor => sensor.Name), "outputs");
    }

    public Study Source { get; }

    public Model Model => Source.Model;

    public int Threads { get; }

    public Tolerances Tolerances { get; }

    public IReadOnlyList<BoundCandidate> Candidates { get; }

    public IReadOnlyList<BoundSensor> Sensors { get; }

    /// <summary>A fresh copy of the engine's <c>values</c> array, with the study's <c>set</c> applied.</summary>
    public double[] Values() => [.. values];

    /// <summary>The study's value of a quantity, worked out where it is a formula.</summary>
    public double ValueOf(int quantity) => resolved[quantity];

    /// <summary>
    /// The candidate of this name or, for a name that the study does not list, one with the model's bounds.
    /// </summary>
    public BoundCandidate CandidateOf(string name, string key) =>
        Candidates.FirstOrDefault(candidate => candidate.Name == name) ?? Bind(new Candidate(name), key);

    /// <summary>
    /// The study's experiments for the engine. See <see cref="BoundExperiment"/> for <paramref name="setIsFixed"/>.
    /// </summary>
    public IReadOnlyList<BoundExperiment> Experiments(bool setIsFixed) =>
        [
            .. Source.Experiments.Select(
                (experiment, index) => new BoundExperiment(Model, experiment, index, setIsFixed)
            ),
        ];

    private static Tolerances Bind(SolverOptions solver)
    {
        if (!(solver.Rtol is >= 1e-14 and <= 0.1))
        {
            throw BadInputException.At(
                "solver.rtol",
                $"solver.rtol must lie between 1e-14 and 0.1; it is {Text.Number(solver.Rtol)}."
            );
        }

        return new(
            solver.Rtol,
            Require.Positive(solver.Atol, "solver.atol"),
            Require.AtLeast(solver.MaxSteps, 1, "solver.maxSteps")
        );
    }

    private Candidate[] DefaultCandidates() =>
        [
            .. Model
                .Definition.Quantities.Index()
                .Where(q => q.Item.Role == Role.Parameter && values[q.Index] != 0 && !double.IsNaN(values[q.Index]))
                .Select(q => new Candidate(q.Item.Label.Name)),
        ];

    private BoundCandidate Bind(Candidate candidate, string section)
    {
        var key = $"{section}.{candidate.Name}";
        var quantity = Model.QuantityOf(candidate.Name, key, Role.Parameter, Role.Constant, Role.State);
        var label = Model.Definition.Quantities[quantity].Label;
        var (min, max) = (candidate.Min ?? label.Min, candidate.Max ?? label.Max);
        if (!(min <= max))
        {
            throw BadInputException.At(
                key,
                $"The bounds of '{candidate.Name}' are crossed: min is {Text.Number(min)} and max is "
                    + $"{Text.Number(max)}."
            );
        }

        Require.Positive(candidate.Scale, $"{key}.scale");
        return new BoundCandidate(
            candidate,
            quantity,
            Require.Finite(resolved[quantity], key),
            min,
            max,
            label.Nominal
        );
    }

    private BoundSensor Bind(Sensor sensor)
    {
        var key = $"outputs.{sensor.Name}";
        var output = Model.OutputOf(sensor.Name, key);
        if (sensor is { Sd: not null, RelativeSd: not null })
        {
            throw BadInputException.At(key, $"'{sensor.Name}' has both an absolute and a relative sd. Give one.");
        }

        Require.Sd(sensor.Sd ?? sensor.RelativeSd, $"{key}.sd");
        Require.Positive(sensor.Scale, $"{key}.scale");
        Require.NotNegative(sensor.Delay, $"{key}.delay");
        return new BoundSensor(sensor, output);
    }
}
