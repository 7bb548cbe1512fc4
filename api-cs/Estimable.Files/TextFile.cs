using System.Text;

namespace Estimable.Files;

/// <summary>The one place that opens users' files and finds their encoding.</summary>
internal static class TextFile
{
    /// <summary>The code page of a file that has no byte-order mark and is not Unicode.</summary>
    public const int AssumedCodePage = 1252;

    private const int ChunkLength = 1 << 14;

    // UTF-32 comes first, because its little-endian mark begins with that of UTF-16.
    private static readonly Encoding[] Marked =
    [
        Encoding.UTF32,
        new UTF32Encoding(bigEndian: true, byteOrderMark: true),
        Encoding.UTF8,
        Encoding.Unicode,
        Encoding.BigEndianUnicode,
    ];

    static TextFile() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    /// <summary>The text, without its byte-order mark and with every line end as "\n".</summary>
    public static string Read(string path, string? encoding = null, long limit = Limits.TextBytes)
    {
        using var stream = Open(path, limit);
        using var reader = Reader(stream, EncodingOf(stream, path, encoding));

        // Old Windows tools end a file with Ctrl-Z, and a crash can pad one with zeros.
        var text = reader.ReadToEnd().TrimStart('\uFEFF').TrimEnd('\0', '\u001A');
        return text.Contains('\0', StringComparison.Ordinal)
            ? throw NotText(path)
            : text.Replace("\r\r\n", "\n", StringComparison.Ordinal)
                .Replace("\r\n", "\n", StringComparison.Ordinal)
                .Replace('\r', '\n');
    }

    public static byte[] ReadBytes(string path, long limit = Limits.TextBytes)
    {
        using var stream = Open(path, limit);
        var bytes = new byte[stream.Length];
        stream.ReadExactly(bytes);
        return bytes;
    }

    /// <summary>A stream that can seek, of at most <paramref name="limit"/> bytes.</summary>
    public static Stream Open(string path, long limit)
    {
        var file = OpenFile(path);
        if (file.CanSeek && file.Length > 0 && file.Length <= limit)
        {
            return file;
        }

        using (file)
        {
            return file.CanSeek && file.Length > limit
                ? throw TooLarge(path, limit)
                : InMemory(file, path, Math.Min(limit, Limits.PipeBytes));
        }
    }

    /// <summary>By the byte-order mark, else by name, else UTF-16 or UTF-8 if it fits, else Windows-1252.</summary>
    public static Encoding EncodingOf(Stream stream, string path, string? name)
    {
        var named = name is null ? null : Named(name, path);
        var start = Start(stream, 4096);
        return Array.Find(Marked, encoding => start.AsSpan().StartsWith(encoding.Preamble))
            ?? named
            ?? UnmarkedUtf16(start)
            ?? (IsUtf8(stream) ? Encoding.UTF8 : Encoding.GetEncoding(AssumedCodePage));
    }

    /// <summary>Reads from the beginning, and leaves the stream open.</summary>
    public static StreamReader Reader(Stream stream, Encoding encoding)
    {
        stream.Position = 0;
        return new StreamReader(
            stream,
            encoding,
            detectEncodingFromByteOrderMarks: false,
            ChunkLength,
            leaveOpen: true
        );
    }

    /// <summary>The first bytes, by which a format is known.</summary>
    public static byte[] Start(Stream stream, int length)
    {
        var bytes = new byte[length];
        stream.Position = 0;
        return bytes[..stream.ReadAtLeast(bytes, length, throwOnEndOfStream: false)];
    }

    public static BadInputException NotText(string path) => new("This is not a text file: it holds zero bytes.", path);

    private static BadInputException TooLarge(string path, long limit) =>
        new(Limits.ExceededSize("The file's size", limit), path);

    private static FileStream OpenFile(string path)
    {
        if (string.IsNullOrWhiteSpace(path))
        {
            throw new BadInputException("The file's name is empty.");
        }

        try
        {
            // Excel and loggers keep their files open for writing.
            return new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            var reason = error switch
            {
                _ when Directory.Exists(path) => "This is a folder, where a file is needed.",
                FileNotFoundException => $"There is no such file. {NearestFile(path)}".TrimEnd(),
                DirectoryNotFoundException => $"There is no such file, and no folder '{Path.GetDirectoryName(path)}'.",
                UnauthorizedAccessException => "There is no permission to read this file.",
                _ => $"The file cannot be read. {error.Message}",
            };
            throw new BadInputException(reason, path);
        }
    }

    private static string NearestFile(string path)
    {
        var folder = new DirectoryInfo(Path.GetDirectoryName(Path.GetFullPath(path))!);
        var names = folder.Exists ? folder.EnumerateFiles("*", new EnumerationOptions()).Select(file => file.Name) : [];
        return Names.Suggest(Path.GetFileName(path), names.Take(1000)) is ['D', ..] didYouMean ? didYouMean : "";
    }

    private static MemoryStream InMemory(Stream source, string path, long limit)
    {
        var (copy, chunk) = (new MemoryStream(), new byte[ChunkLength]);
        for (int read; (read = source.Read(chunk)) > 0; )
        {
            copy.Write(copy.Length + read <= limit ? chunk.AsSpan(0, read) : throw TooLarge(path, limit));
        }

        copy.Position = 0;
        return copy;
    }

    private static Encoding Named(string name, string path)
    {
        try
        {
            var number = name.StartsWith("cp", StringComparison.OrdinalIgnoreCase) ? name[2..] : name;
            return int.TryParse(number, out var page) ? Encoding.GetEncoding(page) : Encoding.GetEncoding(name);
        }
        catch (Exception error) when (error is ArgumentException or NotSupportedException)
        {
            var known = Encoding
                .GetEncodings()
                .Select(encoding => encoding.Name)
                .OrderDescending(StringComparer.Ordinal);
            throw new BadInputException($"There is no encoding '{name}'. {Names.Suggest(name, known)}", path);
        }
    }

    // Digits, separators and line ends have a zero high byte, which no 8-bit text has.
    private static Encoding? UnmarkedUtf16(byte[] start)
    {
        var pairs = start.Chunk(2).Where(pair => pair.Length == 2).ToList();
        var little = pairs.Count(pair => pair[0] != 0 && pair[1] == 0);
        var big = pairs.Count(pair => pair[0] == 0 && pair[1] != 0);
        return Math.Max(little, big) * 3 <= pairs.Count ? null
            : little > big ? Encoding.Unicode
            : Encoding.BigEndianUnicode;
    }

    private static bool IsUtf8(Stream stream)
    {
        using var reader = Reader(stream, new UTF8Encoding(false, throwOnInvalidBytes: true));
        var chunk = new char[ChunkLength];
        try
        {
            while (reader.Read(chunk) > 0) { }

            return true;
        }
        catch (DecoderFallbackException)
        {
            return false;
        }
    }
}
