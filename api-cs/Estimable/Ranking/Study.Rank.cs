namespace Estimable;

public sealed partial record Study
{
    /// <summary>
    /// Ranks the candidates by how well the outputs can tell them apart, and says how many to estimate.
    /// </summary>
    /// <exception cref="BadInputException">
    /// The study or the options have a mistake, such as a zero without a scale.
    /// </exception>
    /// <exception cref="NumericsException">
    /// The steady state was not found, or an experiment could not be simulated.
    /// </exception>
    public RankResult Rank(RankOptions? options = null, CancellationToken cancellationToken = default)
    {
        options ??= new();
        if (options.Matrix is { } given)
        {
            return given.Rank(options, Seed, cancellationToken) with { Study = this };
        }

        var matrix = Sensitivities.Of(new BoundStudy(this), options, cancellationToken);
        return new Ranker(matrix, options, Seed, cancellationToken).Rank() with { Study = this };
    }
}
