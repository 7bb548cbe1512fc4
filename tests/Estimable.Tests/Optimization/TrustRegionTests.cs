using Estimable.Engine.Optimization;
using Estimable.Engine.Simulation;
using FsCheck.Xunit;
using Microsoft.FSharp.Core;

namespace Estimable.Tests.Optimization;

public sealed class TrustRegionTests
{
    private const double Far = double.PositiveInfinity;

    [Fact]
    public void It_follows_Rosenbrocks_valley_to_the_minimum()
    {
        var found = Minimize(Rosenbrock, [-1.2, 1], [-Far, -Far], [Far, Far]);

        Assert.Equal(Stop.Converged, found.Stop);
        Assert.All(found.Point, x => Assert.Equal(1, x, 1e-4));
        Assert.InRange(found.Evaluations, 5, 40);
    }

    [Fact]
    public void An_active_bound_is_met_exactly()
    {
        var found = Minimize(Rosenbrock, [-1.2, 1], [-Far, -Far], [0.5, Far]);

        Assert.Equal(0.5, found.Point[0]);
        Assert.Equal(0.25, found.Point[1], 1e-5);
    }

    [Fact]
    public void Large_residuals_do_not_make_it_crawl()
    {
        // Brown and Dennis's function, with the minimum that Moré, Garbow and Hillstrom (1981) give.
        static Quadratic BrownDennis(double[] x)
        {
            var parts = Enumerable
                .Range(1, 20)
                .Select(i => i / 5.0)
                .Select(t => (t, A: x[0] + (t * x[1]) - Math.Exp(t), B: x[2] + (x[3] * Math.Sin(t)) - Math.Cos(t)))
                .ToList();
            return QuadraticModule.ofResiduals(
                [.. parts.Select(p => (p.A * p.A) + (p.B * p.B))],
                [.. parts.SelectMany(p => new[] { 2 * p.A, 2 * p.A * p.t, 2 * p.B, 2 * p.B * Math.Sin(p.t) })]
            );
        }

        var found = Minimize(BrownDennis, [25, 5, -5, -1], [-Far, -Far, -Far, -Far], [Far, Far, Far, Far]);

        Assert.Equal(Stop.Converged, found.Stop);
        Assert.Equal(85822.2, 2 * found.Cost, 0.1);
        Assert.InRange(found.Evaluations, 5, 80);
    }

    [Fact]
    public void It_steps_around_points_that_cannot_be_evaluated()
    {
        var refused = 0;
        var found = Minimize(
            x => x[1] < -0.2 && ++refused > 0 ? null : Rosenbrock(x),
            [-1.2, 1],
            [-Far, -Far],
            [Far, Far],
            radius: 100
        );

        Assert.True(refused > 0);
        Assert.Equal(1, found.Point[0], 1e-4);
    }

    [Fact]
    public void A_minimum_beyond_a_cliff_is_not_called_converged()
    {
        var found = Minimize(x => x[0] > 1 ? null : QuadraticModule.ofResiduals([x[0] - 3], [1]), [0], [-Far], [Far]);

        Assert.Equal((Stop.Blocked, "refused"), (found.Stop, found.Failure));
        Assert.Equal(1, found.Point[0], 1e-5);
    }

    [Fact]
    public void A_start_that_is_not_finite_fails() =>
        Assert.Equal(Stop.Failed, Minimize(_ => QuadraticModule.ofResiduals([double.NaN], [1]), [0], [-1], [1]).Stop);

    [Property(Replay = "11,13", MaxTest = 200)]
    public void Bounded_linear_problems_end_where_no_feasible_direction_leads_down(int seed)
    {
        var draws = new Draws(seed, 0);
        var (rows, n) = (1 + draws.Below(10), 1 + draws.Below(7));
        double[] Random(int count) => [.. Enumerable.Range(0, count).Select(_ => draws.Normal())];
        var (jacobian, target, lower) = (Random(rows * n), Random(rows), Random(n));
        double[] upper = [.. lower.Select(low => low + draws.Below(4))];
        Quadratic At(double[] x) =>
            QuadraticModule.ofResiduals(
                [.. target.Select((b, row) => x.Select((value, j) => jacobian[(row * n) + j] * value).Sum() - b)],
                jacobian
            );

        var found = Minimize(At, Random(n), lower, upper);

        var slopes = At(found.Point).Gradient;
        Assert.Equal(Stop.Converged, found.Stop);
        Assert.All(found.Point, (x, j) => Assert.Equal(x, Math.Clamp(x - slopes[j], lower[j], upper[j]), 1e-3));
    }

    private static Quadratic Rosenbrock(double[] x) =>
        QuadraticModule.ofResiduals([10 * (x[1] - (x[0] * x[0])), 1 - x[0]], [-20 * x[0], 10, -1, 0]);

    private static Minimum Minimize(
        Func<double[], Quadratic?> model,
        double[] start,
        double[] lower,
        double[] upper,
        double radius = 1
    ) =>
        TrustRegion.minimize(
            new Limits(200, 1e-9, radius, default),
            new Region(lower, upper, FuncConvert.FromFunc((int _, double _) => 1.0)),
            FuncConvert.FromFunc(
                (double[] x) =>
                    model(x) is { } found
                        ? FSharpResult<Quadratic, string>.NewOk(found)
                        : FSharpResult<Quadratic, string>.NewError("refused")
            ),
            start
        );
}
