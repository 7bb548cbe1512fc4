using Estimable.Engine.Filtering;
using Estimable.Engine.Modeling;

namespace Estimable;

internal sealed partial class BoundFilter
{
    private const int DefaultHorizon = 10;

    // The horizon's covariance has (entries of z × times)² numbers.
    private const int MostHorizonUnknowns = 10_000;

    public Estimator Estimator =>
        Options.Method switch
        {
            TrackMethod.Window => Estimator.NewWindow(
                Options.From ?? Setup.StartTime,
                Options.Horizon ?? int.MaxValue,
                Options.Bias
            ),
            TrackMethod.Mhe => Estimator.NewHorizon(Options.Horizon ?? DefaultHorizon),
            _ => Estimator.Recursive,
        };

    /// <summary>Results are seldom quite punctual, so the default leaves room.</summary>
    public double LongestDelay =>
        Options.LongestDelay ?? 2 * Study.Sensors.Select(sensor => sensor.Source.Delay).DefaultIfEmpty().Max();

    private void CheckOptions()
    {
        if (TrackedNames.Length == 0)
        {
            throw BadInputException.At(
                "track",
                "There is nothing to track: the model has no state, and no parameter is updated."
            );
        }

        foreach (var (name, sd) in Options.InitialSd)
        {
            RequireKnown(name, $"track.initialSd.{name}");
            Require.NotNegative(sd, $"track.initialSd.{name}");
        }

        Options.Bounds.Keys.ToList().ForEach(name => RequireKnown(name, $"track.bounds.{name}"));
        Options.Correct?.ToList().ForEach(name => RequireKnown(name, "track.correct"));
        Require.Positive(Options.Gate, "track.gate");
        Require.NotNegative(Options.LongestDelay, "track.longestDelay");
        Require.Positive(Options.LongestGap, "track.longestGap");
        Require.Positive(Options.Tolerance, "track.tolerance");
        Require.Finite(Options.From ?? 0, "track.from");
        Require.AtLeast(Options.Horizon ?? 1, 1, "track.horizon");
        CheckMethod();
    }

    // Parameters that are not updated may be named too, so that trying another set changes one line.
    private void RequireKnown(string name, string key) =>
        Model.QuantityOf(name, key, Role.State, Role.Parameter, Role.Constant);

    private void CheckMethod()
    {
        var (key, reason) = Options.Method switch
        {
            var method when !Enum.IsDefined(method) => ("track.method", $"{method} is no tracking method."),
            TrackMethod.Window when ParameterNames.Length == 0 => (
                "track.parameters",
                "The window method fits parameters, and none is updated. List some in track.parameters."
            ),
            TrackMethod.Mhe when Options.Correct is not null => (
                "track.correct",
                "The moving horizon fits every state. Leave out track.correct, or use the method ekf."
            ),
            TrackMethod.Mhe
                when (long)(Options.Horizon ?? DefaultHorizon) * TrackedNames.Length > MostHorizonUnknowns => (
                "track.horizon",
                $"track.horizon can be at most {MostHorizonUnknowns / TrackedNames.Length} for this model."
            ),
            _ => ("", null),
        };
        if (reason is not null)
        {
            throw BadInputException.At(key, reason);
        }
    }
}
