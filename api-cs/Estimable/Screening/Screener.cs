using Estimable.Engine.Selection;

namespace Estimable;

/// <summary>Checks a screening's options, has the engine judge the sets, and names them.</summary>
internal sealed class Screener
{
    private const int MostKept = 10_000;

    private readonly BoundStudy study;
    private readonly ScreenOptions options;
    private readonly List<BoundCandidate> candidates;
    private readonly int size;

    public Screener(BoundStudy study, ScreenOptions options)
    {
        (this.study, this.options) = (study, options);
        candidates = options.Sets is null ? [.. study.Candidates] : Listed(study, options.Sets);
        Sensitivities.RequireMakings(study, candidates);
        size = options.Size ?? Math.Min(study.Sensors.Count, candidates.Count);
        CheckSizes();
        CheckDisturbances();
    }

    public ScreenResult Screen(CancellationToken cancellationToken)
    {
        var source = study.Source with { Parameters = [.. candidates.Select(candidate => candidate.Source)] };
        var settings = options.Points.DefaultIfEmpty(new Dictionary<string, double>()).ToList();
        var points = settings
            .Select((point, i) => new ScreeningPoint(source, options, point, $"screen.points.{i}"))
            .ToList();
        var engine = points.Select(point => point.Engine).ToArray();

        var (sets, complete) = options.Sets is { } listed
            ? ([.. listed.Select(set => set.Select(IndexOf).ToArray())], true)
            : Screening.setsOf(
                engine,
                new SearchSettings(Criterion.D, size, options.Keep, null, 1, source.Seed, cancellationToken)
            );
        var best = Screening.best(engine, sets, options.Keep, study.Threads, cancellationToken);
        return new ScreenResult
        {
            Sets = [.. best.Select((set, place) => Named(set, place + 1, points))],
            Screened = sets.Length,
            Points = settings,
            Warnings = [.. points.SelectMany(point => point.Warnings), .. Warnings(engine[0], sets.Length, complete)],
        };
    }

    private static List<BoundCandidate> Listed(BoundStudy study, IReadOnlyList<IReadOnlyList<string>> sets)
    {
        if (sets.Count == 0 || sets.Any(set => set.Count == 0))
        {
            throw BadInputException.At(
                "screen.sets",
                "screen.sets needs at least one set, and each set at least one parameter."
            );
        }

        foreach (var (index, set) in sets.Index())
        {
            Require.Distinct(set, $"screen.sets.{index}");
        }

        return
        [
            .. sets.SelectMany((set, i) => set.Select(name => study.CandidateOf(name, $"screen.sets.{i}")))
                .DistinctBy(c => c.Name),
        ];
    }

    private int IndexOf(string name) => candidates.FindIndex(candidate => candidate.Name == name);

    private void CheckSizes()
    {
        var fault =
            options is { Sets: not null, Size: not null } ? "screen.sets have their own sizes. Leave out screen.size."
            : Require.AtLeast(size, 1, "screen.size") > candidates.Count
                ? $"screen.size is {size}, which is above the number of candidates, {candidates.Count}."
            : size > study.Sensors.Count
                ? $"screen.size is {size}, but no more parameters can be updated than there are outputs, "
                    + $"{study.Sensors.Count}."
            : null;
        if (fault is not null)
        {
            throw BadInputException.At("screen.size", fault);
        }

        if (Require.AtLeast(options.Keep, 1, "screen.keep") > MostKept)
        {
            throw BadInputException.At("screen.keep", $"screen.keep must be at most {MostKept}; it is {options.Keep}.");
        }
    }

    private void CheckDisturbances()
    {
        Require.Distinct(options.Disturbances.Select(disturbance => disturbance.Name), "screen.disturbances");
        foreach (var disturbance in options.Disturbances)
        {
            var key = $"screen.disturbances.{disturbance.Name}";
            if (
                disturbance is { Size: not null, RelativeSize: not null }
                || Require.Finite(disturbance.Size ?? disturbance.RelativeSize ?? 1, $"{key}.size") == 0
            )
            {
                throw BadInputException.At(
                    key,
                    $"The disturbance '{disturbance.Name}' needs one size, absolute or relative, and not zero."
                );
            }
        }
    }

    private IEnumerable<string> Warnings(OperatingPoint first, int screened, bool complete)
    {
        var unmoved = study
            .Sensors.Where((_, i) => first.Gains.Row(i).InfinityNorm() == 0)
            .Select(sensor => sensor.Name)
            .ToList();
        if (unmoved.Count > 0)
        {
            yield return $"No candidate moves {Names.List(unmoved)} at steady state, so no set can remove its offset.";
        }

        if (!complete)
        {
            yield return screened == 0
                ? $"Every set of {size} is singular, and they are too many to list."
                : $"The sets are too many to judge all. These are the {screened} with the largest determinant.";
        }
        else if (screened > options.Keep)
        {
            yield return $"Of the {screened} sets that were judged, the best {options.Keep} are listed.";
        }
    }

    private ScreenedSet Named(Judgement set, int place, List<ScreeningPoint> points)
    {
        string[] names = [.. set.Members.Select(member => candidates[member].Name)];
        var figures = points.Select((point, i) => point.FiguresOf(set.Members, set.Points[i]?.Value)).ToList();
        var responses = figures.SelectMany(at => at.Disturbances.Values).ToList();
        var named = new ScreenedSet
        {
            Parameters = names,
            Place = place,
            Verdict = (SetVerdict)set.Verdict,
            WorstDcn = set.WorstDcn,
            LargestMove = set.WorstMove,
            NotNeeded =
            [
                .. names.Where(name =>
                    responses.Count > 0 && responses.All(response => response.NotNeeded.Contains(name))
                ),
            ],
            Points = figures,
        };
        string[] where = [.. points.Select(point => point.Where)];
        return named with { Explanation = ScreenWording.Explain(named, where, study.Sensors.Count) };
    }
}
