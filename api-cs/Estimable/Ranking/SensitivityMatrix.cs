using MathNet.Numerics.LinearAlgebra;

namespace Estimable;

/// <summary>Scaled sensitivities from elsewhere, which can be ranked without a model.</summary>
public sealed class SensitivityMatrix
{
    /// <summary>Checks and copies a table with a row for each parameter and a column for each output.</summary>
    /// <param name="parameters">The names of the rows.</param>
    /// <param name="outputs">The names of the columns: outputs, or single measurements.</param>
    /// <param name="values">The sensitivities, <c>[parameter][output]</c>. They are ranked as they are.</param>
    public SensitivityMatrix(
        IReadOnlyList<string> parameters,
        IReadOnlyList<string> outputs,
        IReadOnlyList<IReadOnlyList<double>> values
    )
    {
        const string Key = "rank.matrix";
        ArgumentNullException.ThrowIfNull(parameters);
        ArgumentNullException.ThrowIfNull(outputs);
        ArgumentNullException.ThrowIfNull(values);
        (Parameters, Outputs) = ([.. parameters], [.. outputs]);
        Values = [.. values.Select(IReadOnlyList<double> (row) => [.. row])];
        if (parameters.Count == 0 || outputs.Count == 0)
        {
            throw BadInputException.At(Key, "The sensitivity matrix needs at least one parameter and one output.");
        }

        if (values.Count != parameters.Count || values.Any(row => row.Count != outputs.Count))
        {
            throw BadInputException.At(
                Key,
                $"The matrix needs {parameters.Count} rows of {outputs.Count} values: a row for each parameter."
            );
        }

        Require.Distinct(parameters, Key);
        Require.Distinct(outputs, Key);
        if (ToScaled().FindUnusable() is var (output, parameter))
        {
            throw BadInputException.At(
                Key,
                $"The sensitivity of '{outputs[output]}' to '{parameters[parameter]}' is "
                    + $"{Text.Number(values[parameter][output])}. It must be a number below 1e100 in size."
            );
        }
    }

    /// <summary>The names of the rows.</summary>
    public IReadOnlyList<string> Parameters { get; }

    /// <summary>The names of the columns.</summary>
    public IReadOnlyList<string> Outputs { get; }

    /// <summary>The sensitivities, <c>[parameter][output]</c>.</summary>
    public IReadOnlyList<IReadOnlyList<double>> Values { get; }

    /// <summary>Ranks the parameters, as <see cref="Study.Rank"/> does those of a model.</summary>
    /// <param name="options">The method and the size.</param>
    /// <param name="seed">For the genetic search, if it comes to that.</param>
    /// <param name="cancellationToken">Stops a long search.</param>
    public RankResult Rank(RankOptions? options = null, int seed = 0, CancellationToken cancellationToken = default)
    {
        options ??= new();
        if (options.At is not null || options.Points.Count > 0 || options.Weights is not null)
        {
            throw BadInputException.At(
                "rank.matrix",
                "A matrix is ranked as it is. Leave out rank.at, rank.points and rank.weights."
            );
        }

        return new Ranker(ToScaled(), options, seed, cancellationToken).Rank();
    }

    private ScaledMatrix ToScaled() =>
        new(
            CreateMatrix.Dense(Outputs.Count, Parameters.Count, (output, parameter) => Values[parameter][output]),
            Parameters,
            Outputs
        );
}
