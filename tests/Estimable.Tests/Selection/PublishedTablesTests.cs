using Estimable.Files;

namespace Estimable.Tests.Selection;

/// <summary>The example studies against the papers. docs/published-tables.md shows the same comparisons.</summary>
public class PublishedTablesTests
{
    private static readonly string[] TableV = ["ka", "ktr1", "k13", "k11", "k12", "kt", "k21"];

    private static readonly RankOptions Published = Example("epdm/rank-published").Rank!;

    [Fact]
    public void Table_III_of_Li_gives_their_effects_order_and_groups()
    {
        (string Name, double Effect)[] tableIV =
        [
            ("ka", 0.4457),
            ("kx3", 0.4452),
            ("ktr1", 0.4353),
            ("k13", 0.3625),
            ("kt", 0.3590),
            ("kt2", 0.1341),
            ("k12", 0.1305),
            ("k11", 0.1256),
            ("ktrM2", 0.0607),
            ("k21", 0.0511),
            ("k22", 7.71e-3),
            ("k31", 2.30e-3),
            ("ki2", 8.82e-4),
            ("ki1", 5.03e-4),
        ];

        var result = Published.Matrix!.Rank(Published);

        Assert.All(tableIV, row => Assert.Equal(row.Effect, result.Effect[row.Name], 0.01 * row.Effect));
        Assert.Equal(TableV, result.Order.Take(7));
        Assert.Equal(
            [
                ["ka", "kt", "kt2", "kx3"],
                ["ktr1", "ktrM2"],
            ],
            result.Groups.Select(group => group.Order(StringComparer.Ordinal).ToArray())
        );
        Assert.Equal(
            ["k22", "k31", "ki1", "ki2"],
            result
                .LeftOut.Where(p => p.Value.Reason == LeftOutReason.TooWeak)
                .Select(p => p.Key)
                .Order(StringComparer.Ordinal)
        );
    }

    [Fact]
    public void The_EPDM_plant_gives_Table_III_of_Li_and_their_first_five()
    {
        var (file, table) = (Example("epdm/rank"), Published.Matrix!);

        var result = file.Study.Rank(file.Rank);

        Assert.Equal(TableV[..5], result.Order.Take(5));
        foreach (var (j, parameter) in table.Parameters.Index())
        {
            Assert.All(table.Outputs, (output, i) =>
                Assert.Equal(table.Values[j][i], result.Sensitivity[output][parameter], 0.009)
            );
        }
    }

    [Fact]
    public void The_gas_phase_plant_gives_the_tables_of_Sandink()
    {
        var file = Example("gas-phase/screen");
        var sets = file.Study.Screen(file.Screen).Sets;
        ScreenedSet Set(params string[] names) => sets.Single(set => !set.Parameters.Except(names).Any());
        (ScreenedSet Set, double[] Figures)[] table2 =
        [
            (Set("g1", "kd", "kp2"), [1.001, 1.001, 65.06, 75.32, 178.4, 178.7, 181.9]),
            (Set("kH", "kd", "kp2"), [1.001, 1.001, 65.06, 75.32, 234.9, 235.3, 239.4]),
            (Set("g1", "kd", "bm"), [1.001, 1.001, 1739, 2018, 178.4, 89.17, 2303]),
        ];
        double[] Entries(IReadOnlyDictionary<string, IReadOnlyDictionary<string, double>> gains) =>
            [.. gains.Values.SelectMany(row => new[] { row["g1"], row["kd"], row["kp2"] })];
        void AssertWithin(double tolerance, double[] published, double[] ours) =>
            Assert.All(published, (value, i) => Assert.Equal(value, ours[i], tolerance));

        foreach (var (set, figures) in table2)
        {
            double[] ours = [.. set.Disturbances.Values.Select(response => response.Dcn), set.Condition];
            Assert.All(figures, (figure, i) => Assert.Equal(figure, ours[i], 0.16 * figure));
        }

        var first = table2[0].Set;
        AssertWithin(0.005, [1, 0, 0, 0, 1.01, -0.01, 0, -0.01, 1.01], Entries(first.Rga!));
        AssertWithin(1e-8, [0, 0, 1, 0, 0, 1, 0, 0, 1], Entries(first.Disturbances["kp2"].Rdg));
        AssertWithin(1e-8, [0, 1, 0, 0, 1, 0, 0, 1, 0], Entries(first.Disturbances["acat"].Rdg));
        AssertWithin(0.15, [3.9, -2.7, -0.2, 0, 1.2, -0.2, 0, -0.1, 1.1], Entries(first.Disturbances["FM2"].Rdg));
        Assert.Equal(["kp2", "g1"], first.Disturbances["acat"].NotNeeded);
        Assert.True(first.Place < table2[1].Set.Place && table2[1].Set.Place < table2[2].Set.Place);
        Assert.Equal(SetVerdict.LargeMoves, table2[2].Set.Verdict);
        Assert.True(Set("g1", "kd", "acat").Singular);
    }

    [Fact]
    public void The_stirred_tank_has_the_one_blind_direction_of_Chu_and_Hahn()
    {
        var file = Example("cstr/rank");

        var result = file.Study.Rank(file.Rank);

        // The figures are from CVODES at rtol 1e-10, with NumPy.
        Assert.Equal(38.12696287, result.SingularValues[0], 1e-3);
        Assert.Equal(7.725855173, result.Subsets[0].LogDet, 1e-3);
        Assert.InRange(result.SingularValues[^1], 0, 1e-10);
        Assert.Contains(
            ["Cp", "Cpc", "dH", "h"],
            result.Groups.Select(group => group.Order(StringComparer.Ordinal).ToArray())
        );
    }

    private static StudyFile Example(string name) => StudyFile.Load(Repository.PathOf($"examples/{name}.yaml"));
}
