using System.Diagnostics;

namespace Estimable;

/// <summary>Turns the engine's counts of finished jobs into progress with an estimate of the time left.</summary>
internal sealed class ProgressClock(IProgress<WorkProgress>? progress)
{
    private readonly Lock gate = new();
    private (string Stage, int Done, long Time)? first;

    public void Report(string stage, int done, int total)
    {
        lock (gate)
        {
            if (first?.Stage != stage || done < first.Value.Done)
            {
                first = (stage, done, Stopwatch.GetTimestamp());
            }

            var timed = done - first.Value.Done;
            TimeSpan? remaining =
                timed > 0 ? Stopwatch.GetElapsedTime(first.Value.Time) * (total - done) / timed : null;
            progress?.Report(new WorkProgress(stage, done, total, remaining));
        }
    }
}
