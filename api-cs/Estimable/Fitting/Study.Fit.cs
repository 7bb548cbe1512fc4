namespace Estimable;

public sealed partial record Study
{
    /// <summary>
    /// Estimates parameters from the experiments' data, from many starts, and says how far to trust them.
    /// </summary>
    /// <param name="options">By default, all the candidates by weighted least squares.</param>
    /// <param name="progress">Hears of each finished start and profile, on the thread that ran it.</param>
    /// <param name="cancellationToken">Ends the fit early. The result is then the best so far.</param>
    /// <exception cref="BadInputException">The study or the options have a mistake.</exception>
    /// <exception cref="NumericsException">The model cannot be simulated from any start.</exception>
    public FitResult Fit(
        FitOptions? options = null,
        IProgress<WorkProgress>? progress = null,
        CancellationToken cancellationToken = default
    )
    {
        var fit = new BoundFit(this, options ?? new FitOptions(), progress, cancellationToken);
        return FitResults.Of(fit, ParameterChoice.Of(fit)) with { Study = this };
    }

    /// <summary>
    /// The same fit with a job for each start. Every shard makes an automatic choice of parameters for itself.
    /// </summary>
    internal DividedWork<FitResult> DivideFit(
        FitOptions options,
        IProgress<WorkProgress>? progress,
        CancellationToken cancellationToken
    )
    {
        var fit = new BoundFit(this, options, progress, cancellationToken);
        var choice = ParameterChoice.Of(fit);
        return new(choice.Pool.Count, choice.Pool.Export, texts =>
            FitResults.Of(fit, choice with { Pool = choice.Pool.Import(texts) })
        );
    }
}
