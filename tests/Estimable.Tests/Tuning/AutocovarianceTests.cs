using Estimable.Engine.Tuning;
using FsCheck.Xunit;
using MathNet.Numerics.LinearAlgebra;

namespace Estimable.Tests.Tuning;

public class AutocovarianceTests
{
    private const int Lags = 4;
    private const int Skip = 2;

    private static MatrixBuilder<double> Build => Matrix<double>.Build;

    [Property(MaxTest = 8, Replay = "7,11")]
    public void The_recursion_gives_the_least_squares_problem_of_equation_11(int seed) =>
        AssertMatchesEquation11(new LinearSystem(seed, samples: 22));

    [Fact]
    public void The_time_invariant_shortcut_gives_it_too() =>
        Assert.InRange(AssertMatchesEquation11(new LinearSystem(3, samples: 56, varying: false), 1e-7), 10, 56);

    [Property(MaxTest = 8, Replay = "3,5")]
    public void Exact_autocovariances_give_back_Q_and_R(int seed, bool whitened)
    {
        const int samples = 16;
        var system = new LinearSystem(seed, samples);
        var root = Root(system.Sources).DiagonalStack(Root(system.Sensors));
        var truth = root.TransposeAndMultiply(root);
        var guess = Build.DenseIdentity(root.RowCount);
        var weighting = whitened ? Weighting.NewExpected(guess) : system.Unweighted;
        Matrix<double> Root(int size) => system.Random(size, size, 0.8) + Build.DenseIdentity(size);

        // One record for each noise at each time, with that noise alone: their mean products are the expected ones.
        var records = samples * root.ColumnCount;
        var batches =
            from time in Enumerable.Range(0, samples)
            from impulse in (root * Math.Sqrt(records)).EnumerateColumns()
            let innovations = system.Innovations(k => k == time ? impulse : 0 * impulse)
            from batch in system.Accumulate(innovations, Lags, Skip, weighting).Finish()
            select batch;

        var estimate = NoiseEstimateModule.solve(system.Unknowns, guess, [.. batches]);

        Assert.InRange((estimate.Covariance - truth).FrobeniusNorm(), 0, 1e-10);
    }

    /// <summary>
    /// Compares the normal equations, which fix the problem. Returns the samples that took the shortcut.
    /// </summary>
    private static int AssertMatchesEquation11(LinearSystem system, double tolerance = 1e-12)
    {
        var unknowns = system.Unknowns;
        var innovations = system.Innovations(_ => system.Random(unknowns.Noises, 1, 1).Column(0));
        var columns = new List<IEnumerable<double>>();
        var origins = Enumerable.Range(Skip, system.A.Length - Skip - Lags + 1).ToList();
        foreach (var unit in Build.DenseIdentity(unknowns.Count).EnumerateColumns())
        {
            columns.Add(origins.SelectMany(k => Entries(Equation11(system, k, unknowns.Unpack(unit)))));
        }

        columns.Add(
            origins.SelectMany(k =>
                Entries(Stack(Enumerable.Range(k, Lags), j => innovations[j].OuterProduct(innovations[k])))
            )
        );
        var autocovariance = system.Accumulate(innovations, Lags, Skip, system.Unweighted);

        Matrix<double> Normal(Matrix<double> rows) => rows.TransposeThisAndMultiply(rows).RemoveRow(unknowns.Count);
        var expected = Normal(Build.DenseOfColumnArrays(columns.Select(column => column.ToArray())));
        var actual = Normal(Stack(autocovariance.Finish(), batch => batch));
        Assert.InRange((actual - expected).FrobeniusNorm(), 0, tolerance * expected.FrobeniusNorm());
        return autocovariance.InvariantSamples;
    }

    // Lag 0 is symmetric, so it holds each product twice.
    private static IEnumerable<double> Entries(Matrix<double> lags) =>
        lags.EnumerateIndexed()
            .Select(entry => entry.Item1 < lags.ColumnCount ? entry.Item3 * Math.Sqrt(0.5) : entry.Item3);

    /// <summary>Equations (11) to (14), as printed.</summary>
    private static Matrix<double> Equation11(LinearSystem s, int k, Matrix<double> noise)
    {
        var q = noise.SubMatrix(0, s.Sources, 0, s.Sources);
        var r = noise.SubMatrix(s.Sources, s.Sensors, s.Sources, s.Sensors);
        var (past, window) = (Enumerable.Range(0, k).ToList(), Enumerable.Range(k, Lags).ToList());
        Matrix<double> C(int i) => s.Read[i] * s.C[i];
        Matrix<double> AL(int i) => s.A[i] * s.L[i] * s.Read[i];
        var products = new Dictionary<(int, int), Matrix<double>>();
        Matrix<double> Product(int i, int j) =>
            i < j
                ? Build.DenseIdentity(s.States)
                : products.GetValueOrDefault((i, j))
                    ?? (products[(i, j)] = Product(i, j + 1) * (s.A[j] - (AL(j) * C(j))));
        Matrix<double> DirectSum(Func<int, Matrix<double>> block) =>
            past.Select(block).Aggregate((a, b) => a.DiagonalStack(b));

        var gamma = Stack(window, row =>
            past.Select(i => C(row) * Product(row - 1, i + 1)).Aggregate((a, b) => a.Append(b))
        );
        var gamma1 = gamma.SubMatrix(0, s.Sensors, 0, gamma.ColumnCount);
        var (omega1, omega2) = (DirectSum(i => s.G[i]), DirectSum(i => -AL(i)));
        var psi = Stack(window, row => row == k ? s.Read[k] : -C(row) * Product(row - 1, k + 1) * AL(k));
        return (psi * r * s.Read[k])
            + (gamma * omega1 * (DirectSum(_ => q) * (gamma1 * omega1).Transpose()))
            + (gamma * omega2 * (DirectSum(_ => r) * (gamma1 * omega2).Transpose()));
    }

    private static Matrix<double> Stack<T>(IEnumerable<T> items, Func<T, Matrix<double>> block) =>
        items.Select(block).Aggregate((above, below) => above.Stack(below));
}
