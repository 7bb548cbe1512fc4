namespace Estimable;

/// <summary>A lasting change in the plant that the updated parameters must make up for.</summary>
/// <param name="Name">An input, a parameter or a constant.</param>
public sealed record Disturbance(string Name)
{
    /// <summary>The change, with its sign, in the variable's unit.</summary>
    public double? Size { get; init; }

    /// <summary>The change as a fraction of the value: -0.2 for 20% less. Without either size it is 0.1.</summary>
    public double? RelativeSize { get; init; }

    /// <summary>A rise of 10%.</summary>
    public static implicit operator Disturbance(string name) => new(name);
}

/// <summary>The <c>screen</c> section of a study.</summary>
public sealed record ScreenOptions
{
    /// <summary>The disturbances that are expected.</summary>
    public IReadOnlyList<Disturbance> Disturbances { get; init; } = [];

    /// <summary>A second model with the same outputs, for disturbances that the study's own model lacks.</summary>
    public Model? DisturbanceModel { get; init; }

    /// <summary>The operating points, each with values in place of the study's. By default, the study's own.</summary>
    public IReadOnlyList<IReadOnlyDictionary<string, double>> Points { get; init; } = [];

    /// <summary>The sets to judge. By default, every set of <see cref="Size"/> candidates.</summary>
    public IReadOnlyList<IReadOnlyList<string>>? Sets { get; init; }

    /// <summary>
    /// The parameters in a set. By default, as many as there are outputs, or candidates if those are fewer.
    /// </summary>
    public int? Size { get; init; }

    /// <summary>How many of the best sets to list.</summary>
    public int Keep { get; init; } = 2000;
}
