namespace Estimable.Tests.Modeling;

public class ModelBuilderTests
{
    public static TheoryData<string, Action<ModelBuilder>> Mistakes =>
        new()
        {
            { "'k' is declared twice", m => m.Constant("k", m.Parameter("k", 1)) },
            { "'k' is declared twice", m => m.Output("k", 2 * m.Parameter("k", 1)) },
            { "'x' has no rate", m => m.State("x", 1) },
            { "Only a state", m => m.Der(m.Parameter("k", 1), 0) },
            { "bounds of 'k' are crossed", m => m.Parameter("k", 1, min: 2, max: 1) },
            { "'k' is Infinity", m => m.Parameter("k", 1 / m.Constant("zero", 0)) },
            { "only on parameters and constants", m => m.Parameter("k", m.Input("u", 1)) },
            { "cannot depend on time", m => m.Parameter("k", Expression.Time) },
            { "another model", m => m.Output("y", new ModelBuilder("Other").Parameter("k", 1)) },
            { "cannot be NaN", m => m.Parameter("k", double.NaN) },
            { "cannot be the name", m => m.Parameter("time", 1) },
        };

    [Theory]
    [MemberData(nameof(Mistakes), DisableDiscoveryEnumeration = true)]
    public void A_mistake_is_refused_by_name(string words, Action<ModelBuilder> write)
    {
        var builder = new ModelBuilder("Test");
        var error = Assert.Throws<BadInputException>(() =>
        {
            write(builder);
            builder.Build();
        });
        Assert.Contains(words, error.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void A_model_lists_its_variables_with_their_values_worked_out()
    {
        var builder = new ModelBuilder("Tank");
        var volume = builder.Parameter("V", 4, unit: "m3", min: 0);
        var level = builder.State("h", volume / builder.Constant("A", 2), unit: "m");
        builder.Der(level, builder.Input("q", 0.5));
        builder.Output("h", level);
        var model = builder.Build();

        Assert.Equal(
            ("V", "m3", 0, null),
            (model.Parameters[0].Name, model.Parameters[0].Unit, model.Parameters[0].Min, model.Parameters[0].Max)
        );
        Assert.Equal(2, Assert.Single(model.States).Value);
        Assert.Equal("m", Assert.Single(model.Outputs).Unit);
    }

    [Fact]
    public void A_sum_of_twenty_thousand_terms_compiles_without_exhausting_the_stack()
    {
        var builder = new ModelBuilder("Deep");
        var k = builder.Parameter("k", 1e-4);
        builder.Output("y", Enumerable.Range(1, 20_000).Aggregate((Expression)0, (sum, i) => sum + (i * k)));
        var study = new Study(builder.Build()) { Experiments = [new() { Times = [0] }] };

        Assert.Equal(20_000 * 20_001 / 2, study.Simulate().Experiments[0].Sensitivities["y"]["k"][0]);
    }
}
