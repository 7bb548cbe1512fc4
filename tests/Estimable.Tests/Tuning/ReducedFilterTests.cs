using Estimable.Engine.Filtering;
using FsCheck.Xunit;
using MathNet.Numerics.LinearAlgebra;
using static Estimable.Tests.Tuning.Plants;

namespace Estimable.Tests.Tuning;

public class ReducedFilterTests
{
    private static readonly TrackOptions Reduced = new() { Method = TrackMethod.Reduced };

    [Property(MaxTest = 25, Replay = "19,23")]
    public void The_staircase_finds_the_observable_subspace_in_any_basis_and_units(int seed)
    {
        var random = new LinearSystem(seed, samples: 1);
        var (seen, hidden) = (random.States, random.Sensors);
        var size = seen + hidden;
        var build = Matrix<double>.Build;
        var a = random.A[0].Append(build.Dense(seen, hidden)).Stack(random.Random(hidden, size, 1));
        var c = random.Random(1, seen, 1).Append(build.Dense(1, hidden));
        var turn = random.Random(size, size, 1).QR().Q;
        double[] scales = [.. Enumerable.Range(0, size).Select(i => Math.Pow(1e3, i))];
        var toUnits = build.DenseOfDiagonalArray(scales) * turn;
        var fromUnits = turn.Transpose() * build.DenseOfDiagonalArray([.. scales.Select(scale => 1 / scale)]);
        var staircase = new Staircase(scales, 1e-7);

        staircase.Build(
            DenseOps.ofArray2D((toUnits * a * fromUnits).ToArray()),
            DenseOps.ofArray2D((1e-9 * c * fromUnits).ToArray()),
            []
        );

        var (basis, expected) = (staircase.Basis.ToMatrix(), turn.SubMatrix(0, size, 0, seen));
        Assert.InRange(
            (basis.TransposeThisAndMultiply(basis) - expected.TransposeAndMultiply(expected)).FrobeniusNorm(),
            0,
            1e-8
        );
    }

    [Fact]
    public void Without_a_weak_mode_it_is_the_full_filter()
    {
        var study = Tanks.WithRecord(100);

        var (reduced, full) = (study.Track(Reduced), study.Track());

        Assert.Equal(0, reduced.WeakModes!.Count);
        Assert.Null(full.WeakModes);
        Assert.All(full.Estimates, state =>
            Assert.Equal(state.Value, reduced.Estimates[state.Key], (x, y) => Math.Abs(x - y) < 1e-12)
        );
        Assert.All(full.Sd, state =>
            Assert.Equal(state.Value, reduced.Sd[state.Key], (x, y) => Math.Abs(x - y) < 1e-12)
        );
    }

    [Fact]
    public void A_weak_mode_follows_the_model_and_keeps_its_uncertainty()
    {
        // Over one sample, `hidden` moves x by 0.005 of itself.
        var pair = Pair(growth: -0.1, coupling: 0.05);
        var study = (pair with { ProcessNoise = [.. pair.ProcessNoise, new("hidden") { PerSample = 1 }] }).WithRecord(
            600
        );

        var (reduced, full) = (study.Track(Reduced), study.Track());

        Assert.Equal(new Dictionary<string, double> { ["hidden"] = 1 }, reduced.WeakModes!.States);
        Assert.All(reduced.Estimates["hidden"], estimate => Assert.Equal(0, estimate));
        Assert.Equal(Math.Sqrt(1 / (1 - Math.Exp(-0.02))), reduced.Sd["hidden"][^1], 1e-3);
        Assert.True(full.Sd["hidden"][^1] < 0.9 * reduced.Sd["hidden"][^1]);
        Assert.Equal(0, study.Track(Reduced with { Tolerance = 1e-3 }).WeakModes!.Count);
    }

    [Fact]
    public void Tuning_through_it_still_finds_the_noise()
    {
        var truth = Pair(growth: -0.1, coupling: 0.05);

        var result = truth.WithRecord(3000).WithoutLevels().Tune(Quick with { Filter = Reduced });

        AssertRecovers(truth, result);
        Assert.Equal((1, 2), (result.WeakModes!.Count, result.WeakModes.Total));
    }

    [Fact]
    public void A_weak_mode_that_grows_is_a_warning() =>
        Assert.Contains(Pair(growth: 0.1, coupling: 0.05).WithRecord(20).Track(Reduced).Warnings, warning =>
            warning.StartsWith("A weak mode is unstable", StringComparison.Ordinal)
        );
}
