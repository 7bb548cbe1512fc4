namespace Estimable.Cli;

/// <summary>
/// Progress as one line that rewrites itself on a screen, or as a line now and then in a log. Quick work shows none.
/// </summary>
internal sealed class ProgressLine(TextWriter writer, bool isScreen, TimeProvider clock) : IProgress<WorkProgress>
{
    private readonly Lock gate = new();
    private readonly TimeSpan interval = TimeSpan.FromSeconds(isScreen ? 0.25 : 5);
    private long lastShown = clock.GetTimestamp();
    private int shownLength;

    public void Report(WorkProgress value)
    {
        lock (gate)
        {
            if (clock.GetElapsedTime(lastShown) < interval)
            {
                return;
            }

            lastShown = clock.GetTimestamp();
            var left =
                value.Remaining is { } remaining && value.Done < value.Total
                    ? $", about {Duration(remaining)} left"
                    : "";
            var line = $"{Terminal.Harmless(value.Stage)}: {value.Done} of {value.Total}{left}";
            writer.Write(isScreen ? $"\r{line.PadRight(shownLength)}" : line + writer.NewLine);
            shownLength = isScreen ? line.Length : 0;
        }
    }

    /// <summary>Wipes the line, so that other text can take its place.</summary>
    public void Clear()
    {
        lock (gate)
        {
            if (shownLength > 0)
            {
                writer.Write($"\r{new string(' ', shownLength)}\r");
                shownLength = 0;
            }
        }
    }

    private static string Duration(TimeSpan time) =>
        time.TotalSeconds < 90 ? $"{(int)Math.Ceiling(time.TotalSeconds)} s"
        : time.TotalMinutes < 90 ? $"{(int)Math.Round(time.TotalMinutes)} min"
        : $"{Text.Number(time.TotalHours, 3)} h";
}
