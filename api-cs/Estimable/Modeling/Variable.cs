using Estimable.Engine.Modeling;

namespace Estimable;

/// <summary>What a model declares about one of its variables.</summary>
public sealed record Variable
{
    internal Variable(Label label, double? value)
    {
        Name = label.Name;
        Unit = label.Unit;
        Description = label.Description;
        Min = double.IsFinite(label.Min) ? label.Min : null;
        Max = double.IsFinite(label.Max) ? label.Max : null;
        Value = value;
    }

    /// <summary>The name by which studies and results know it.</summary>
    public string Name { get; }

    /// <summary>The unit, or an empty string.</summary>
    public string Unit { get; }

    /// <summary>The description, or an empty string.</summary>
    public string Description { get; }

    /// <summary>The lower bound, if there is one.</summary>
    public double? Min { get; }

    /// <summary>The upper bound, if there is one.</summary>
    public double? Max { get; }

    /// <summary>The value, the nominal input or the start value. An output has none.</summary>
    public double? Value { get; }
}
