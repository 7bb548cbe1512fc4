namespace Estimable.Files;

public sealed partial record StudyFile
{
    /// <summary>The <c>rank</c> section, or null where the file has none.</summary>
    public RankOptions? Rank { get; internal init; }
}

internal static partial class StudyKeys
{
    // A matrix has a row for each parameter, unless its corner cell says that the rows are measurements.
    private static readonly string[] MeasurementCorners = ["output", "outputs", "measurement", "measurements", "time"];

    [AddsKeys]
    private static void RankSection(Keys<StudyFile> keys) =>
        keys.Add("rank", RankKeys(), "Which parameters the outputs can tell apart.", (file, rank) =>
            file with
            {
                Rank = rank,
            }
        );

    private static Keys<RankOptions> RankKeys() =>
        new(() => new RankOptions())
        {
            {
                "at",
                Forms.Choice<RankAt>(),
                "Where to take the sensitivities; by default over the experiments if there are any, else at steady "
                    + "state.",
                (options, at) => options with { At = at }
            },
            {
                "points",
                Forms.ListOf(Forms.Values),
                "Operating points whose steady sensitivities are averaged.",
                (options, points) => options with { Points = points }
            },
            {
                "weights",
                Forms.ListOf(Forms.Number),
                "For at: weighted, a weight for each sample time; by default equal.",
                (options, weights) => options with { Weights = weights }
            },
            {
                "matrix",
                Forms.File.Select(ReadSensitivities),
                "A table of scaled sensitivities, a row for each parameter, to rank in place of a model's.",
                (options, matrix) => options with { Matrix = matrix }
            },
            {
                "method",
                Forms.Choice<RankMethod>(),
                "How to choose; by default effect-distance.",
                (options, method) => options with { Method = method }
            },
            {
                "size",
                Forms.Integer,
                "How many parameters to choose; by default, as the singular values suggest.",
                (options, size) => options with { Size = size }
            },
            {
                "keep",
                Forms.Integer,
                "How many of the best subsets to list; by default 10.",
                (options, keep) => options with { Keep = keep }
            },
            {
                "search",
                Forms.Choice<SubsetSearchMethod>(),
                "How to search for subsets; by default, by their number.",
                (options, search) => options with { Search = search }
            },
            {
                "effort",
                Forms.Number,
                "A factor on the work spent before an exact method gives way; by default 1.",
                (options, effort) => options with { Effort = effort }
            },
            {
                "compare",
                Forms.Flag,
                "Whether to show the picks of all the methods; by default true.",
                (options, compare) => options with { Compare = compare }
            },
        };

    private static SensitivityMatrix ReadSensitivities(string path)
    {
        var table = LabelledMatrix.Read(path);
        return MeasurementCorners.Contains(table.Corner, StringComparer.OrdinalIgnoreCase)
            ? new(
                table.Columns,
                table.Rows,
                [.. table.Columns.Select((_, j) => Array.ConvertAll(table.Values, row => row[j]))]
            )
            : new(table.Rows, table.Columns, table.Values);
    }
}
