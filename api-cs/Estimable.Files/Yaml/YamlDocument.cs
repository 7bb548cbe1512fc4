namespace Estimable.Files;

/// <summary>A YAML file that is being read, and what its entries have drawn on so far.</summary>
internal sealed class YamlDocument(string path)
{
    private long timePoints;

    public string Path => path;

    /// <summary>The full path for which each value that names a file stands.</summary>
    public Dictionary<ScalarNode, string> Files { get; } = [];

    /// <summary>What the user should know about how it, and the model that it names, were read.</summary>
    public List<string> Notes { get; } = [];

    /// <summary>
    /// Notes a text whose code page had to be assumed. A pipe, or a link to one, cannot be read again.
    /// </summary>
    public void NoteCodePage(string file)
    {
        if (new FileInfo(file) is not { LinkTarget: null, Length: > 0 })
        {
            return;
        }

        using var stream = TextFile.Open(file, long.MaxValue);
        if (TextFile.EncodingOf(stream, file, null).CodePage == TextFile.AssumedCodePage)
        {
            Notes.Add(
                $"{System.IO.Path.GetFileName(file)}: Read as Windows-1252, as it is not Unicode. "
                    + "If its text looks wrong, save it as UTF-8."
            );
        }
    }

    /// <summary>
    /// Where a path written in this file leads: relative to the working folder if the file's own path is, so that
    /// messages stay short. Windows's separators work everywhere.
    /// </summary>
    public string Resolve(string written)
    {
        var folder = System.IO.Path.GetDirectoryName(path) ?? "";
        var joined = System.IO.Path.Combine(folder, written);
        var full = System.IO.Path.GetFullPath(
            File.Exists(joined) ? joined : System.IO.Path.Combine(folder, written.Replace('\\', '/'))
        );
        var relative = System.IO.Path.GetRelativePath(".", full);
        return System.IO.Path.IsPathRooted(path) || relative.Length > full.Length ? full : relative;
    }

    /// <summary>Counts sample times over the whole file, before memory is spent on them.</summary>
    public void CountTimePoints(double count, Entry at)
    {
        if (!(timePoints + count <= Limits.TimePoints))
        {
            throw at.Refuse(Limits.Exceeded("The study's number of time points", Limits.TimePoints));
        }

        timePoints += (long)count;
    }
}
