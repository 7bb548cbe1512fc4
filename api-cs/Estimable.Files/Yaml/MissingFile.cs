namespace Estimable.Files;

/// <summary>The reader's own message for a file that is not there, to be placed where the file is named.</summary>
internal static class MissingFile
{
    public static string Describe(string path)
    {
        try
        {
            TextFile.Open(path, Limits.TableBytes).Dispose();
            return $"{path}: This is not a regular file.";
        }
        catch (BadInputException refusal)
        {
            return refusal.Message;
        }
    }
}
