using MathNet.Numerics.LinearAlgebra;

namespace Estimable;

/// <summary>The scaled sensitivities S: a row for each measurement and a column for each parameter.</summary>
internal sealed record ScaledMatrix(Matrix<double> S, IReadOnlyList<string> Parameters, IReadOnlyList<string> Outputs)
{
    // The squares of the entries, and sums of those, must not overflow.
    private const double Largest = 1e100;

    public RankAt? At { get; init; }

    /// <summary>A row for each output. It is S itself unless S has a row for each measurement.</summary>
    public Matrix<double> ByOutput { get; init; } = S;

    /// <summary>The parameters that move the sd of a measurement.</summary>
    public IReadOnlyList<string> MovingNoise { get; init; } = [];

    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>The columns, best first, without the subsets, reasons and comparisons of a full ranking.</summary>
    public int[] Order(RankOptions options, int seed) =>
        new Ranker(this, options, seed, CancellationToken.None).Order();

    /// <summary>The first entry that is not a number of workable size.</summary>
    public (int Output, int Parameter)? FindUnusable() =>
        ByOutput.Find(value => !(Math.Abs(value) < Largest), Zeros.Include) is { } found
            ? (found.Item1, found.Item2)
            : null;

    /// <summary>This matrix, unless the model gave a sensitivity that is not a number.</summary>
    public ScaledMatrix Checked() =>
        FindUnusable() is var (output, parameter)
            ? throw new NumericsException(
                $"The scaled sensitivity of '{Outputs[output]}' to '{Parameters[parameter]}' is not finite. "
                    + "Check the output's formula for a division by zero or a root at zero, and both their scales."
            )
            : this;
}
