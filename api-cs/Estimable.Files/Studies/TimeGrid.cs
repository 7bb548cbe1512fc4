namespace Estimable.Files;

/// <summary>Evenly spaced sample times.</summary>
internal sealed record TimeGrid
{
    // Lets the last time in when rounding leaves it a hair beyond the end.
    private const double Slack = 1e-9;

    public double From { get; init; }

    public double To { get; init; }

    public double Step { get; init; }

    public IReadOnlyList<double> Expand(Entry entry)
    {
        if (!(Step > 0 && double.IsFinite(Step)))
        {
            throw entry.Refuse(
                $"The step of {entry.Title} must be a finite number above zero; it is {Text.Number(Step)}."
            );
        }

        if (!(From <= To && double.IsFinite(To - From)))
        {
            throw entry.Refuse(
                $"{entry.Title} must run forwards between finite times, not from {Text.Number(From)} to "
                    + $"{Text.Number(To)}."
            );
        }

        var count = Math.Floor((To - From) / Step + Slack) + 1;
        entry.Document.CountTimePoints(count, entry);
        var (from, step, scale) = InWholeUnits();
        var times = new double[(int)count];
        for (var i = 0; i < times.Length; i++)
        {
            times[i] = Math.Min((from + i * step) / scale, To);
        }

        return times;
    }

    // 3 × 0.1 is not 0.3, but 3 × 1 / 10 is, and so meets an input step or a data row written as 0.3.
    private (double From, double Step, double Scale) InWholeUnits()
    {
        for (var scale = 1.0; scale <= 1e15; scale *= 10)
        {
            var (from, step) = (Math.Round(From * scale), Math.Round(Step * scale));
            if (from / scale == From && step / scale == Step && double.IsFinite(To * scale))
            {
                return (from, step, scale);
            }
        }

        return (From, Step, 1);
    }
}
