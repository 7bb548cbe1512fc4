using Estimable.Engine.Fitting;

namespace Estimable;

/// <summary>A study and the options of a fit, checked, with what all the fit's stages share.</summary>
internal sealed class BoundFit
{
    private const int MostStarts = 1_000_000;

    private readonly IReadOnlyDictionary<string, Unknown> unknowns;
    private readonly ProgressClock clock;
    private readonly Lazy<string> identity;

    public BoundFit(Study study, FitOptions options, IProgress<WorkProgress>? progress, CancellationToken cancellation)
    {
        (Study, Options, Cancellation) = (new BoundStudy(study), options, cancellation);
        clock = new ProgressClock(progress);
        Require.Positive(options.MaxError, "fit.maxError");
        if (Require.AtLeast(options.Starts ?? 1, 1, "fit.starts") > MostStarts)
        {
            throw BadInputException.At(
                "fit.starts",
                $"fit.starts must be at most {MostStarts}; it is {options.Starts}."
            );
        }

        Plan = new SearchPlan(
            study.Seed,
            options.Method == FitMethod.Annealing,
            options.ScatterAll,
            Require.AtLeast(options.MaxIterations, 1, "fit.maxIterations")
        );

        Require.Distinct(options.Parameters ?? [], "fit.parameters");
        Candidates = options.Parameters?.Select(name => Study.CandidateOf(name, "fit.parameters")).ToList()
            ?? Study.Candidates;
        unknowns = Names.Map(Candidates.Select(candidate => candidate.Name), i => BoundUnknowns.Of(Candidates[i]));
        Data = new BoundData(Study, options);
        RequireEnough();

        // What only chooses the parameters, or comes after the searches, leaves each search as it is.
        identity = new(() =>
            Fingerprint.Of(
                typeof(Study).Assembly.GetName().Version?.ToString(),
                study,
                Plan,
                options.Objective,
                options.Loss,
                options.EstimateNoise
            )
        );
    }

    public BoundStudy Study { get; }

    public FitOptions Options { get; }

    public CancellationToken Cancellation { get; }

    public SearchPlan Plan { get; }

    /// <summary>What to estimate, or to choose from.</summary>
    public IReadOnlyList<BoundCandidate> Candidates { get; }

    public BoundData Data { get; }

    /// <summary>A digest of all that decides a search, but for its parameters and its index.</summary>
    public string Identity => identity.Value;

    public Problem ProblemOf(IEnumerable<string> names) => Data.ProblemOf([.. names.Select(name => unknowns[name])]);

    /// <summary>Reports that a stage begins, and gives what to call, on any thread, as each of its jobs ends.</summary>
    public Action Counter(string stage, int done, int total)
    {
        var gate = new Lock();
        clock.Report(stage, done, total);
        return () =>
        {
            lock (gate)
            {
                clock.Report(stage, ++done, total);
            }
        };
    }

    private void RequireEnough()
    {
        if (Data.Points == 0)
        {
            var cause =
                Study.Source.Experiments.Count == 0 ? "the study has no experiments. Add one with a `data` file"
                : Data.All.Any(run => run.Observations.Length > 0)
                    ? "every experiment with data is held out for validation"
                : "no experiment has a measurement of " + Names.List(Study.Sensors.Select(sensor => sensor.Name));
            throw BadInputException.At("experiments", $"There is no data to fit: {cause}.");
        }

        if (Candidates.Count == 0)
        {
            throw BadInputException.At(
                "fit.parameters",
                "There are no parameters to estimate. Name some under `parameters`."
            );
        }

        // A prior counts as a measurement of its parameter.
        var free = unknowns.Keys.Where(name => unknowns[name].Prior?.Value.Family is null or Family.Uniform).ToList();
        if (!Options.Auto && Data.Points < free.Count)
        {
            throw BadInputException.At(
                "fit.parameters",
                $"There are fewer data points ({Data.Points}) than parameters ({free.Count}: {Names.List(free)}). "
                    + "Add data, estimate fewer, or let `parameters: auto` choose."
            );
        }
    }
}
