using Estimable.Engine.Modeling;
using Core = Estimable.Engine.Simulation;

namespace Estimable;

/// <summary>An experiment, checked, in the engine's terms.</summary>
internal sealed class BoundExperiment
{
    private readonly Model model;
    private readonly bool setIsFixed;

    /// <param name="model">The model that it runs on.</param>
    /// <param name="experiment">The experiment as the user gave it.</param>
    /// <param name="index">Its place in the study.</param>
    /// <param name="setIsFixed">
    /// True where the candidates are being estimated: a value that the experiment sets is then known, and has no
    /// sensitivity.
    /// </param>
    public BoundExperiment(Model model, Experiment experiment, int index, bool setIsFixed)
    {
        this.model = model;
        this.setIsFixed = setIsFixed;
        Source = experiment;
        Key = $"experiments.{index}";
        Name = experiment.Name ?? $"experiment {index + 1}";

        var start = experiment switch
        {
            { SettleAt: { } before } => Core.Start.NewSettled(Assignments(before.Set, before.Links, $"{Key}.settleAt")),
            { Start: Start.Steady } => Core.Start.Steady,
            _ => Core.Start.Given,
        };
        Engine = new Core.Experiment(
            Require.Finite(experiment.StartTime, $"{Key}.startTime"),
            SampleTimes(),
            Assignments(experiment.Set, experiment.Links, $"{Key}.set"),
            [.. experiment.Inputs.Select(input => Schedule(input.Key, input.Value))],
            start
        );
    }

    public Experiment Source { get; }

    /// <summary>The study key, for errors.</summary>
    public string Key { get; }

    public string Name { get; }

    /// <summary>Its times are those listed and those of the measurements, rising, each once.</summary>
    public Core.Experiment Engine { get; }

    /// <summary>The index in the engine's times of a measurement's time.</summary>
    public int SampleOf(double time) => Array.BinarySearch(Engine.Times, time);

    private double[] SampleTimes()
    {
        var listed = Source.Times.Count;
        var times = new double[listed + Source.Measurements.Count];
        var rising = true;
        for (var i = 0; i < times.Length; i++)
        {
            times[i] = i < listed ? Source.Times[i] : Checked(Source.Measurements[i - listed]).Time;
            rising &= i == 0 || times[i - 1] <= times[i];
            if (!(times[i] >= Source.StartTime))
            {
                throw BadInputException.At(
                    Key,
                    $"The sample time {Text.Number(times[i])} in {Name} does not lie at or after its start, "
                        + $"{Text.Number(Source.StartTime)}."
                );
            }
        }

        if (!rising)
        {
            Array.Sort(times);
        }

        var kept = 0;
        foreach (var time in times)
        {
            if (kept == 0 || time != times[kept - 1])
            {
                times[kept++] = time;
            }
        }

        return kept == times.Length ? times : times[..kept];
    }

    private Measurement Checked(Measurement measurement)
    {
        model.OutputOf(measurement.Output, Key);
        if (measurement.Sd is { } sd)
        {
            Require.Positive(sd, $"{Key}.sd");
        }

        return double.IsFinite(measurement.Value)
            ? measurement
            : throw BadInputException.At(
                Key,
                $"'{measurement.Output}' at time {Text.Number(measurement.Time)} in {Name} is not a finite number."
            );
    }

    private Core.Schedule Schedule(string name, IReadOnlyList<InputStep> steps)
    {
        var key = $"{Key}.inputs.{name}";
        var input = model.QuantityOf(name, key, Role.Input);
        var (times, levels) = (new double[steps.Count], new double[steps.Count]);
        var rising = true;
        for (var i = 0; i < steps.Count; i++)
        {
            (times[i], levels[i]) = (Require.Finite(steps[i].Time, key), Require.Finite(steps[i].Value, key));
            rising &= i == 0 || times[i - 1] <= times[i];
        }

        // A stable sort, so that of two steps at one time the later given holds.
        return rising ? new Core.Schedule(input, times, levels) : Schedule(name, [.. steps.OrderBy(step => step.Time)]);
    }

    private Core.Assignment[] Assignments(
        IReadOnlyDictionary<string, double> set,
        IReadOnlyDictionary<string, string> links,
        string key
    )
    {
        if (set.Count + links.Count == 0)
        {
            return [];
        }

        var assignments = new List<Core.Assignment>();
        foreach (var (name, value) in set)
        {
            Require.Finite(value, $"{key}.{name}");
            var source = setIsFixed ? Core.Source.NewFixed(value) : Core.Source.NewMoved(value);
            assignments.Add(new(model.QuantityOf(name, $"{key}.{name}"), source));
        }

        foreach (var (name, other) in links)
        {
            if (set.ContainsKey(name))
            {
                throw BadInputException.At(
                    $"{key}.{name}",
                    $"'{name}' is both set to a number and linked to '{other}'."
                );
            }

            var source = model.QuantityOf(other, $"{key}.{name}", Role.Parameter, Role.Constant);
            if (model.Definition.IsDerived(source))
            {
                throw BadInputException.At(
                    $"{key}.{name}",
                    $"'{name}' cannot take the value of '{other}', which is a formula in others."
                );
            }

            assignments.Add(new(model.QuantityOf(name, $"{key}.{name}"), Core.Source.NewSameAs(source)));
        }

        return [.. assignments];
    }
}
