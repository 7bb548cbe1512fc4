using System.Globalization;

namespace Estimable;

/// <summary>A mistake in a model, a study or its data. The message names the place and the cause.</summary>
public sealed class BadInputException : ArgumentException
{
    internal BadInputException(string reason, string? file = null, int? line = null, int? column = null)
        : base(Describe(reason, file, line, column))
    {
        Reason = reason;
        File = file;
        Line = line;
        Column = column;
    }

    /// <summary>The cause, without the place.</summary>
    public string Reason { get; }

    /// <summary>The file that holds the mistake, if it came from one.</summary>
    public string? File { get; }

    /// <summary>The line or row, counted from 1.</summary>
    public int? Line { get; }

    /// <summary>The column, counted from 1.</summary>
    public int? Column { get; }

    /// <summary>
    /// The study key at fault, such as <c>experiments.0.set.k</c>, from which a study file finds the line.
    /// </summary>
    internal string? Key { get; private init; }

    internal static BadInputException At(string key, string reason) => new(reason) { Key = key };

    private static string Describe(string reason, string? file, int? line, int? column) =>
        (file, line, column) switch
        {
            (null, _, _) => reason,
            (_, null, _) => $"{file}: {reason}",
            (_, _, null) => string.Create(CultureInfo.InvariantCulture, $"{file}:{line}: {reason}"),
            _ => string.Create(CultureInfo.InvariantCulture, $"{file}:{line}:{column}: {reason}"),
        };
}
