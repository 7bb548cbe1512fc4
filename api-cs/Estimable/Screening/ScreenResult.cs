using System.Collections.ObjectModel;

namespace Estimable;

/// <summary>Which sets of parameters can be kept updated on-line.</summary>
public sealed record ScreenResult : StudyResult
{
    internal ScreenResult() { }

    /// <summary>Best first, singular ones last.</summary>
    public IReadOnlyList<ScreenedSet> Sets { get; internal init; } = [];

    /// <summary>How many sets were judged, which can be more than are listed.</summary>
    public int Screened { get; internal init; }

    /// <summary>The values that each operating point sets.</summary>
    public IReadOnlyList<IReadOnlyDictionary<string, double>> Points { get; internal init; } = [];

    /// <summary>What the user should know, such as a disturbance that moves no output.</summary>
    public IReadOnlyList<string> Warnings { get; internal init; } = [];
}

/// <summary>The worst that can be said of a set at any operating point, from best to worst.</summary>
public enum SetVerdict
{
    /// <summary>None of the faults below.</summary>
    Good,

    /// <summary>
    /// A disturbance condition number is above 1000, or a parameter must move by over 10 times its scale.
    /// </summary>
    LargeMoves,

    /// <summary>A relative gain is above 10 in size.</summary>
    Interacting,

    /// <summary>It has fewer parameters than there are outputs, and over 1% of a disturbance remains.</summary>
    LeavesOffset,

    /// <summary>Following a disturbance would take a parameter beyond its bounds.</summary>
    LeavesBounds,

    /// <summary>
    /// Its gains' determinant changes sign between the points, so somewhere between them it is singular.
    /// </summary>
    GainReverses,

    /// <summary>The outputs cannot tell its parameters apart.</summary>
    Singular,
}

/// <summary>A set of parameters for updating, and how it fares.</summary>
public sealed record ScreenedSet
{
    internal ScreenedSet() { }

    /// <summary>The members.</summary>
    public IReadOnlyList<string> Parameters { get; internal init; } = [];

    /// <summary>
    /// Counted from 1: by verdict, then by any offset, the largest move, the worst DCN and the condition number.
    /// </summary>
    public int Place { get; internal init; }

    /// <summary>Its worst fault.</summary>
    public SetVerdict Verdict { get; internal init; }

    /// <summary>The verdict in words.</summary>
    public string Explanation { get; internal init; } = "";

    /// <summary>Whether it is singular at any operating point.</summary>
    public bool Singular => Verdict == SetVerdict.Singular;

    /// <summary>The largest DCN of any disturbance at any point; NaN if there is none.</summary>
    public double WorstDcn { get; internal init; }

    /// <summary>
    /// The largest move that any disturbance asks of a member, in units of its scale; NaN if there is none.
    /// </summary>
    public double LargestMove { get; internal init; }

    /// <summary>The members that no disturbance needs at any point.</summary>
    public IReadOnlyList<string> NotNeeded { get; internal init; } = [];

    /// <summary>The condition number at the first operating point.</summary>
    public double Condition => Points[0].Condition;

    /// <summary>The relative gain array at the first operating point.</summary>
    public IReadOnlyDictionary<string, IReadOnlyDictionary<string, double>>? Rga => Points[0].Rga;

    /// <summary>How it follows each disturbance at the first operating point.</summary>
    public IReadOnlyDictionary<string, DisturbanceResponse> Disturbances => Points[0].Disturbances;

    /// <summary>Its figures at each operating point.</summary>
    public IReadOnlyList<SetAtPoint> Points { get; internal init; } = [];
}

/// <summary>The figures of a set at one operating point.</summary>
public sealed record SetAtPoint
{
    internal SetAtPoint() { }

    /// <summary>σmax / σmin of the scaled gains; infinite where they are singular.</summary>
    public double Condition { get; internal init; } = double.PositiveInfinity;

    /// <summary>The relative gain array, by output and parameter; null where the set is singular.</summary>
    public IReadOnlyDictionary<string, IReadOnlyDictionary<string, double>>? Rga { get; internal init; }

    /// <summary>How the set follows each disturbance; empty where it is singular.</summary>
    public IReadOnlyDictionary<string, DisturbanceResponse> Disturbances { get; internal init; } =
        ReadOnlyDictionary<string, DisturbanceResponse>.Empty;
}

/// <summary>How a set follows one disturbance, to first order.</summary>
public sealed record DisturbanceResponse
{
    internal DisturbanceResponse() { }

    /// <summary>The disturbance condition number; NaN where the set removes nothing of the disturbance.</summary>
    public double Dcn { get; internal init; }

    /// <summary>
    /// The relative disturbance gains, by output and parameter; NaN for an output that the disturbance does not move.
    /// </summary>
    public IReadOnlyDictionary<string, IReadOnlyDictionary<string, double>> Rdg { get; internal init; } = null!;

    /// <summary>The disturbance's size, in its own unit.</summary>
    public double Size { get; internal init; }

    /// <summary>The change of each parameter, in its own unit, that makes the model follow the plant.</summary>
    public IReadOnlyDictionary<string, double> Moves { get; internal init; } = null!;

    /// <summary>The parameters that need not move.</summary>
    public IReadOnlyList<string> NotNeeded { get; internal init; } = [];

    /// <summary>The parameters whose move would leave their bounds.</summary>
    public IReadOnlyList<string> OutOfBounds { get; internal init; } = [];

    /// <summary>
    /// Plant less model after the moves, in each output's unit. It is zero with as many parameters as outputs.
    /// </summary>
    public IReadOnlyDictionary<string, double> Offset { get; internal init; } = null!;

    /// <summary>The length of the scaled offset over that of the scaled disturbance.</summary>
    public double OffsetShare { get; internal init; }
}
