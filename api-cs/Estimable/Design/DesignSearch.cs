using System.Text.Json;
using Estimable.Engine.Design;

namespace Estimable;

/// <summary>Runs the engine's stages for a design, and puts names to what they find.</summary>
internal sealed class DesignSearch(BoundDesign design, ProgressClock clock)
{
    private readonly Lock gate = new();

    public IReadOnlyList<string> Explore(int[] starts) =>
        [
            .. Exploration
                .run(design.Problem, design.Subsets, design.Budget, starts, Stage("starts", starts.Length))
                .Select(found => new SavedPlans(
                    found.Plans,
                    found.Spent.Simulations,
                    found.Spent.Failed,
                    found.Spent.Singular
                ))
                .Select(saved => JsonSerializer.Serialize(saved)),
        ];

    public DesignResult Finish(IReadOnlyList<string> starts)
    {
        var (problem, subsets) = (design.Problem, design.Subsets);
        Explored[] explored =
        [
            .. starts
                .Select(text => JsonSerializer.Deserialize<SavedPlans>(text)!)
                .Select(saved => new Explored(saved.Plans, new Tally(saved.Simulations, saved.Failed, saved.Singular))),
        ];
        var refined = Refinement.run(problem, subsets, design.Budget, explored, Stage("subsets", subsets.Length));
        var draws = Assessment.draws(problem, design.Options.Draws);
        var assessed = Assessment.run(problem, subsets, refined.Plans, draws, Stage("scoring", draws));

        // NaN sorts below every number.
        var order = Enumerable.Range(0, subsets.Length).OrderByDescending(i => assessed[i].WithPlan.Mean).ToArray();
        return new DesignResult
        {
            Subsets =
            [
                .. order.Select(i =>
                    Describe(design.Shortlist.Search.Subsets[i].Columns, refined.Plans[i], assessed[i])
                ),
            ],
            Criterion = design.Options.Criterion,
            SingularValues = design.Shortlist.SingularValues,
            Intervals = problem.Intervals,
            Draws = draws,
            Simulations = refined.Spent.Simulations,
            FailedSimulations = refined.Spent.Failed,
            SingularSimulations = refined.Spent.Singular,
            Warnings =
            [
                .. DesignWarnings.OfSetup(design),
                .. DesignWarnings.OfScores(design, [.. order.Select(i => assessed[i])], draws, refined.Spent),
            ],
            Template = design.Runs.Index,
        };
    }

    private DesignedSubset Describe(int[] columns, double[] plan, Assessed assessed)
    {
        string[] parameters = [.. columns.Select(column => design.Candidates[column].Name)];
        var chosen = design
            .Options.Adjust.Zip(design.Problem.Controls, Plan.levels(design.Problem, plan))
            .ToLookup(each => each.Second.IsInput, each => (each.First.Name, Levels: each.Third));
        var (stepped, once) = (chosen[true].ToArray(), chosen[false].ToArray());
        var subset = new DesignedSubset
        {
            Parameters = parameters,
            Nominal = assessed.AtNominal,
            Mean = assessed.WithOwnInputs.Mean,
            OptimalMean = assessed.WithPlan.Mean,
            Inputs = Names.Map<IReadOnlyList<double>>(stepped.Select(input => input.Name), i => stepped[i].Levels),
            Set = Names.Map(once.Select(setting => setting.Name), i => once[i].Levels[0]),
            Before = Describe(parameters, assessed.WithOwnInputs),
            After = Describe(parameters, assessed.WithPlan),
            StandardErrorsSoFar =
                design.Problem.Earlier.Length == 0 ? null : Names.Map(parameters, i => assessed.SoFar[i]),
        };
        return subset with { Experiment = ExperimentOf(subset) };
    }

    private DesignScore Describe(string[] parameters, Score score) =>
        new()
        {
            SamplingError = score.SamplingError,
            StandardErrors = Names.Map(parameters, i => score.StandardErrors[i]),
            Probabilities = Names.Map(design.Options.Limits.Select(limit => limit.Name), i => score.Kept[i]),
            FailedDraws = score.FailedDraws,
            SingularDraws = score.SingularDraws,
        };

    private Experiment ExperimentOf(DesignedSubset subset)
    {
        var own = design.Runs.Template.Source;
        var inputs = new OrderedDictionary<string, IReadOnlyList<InputStep>>(own.Inputs);
        foreach (var (name, levels) in subset.Inputs)
        {
            inputs[name] = [.. design.Problem.Intervals.Zip(levels, (time, level) => new InputStep(time, level))];
        }

        return new Experiment
        {
            Name = "designed experiment",
            StartTime = own.StartTime,
            Start = own.Start,
            SettleAt = own.SettleAt,
            Times = design.Runs.Template.Engine.Times,
            Inputs = inputs,
            Set = own.Set.Where(set => !subset.Set.ContainsKey(set.Key)).Concat(subset.Set).ToDictionary(),
            Links = own.Links.Where(link => !subset.Set.ContainsKey(link.Key)).ToDictionary(),
        };
    }

    // Reports the stage's beginning, and gives the call by which the engine counts a finished job.
    private Action Stage(string stage, int total)
    {
        var (done, every) = (0, Math.Max(1, total / 100));
        clock.Report(stage, 0, total);
        return () =>
        {
            lock (gate)
            {
                if (++done % every == 0 || done == total)
                {
                    clock.Report(stage, done, total);
                }
            }
        };
    }

    private sealed record SavedPlans(double[][] Plans, long Simulations, long Failed, long Singular);
}
