using Estimable.Engine.Fitting;

namespace Estimable;

/// <summary>How well a study's own values explain its data. After a failure the numbers are NaN.</summary>
internal sealed record Evaluation
{
    public double LogLikelihood { get; init; }

    public double LogPrior { get; init; }

    public double Chi2 { get; init; }

    /// <summary>
    /// The model's value for each measurement of each experiment, in their order. NaN for those not fitted.
    /// </summary>
    public required IReadOnlyList<IReadOnlyList<double>> Simulated { get; init; }

    /// <summary>The derivative of the log-likelihood by each candidate, if it was asked for.</summary>
    public required IReadOnlyDictionary<string, double> Gradient { get; init; }

    public string? Failure { get; init; }
}

public sealed partial record Study
{
    internal Evaluation Evaluate(bool gradient = false, FitOptions? options = null)
    {
        var study = new BoundStudy(this);
        var data = new BoundData(study, options ?? new FitOptions());
        var problem = data.ProblemOf([.. study.Candidates.Select(BoundUnknowns.Unchecked)]);
        var likelihood = new Likelihood(problem, study.Tolerances, gradient);
        var outcome = likelihood.Compare([.. study.Candidates.Select(candidate => candidate.Value)]);
        var found = outcome.IsOk ? outcome.ResultValue : null;

        var row = 0;
        double ValueOf(Experiment experiment, Measurement measurement) =>
            found is not null && !experiment.Validation && data.IsUsed(measurement)
                ? found.Predicted[row++]
                : double.NaN;

        var slopes = gradient && found is not null ? likelihood.Expand(found).Gradient : null;
        return new Evaluation
        {
            LogLikelihood = found?.LogLikelihood ?? double.NaN,
            LogPrior = found?.LogPrior ?? double.NaN,
            Chi2 = found?.Chi2 ?? double.NaN,
            Simulated =
            [
                .. Experiments.Select(experiment =>
                    experiment.Measurements.Select(m => ValueOf(experiment, m)).ToArray()
                ),
            ],
            Gradient = Names.Map(gradient ? study.Candidates.Select(candidate => candidate.Name) : [], i =>
                -slopes?[i] ?? double.NaN
            ),
            Failure = found is null ? outcome.ErrorValue : null,
        };
    }
}
