using Estimable.Files;
using FsCheck.Xunit;
using MathNet.Numerics.LinearAlgebra;
using static Estimable.Tests.Selection.Matrices;
using static Estimable.Tests.Selection.SensitivityTests;

namespace Estimable.Tests.Selection;

public class ScreeningTests
{
    // The gains of (a, b) are [[1, 2], [3, 4 u]]. c acts as twice a, and e on y2 alone.
    private static readonly Study Pair = new(
        ModelFile.Parse(
            """
            model Pair
              parameter Real a(min=0) = 1;
              parameter Real b = 1;
              parameter Real c = 1;
              parameter Real idle = 1;
              input Real u(start=1);
              input Real d(start=0);
              input Real e(start=1);
              output Real y1;
              output Real y2;
            equation
              der(y1) = a + 2*b + 2*c + d - y1;
              der(y2) = 3*a + 4*u*b + 6*c + d + e - y2;
            end Pair;
            """
        )
    )
    {
        Parameters = ["a", "b", "c"],
        Outputs = [new("y1") { Scale = 1 }, new("y2") { Scale = 1 }],
    };

    private static readonly ScreenOptions Ab = new()
    {
        Sets =
        [
            ["a", "b"],
        ],
        Disturbances = [new("d") { Size = 0.5 }],
    };

    [Fact]
    public void A_disturbance_that_is_a_formula_in_a_candidate_leaves_that_candidate_its_effect()
    {
        var model = ModelFile.Parse(
            "model M parameter Real r = 3, k = 2*r; output Real y; equation der(y) = k - y; end M;"
        );

        var set = new Study(model).Screen(new() { Disturbances = [new("k") { Size = 1 }] }).Sets.Single();

        Assert.False(set.Singular);
        AssertNear(0.5, set.Disturbances["k"].Moves["r"]);
    }

    [Property(MaxTest = 12, Replay = "3,5")]
    public void Relative_gains_sum_to_one_and_ignore_scaling_and_the_DCN_lies_between_one_and_the_condition(int seed)
    {
        var random = new Random(seed);
        var outputs = random.Next(1, 5);
        var study = new Study(LinearModel(Gaussian(random, outputs, outputs + 2)));
        double Scale() => Math.Pow(10, (6 * random.NextDouble()) - 3);
        var rescaled = study with
        {
            Parameters = [.. study.Model.Parameters.Select(p => new Candidate(p.Name) { Scale = Scale() })],
            Outputs = [.. study.Model.Outputs.Select(y => new Sensor(y.Name) { Scale = Scale() })],
        };
        var options = new ScreenOptions { Disturbances = ["p0", "p1"] };
        var others = rescaled.Screen(options).Sets;

        foreach (var set in study.Screen(options).Sets)
        {
            var other = others.Single(candidate => candidate.Parameters.SequenceEqual(set.Parameters));
            var rga = MatrixOf(set.Rga!);
            Assert.All(rga.RowSums().Concat(rga.ColumnSums()), sum => AssertNear(1, sum));
            Assert.InRange((rga - MatrixOf(other.Rga!)).L1Norm(), 0, 1e-7 * rga.L1Norm());
            Assert.All([set, other], s =>
                Assert.All(s.Disturbances.Values, d => Assert.InRange(d.Dcn, 1 - 1e-9, s.Condition * (1 + 1e-6)))
            );
        }
    }

    [Fact]
    public void Two_by_two_figures_equal_their_closed_forms()
    {
        var set = Assert.Single(Pair.Screen(Ab).Sets);
        var response = set.Disturbances["d"];

        // K⁻¹ (1, 1) = (-1, 1), and σmax² = 15 + √221.
        AssertNear(-2, set.Rga!["y1"]["a"]);
        AssertNear(-0.5, response.Moves["a"]);
        AssertNear(0.5, response.Moves["b"]);
        AssertNear(-3, response.Rdg["y2"]["a"]);
        AssertNear(Math.Sqrt(15 + Math.Sqrt(221)), response.Dcn);
        AssertNear((15 + Math.Sqrt(221)) / 2, set.Condition);
        Assert.Equal(SetVerdict.Good, set.Verdict);
    }

