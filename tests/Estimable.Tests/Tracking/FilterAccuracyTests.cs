using Estimable.Engine.Filtering;
using Estimable.Engine.Simulation;
using FsCheck;
using FsCheck.Xunit;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.OdeSolvers;
using static Estimable.Tests.Tracking.SmallModels;

namespace Estimable.Tests.Tracking;

public sealed class FilterAccuracyTests
{
    [Theory]
    [InlineData(-2)]
    [InlineData(0.01)]
    [InlineData(30)]
    [InlineData(1e8)]
    public void Noise_is_integrated_through_dynamics_of_any_speed(double rate)
    {
        var study = Measuring(Decay, 1, new ProcessNoise("x") { PerTime = 3 }) with { Set = Values(("k", rate)) };

        var variance = study.StartTracker().Forecast([2])[0].Covariance("x", "x");

        Assert.Equal(1, variance / (3 * (1 - Math.Exp(-4 * rate)) / (2 * rate)), 1e-5);
    }

    [Theory]
    [InlineData(1e-6, 0.3, 1e-3)]
    [InlineData(1e-6, 5, 2e-3)]
    [InlineData(1e-10, 5, 1e-4)]
    public void On_a_nonlinear_model_the_covariance_follows_the_papers_differential_equation(
        double rtol,
        double span,
        double allowed
    )
    {
        ProcessNoise[] noise = [new("x") { PerTime = 0.01 }, new("k") { PerTime = 0.5 }];
        var study = Measuring(Decay, 1, noise) with
        {
            Set = Values(("order", 2), ("k", 2)),
            Solver = new() { Rtol = rtol },
        };

        var estimate = study.StartTracker(new() { InitialSd = Values(("k", 0)) }).Forecast([span])[0];

        // Table 4 for P(x, x), P(x, k) and P(k, k), along x = 1 / (1 + 2 t).
        var exact = RungeKutta.FourthOrder(Vector<double>.Build.Dense(3), 0, span, 2000, (time, p) =>
        {
            var x = 1 / (1 + (2 * time));
            return Vector<double>.Build.Dense([
                (-8 * x * p[0]) - (2 * x * x * p[1]) + 0.01,
                (-4 * x * p[1]) - (x * x * p[2]),
                0.5,
            ]);
        })[^1];
        Assert.Equal(1, estimate.Covariance("x", "x") / exact[0], allowed);
        Assert.Equal(1, estimate.Covariance("x", "k") / exact[1], allowed);
    }

    [Fact]
    public void Precise_replicates_under_a_vague_prior_give_their_weighted_mean()
    {
        var tracker = Measuring(Decay, 1e-5).StartTracker(new() { InitialSd = Values(("x", 1e5)) });

        tracker.Measure("x", 0, 3);
        tracker.Measure("x", 0, 3.00005, sd: 2e-5);

        // The variances are 20 decades apart, which a filter that forms P cannot hold.
        Assert.Equal(3.00001, tracker.Estimate().Values["x"], 1e-9);
        Assert.Equal(1e-5 / Math.Sqrt(1.25), tracker.Estimate().Sd["x"], 1e-9);
    }

    [Fact]
    public void A_steady_start_is_as_uncertain_as_the_parameters_make_it()
    {
        var study = Measuring(Decay, 1) with
        {
            Set = Values(("u", 6), ("k", 2)),
            Experiments = [new() { Start = Start.Steady }],
        };

        var estimate = study.StartTracker(new() { Parameters = ["k"] }).Estimate();

        // x = u / k, and k is known to a tenth.
        Assert.Equal(3, estimate.Values["x"], 1e-6);
        Assert.Equal(-1.5 * 0.2 * 0.2, estimate.Covariance("x", "k"), 1e-6);
    }

