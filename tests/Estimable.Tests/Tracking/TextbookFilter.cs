using MathNet.Numerics.LinearAlgebra;

namespace Estimable.Tests.Tracking;

/// <summary>
/// The plain Kalman filter for a <see cref="LinearCase"/>, with Van Loan's (1978) discretisation. It shares no code
/// with
/// the engine. Its state is x, y, z, p, the input, and the sample's two noises: on x, and held on the input.
/// </summary>
internal sealed class TextbookFilter
{
    private const int Size = 7;
    private const int Input = 4;

    private static readonly MatrixBuilder<double> Build = Matrix<double>.Build;

    private readonly Matrix<double> rates,
        perTime,
        perSample,
        observation,
        errors;
    private readonly int[] frozen;
    private double time;

    public TextbookFilter(LinearCase linear, params int[] frozen)
    {
        this.frozen = frozen;
        var (set, noise, sensors) = (linear.Study.Set, linear.Study.ProcessNoise, linear.Study.Outputs!);
        rates = Build.Dense(Size, Size);
        rates.SetSubMatrix(
            0,
            0,
            Build.DenseOfRowArrays(
                [-set["a"], set["b"], 0, 0, 1, 0, 1],
                [-set["b"], -set["c"], 0, 1, 0, 0, 0],
                [0, set["d"], -set["d"], 0, 0, 0, 0]
            )
        );
        perTime = Build.DenseOfDiagonalArray([noise[0].PerTime!.Value, 0, 0, noise[2].PerTime!.Value, 0, 0, 0]);
        perSample = Covariance(
            Math.Sqrt(noise[0].PerSample!.Value),
            Math.Sqrt(noise[1].PerSample!.Value),
            linear.Options.ProcessCorrelations["x"]["u"]
        );
        errors = Covariance(
            sensors[0].Sd!.Value,
            sensors[1].Sd!.Value,
            linear.Options.SensorCorrelations["first"]["second"]
        );
        observation = Build.DenseOfRowArrays([1, 0.5, 0, 0, 0, 0, 0], [0, 0, 1, -1, 0, 0, 0]);
        P = Build.DenseOfDiagonalArray([.. linear.Options.InitialSd.Values.Select(sd => sd * sd), 0, 0, 0]);
        DrawNoise();
    }

    public Vector<double> Mean { get; private set; } = Vector<double>.Build.Dense([1, -1, 0, 0.5, 0, 0, 0]);

    public Matrix<double> P { get; private set; }

    /// <summary>Takes all the events of one time.</summary>
    public void Take(IGrouping<double, Event> events)
    {
        var isNewSample = events.Key > time && events.Any(one => !one.IsInput);
        Predict(events.Key - time);
        time = events.Key;
        if (isNewSample)
        {
            var addNoise = Build.DenseIdentity(Size);
            addNoise[0, 5] = 1;
            P = addNoise * P * addNoise.Transpose();
            DrawNoise();
        }

        Mean[Input] = events.FirstOrDefault(one => one.IsInput)?.Value ?? Mean[Input];
        if (events.Where(one => one.Name is "first" or "second").ToList() is { Count: > 0 } readings)
        {
            Correct(readings);
        }
    }

    public void AssertEquals(TrackEstimate estimate)
    {
        foreach (var (i, name) in LinearCase.Tracked.Index())
        {
            Assert.Equal(Mean[i], estimate.Values[name], 1e-6);
            Assert.Equal(Math.Sqrt(P[i, i]), estimate.Sd[name], 1e-6);
            Assert.Equal(P[i, 0], estimate.Covariance(name, "x"), 1e-6);
        }

        Assert.Equal(Math.Sqrt(observation.Row(1) * P * observation.Row(1)), estimate.OutputSd["second"], 1e-6);
    }

    private static Matrix<double> Covariance(double first, double second, double correlation) =>
        Build.DenseOfRowArrays(
            [first * first, correlation * first * second],
            [correlation * first * second, second * second]
        );

    private void DrawNoise()
    {
        P.ClearRows(5, 6);
        P.ClearColumns(5, 6);
        P.SetSubMatrix(5, 5, perSample);
    }

    private void Predict(double span)
    {
        var block =
            Build.DenseOfMatrixArray(
                new[,]
                {
                    { -rates, perTime },
                    { 0 * rates, rates.Transpose() },
                }
            )
            * span
            / 64;
        var identity = Build.DenseIdentity(2 * Size);
        var exponential = Enumerable
            .Range(1, 12)
            .Reverse()
            .Aggregate(identity, (sum, order) => identity + (block * sum / order))
            .Power(64);
        var transition = exponential.SubMatrix(Size, Size, Size, Size).Transpose();
        Mean = transition * Mean;
        P = (transition * P * transition.Transpose()) + (transition * exponential.SubMatrix(0, Size, Size, Size));
    }

    private void Correct(List<Event> readings)
    {
        var pick = Build.Dense(readings.Count, 2, (row, sensor) =>
            readings[row].Name == (sensor == 0 ? "first" : "second") ? 1 : 0
        );
        var (c, r) = (pick * observation, pick * errors * pick.Transpose());
        var gain = P * c.Transpose() * ((c * P * c.Transpose()) + r).Inverse();
        Array.ForEach(frozen, gain.ClearRow);
        Mean += gain * (Vector<double>.Build.DenseOfEnumerable(readings.Select(one => one.Value)) - (c * Mean));
        var kept = Build.DenseIdentity(Size) - (gain * c);
        P = (kept * P * kept.Transpose()) + (gain * r * gain.Transpose());
    }
}