    [Fact]
    public void An_output_that_the_disturbance_does_not_move_has_no_RDG()
    {
        var response = Pair.Screen(Ab with { Disturbances = ["e"] }).Sets[0].Disturbances["e"];

        Assert.All(response.Rdg["y1"].Values, gain => Assert.True(double.IsNaN(gain)));
        AssertNear(3, response.Rdg["y2"]["a"]);
        AssertNear(0.1, response.Size);
    }

    [Fact]
    public void Singular_sets_are_reported_last_and_needless_parameters_are_named()
    {
        var sets = Pair.Screen(new() { Disturbances = ["b"] }).Sets;

        Assert.Equal([1, 2, 3], sets.Select(set => set.Place));
        Assert.Equal([false, false, true], sets.Select(set => set.Singular));
        Assert.Equal(["a", "c"], sets[2].Parameters);
        Assert.Null(sets[2].Rga);
        Assert.Equal(["a"], sets.Single(set => set.Parameters is ["a", "b"]).NotNeeded);
        Assert.All(
            Pair.Screen(
                new()
                {
                    Sets =
                    [
                        ["a", "b", "c"],
                        ["idle"],
                        ["idle", "a"],
                    ],
                }
            ).Sets,
            set => Assert.True(set.Singular)
        );
    }

    [Fact]
    public void A_move_beyond_the_bounds_is_named_but_only_for_a_known_size()
    {
        var set = Pair.Screen(Ab with { Disturbances = [new("d") { Size = 1.5 }] }).Sets[0];
        var unsized = (Pair with { Set = Point("a", 0.5) }).Screen(Ab with { Disturbances = ["d"] });

        Assert.Equal(["a"], set.Disturbances["d"].OutOfBounds);
        Assert.Equal(
            (SetVerdict.LeavesBounds, "Following d would take a out of bounds."),
            (set.Verdict, set.Explanation)
        );
        Assert.Equal(SetVerdict.Good, unsized.Sets[0].Verdict);
        Assert.Contains("per unit", Assert.Single(unsized.Warnings), StringComparison.Ordinal);
    }

    [Fact]
    public void A_set_of_weak_parameters_has_the_same_DCN_but_must_move_too_far()
    {
        var timid = Pair with { Parameters = [new("a") { Scale = 0.01 }, new("b") { Scale = 0.01 }] };

        var (set, weak) = (Pair.Screen(Ab).Sets[0], timid.Screen(Ab).Sets[0]);

        AssertNear(set.WorstDcn, weak.WorstDcn);
        AssertNear(50, weak.LargestMove);
        Assert.Equal(SetVerdict.LargeMoves, weak.Verdict);
    }

    [Fact]
    public void A_smaller_set_reports_the_offset_that_least_squares_leaves()
    {
        var set = Pair.Screen(
            Ab with
            {
                Sets =
                [
                    ["a"],
                ],
            }
        ).Sets[0];
        var enough = Pair.Screen(new() { Size = 1, Disturbances = ["c"] }).Sets;

        // (0.5, 0.5) less 0.2 (1, 3).
        AssertNear(0.2, set.Disturbances["d"].Moves["a"]);
        AssertNear(0.3, set.Disturbances["d"].Offset["y1"]);
        AssertNear(-0.1, set.Disturbances["d"].Offset["y2"]);
        AssertNear(Math.Sqrt(0.2), set.Disturbances["d"].OffsetShare);
        Assert.Equal([SetVerdict.Good, SetVerdict.Good, SetVerdict.LeavesOffset], enough.Select(s => s.Verdict));
    }

