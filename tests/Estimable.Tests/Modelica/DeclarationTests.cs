using System.Globalization;
using System.Text;
using Estimable.Files;

namespace Estimable.Tests.Modelica;

public class DeclarationTests
{
    private const string Rich = """
        within Plants.Tanks;
        model Tank "A tank" + " with everything"
          parameter Real k(unit="1/h", min=0, max=2*kMax, nominal=1, displayUnit="1/s") =
              half*kMax "Rate, in \"°C\" terms"
            annotation(Dialog(group="Kinetics", list={{1, 2}, {3, 4}}));
          parameter Real kMax(min=k) = 4, x0(start=3);
          final parameter Real half = 0.5;
          parameter Integer order = 1;
          parameter Boolean drains = true;
          input Real u(start=x0/3, max=Modelica.Constants.inf), v;
          output Real x(fixed=false, stateSelect=StateSelect.prefer);
          output Real 'rate of x' = der(x);
        protected
          Real loss;
          Boolean isLosing = drains and x > 0;
        initial equation
          x = 2*x0;
        equation
          der(x) = u + v - loss "Balance";
          loss = if isLosing then k*x^order else 0;
          annotation(experiment(StopTime=1));
        end Tank;
        """;

    [Fact]
    public void Declarations_give_roles_values_bounds_and_descriptions()
    {
        var model = ModelFile.Parse(Rich);

        Assert.Equal("Tank", model.Name);
        var k = model.Parameters.Single(parameter => parameter.Name == "k");
        Assert.Equal((2, 0, 8, "1/h", "Rate, in \"°C\" terms"), (k.Value, k.Min, k.Max, k.Unit, k.Description));
        Assert.Equal(["k", "kMax", "x0"], model.Parameters.Select(parameter => parameter.Name).Order());
        Assert.Equal(["half", "order", "drains"], model.Constants.Select(constant => constant.Name));
        Assert.Equal([(1, null), (0, null)], model.Inputs.Select(input => (input.Value, input.Max)));
        Assert.Equal(6, Assert.Single(model.States).Value);
        Assert.Equal(["x", "rate of x"], model.Outputs.Select(output => output.Name));
    }

    [Fact]
    public void Equations_in_any_order_give_the_closed_form()
    {
        var run = ModelText.Simulate(ModelFile.Parse(Rich), 1);

        // x' = 1 - 2x from 6; x0 moves both the start and the inflow.
        Assert.Equal(0.5 + 5.5 * Math.Exp(-2), run.Outputs["x"][0], 1e-7);
        Assert.Equal(-11 * Math.Exp(-2), run.Outputs["rate of x"][0], 1e-7);
        Assert.Equal(1 / 6.0 + (2 - 1 / 6.0) * Math.Exp(-2), run.Sensitivities["x"]["x0"][0], 1e-7);
    }

    [Fact]
    public void A_model_without_outputs_shows_its_states()
    {
        var model = ModelFile.Parse(ModelText.Of("Real x(start=1), r, z;", "der(z) = r; der(x) = -r; r = x;"));

        Assert.Equal(["x", "z"], model.Outputs.Select(output => output.Name));
    }

    [Fact]
    public void A_model_may_be_a_formula_in_time()
    {
        var model = ModelFile.Parse("model Line parameter Real m = 3; output Real y = m*time; end Line;");

        Assert.Equal([3, 6], ModelText.Simulate(model, 1, 2).Outputs["y"]);
    }

    [Fact]
    public void Every_example_model_is_read()
    {
        var paths = Directory.GetFiles(Repository.PathOf("examples"), "*.mo", SearchOption.AllDirectories);

        Assert.NotEmpty(paths);
        Assert.All(paths, path => Assert.NotEmpty(ModelFile.Load(path).Outputs));
    }

    [Theory]
    [InlineData("utf-8", "\n")]
    [InlineData("utf-16", "\r\n")]
    [InlineData("utf-16BE", "\r")]
    [InlineData("latin1", "\r\n")]
    public void Any_encoding_and_line_end_gives_the_same_model(string encoding, string lineEnd)
    {
        using var folder = new ScratchFolder();
        var text = ModelText.Of("// é\noutput Real T(unit=\"°C\", start=1.5);", "der(T) = -T;");
        File.WriteAllText(folder.PathOf("m.mo"), text.ReplaceLineEndings(lineEnd), Encoding.GetEncoding(encoding));

        var state = ModelFile.Load(folder.PathOf("m.mo")).States[0];

        Assert.Equal(("°C", 1.5), (state.Unit, state.Value));
    }

    [Fact]
    public void Numbers_ignore_the_culture()
    {
        using var commas = new CommaCulture();

        Assert.Equal("1,5", 1.5.ToString(CultureInfo.CurrentCulture));
        Assert.Equal(1234.5, ModelText.ValueOf("1.2345e3"));
    }
}
