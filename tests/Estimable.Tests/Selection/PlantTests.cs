using Estimable.Files;

namespace Estimable.Tests.Selection;

public class PlantTests
{
    [Theory]
    [InlineData("epdm")]
    [InlineData("gas-phase")]
    [InlineData("cstr")]
    public void A_built_in_plant_is_the_model_of_its_file(string name)
    {
        var (plant, file) = (Model.BuiltIn(name), ModelFile.Load(Repository.PathOf($"examples/models/{name}.mo")));
        static IEnumerable<object> Declared(Model m) =>
            new[] { m.Parameters, m.Constants, m.Inputs, m.States, m.Outputs }.SelectMany(
                (group, kind) => group.Select(object (v) => (kind, v.Name, v.Unit, v.Value, v.Min, v.Max))
            );

        Assert.Equal(Declared(file), Declared(plant));

        // Away from the nominal point, where the parameters that are zero act too.
        var random = new Random(1);
        for (var trial = 0; trial < 10; trial++)
        {
            var values = file
                .Parameters.Concat(file.Constants)
                .Concat(file.Inputs)
                .Concat(file.States)
                .ToDictionary(v => v.Name, v => (v.Value is 0 ? 100 : v.Value!.Value) * (0.5 + random.NextDouble()));
            Assert.All(RatesAndOutputs(file, values).Zip(RatesAndOutputs(plant, values)), pair =>
                Assert.Equal(pair.First, pair.Second, 1e-9 * Math.Abs(pair.First))
            );
        }
    }

    private static IEnumerable<double> RatesAndOutputs(Model model, Dictionary<string, double> values)
    {
        var definition = model.Definition;
        var simulator = new Engine.Simulation.Simulator(definition, [], new(1e-6, 1e-12, 1000));
        double[] at = [.. definition.Quantities.Select(quantity => values[quantity.Label.Name])];
        var (rates, outputs) = (new double[model.States.Count], new double[model.Outputs.Count]);
        simulator.Rates(at, 0, rates, []);
        simulator.Observe(at, 0, outputs, []);
        return [.. rates, .. outputs];
    }
}
