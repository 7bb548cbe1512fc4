namespace Estimable;

public sealed partial record Study
{
    /// <summary>
    /// Estimates the per-sample process noise and the measurement noise from the experiments' data, by autocovariance
    /// least squares on the filter's innovations. The study's own noise levels, where it has any, are the first guess.
    /// </summary>
    public TuneResult Tune(
        TuneOptions? options = null,
        IProgress<WorkProgress>? progress = null,
        CancellationToken cancellationToken = default
    )
    {
        var clock = new ProgressClock(progress);
        var tuning = new BoundTuning(this, options ?? new());
        var tuned = tuning.Run(
            (stage, done, total) =>
            {
                cancellationToken.ThrowIfCancellationRequested();
                clock.Report(stage, done, total);
            }
        );
        return new TuningOutcome(tuning, tuned).Result() with { Study = this };
    }
}
