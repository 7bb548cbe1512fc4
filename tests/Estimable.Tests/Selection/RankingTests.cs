using FsCheck.Xunit;
using MathNet.Numerics.LinearAlgebra;
using static Estimable.Tests.Selection.Matrices;

namespace Estimable.Tests.Selection;

public class RankingTests
{
    [Property(MaxTest = 30, Replay = "3,5")]
    public void Effect_distance_equals_the_papers_recursion_taken_literally(int seed)
    {
        var random = new Random(seed);
        var s = Correlated(random, random.Next(2, 8), random.Next(2, 9));

        AssertRanks(s, RankMethod.EffectDistance, ranked => Subsets(ranked, Math.Min(ranked.Length, s.RowCount - 1)));
        AssertRanks(s, RankMethod.Pairwise, ranked => Subsets(ranked, 1));
    }

    [Property(MaxTest = 15, Replay = "3,5")]
    public void The_orthogonal_method_takes_the_longest_residual(int seed)
    {
        var s = Correlated(new Random(seed), 8, 6);
        var result = s.Named().Rank(new() { Method = RankMethod.Orthogonal, Compare = false });

        var left = s;
        foreach (var name in result.Order)
        {
            var longest = left.ColumnNorms(2).MaximumIndex();
            Assert.Equal($"p{longest}", name);
            AssertNear(left.Column(longest).L2Norm(), result.Index[name]);
            var direction = left.Column(longest).Normalize(2);
            left -= direction.OuterProduct(direction) * left;
        }
    }

    [Property(MaxTest = 8, Replay = "3,5")]
    public void A_ranking_ignores_the_order_and_units_of_the_parameters(int seed)
    {
        var random = new Random(seed);
        var gains = Correlated(random, 3, 5);
        gains = gains.Append((-gains.Column(1)).ToColumnMatrix());
        var shuffled = Enumerable.Range(0, 6).Select(j => new Candidate($"p{j}")).ToArray();
        random.Shuffle(shuffled);
        var plain = new Study(LinearModel(gains));
        double[] units = [.. shuffled.Select(_ => Math.Pow(10, random.Next(-9, 9)))];
        var changed = new Study(LinearModel(gains, units)) { Parameters = shuffled };

        foreach (var method in Enum.GetValues<RankMethod>())
        {
            var options = new RankOptions { Method = method, Compare = false };
            Assert.Equal(plain.Rank(options).Order, changed.Rank(options).Order);
        }
    }

    [Fact]
    public void Too_many_tuples_go_pairwise_from_a_place_that_is_reported()
    {
        var matrix = Correlated(new Random(5), 5, 20).Named();

        var exact = matrix.Rank(new() { Compare = false });
        var hurried = matrix.Rank(new() { Compare = false, Effort = 1e-4 });

        Assert.Null(exact.PairwiseFrom);
        var before = hurried.PairwiseFrom!.Value - 1;
        Assert.InRange(before, 6, 18);
        Assert.Equal(exact.Index.Take(before), hurried.Index.Take(before));
        Assert.NotEqual(exact.Index.Values.ElementAt(before + 1), hurried.Index.Values.ElementAt(before + 1));
        Assert.Contains(hurried.Warnings, warning => warning.Contains($"place {before + 1}", StringComparison.Ordinal));
    }

    [Fact]
    public void Each_parameter_left_out_has_its_reason()
    {
        var matrix = new SensitivityMatrix(
            ["a", "b", "c", "sum", "twin", "faint", "idle", "spare"],
            ["y1", "y2", "y3", "y4", "y5"],
            [
                [10, 0, 0, 0, 0],
                [0, 9, 0, 0, 0],
                [0, 0, 8, 0, 0],
                [3, 3, 0, 0, 0],
                [0, 0, -4, 0, 0.2],
                [0, 0, 0, 0, 0.1],
                [0, 0, 0, 0, 0],
                [0, 0, 0, 5, 0],
            ]
        );

        var result = matrix.Rank(new() { Method = RankMethod.Orthogonal, Size = 3 });

        Assert.Equal(["a", "b", "c"], result.Selected);
        Assert.Equal("idle", result.Order[^1]);
        Assert.Equal(["a", "b"], result.LeftOut["sum"].ConfoundedWith.Order());
        Assert.Equal(
            "Confounded with c, which can mimic all but 5% of its effect.",
            result.LeftOut["twin"].Explanation
        );
        Assert.Equal("Too weak: its effect is 1% of the strongest.", result.LeftOut["faint"].Explanation);
        Assert.Equal(LeftOutReason.NoEffect, result.LeftOut["idle"].Reason);
        Assert.Equal(LeftOutReason.Outranked, result.LeftOut["spare"].Reason);
        Assert.Contains(["c", "twin"], result.Groups);
        Assert.Contains(["a", "b", "sum"], result.Groups);
    }

