using Estimable.Files;

namespace Estimable.Tests.Tracking;

/// <summary>Models of one state, whose filters can be worked out by hand.</summary>
internal static class SmallModels
{
    /// <summary>With u = 0, x = 1 / (1 + k t) for order 2, and exp(−k t) for order 1.</summary>
    public static readonly Model Decay = ModelFile.Parse(
        """
        model Decay
          parameter Real k = 1;
          constant Real order = 1;
          input Real u(start=0);
          output Real x(start=1);
        equation
          der(x) = u - k*x*(2 - order + (order - 1)*x);
        end Decay;
        """
    );

    /// <summary>x = slope · t, and an output that exists only above x = −1.</summary>
    public static readonly Model Ramp = ModelFile.Parse(
        """
        model Ramp
          parameter Real slope = 1;
          input Real u(start=1);
          output Real x(start=0);
          output Real root;
        equation
          der(x) = slope*sqrt(u);
          root = sqrt(1 + x);
        end Ramp;
        """
    );

    public static Study Measuring(Model model, double sd, params ProcessNoise[] noise) =>
        new(model) { Outputs = [new("x") { Sd = sd }], ProcessNoise = noise };

    public static Dictionary<string, double> Values(params (string Name, double Value)[] pairs) => pairs.ToDictionary();

    public static Dictionary<string, EstimateBounds> AtMost(string name, double max) =>
        new() { [name] = new() { Max = max } };
}
