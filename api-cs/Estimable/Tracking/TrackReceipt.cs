namespace Estimable;

/// <summary>What a tracker did with something that it was told.</summary>
public enum TrackStatus
{
    /// <summary>It is part of the estimate.</summary>
    Accepted,

    /// <summary>It was taken, but a measurement lay outside the gate and does not count.</summary>
    Outlier,

    /// <summary>Its time is out of range, or it withdraws what is not there. Nothing has changed.</summary>
    Refused,

    /// <summary>The model or the filter failed on it. Nothing has changed.</summary>
    Failed,

    /// <summary>In a replay: the result had not arrived when the log ended.</summary>
    Pending,
}

/// <summary>A tracker's answer to an input or a measurement.</summary>
public sealed record TrackReceipt
{
    internal static readonly TrackReceipt Accepted = new(TrackStatus.Accepted, null);

    internal TrackReceipt(TrackStatus status, string? reason) => (Status, Reason) = (status, reason);

    /// <summary>What happened.</summary>
    public TrackStatus Status { get; }

    /// <summary>Why, in a sentence; null where all was accepted.</summary>
    public string? Reason { get; }

    internal bool ChangedNothing => Status is TrackStatus.Refused or TrackStatus.Failed;
}
