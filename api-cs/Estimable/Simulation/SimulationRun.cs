using Core = Estimable.Engine.Simulation;

namespace Estimable;

/// <summary>Runs a study's experiments and names what comes back.</summary>
internal sealed class SimulationRun(BoundStudy study)
{
    private readonly double[] values = study.Values();
    private readonly Core.Direction[] directions = DirectionsOf(study.Candidates);
    private readonly NameIndex outputNames = new(study.Sensors.Select(sensor => sensor.Name));
    private readonly NameIndex candidateNames = new(study.Candidates.Select(candidate => candidate.Name));

    public SimulateResult Run(IProgress<WorkProgress>? progress, CancellationToken cancellationToken)
    {
        var experiments = study.Experiments(setIsFixed: false);
        RequireSamples(experiments);

        var clock = new ProgressClock(progress);
        var done = 0;
        var runs = Jobs.Map(study.Threads, experiments.Count, NewSimulator, (simulator, index) =>
        {
            cancellationToken.ThrowIfCancellationRequested();
            var run = simulator.Run(values, experiments[index].Engine);
            clock.Report("experiments", Interlocked.Increment(ref done), experiments.Count);
            return run;
        });

        return new SimulateResult
        {
            Experiments = [.. experiments.Select((experiment, index) => Name(experiment, runs[index]))],
            Warnings = [.. UnstableStarts(experiments, runs), .. UndefinedOutputs(experiments, runs)],
        };
    }

    // LINQ over a struct would be compiled on first use, which takes longer than a hundred small simulations.
    private static Core.Direction[] DirectionsOf(IReadOnlyList<BoundCandidate> candidates)
    {
        var directions = new Core.Direction[candidates.Count];
        for (var i = 0; i < directions.Length; i++)
        {
            directions[i] = candidates[i].Direction;
        }

        return directions;
    }

    private static void RequireSamples(IReadOnlyList<BoundExperiment> experiments)
    {
        if (experiments.Count == 0)
        {
            throw BadInputException.At(
                "experiments",
                "There is nothing to simulate: the study has no experiments. Add one with times or data."
            );
        }

        if (experiments.FirstOrDefault(experiment => experiment.Engine.Times.Length == 0) is { } empty)
        {
            throw BadInputException.At(empty.Key, $"There are no sample times in {empty.Name}. Give it times or data.");
        }
    }

    private Core.Simulator NewSimulator() => new(study.Model.Definition, directions, study.Tolerances);

    private SimulatedExperiment Name(BoundExperiment experiment, Core.Trajectory run)
    {
        var (times, outputs, columns) = (experiment.Engine.Times, study.Model.Outputs.Count, directions.Length);
        return new SimulatedExperiment
        {
            Name = experiment.Name,
            Times = times,
            Outputs = outputNames.View<IReadOnlyList<double>>(y => new Column(
                run.Outputs,
                study.Sensors[y].Output,
                outputs,
                times.Length
            )),
            Sensitivities = outputNames.View(y =>
                candidateNames.View<IReadOnlyList<double>>(p => new Column(
                    run.Sensitivities,
                    (study.Sensors[y].Output * columns) + p,
                    outputs * columns,
                    times.Length
                ))
            ),
            Steps = run.Effort.Steps,
            Failure = run.Failure?.Value.Message,
        };
    }

    private IEnumerable<string> UnstableStarts(IReadOnlyList<BoundExperiment> experiments, Core.Trajectory[] runs)
    {
        var simulator = NewSimulator();
        var unstable = false;
        for (var i = 0; i < runs.Length; i++)
        {
            var asBefore =
                i > 0
                && experiments[i - 1].Engine.Start.IsSteady
                && runs[i].FirstStates.SequenceEqual(runs[i - 1].FirstStates)
                && experiments[i].Engine.Set.SequenceEqual(experiments[i - 1].Engine.Set);
            unstable =
                experiments[i].Engine.Start.IsSteady
                && (asBefore ? unstable : simulator.StartsUnstable(values, experiments[i].Engine));
            if (unstable)
            {
                yield return $"The steady start of {experiments[i].Name} is unstable: the plant would not stay there "
                    + "without control.";
            }
        }
    }

    private IEnumerable<string> UndefinedOutputs(IReadOnlyList<BoundExperiment> experiments, Core.Trajectory[] runs)
    {
        var outputs = study.Model.Outputs.Count;
        foreach (var sensor in study.Sensors)
        {
            for (var i = 0; i < runs.Length; i++)
            {
                var sample = runs[i].Failure is null
                    ? Column.FirstNotFinite(runs[i].Outputs, sensor.Output, outputs)
                    : -1;
                if (sample >= 0)
                {
                    yield return $"The output '{sensor.Name}' is not a finite number at time "
                        + $"{Text.Number(experiments[i].Engine.Times[sample])} "
                        + $"of {experiments[i].Name}. Look in its equation for a division by zero, or a root or "
                        + "logarithm out of range.";
                    break;
                }
            }
        }
    }
}
