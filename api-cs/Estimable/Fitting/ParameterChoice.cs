using Estimable.Engine.Fitting;
using Microsoft.FSharp.Core;

namespace Estimable;

/// <summary>The parameters that a fit estimates and, where it chose them itself, the evidence.</summary>
internal sealed record ParameterChoice(
    StartPool Pool,
    IReadOnlyList<ReliabilityTrial> Trials,
    IReadOnlyList<BoundCandidate> LeftFixed
)
{
    private const int StartsPerTrial = 10;

    /// <summary>Set where the values that stay fixed spoil the fit.</summary>
    public string? Warning { get; private init; }

    public static ParameterChoice Of(BoundFit fit) =>
        fit.Options.Auto ? ByReliability(fit) : new(new StartPool(fit, NamesOf(fit.Candidates)), [], []);

    private static ParameterChoice ByReliability(BoundFit fit)
    {
        var (order, fewest) = Ranked(fit);
        var pools = new Dictionary<int, StartPool>();
        FSharpOption<Rung>? RungOf(int size)
        {
            var rung = Try(fit, pools[size] = new StartPool(fit, NamesOf(order.Take(size))));
            return fit.Cancellation.IsCancellationRequested ? null : new(rung);
        }

        var most = Math.Min(order.Count, Math.Max(fewest, fit.Data.Points));
        var rungs = Reliability.climb(fewest, most, RungOf);
        var chosen = rungs.LastOrDefault(rung => rung.Verdict == Reliable.Yes)?.Size ?? fewest;
        var trials = rungs.Select(rung => TrialOf(rung, pools[rung.Size]));
        return new(pools[chosen], [.. trials], [.. order.Skip(chosen)])
        {
            Warning = Reliability.outdoing(chosen, rungs) is { Value.Size: var size }
                ? $"The fit is clearly better with {Names.List(pools[size].Names.Skip(chosen))} free as well, though "
                    + "not reliable. So a fixed value is wrong, and the estimates make up for it."
                : null,
        };
    }

    // A few starts settle most trials. Where they disagree, the fit's full number has the last word.
    private static Rung Try(BoundFit fit, StartPool pool)
    {
        var stage = pool.Names.Count == 1 ? "trying 1 parameter" : $"trying {pool.Names.Count} parameters";
        Rung From(int starts) => Reliability.judge(pool.Problem, fit.Options.MaxError, pool.First(starts, stage));
        var rung = From(Math.Min(pool.Count, StartsPerTrial));
        return rung.Verdict == Reliable.StartsDisagree ? From(pool.Count) : rung;
    }

    // Noise parameters belong to every trial, so they come first.
    private static (IReadOnlyList<BoundCandidate> Order, int Fewest) Ranked(BoundFit fit)
    {
        BoundCandidate[] noise = fit.Study.Sensors.Any(sensor => sensor.Source.SdOutput is not null)
            ? [.. Reliability.noiseOnly(fit.ProblemOf(NamesOf(fit.Candidates))).Select(i => fit.Candidates[i])]
            : [];
        var others = fit.Candidates.Except(noise).ToList();
        if (others.Count < 2)
        {
            return ([.. noise, .. others], fit.Candidates.Count);
        }

        // The ranking is short, and runs to its end so that a cancelled fit still has a best so far.
        var study = new BoundStudy(
            fit.Study.Source with
            {
                Parameters = [.. others.Select(candidate => candidate.Source)],
            }
        );
        var options = fit.Options.Ranking ?? new RankOptions();
        var order = Sensitivities.Of(study, options, CancellationToken.None).Order(options, study.Source.Seed);
        return ([.. noise, .. order.Select(column => others[column])], noise.Length + 1);
    }

    private static ReliabilityTrial TrialOf(Rung rung, StartPool pool) =>
        new()
        {
            Parameters = pool.Names,
            Objective = rung.Best.Objective,
            Starts = rung.Starts,
            StartsAtBest = rung.StartsAtBest,
            WorstError = FitResults.Defined(rung.WorstError),
            Verdict = (ReliabilityVerdict)rung.Verdict,
        };

    private static string[] NamesOf(IEnumerable<BoundCandidate> candidates) =>
        [.. candidates.Select(candidate => candidate.Name)];
}
