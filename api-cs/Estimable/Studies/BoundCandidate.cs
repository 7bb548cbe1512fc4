using Estimable.Engine.Simulation;

namespace Estimable;

/// <summary>
/// A candidate with its place in the model, its value in the study and its bounds, infinite where there are none.
/// </summary>
internal sealed record BoundCandidate(
    Candidate Source,
    int Quantity,
    double Value,
    double Min,
    double Max,
    double Nominal
)
{
    public string Name => Source.Name;

    /// <summary>The size of a typical change. A zero without a scale is an error.</summary>
    public double Scale =>
        KnownScale
        ?? throw BadInputException.At(
            $"parameters.{Name}",
            $"'{Name}' is zero, so its size cannot scale it. Give it a scale: parameters: {{{Name}: {{scale: …}}}}."
        );

    public Direction Direction => new(Quantity, KnownScale ?? 1);

    private double? KnownScale =>
        Source.Scale
        ?? (
            Value != 0 ? Math.Abs(Value)
            : Nominal > 0 ? Nominal
            : null
        );
}
