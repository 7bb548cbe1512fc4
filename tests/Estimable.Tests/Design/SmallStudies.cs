namespace Estimable.Tests.Design;

/// <summary>Studies whose best experiment can be worked out by hand.</summary>
internal static class SmallStudies
{
    /// <summary>
    /// exp(−k · wait), measured once. Running the clock at the rate `wait` lets a design choose the sample time.
    /// </summary>
    public static Study Decay { get; } = Build(["k"], [1], model =>
        {
            var x = model.State("x", 1);
            model.Der(x, -model.Parameter("k", 2) * model.Constant("wait", 1) * x);
            model.Output("x", x);
        });

    public static DesignOptions DecayOptions { get; } =
        new()
        {
            Adjust = [new("wait") { Min = 0.05, Max = 5 }],
            Starts = 2,
            Draws = 1000,
        };

    /// <summary>The straight line a + b · u, measured in the middle of four intervals of length 1.</summary>
    public static Study Line { get; } =
        Build(["a", "b"], [0.5, 1.5, 2.5, 3.5], model =>
            model.Output(
                "y",
                model.Parameter("a", 1) + (model.Parameter("b", 1) * model.Input("u", 0.5, min: 0, max: 1))
            )
        );

    public static DesignOptions LineOptions { get; } =
        new()
        {
            Size = 2,
            Interval = 1,
            Adjust = [new("u")],
            Starts = 4,
            Draws = 1000,
        };

    /// <summary>A first-order lag from rest, with gain 1 and time constant 2, measured eight times.</summary>
    public static Study Lag { get; } = Build(["gain", "tau"], [1, 2, 3, 4, 5, 6, 7, 8], model =>
        {
            var x = model.State("x", 0);
            model.Der(x, ((model.Parameter("gain", 1) * model.Input("u", 0.5)) - x) / model.Parameter("tau", 2));
            model.Output("x", x);
        });

    public static DesignOptions LagOptions { get; } =
        LineOptions with
        {
            Size = 1,
            Adjust = [new("u") { Min = -1, Max = 2 }],
            SearchDraws = 32,
        };

    /// <summary>A study in which every output is measured with sd 1.</summary>
    public static Study Build(Candidate[] parameters, double[] times, Action<ModelBuilder> declare)
    {
        var builder = new ModelBuilder("Small");
        declare(builder);
        var model = builder.Build();
        return new Study(model)
        {
            Parameters = parameters,
            Outputs = [.. model.Outputs.Select(output => new Sensor(output.Name) { Sd = 1 })],
            Experiments = [new Experiment { Times = times }],
            Threads = 1,
        };
    }

    public static DesignedSubset For(this DesignResult result, params string[] parameters) =>
        result.Subsets.Single(subset => subset.Parameters.SequenceEqual(parameters));
}