    [Theory]
    [InlineData(0.5, SetVerdict.Good)]
    [InlineData(1.4, SetVerdict.Interacting)]
    [InlineData(1.5, SetVerdict.Singular)]
    [InlineData(3.0, SetVerdict.GainReverses)]
    public void The_worst_operating_point_decides(double u, SetVerdict verdict)
    {
        var set = Pair.Screen(Ab with { Disturbances = ["b"], Points = [Point("u", 1), Point("u", u)] }).Sets[0];

        Assert.Equal(verdict, set.Verdict);
        AssertNear(-2, set.Rga!["y1"]["a"]);
        Assert.True(
            set.Singular
                ? set.Points[1].Rga is null
                : Math.Abs(set.Points[1].Rga!["y1"]["a"] - (4 * u / ((4 * u) - 6))) < 1e-8
        );
    }

    [Fact]
    public void A_second_model_gives_the_disturbances_that_the_first_lacks()
    {
        var plant = ModelFile.Parse(
            """
            model Plant
              parameter Real fouling = 2;
              input Real load(start=1);
              output Real y2 = 14 + load*(z - 2);
              output Real y1 = 5 + load*(z - 2);
              Real z;
            equation
              der(z) = fouling - z;
            end Plant;
            """
        );
        var options = Ab with
        {
            DisturbanceModel = plant,
            Disturbances = ["fouling", "e"],
            Points = [Point("load", 3)],
        };

        var result = Pair.Screen(options);

        AssertNear(3 * 0.2, result.Sets[0].Disturbances["fouling"].Moves["b"]);
        AssertNear(0.1, result.Sets[0].Disturbances["e"].Moves["a"]);
        Assert.Empty(result.Warnings);
        Assert.Contains(
            "different points",
            (Pair with { Set = Point("c", 9) }).Screen(options).Warnings[0],
            StringComparison.Ordinal
        );
        AssertRefused("no output 'y1'", () => Pair.Screen(Ab with { DisturbanceModel = Model.BuiltIn("cstr") }));
    }

    [Fact]
    public void Too_many_sets_are_chosen_by_their_determinant_and_threads_change_nothing()
    {
        var study = new Study(LinearModel(Correlated(new Random(1), 6, 24)));
        var options = new ScreenOptions { Keep = 20, Disturbances = ["p0"] };

        var (one, two) = ((study with { Threads = 1 }).Screen(options), (study with { Threads = 2 }).Screen(options));

        Assert.Equal(20, one.Sets.Count);
        Assert.Contains("too many", Assert.Single(one.Warnings), StringComparison.Ordinal);
        Assert.Equal(one.Sets.Select(set => set.Parameters), two.Sets.Select(set => set.Parameters));
    }

    [Fact]
    public void Mistakes_are_named()
    {
        AssertRefused("above the number of candidates, 3", () => Pair.Screen(new() { Size = 4 }));
        AssertRefused("than there are outputs, 2", () => Pair.Screen(new() { Size = 3 }));
        AssertRefused("'a' is listed twice", () => Pair.Screen(
                new()
                {
                    Sets =
                    [
                        ["a", "a"],
                    ],
                }
            ));
        AssertRefused("'nope'", () => Pair.Screen(
                new()
                {
                    Sets =
                    [
                        ["a", "nope"],
                    ],
                }
            ));
        AssertRefused("declared as state", () => Pair.Screen(new() { Disturbances = ["y1"] }));
        AssertRefused("not zero", () => Pair.Screen(new() { Disturbances = [new("d") { Size = 0 }] }));
        AssertRefused("cannot be a percentage", () =>
            Pair.Screen(new() { Disturbances = [new("d") { RelativeSize = 0.2 }] })
        );
        AssertRefused("'a' is zero", () => (Pair with { Set = Point("a", 0) }).Screen());
    }

    private static Matrix<double> MatrixOf(IReadOnlyDictionary<string, IReadOnlyDictionary<string, double>> table) =>
        CreateMatrix.DenseOfRows(table.Values.Select(row => row.Values));
}
