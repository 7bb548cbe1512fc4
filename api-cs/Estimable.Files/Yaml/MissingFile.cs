namespace Estimable.Files;

/// <summary>The message for a file that is not there.</summary>
internal static class MissingFile
{
    private const int MostCompared = 1000;

    public static string Describe(string path)
    {
        if (Directory.Exists(path))
        {
            return $"'{path}' is a folder, not a file.";
        }

        var advice = Names.Suggest(Path.GetFileName(path), Neighbours(path));
        return $"The file '{path}' does not exist.{(advice.EndsWith('?') ? $" {advice}" : "")}";
    }

    private static List<string> Neighbours(string path)
    {
        try
        {
            var folder = new DirectoryInfo(Path.GetDirectoryName(Path.GetFullPath(path)) ?? ".");
            return [.. folder.EnumerateFiles().Take(MostCompared).Select(file => file.Name).Order(StringComparer.Ordinal)];
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return [];
        }
    }
}
