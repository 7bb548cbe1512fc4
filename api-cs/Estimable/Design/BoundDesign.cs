using Estimable.Engine.Selection;
using Microsoft.FSharp.Core;
using Core = Estimable.Engine.Design;

namespace Estimable;

/// <summary>
/// A design's options, checked and in the engine's terms, with the subsets that are worth designing for.
/// </summary>
internal sealed class BoundDesign
{
    private const int LeastDraws = 1000;
    private const int MostDraws = 1_000_000;

    public BoundDesign(Study study, DesignOptions options, CancellationToken cancellationToken)
    {
        Check(options);
        (Study, Options) = (new BoundStudy(study), options);
        Runs = new PlannedRuns(Study, options);
        Budget = new((Core.Optimizer)options.Method, options.Iterations, options.SearchDraws);

        // What the design sets is known, so it is not a candidate.
        var adjusted = options.Adjust.Select(adjustable => adjustable.Name);
        Candidates = [.. Study.Candidates.ExceptBy(adjusted, candidate => candidate.Name)];
        var whole = Bind(cancellationToken);
        CheckSize(whole.Planned.Readings.Length + whole.Earlier.Sum(run => run.Readings.Length));
        Shortlist = Choose(whole);
        (Problem, Subsets) = Core.Shortlisting.narrow(whole, Shortlist);
    }

    public BoundStudy Study { get; }

    public DesignOptions Options { get; }

    public PlannedRuns Runs { get; }

    public IReadOnlyList<BoundCandidate> Candidates { get; }

    public Core.SearchBudget Budget { get; }

    public Core.Shortlist Shortlist { get; }

    /// <summary>Its candidates are only those of <see cref="Subsets"/>.</summary>
    public Core.DesignProblem Problem { get; }

    public int[][] Subsets { get; }

    private static void Check(DesignOptions options)
    {
        if (options is { Adjust.Count: 0, Uncertain.Count: 0 })
        {
            throw BadInputException.At(
                "design",
                "There is nothing to design. Name what may be chosen in design.adjust, such as {F: {min: 0, max: 1}}."
            );
        }

        if (!Enum.IsDefined(options.Method) || !Enum.IsDefined(options.Criterion))
        {
            throw BadInputException.At(
                "design",
                $"There is no design by the method {options.Method} and the criterion {options.Criterion}."
            );
        }

        Require.Distinct(options.Adjust.Select(adjustable => adjustable.Name), "design.adjust");
        Require.Distinct(options.Uncertain.Select(uncertain => uncertain.Name), "design.uncertain");
        Require.Distinct(options.Limits.Select(limit => limit.Name), "design.limits");
        Require.AtLeast(options.Size ?? 1, 1, "design.size");
        Count(options.Keep, 1, "design.keep");
        Count(options.Starts, 1, "design.starts");
        Count(options.Iterations, 1, "design.iterations");
        Count(options.SearchDraws, 1, "design.searchDraws");
        Count(options.Draws, LeastDraws, "design.draws");
    }

    private static void Count(int value, int least, string key)
    {
        if (Require.AtLeast(value, least, key) > MostDraws)
        {
            throw BadInputException.At(key, $"{key} must be at most {MostDraws}; it is {value}.");
        }
    }

    private Core.DesignProblem Bind(CancellationToken cancellationToken)
    {
        var variables = new DesignVariables(Study, Runs, Options);
        Core.Control[] controls = [.. Options.Adjust.Select(variables.Bind)];
        Core.Factor[] factors = [.. Options.Uncertain.Select(variables.Bind)];
        return new(
            Study.Model.Definition,
            Study.Values(),
            Study.Tolerances,
            [.. Candidates.Select(candidate => new Engine.Simulation.Direction(candidate.Quantity, candidate.Scale))],
            Runs.Planned(),
            Runs.Earlier(),
            Runs.Intervals,
            controls,
            factors,
            [.. Options.Limits.Select(variables.Bind)],
            (Criterion)Options.Criterion,
            Study.Source.Seed,
            Study.Threads,
            cancellationToken
        );
    }

    private void CheckSize(int samples)
    {
        var size = Options.Size ?? 1;
        if (size > Candidates.Count)
        {
            throw BadInputException.At(
                "design.size",
                $"design.size is {size}, but the study has {Candidates.Count} candidates that are not adjusted."
            );
        }

        if (samples < size)
        {
            throw BadInputException.At(
                "design.size",
                $"There are fewer samples than parameters: {samples} measured values for a design.size of {size}. "
                    + $"Add sample times to {Runs.Template.Name}, or lower the size."
            );
        }
    }

    private Core.Shortlist Choose(Core.DesignProblem whole)
    {
        var chosen = Core.Shortlisting.choose(
            whole,
            Options.Size is { } size ? FSharpOption<int>.Some(size) : null,
            Options.Keep
        );
        if (chosen.IsError)
        {
            throw new NumericsException(
                $"The experiments cannot be simulated at the study's own values. {chosen.ErrorValue}"
            );
        }

        return chosen.ResultValue is { Search.Subsets.Length: > 0 } found
            ? found
            : throw new NumericsException(
                $"Every subset of {chosen.ResultValue.Size} is singular, "
                    + "with the study's own inputs and with varied ones: "
                    + "the measured outputs cannot tell that many parameters apart. Lower design.size, or measure more."
            );
    }
}
