namespace Estimable;

public sealed partial record Experiment
{
    /// <summary>How its data files were read: the columns used and not used, and the cells not measured.</summary>
    public IReadOnlyList<string> Notes { get; internal init; } = [];
}
