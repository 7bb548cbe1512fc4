using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;

namespace Estimable.Tests.Selection;

/// <summary>Seeded matrices, and plain ways to compute what the engine computes cleverly.</summary>
internal static class Matrices
{
    public static Matrix<double> Gaussian(Random random, int rows, int columns) =>
        CreateMatrix.Random<double>(rows, columns, new Normal(random));

    /// <summary>Correlated columns of unequal length, as sensitivities are.</summary>
    public static Matrix<double> Correlated(Random random, int rows, int columns) =>
        Gaussian(random, rows, rows)
        * Diagonal(rows, i => Math.Pow(0.7, i))
        * Gaussian(random, rows, columns)
        * Diagonal(columns, _ => Math.Exp(random.NextDouble()));

    public static Matrix<double> Diagonal(int size, Func<int, double> entry) =>
        CreateMatrix.DenseOfDiagonalArray(Enumerable.Range(0, size).Select(entry).ToArray());

    public static Matrix<double> Columns(this Matrix<double> s, IEnumerable<int> chosen) =>
        CreateMatrix.DenseOfColumnVectors(chosen.Select(s.Column));

    public static IEnumerable<int[]> Subsets(int[] items, int size) =>
        size == 0
            ?
            [
                [],
            ]
            : items.SelectMany(
                (first, i) => Subsets(items[(i + 1)..], size - 1).Select(int[] (rest) => [first, .. rest])
            );

    /// <summary>The parameters are named p0, p1, … and the outputs y0, y1, …</summary>
    public static SensitivityMatrix Named(this Matrix<double> s) =>
        new(
            [.. Enumerable.Range(0, s.ColumnCount).Select(j => $"p{j}")],
            [.. Enumerable.Range(0, s.RowCount).Select(i => $"y{i}")],
            s.ToColumnArrays()
        );

    /// <summary>
    /// A model whose steady outputs are the matrix times its parameters, all 1 in units of the given sizes.
    /// </summary>
    public static Model LinearModel(Matrix<double> gains, double[]? units = null)
    {
        var builder = new ModelBuilder("Linear");
        var parameters = Enumerable
            .Range(0, gains.ColumnCount)
            .Select(j => builder.Parameter($"p{j}", units?[j] ?? 1) / (units?[j] ?? 1))
            .ToList();
        for (var i = 0; i < gains.RowCount; i++)
        {
            var y = builder.State($"y{i}", 0);
            builder.Der(y, parameters.Select((p, j) => gains[i, j] * (p - 1)).Aggregate((a, b) => a + b) + 1 - y);
            builder.Output($"y{i}", y);
        }

        return builder.Build();
    }

    public static void AssertNear(double expected, double actual, double relative = 1e-8) =>
        Assert.Equal(expected, actual, relative * Math.Max(Math.Abs(expected), 1e-3));

    public static void AssertRefused(string words, Action act) =>
        Assert.Contains(words, Assert.Throws<BadInputException>(act).Message, StringComparison.Ordinal);
}
