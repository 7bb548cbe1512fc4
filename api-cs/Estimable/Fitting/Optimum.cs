using Estimable.Engine.Fitting;

namespace Estimable;

/// <summary>The best estimate of a fit, with its uncertainty, its curves and any profiles.</summary>
internal sealed record Optimum(Descent Best, Uncertainty Uncertainty, Rerun[] Reruns, ProfileSide[] Sides)
{
    private const int MostRestarts = 3;

    public static Optimum Of(BoundFit fit, StartPool pool)
    {
        var searches = pool.First(pool.Count, "starts");
        var best = MultiStart.best(pool.Problem.Unknowns, searches);
        if (double.IsPositiveInfinity(best.Cost))
        {
            fit.Cancellation.ThrowIfCancellationRequested();
            throw new NumericsException(
                $"The model could not be simulated from any start of the fit ({searches.Length} tried). "
                    + "Give better start values under `set`, or narrower bounds. "
                    + $"At the first start: {searches[0].Failure}"
            );
        }

        return Around(best, fit, pool.Problem, MostRestarts);
    }

    /// <summary>Whether a small standard error misleads: the profile reaches over twice as far (assumed).</summary>
    public bool IsUnderstated(int i)
    {
        if (Sides.Length == 0 || Uncertainty.Standings[i] != Standing.Determined)
        {
            return false;
        }

        var (estimate, (low, high)) = (Best.Estimate[i], Uncertainty.Interval(i));
        return estimate - Sides[2 * i].End > 2 * (estimate - low)
            || Sides[(2 * i) + 1].End - estimate > 2 * (high - estimate);
    }

    private static Optimum Around(Descent best, BoundFit fit, Problem problem, int restarts)
    {
        Run[] measured = [.. fit.Data.All.Where(run => run.Observations.Length > 0)];
        var outcome = Appraise.at(problem, fit.Study.Threads, measured, best.Estimate);
        var appraisal = outcome.IsOk ? outcome.ResultValue : throw new NumericsException(outcome.ErrorValue);
        var uncertainty = appraisal.Uncertainty;
        var sides = fit.Options.Profile && uncertainty.Rise > 0 ? Profiles(best, uncertainty, fit, problem) : [];

        // A profile that runs downhill has found a valley that every start missed.
        return restarts > 0 && Profile.better(best, sides) is { } lower
            ? Around(
                new Estimator(problem, fit.Plan, fit.Cancellation).Polish(lower.Value.Estimate),
                fit,
                problem,
                restarts - 1
            )
            : new Optimum(best, uncertainty, appraisal.Reruns, sides);
    }

    private static ProfileSide[] Profiles(Descent best, Uncertainty uncertainty, BoundFit fit, Problem problem)
    {
        try
        {
            var finished = fit.Counter("profiles", 0, 2 * problem.Unknowns.Length);
            return Profile.all(problem, fit.Plan, fit.Study.Threads, fit.Cancellation, best, uncertainty, finished);
        }
        catch (OperationCanceledException) when (fit.Cancellation.IsCancellationRequested)
        {
            return [];
        }
    }
}
