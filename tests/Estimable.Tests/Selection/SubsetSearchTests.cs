using Estimable.Engine.Selection;
using FsCheck.Xunit;
using MathNet.Numerics.LinearAlgebra;
using static Estimable.Tests.Selection.Matrices;

namespace Estimable.Tests.Selection;

public class SubsetSearchTests
{
    private static readonly RankMethod[] Searching =
    [
        RankMethod.Determinant,
        RankMethod.ACriterion,
        RankMethod.ECriterion,
        RankMethod.DeterminantCondition,
        RankMethod.Collinearity,
    ];

    [Property(MaxTest = 40, Replay = "3,5")]
    public void Branch_and_bound_equals_exhaustive_search(int seed)
    {
        var random = new Random(seed);
        var s = Correlated(random, random.Next(2, 12), random.Next(3, 11));
        if (seed % 2 == 0)
        {
            // Ties, singular subsets and a parameter without effect.
            s = s.Append((-s.Column(0)).ToColumnMatrix()).Append(CreateMatrix.Dense<double>(s.RowCount, 1));
        }

        var options = new RankOptions
        {
            Size = random.Next(1, s.ColumnCount),
            Keep = random.Next(1, 12),
            Compare = false,
        };
        foreach (var method in Searching)
        {
            var all = s.Named().Rank(options with { Method = method, Search = SubsetSearchMethod.Exhaustive });
            var pruned = s.Named().Rank(options with { Method = method, Search = SubsetSearchMethod.BranchAndBound });

            Assert.Equal((SubsetSearchMethod.BranchAndBound, true), (pruned.Search, pruned.Proven));
            Assert.NotEmpty(all.Subsets);
            Assert.Equal(
                all.Subsets.Select(subset => subset.Parameters),
                pruned.Subsets.Select(subset => subset.Parameters)
            );
        }
    }

    [Property(MaxTest = 10, Replay = "3,5")]
    public void Each_method_finds_the_best_by_the_textbook_formula(int seed)
    {
        var s = Correlated(new Random(seed), 9, 7);
        foreach (var method in Searching)
        {
            var best = Subsets([.. Enumerable.Range(0, 7)], 3)
                .OrderByDescending(set => Merit(method, s.Columns(set)))
                .Take(4)
                .ToList();
            var result = s.Named()
                .Rank(
                    new()
                    {
                        Method = method,
                        Size = 3,
                        Keep = 4,
                        Compare = false,
                    }
                );

            Assert.Equal(
                best.Select(set => set.Select(j => $"p{j}")),
                result.Subsets.Select(subset => subset.Parameters)
            );
            Assert.Equal(result.Subsets[0].Parameters, result.Selected.Order());
            var (chosen, figures) = (s.Columns(best[0]), result.Subsets[0]);
            AssertNear(Math.Log(Merit(RankMethod.Determinant, chosen)), figures.LogDet);
            AssertNear(-Merit(RankMethod.ACriterion, chosen), figures.TraceInverse);
            AssertNear(Merit(RankMethod.ECriterion, chosen), figures.SmallestEigenvalue);
            AssertNear(-Merit(RankMethod.Collinearity, chosen), figures.Collinearity);
            AssertNear(chosen.ConditionNumber(), figures.Condition);
        }
    }

    [Fact]
    public void The_search_goes_by_its_cost_and_says_whether_it_is_proven()
    {
        var matrix = Correlated(new Random(1), 30, 30).Named();
        var options = new RankOptions { Method = RankMethod.Determinant, Compare = false };

        var small = matrix.Rank(options with { Size = 2 });
        var large = matrix.Rank(options with { Size = 6 });
        var hurried = matrix.Rank(options with { Size = 6, Effort = 1e-6 });

        Assert.Equal((SubsetSearchMethod.Exhaustive, true), (small.Search, small.Proven));
        Assert.Equal((SubsetSearchMethod.BranchAndBound, true), (large.Search, large.Proven));
        Assert.Equal((SubsetSearchMethod.Genetic, false), (hurried.Search, hurried.Proven));
        Assert.Contains(hurried.Warnings, warning => warning.Contains("not proven", StringComparison.Ordinal));
    }