    [Fact]
    public void A_single_output_ranks_by_effect_with_every_method()
    {
        var matrix = new SensitivityMatrix(
            ["a", "b", "c"],
            ["y"],
            [
                [1],
                [-3],
                [2],
            ]
        );
        foreach (var method in Enum.GetValues<RankMethod>())
        {
            var result = matrix.Rank(new() { Method = method });

            Assert.Equal(["b", "c", "a"], result.Order);
            Assert.Equal(["b"], result.Selected);
            Assert.Equal(["b"], result.LeftOut["a"].ConfoundedWith);
            AssertNear(3 / Math.Sqrt(14), result.Effect["b"]);
        }
    }

    [Fact]
    public void A_size_above_the_rank_is_ranked_with_a_warning()
    {
        var result = Correlated(new Random(6), 2, 5).Named().Rank(new() { Method = RankMethod.Determinant, Size = 3 });

        Assert.Equal(3, result.Selected.Count);
        Assert.All(result.Subsets, subset => Assert.Equal(2, subset.Parameters.Count));
        Assert.All(result.Picks, pick => Assert.Equal(double.NegativeInfinity, pick.Subset.LogDet));
        Assert.Contains("only 2 of the 3", Assert.Single(result.Warnings), StringComparison.Ordinal);
    }

    [Fact]
    public void Mistakes_in_a_matrix_or_its_options_are_named()
    {
        var matrix = new SensitivityMatrix(
            ["a", "b"],
            ["y"],
            [
                [1],
                [2],
            ]
        );

        AssertRefused("'y' to 'b' is NaN", () => _ = new SensitivityMatrix(
                ["a", "b"],
                ["y"],
                [
                    [1],
                    [double.NaN],
                ]
            ));
        AssertRefused("2 rows of 1 values", () => _ = new SensitivityMatrix(
                ["a", "b"],
                ["y"],
                [
                    [1],
                    [2, 3],
                ]
            ));
        AssertRefused("'a' is listed twice", () => _ = new SensitivityMatrix(
                ["a", "a"],
                ["y"],
                [
                    [1],
                    [2],
                ]
            ));
        AssertRefused("moves any output", () => new SensitivityMatrix(
                ["a"],
                ["y"],
                [
                    [0],
                ]
            ).Rank());
        AssertRefused("above the number of candidates, 2", () => matrix.Rank(new() { Size = 3 }));
        AssertRefused("rank.size must be at least 1", () => matrix.Rank(new() { Size = 0 }));
        AssertRefused("rank.effort", () => matrix.Rank(new() { Effort = double.NaN }));
        AssertRefused("Leave out rank.at", () => matrix.Rank(new() { At = RankAt.Steady }));
    }

    // Equations (12) and (15) to (17), with every tuple looked at afresh at every step.
    private static void AssertRanks(Matrix<double> s, RankMethod method, Func<int[], IEnumerable<int[]>> tuplesOf)
    {
        var pca = s.TransposeThisAndMultiply(s).Evd(Symmetricity.Symmetric);
        var eigenvalues = pca.D.Diagonal().PointwiseAbs();
        var effects = pca.EigenVectors.PointwiseAbs() * eigenvalues / eigenvalues.Sum();
        double Distance(int[] tuple, int j) =>
            (s.Column(j) - (s.Columns(tuple) * s.Columns(tuple).QR().Solve(s.Column(j)))).L2Norm()
            / s.Column(j).L2Norm();

        var result = s.Named().Rank(new() { Method = method, Compare = false });
        int[] ranked = [];
        foreach (var name in result.Order)
        {
            var (index, next) = Enumerable
                .Range(0, s.ColumnCount)
                .Except(ranked)
                .Max(j =>
                    (effects[j] * (ranked.Length == 0 ? 1 : tuplesOf(ranked).Min(tuple => Distance(tuple, j))), j)
                );
            Assert.Equal($"p{next}", name);
            AssertNear(effects[next], result.Effect[name]);
            AssertNear(index, result.Index[name]);
            ranked = [.. ranked, next];
        }
    }
}
