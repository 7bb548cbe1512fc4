namespace Estimable.Files;

public sealed partial record StudyFile
{
    /// <summary>
    /// The <c>fit</c> section, or null where the file has none. It ranks as the <c>rank</c> section says.
    /// </summary>
    public FitOptions? Fit
    {
        get => field is null ? null : field with { Ranking = Rank };
        internal init;
    }
}

internal static partial class StudyKeys
{
    [AddsKeys]
    private static void FitSection(Keys<StudyFile> keys) =>
        keys.Add("fit", FitKeys(), "How to estimate the parameters from the data.", (file, fit) =>
            file with
            {
                Fit = fit,
            }
        );

    private static Keys<FitOptions> FitKeys() =>
        new(() => new FitOptions())
        {
            {
                "parameters",
                Forms.Either(
                    Forms.Word("auto", new FitOptions { Auto = true }),
                    Forms.Word("all", new FitOptions()),
                    Forms.Names.Select(names => new FitOptions { Parameters = names })
                ),
                "What to estimate: a list, `all` the candidates, or `auto` for as many as the data supports. "
                    + "By default `fit` takes all and `run` takes auto.",
                (o, chosen) => o with { Auto = chosen.Auto, Parameters = chosen.Parameters }
            },
            {
                "maxError",
                Forms.Amount,
                "The largest relative standard error that `auto` accepts; by default 25%.",
                (o, error) => o with { MaxError = error.Value }
            },
            {
                "objective",
                Forms.Choice<FitObjective>(),
                "What to minimise.",
                (o, objective) => o with { Objective = objective }
            },
            {
                "loss",
                Forms.Choice<FitLoss>(),
                "What a large error costs; the last two resist outliers.",
                (o, loss) => o with { Loss = loss }
            },
            {
                "estimateNoise",
                Forms.Flag,
                "Whether to estimate each output's noise level from its residuals.",
                (o, estimate) => o with { EstimateNoise = estimate }
            },
            {
                "method",
                Forms.Choice<FitMethod>(),
                "How to search from each start.",
                (o, method) => o with { Method = method }
            },
            {
                "starts",
                Forms.Integer,
                "How many searches to run; by default 8 for each parameter, from 20 to 100, or 4 with annealing.",
                (o, starts) => o with { Starts = starts }
            },
            {
                "scatterAll",
                Forms.Flag,
                "Whether the first start is scattered too, in place of beginning at the study's values.",
                (o, scatter) => o with { ScatterAll = scatter }
            },
            {
                "maxIterations",
                Forms.Integer,
                "The most steps of one search; by default 500.",
                (o, most) => o with { MaxIterations = most }
            },
            {
                "profile",
                Forms.Flag,
                "Whether the intervals come from the profile likelihood.",
                (o, profile) => o with { Profile = profile }
            },
        };

    [AddsKeys]
    private static void PriorKeys(Keys<Candidate> keys)
    {
        var gaussian = new Keys<Prior>(() => Prior.Normal(0, 1))
        {
            { "mean", Forms.Number, "The most likely value.", (prior, mean) => Prior.Normal(mean, prior.Second) },
            { "sd", Forms.Number, "Its standard deviation.", (prior, sd) => Prior.Normal(prior.First, sd) },
            {
                "of",
                Forms.Choice<Transformation>(),
                "The logarithm that `mean` and `sd` describe, if any.",
                (prior, of) => prior with { Of = of }
            },
        };
        keys.Add("prior", gaussian.Requiring("mean", "sd"), "A Gaussian prior for a fit.", (c, prior) =>
            c with
            {
                Prior = prior,
            }
        );
    }

    [AddsKeys]
    private static void NoiseModelKeys(Keys<Sensor> keys)
    {
        keys.Add(
            "sdOutput",
            Forms.Text,
            "For a fit: another output that gives the standard deviation, in place of `sd`.",
            (sensor, output) => sensor with { SdOutput = output }
        );
        keys.Add(
            "distribution",
            Forms.Choice<NoiseDistribution>(),
            "For a fit: the distribution of the errors.",
            (sensor, distribution) => sensor with { Distribution = distribution }
        );
        keys.Add(
            "transformation",
            Forms.Choice<Transformation>(),
            "For a fit: the scale on which model and data are compared, and `sd` is given.",
            (sensor, transformation) => sensor with { Transformation = transformation }
        );
    }
}
