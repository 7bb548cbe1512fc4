using Estimable.Engine.Optimization;
using Estimable.Engine.Simulation;
using FsCheck.Xunit;
using Microsoft.FSharp.Core;

namespace Estimable.Tests.Optimization;

public sealed class GlobalSearchTests
{
    [Property(Replay = "3,5", MaxTest = 30)]
    public void Thirty_Halton_points_fall_one_into_each_cell_of_a_2_by_3_by_5_grid(int seed)
    {
        var sample = new Halton(seed, 3);

        var points = Enumerable.Range(0, 30).Select(sample.Point).ToList();

        Assert.All(points.SelectMany(point => point), x => Assert.True(x is > 0 and < 1));
        Assert.Equal(30, points.Select(p => ((int)(2 * p[0]), (int)(3 * p[1]), (int)(5 * p[2]))).Distinct().Count());
    }

    [Fact]
    public void A_Halton_point_depends_on_the_seed_and_not_on_later_dimensions()
    {
        Assert.Equal(new Halton(1, 2).Point(7), new Halton(1, 40).Point(7)[..2]);
        Assert.NotEqual(new Halton(1, 2).Point(7), new Halton(2, 2).Point(7));
    }

    [Fact]
    public void Annealing_mostly_finds_the_central_one_of_Rastrigins_1331_basins()
    {
        var cost = FuncConvert.FromFunc((double[] point) => point.Sum(x => (x * x) - (10 * Math.Cos(2 * Math.PI * x))));
        double[] Anneal(int seed) =>
            Annealing
                .minimize(
                    [-5.12, -5.12, -5.12],
                    [5.12, 5.12, 5.12],
                    1e-3,
                    new Draws(seed, 0),
                    default,
                    cost,
                    [4, -4, 3]
                )
                .Item1;

        Assert.InRange(Enumerable.Range(0, 40).Count(seed => Anneal(seed).All(x => Math.Abs(x) < 0.5)), 30, 40);
    }
}
