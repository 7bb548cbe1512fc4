namespace Estimable;

public sealed partial record Study
{
    /// <summary>
    /// Judges sets of parameters for on-line updating by their relative gains and their response to disturbances, at
    /// steady state (Sandink, McAuley and McLellan 2001).
    /// </summary>
    /// <exception cref="BadInputException">
    /// The study or the options have a mistake, such as a zero without a scale.
    /// </exception>
    /// <exception cref="NumericsException">A steady state was not found.</exception>
    public ScreenResult Screen(ScreenOptions? options = null, CancellationToken cancellationToken = default) =>
        new Screener(new BoundStudy(this), options ?? new()).Screen(cancellationToken) with
        {
            Study = this,
        };
}
