using Xunit.Abstractions;
using static Estimable.Tests.Fitting.Samples;

namespace Estimable.Tests.Fitting;

public sealed class CoverageTests(ITestOutputHelper output)
{
    private const int DataSets = 400;

    [Theory]
    [InlineData(true, false, FitLoss.Squares)]
    [InlineData(true, true, FitLoss.Squares)]
    [InlineData(false, false, FitLoss.Squares)]
    [InlineData(false, true, FitLoss.Squares)]
    [InlineData(true, false, FitLoss.Huber)]
    [InlineData(false, false, FitLoss.Cauchy)]
    public void The_95_percent_intervals_cover_the_truth_that_often(bool sdIsKnown, bool profile, FitLoss loss)
    {
        var truth = new Dictionary<string, double> { ["y0"] = 8, ["k"] = 0.3 };
        var options = OneStart with { Profile = profile, Loss = loss };

        var fits = Enumerable
            .Range(0, DataSets)
            .Select(seed =>
                Decay
                    .With(Noisy(t => 8 * Math.Exp(-0.3 * t), 12, 0.3, seed, step: 0.5), sdIsKnown ? Y(0.3) : "y")
                    .Fit(options)
            )
            .ToList();

        // Three binomial standard deviations either side of 95%.
        var margin = 3 * Math.Sqrt(0.95 * 0.05 / DataSets);
        Assert.All(truth, entry =>
        {
            var share = fits.Average(fit =>
                fit.Intervals[entry.Key] is var (low, high) && low <= entry.Value && entry.Value <= high ? 1 : 0
            );
            output.WriteLine($"{entry.Key}: {share:P1}");
            Assert.InRange(share, 0.95 - margin, 0.95 + margin);
        });
    }
}
