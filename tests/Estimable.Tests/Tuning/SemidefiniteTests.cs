using Estimable.Engine.Simulation;
using Estimable.Engine.Tuning;
using FsCheck.Xunit;
using MathNet.Numerics.LinearAlgebra;

namespace Estimable.Tests.Tuning;

public class SemidefiniteTests
{
    [Property(MaxTest = 30, Replay = "13,17")]
    public void The_solution_meets_the_conditions_of_Karush_Kuhn_and_Tucker(int seed, bool fullQ, bool fullR)
    {
        var draws = new Draws(seed, 0);
        var unknowns = new Unknowns(draws.Below(4), 1 + draws.Below(4), fullQ, fullR);
        var rows = Matrix<double>.Build.Dense((2 * unknowns.Count) + 2, unknowns.Count + 1, (_, _) => draws.Normal());
        var (a, b) = (rows.RemoveColumn(unknowns.Count), rows.Column(unknowns.Count));

        var x = Semidefinite.solve(unknowns, rows);

        var gradient = a.TransposeThisAndMultiply((a * unknowns.Pack(x)) - b);
        var dual = unknowns.Unpack(gradient).MapIndexed((i, j, value) => i == j ? value : value / 2);
        Assert.InRange(LeastEigenvalue(x), -1e-14, double.MaxValue);
        Assert.InRange(LeastEigenvalue(dual), -1e-6, double.MaxValue);
        Assert.InRange((x * dual).Trace(), -1e-9, 1e-9);
    }

    [Fact]
    public void A_variance_held_at_zero_moves_the_others_which_clipping_would_not()
    {
        // Without the constraint the answer is (3, -1).
        var rows = Matrix<double>.Build.DenseOfArray(
            new double[,]
            {
                { 1, 1, 2 },
                { 0, 1, -1 },
            }
        );

        var x = Semidefinite.solve(new Unknowns(1, 1, false, false), rows);

        Assert.Equal(2, x[0, 0], 1e-12);
        Assert.Equal(0, x[1, 1], 1e-12);
    }

    [Theory]
    [InlineData(1.0)]
    [InlineData(1e-12)]
    public void The_nearest_matrix_drops_the_negative_eigenvalue_in_any_units(double unit)
    {
        // [1 2; 2 1] has the eigenvalues 3 and -1. The second noise is counted in `unit`.
        var root2 = Math.Sqrt(2);
        var rows = Matrix<double>.Build.DenseOfArray(
            new[,]
            {
                { 1, 0, 0, 1 },
                { 0, root2 / unit, 0, 2 * root2 },
                { 0, 0, 1 / unit / unit, 1 },
            }
        );

        var x = Semidefinite.solve(new Unknowns(0, 2, false, true), rows);

        Assert.All([x[0, 0], x[0, 1] / unit, x[1, 1] / unit / unit], entry => Assert.Equal(1.5, entry, 1e-8));
    }

    private static double LeastEigenvalue(Matrix<double> matrix) =>
        matrix.Evd(Symmetricity.Symmetric).EigenValues.Min(value => value.Real);
}
