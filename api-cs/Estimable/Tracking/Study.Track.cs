namespace Estimable;

public sealed partial record Study
{
    /// <summary>
    /// Replays the first experiment's log through a tracker, with each result arriving after its delay.
    /// </summary>
    public TrackResult Track(
        TrackOptions? options = null,
        IProgress<WorkProgress>? progress = null,
        CancellationToken cancellationToken = default
    )
    {
        var filter = new BoundFilter(this, options ?? new());
        var replayed = new Replay(filter).Run(new ProgressClock(progress), cancellationToken);
        return filter.Complete(replayed) with { Study = this };
    }

    /// <summary>
    /// A live tracker. It begins where the first experiment does, or without one at time 0 and the model's start
    /// values.
    /// </summary>
    public Tracker StartTracker(TrackOptions? options = null)
    {
        var filter = new BoundFilter(this, options ?? new());
        return new Tracker(filter, filter.LongestDelay);
    }

    /// <summary>
    /// A tracker that continues exactly as the one that wrote the checkpoint would have. The study and the options
    /// must be the ones that it was started with.
    /// </summary>
    public Tracker RestoreTracker(string checkpoint, TrackOptions? options = null)
    {
        ArgumentException.ThrowIfNullOrEmpty(checkpoint);
        var tracker = StartTracker(options);
        tracker.Restore(checkpoint);
        return tracker;
    }
}