    [Fact]
    public void Millions_of_ties_do_not_prevent_a_proof()
    {
        var outcome = SubsetSearch.best(Criterion.D, 8, 10, 0, Diagonal(40, j => j == 39 ? 2 : 1));

        Assert.True(outcome.Proven);
        Assert.Equal(Enumerable.Repeat(Math.Log(4), 10), outcome.Subsets.Select(subset => subset.Score));
    }

    [Theory]
    [InlineData(RankMethod.Determinant)]
    [InlineData(RankMethod.ECriterion)]
    public void The_genetic_search_finds_the_proven_best_and_repeats_for_a_seed(RankMethod method)
    {
        var matrix = Correlated(new Random(2), 24, 24).Named();
        var options = new RankOptions
        {
            Method = method,
            Size = 6,
            Keep = 5,
            Compare = false,
        };
        IEnumerable<IReadOnlyList<string>> Best(SubsetSearchMethod search, double effort) =>
            matrix
                .Rank(options with { Search = search, Effort = effort }, seed: 7)
                .Subsets.Select(subset => subset.Parameters);

        Assert.Equal(Best(SubsetSearchMethod.BranchAndBound, 1), Best(SubsetSearchMethod.Genetic, 1));
        Assert.Equal(Best(SubsetSearchMethod.Genetic, 1e-4), Best(SubsetSearchMethod.Genetic, 1e-4));
    }

    [Fact]
    public void Scores_keep_the_digits_that_forming_F_would_lose()
    {
        // Läuchli's matrix: F rounds to a singular one, but det F = 2ε² + ε⁴.
        const double Epsilon = 1e-9;
        var s = CreateMatrix.DenseOfArray(
            new[,]
            {
                { 1, 1 },
                { Epsilon, 0 },
                { 0, Epsilon },
            }
        );

        AssertNear(Math.Log(2 * Epsilon * Epsilon), Criteria.score(Criterion.D, s, [0, 1]));
        AssertNear(Math.Log(Epsilon * Epsilon), Criteria.score(Criterion.E, s, [0, 1]));
    }

    [Fact]
    public void Scoring_by_D_or_A_allocates_nothing()
    {
        var (scorer, entries) = (new SubsetScorer(20, 6), Gaussian(new Random(3), 20, 6).ToRowMajorArray());
        int[] subset = [0, 2, 5];
        double Score()
        {
            scorer.Load(entries);
            return scorer.Score(Criterion.D, subset) + scorer.Score(Criterion.A, subset);
        }

        var (first, before) = (Score(), GC.GetAllocatedBytesForCurrentThread());
        var (second, after) = (Score(), GC.GetAllocatedBytesForCurrentThread());

        Assert.Equal((first, before), (second, after));
    }

    [Fact]
    public void A_search_that_would_never_end_can_be_cancelled()
    {
        using var soon = new CancellationTokenSource(TimeSpan.FromMilliseconds(20));
        var options = new RankOptions
        {
            Method = RankMethod.Determinant,
            Size = 20,
            Search = SubsetSearchMethod.Exhaustive,
        };

        Assert.Throws<OperationCanceledException>(() =>
            Gaussian(new Random(4), 40, 60).Named().Rank(options, 0, soon.Token)
        );
    }

    private static double Merit(RankMethod method, Matrix<double> s)
    {
        var f = s.TransposeThisAndMultiply(s);
        return method switch
        {
            RankMethod.Determinant => f.Determinant(),
            RankMethod.ACriterion => -f.Inverse().Trace(),
            RankMethod.ECriterion => f.Evd(Symmetricity.Symmetric).EigenValues.Min(value => value.Real),
            RankMethod.DeterminantCondition => f.Determinant() / f.ConditionNumber(),
            _ => -1 / s.NormalizeColumns(2).Svd().S.Minimum(),
        };
    }
}
