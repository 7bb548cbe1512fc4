using Estimable.Engine.Optimization;
using Estimable.Engine.Simulation;
using FsCheck.Xunit;
using MathNet.Numerics.LinearAlgebra;

namespace Estimable.Tests.Design;

[Properties(Replay = "11,7", MaxTest = 50)]
public class StochasticSearchProperties
{
    [Property]
    public void Projection_gives_an_allowed_point_and_leaves_one_alone(int seed)
    {
        var draws = new Draws(seed, 0);
        UnitBox.Chain[] box = [new(0, 6, draws.Uniform()), new(6, 1, double.PositiveInfinity)];

        var point = UnitBox.project(box, [.. Enumerable.Range(0, 7).Select(_ => draws.Normal())]);

        Assert.All(point, x => Assert.InRange(x, 0, 1));
        Assert.All(Enumerable.Range(0, 5), i =>
            Assert.InRange(Math.Abs(point[i + 1] - point[i]), 0, box[0].MaxStep + 1e-15)
        );
        Assert.All(point.Zip(UnitBox.project(box, point)), pair => Assert.Equal(pair.First, pair.Second, 1e-15));
    }

    // For a convex program these conditions prove the optimum.
    [Property]
    public void A_quadratic_program_is_solved_to_its_Kuhn_Tucker_conditions(int seed)
    {
        var draws = new Draws(seed, 0);
        var root = CreateMatrix.Dense(5, 5, (_, _) => draws.Normal());
        var h = root.TransposeThisAndMultiply(root) + (0.01 * CreateMatrix.DenseIdentity<double>(5));
        var (a, c) = (
            CreateMatrix.Dense(12, 5, (_, _) => draws.Normal()),
            CreateVector.Dense(5, _ => 3 * draws.Normal())
        );
        var b = (a * CreateVector.Dense(5, _ => draws.Normal())) + CreateVector.Dense(12, _ => draws.Uniform());

        var (z, lambda) = InteriorPoint.solve(
            h,
            c,
            [.. a.ToRowArrays().Select((row, i) => new InteriorPoint.Inequality([0, 1, 2, 3, 4], row, b[i]))]
        );

        var (point, multipliers) = (CreateVector.Dense(z), CreateVector.Dense(lambda));
        var slacks = b - (a * point);
        Assert.Equal(0, ((h * point) + c + a.TransposeThisAndMultiply(multipliers)).InfinityNorm(), 1e-6);
        Assert.True(slacks.Minimum() > -1e-8 && multipliers.Minimum() >= 0);
        Assert.Equal(0, slacks * multipliers, 1e-6);
    }
}
