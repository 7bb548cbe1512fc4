using Estimable.Reports;
using FsCheck.Xunit;

namespace Estimable.Tests.Reports;

public sealed class ThinningProperties
{
    private const int Most = 150;

    [Property(Replay = "(1,3)", MaxTest = 50)]
    public void Thinning_keeps_its_budget_the_ends_the_extremes_and_a_gap(int seed, bool points, bool logX)
    {
        var random = new Random(seed);
        var count = random.Next(Most + 1, 3000);
        double[] Noise() => [.. Enumerable.Range(0, count).Select(_ => random.NextDouble() - 0.5)];
        double[] x = [.. Noise().Select(place => Math.Exp(9 * place)).Order()];
        var (y, low, high) = (Noise(), Noise(), Noise());
        var gap = random.Next(count);
        y[gap] = double.NaN;

        var kept = Thinning.Keep(new("y", points ? Mark.Points : Mark.Line, x, y) { Band = (low, high) }, Most, logX);

        Assert.InRange(kept.Length, 2, Most);
        Assert.Equal(kept.Distinct().Order(), kept);
        int[] needed =
        [
            0,
            count - 1,
            gap,
            y.IndexOf(y.Max()),
            y.IndexOf(y.Where(double.IsFinite).Min()),
            low.IndexOf(low.Min()),
            high.IndexOf(high.Max()),
        ];
        Assert.Empty(needed.Except(kept));
    }

    [Fact]
    public void A_thinned_cloud_keeps_its_middle()
    {
        double[] x = [.. Enumerable.Range(0, 50_000).Select(i => (double)i)];
        double[] y = [.. x.Select(Math.Sin)];

        var kept = Thinning.Keep(new("y", Mark.Points, x, y), 1000);

        // A third of a sine's values lie within a half of zero.
        Assert.InRange(kept.Count(i => Math.Abs(y[i]) < 0.5), 200, 333);
    }
}