    [Theory]
    [InlineData(TrackMethod.Ekf)]
    [InlineData(TrackMethod.Mhe)]
    [InlineData(TrackMethod.Window)]
    public void A_parameter_at_its_bound_takes_the_state_along(TrackMethod method)
    {
        var options = new TrackOptions
        {
            Method = method,
            InitialSd = Values(("slope", 1)),
            Bounds = AtMost("slope", 1.5),
        };
        var tracker = Measuring(Ramp, 0.01).StartTracker(options);

        tracker.Measure("x", 2, 6);

        Assert.Equal(1.5, tracker.Estimate().Values["slope"], 1e-9);
        Assert.Equal(3, tracker.Estimate().Values["x"], 1e-6);
    }

    [Property(Replay = "(6,15)", MaxTest = 100)]
    public void The_projection_meets_the_conditions_for_the_most_probable_point(DoNotSize<int> seed)
    {
        var draws = new Draws(seed.Item, 0);
        var root = Matrix<double>.Build.Dense(7, 6, (_, _) => draws.Normal());
        var mean = Vector<double>.Build.Dense(6, _ => 3 * draws.Normal());
        var point = mean.ToArray();
        var box = new Projection.Box([.. point.Select(_ => -1.0)], [.. point.Select(_ => 1.0)], new double[6]);

        Projection.intoBounds(box, DenseOps.ofArray2D(root.ToArray()), point);

        var gradient = root.TransposeThisAndMultiply(root).Solve(Vector<double>.Build.Dense(point) - mean);
        Assert.All(point, (entry, i) =>
        {
            Assert.InRange(entry, -1, 1);
            Assert.InRange(
                gradient[i],
                entry > 1 - 1e-7 ? double.MinValue : -1e-6,
                entry < 1e-7 - 1 ? double.MaxValue : 1e-6
            );
        });
    }

    [Fact]
    public void A_state_that_passes_its_bound_by_less_than_the_solvers_error_moves_no_parameter()
    {
        var options = new TrackOptions { InitialSd = Values(("slope", 1)), Bounds = AtMost("x", 0) };
        var tracker = Measuring(Ramp, 1).StartTracker(options);

        // x = 1e-15 ± 1e-15, wholly correlated with the slope, which a projection would take to zero.
        tracker.Sample(1e-15);

        Assert.Equal([0, 1], tracker.Estimate().Values.Values);
    }

    [Fact]
    public void A_run_over_a_log_shows_its_matrices_and_allocates_nothing_per_sample()
    {
        ProcessNoise[] noise = [new("u") { PerSample = 1 }, new("x") { PerSample = 1, PerTime = 1 }];
        var log = new Experiment
        {
            Measurements = [.. Enumerable.Range(1, 200).Select(time => new Measurement("x", time, 0))],
            Inputs = new Dictionary<string, IReadOnlyList<InputStep>> { ["u"] = [new(199.25, 1)] },
        };
        var filter = new BoundFilter(Measuring(Decay, 1, noise) with { Experiments = [log] }, new());
        var allocated = new long[200];
        FilterSample? last = null;
        double[] matrices = new double[4];

        FilterRun.run(
            filter.Setup,
            filter.Log(),
            Microsoft.FSharp.Core.FuncConvert.FromAction<FilterSample>(sample =>
            {
                (last, allocated[sample.Index]) = (sample, GC.GetAllocatedBytesForCurrentThread());
                (matrices[0], matrices[1]) = (sample.Transition[0, 0], sample.NoiseGain[0, 0]);
                (matrices[2], matrices[3]) = (sample.NoiseGain[0, 1], sample.Drift[0, 0]);
            })
        );

        Assert.Equal([Math.Exp(-1), 1 - Math.Exp(-1), 1, (1 - Math.Exp(-2)) / 2], matrices, (a, b) =>
            Math.Abs(a - b) < 1e-4
        );
        Assert.Equal(1 - Math.Pow(last!.Spreads[0], -2), last.Gain[0, 0], 1e-12);
        Assert.Equal(allocated[10], allocated[190]);
    }
}
