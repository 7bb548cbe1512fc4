using Estimable.Reports;

namespace Estimable.Benchmarks.Speed;

internal sealed record Point(double Rtol, double Error, double Seconds);

/// <summary>One solver's error and time on one case, from a loose tolerance down, four to a decade.</summary>
internal sealed class WorkPrecision
{
    private readonly Func<double, double, Solution?> solve;

    public WorkPrecision(
        string name,
        Func<double, double, Solution?> solve,
        Func<Solution, double> errorOf,
        double finest
    )
    {
        Name = name;
        this.solve = solve;
        for (var quarter = 4; quarter <= 48 && !(Points.Count > 0 && Points[^1].Error <= finest); quarter++)
        {
            var rtol = Math.Pow(10, -quarter / 4.0);
            if (solve(rtol, 0.003) is { } solution && errorOf(solution) is > 0 and < 1 and var error)
            {
                Points.Add(new Point(rtol, error, solution.Seconds));
            }
        }
    }

    public string Name { get; }

    public List<Point> Points { get; } = [];

    /// <summary>The loosest tolerance that reaches an accuracy.</summary>
    public Point? Reaching(double accuracy) => Points.Find(point => point.Error <= accuracy);

    public Series AsSeries() =>
        new(
            Name,
            Mark.Points,
            [.. Points.Select(point => point.Error)],
            [.. Points.Select(point => 1e3 * point.Seconds)]
        );

    /// <summary>The same point, timed for longer.</summary>
    public Point Retimed(Point point) =>
        point with
        {
            Seconds = Math.Min(point.Seconds, solve(point.Rtol, 0.3)!.Seconds),
        };
}
