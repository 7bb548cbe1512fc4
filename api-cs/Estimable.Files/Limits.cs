using System.Globalization;

namespace Estimable.Files;

/// <summary>The most that a file may hold. Each lies well above real use; docs/limits.md lists them.</summary>
internal static class Limits
{
    /// <summary>A model, or any other text that is read whole.</summary>
    public const long TextBytes = 16 * Mebibyte;

    public const long StudyBytes = 4 * Mebibyte;

    public const long TableBytes = 512 * Mebibyte;

    /// <summary>A pipe cannot be read twice, so it is held in memory.</summary>
    public const long PipeBytes = 64 * Mebibyte;

    public const long UnpackedWorkbookBytes = 1024 * Mebibyte;

    /// <summary>The shared strings and the styles of a workbook, which are held in memory whole.</summary>
    public const long WorkbookPartBytes = 64 * Mebibyte;

    /// <summary>Rows times columns of a sheet, the empty cells included.</summary>
    public const long SheetCells = 200_000_000;

    /// <summary>Brackets, calls and conditions inside one another.</summary>
    public const int ExpressionDepth = 200;

    public const int YamlDepth = 32;

    public const int YamlAliases = 1_000;

    /// <summary>Counted with the aliases expanded.</summary>
    public const int YamlNodes = 1_000_000;

    /// <summary>The rows of one experiment over all its files, and the times of a whole study.</summary>
    public const int TimePoints = 5_000_000;

    /// <summary>The columns of a table, or the tags of a long one.</summary>
    public const int Columns = 16_384;

    /// <summary>The characters in one row of a table.</summary>
    public const int LineLength = 1_000_000;

    /// <summary>Rows times the columns that are used.</summary>
    public const int Values = 50_000_000;

    private const long Mebibyte = 1 << 20;

    public static string Exceeded(string what, long limit, string unit = "") =>
        string.Create(CultureInfo.InvariantCulture, $"{what} is over the limit of {limit:N0} {unit}").TrimEnd() + ".";

    public static string ExceededSize(string what, long bytes) =>
        bytes % Mebibyte == 0 ? Exceeded(what, bytes / Mebibyte, "MiB") : Exceeded(what, bytes, "bytes");
}
