namespace Estimable;

public sealed partial record Study
{
    /// <summary>
    /// Chooses which parameters to estimate together with the experiment that tells most about them, on average over
    /// what is uncertain (Chu and Hahn). Experiments that have data count as already run.
    /// </summary>
    /// <exception cref="BadInputException">The study or the options hold a mistake.</exception>
    /// <exception cref="NumericsException">The study's own experiment fails, or every subset is singular.</exception>
    /// <exception cref="OperationCanceledException">The work was cancelled.</exception>
    public DesignResult Design(
        DesignOptions options,
        IProgress<WorkProgress>? progress = null,
        CancellationToken cancellationToken = default
    ) => DivideDesign(options, progress, cancellationToken).Whole() with { Study = this };

    /// <summary>A design as its starts, and the refinement and scoring that follow them.</summary>
    internal DividedWork<DesignResult> DivideDesign(
        DesignOptions options,
        IProgress<WorkProgress>? progress,
        CancellationToken cancellationToken
    )
    {
        ArgumentNullException.ThrowIfNull(options);
        var search = new DesignSearch(new BoundDesign(this, options, cancellationToken), new ProgressClock(progress));
        return new(options.Starts, search.Explore, search.Finish);
    }
}
