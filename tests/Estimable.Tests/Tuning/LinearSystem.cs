using Estimable.Engine.Filtering;
using Estimable.Engine.Simulation;
using Estimable.Engine.Tuning;
using MathNet.Numerics.LinearAlgebra;

namespace Estimable.Tests.Tuning;

/// <summary>
/// A random system with a filter, in the notation of Lima et al. (2013): x(k+1) = A(k) x + G(k) w and y = C(k) x + v.
/// The rows of Read(k) pick the sensors that are present.
/// </summary>
internal sealed class LinearSystem
{
    private readonly Draws draws;
    private readonly int[][] present;

    public LinearSystem(int seed, int samples, bool varying = true)
    {
        draws = new Draws(seed, 0);
        (States, Sources, Sensors) = (2 + draws.Below(3), 1 + draws.Below(2), 2 + draws.Below(2));
        T[] Series<T>(Func<T> next) =>
            varying ? [.. Enumerable.Range(0, samples).Select(_ => next())] : [.. Enumerable.Repeat(next(), samples)];

        present = Series(() => Enumerable.Range(0, Sensors).Where(_ => !varying || draws.Uniform() < 0.75).ToArray());
        A = Series(() => Random(States, States, 0.7));
        G = Series(() => Random(States, Sources, 1));
        C = Series(() => Random(Sensors, States, 1));
        L = Series(() => Random(States, Sensors, 0.2));
        Read =
        [
            .. present.Select(rows =>
                Matrix<double>.Build.DenseDiagonal(Sensors, Sensors, i => rows.Contains(i) ? 1 : 0)
            ),
        ];
        Unknowns = new Unknowns(Sources, Sensors, fullQ: true, fullR: true);
    }

    public int States { get; }

    public int Sources { get; }

    public int Sensors { get; }

    public Matrix<double>[] A { get; }

    public Matrix<double>[] G { get; }

    public Matrix<double>[] C { get; }

    public Matrix<double>[] L { get; }

    /// <summary>The identity, with zeros for the sensors that are absent.</summary>
    public Matrix<double>[] Read { get; }

    public Unknowns Unknowns { get; }

    public Weighting Unweighted => Weighting.NewSpreads([.. Enumerable.Repeat(1.0, Sensors)]);

    /// <summary>A matrix of this spectral norm.</summary>
    public Matrix<double> Random(int rows, int columns, double norm)
    {
        var matrix = Matrix<double>.Build.Dense(rows, columns, (_, _) => draws.Normal());
        return matrix * (norm / matrix.L2Norm());
    }

    /// <summary>The innovations under these noises, from no error, by equation (7).</summary>
    public Vector<double>[] Innovations(Func<int, Vector<double>> noiseAt)
    {
        var error = Vector<double>.Build.Dense(States);
        var innovations = new Vector<double>[A.Length];
        for (var k = 0; k < A.Length; k++)
        {
            var noise = noiseAt(k);
            innovations[k] = Read[k] * ((C[k] * error) + noise.SubVector(Sources, Sensors));
            error = (A[k] * (error - (L[k] * innovations[k]))) + (G[k] * noise.SubVector(0, Sources));
        }

        return innovations;
    }

    /// <summary>Feeds the innovations to the product's recursion.</summary>
    public Autocovariance Accumulate(Vector<double>[] innovations, int lags, int skip, Weighting weighting)
    {
        var ones = Enumerable.Repeat(1.0, States + Sensors).ToArray();
        var autocovariance = new Autocovariance(
            new Autocovariances(Unknowns, lags, skip, weighting, ones[..States], 25)
        );
        for (var k = 0; k < A.Length; k++)
        {
            var gain = new Dense(States, present[k].Length);
            foreach (var (column, sensor) in present[k].Index())
            {
                Enumerable.Range(0, States).ToList().ForEach(state => gain[state, column] = L[k][state, sensor]);
            }

            autocovariance.Add(
                new LinearSample(
                    Of(k == 0 ? Matrix<double>.Build.DenseIdentity(States) : A[k - 1]),
                    Of(k == 0 ? 0 * G[0] : G[k - 1]),
                    new Dense(States, States),
                    Of(C[k]),
                    gain,
                    present[k].Length,
                    present[k],
                    [.. present[k].Select(sensor => innovations[k][sensor])],
                    ones
                )
            );
        }

        return autocovariance;
    }

    private static Dense Of(Matrix<double> matrix) => DenseOps.ofArray2D(matrix.ToArray());
}
