using System.Security.Cryptography;
using Estimable.Engine.Filtering;

namespace Estimable;

/// <summary>
/// A tracker's history as a file, bit for bit: a signature, the version, the study's fingerprint, the nodes, and a
/// SHA-256 of all that. Numbers are little-endian.
/// </summary>
internal static class TrackerCheckpoint
{
    private const int Version = 1;

    private static ReadOnlySpan<byte> Signature => "Estimable tracker\n"u8;

    /// <summary>Covers the model, the settings and the start, but not the log that a study may also hold.</summary>
    public static string FingerprintOf(BoundFilter filter)
    {
        var (study, first) = (filter.Study.Source, filter.Experiment.Source);
        return Fingerprint.Of(
            study with
            {
                Experiments = [],
                Seed = 0,
            },
            filter.Options,
            filter.Setup.Values,
            first.StartTime,
            first.Start,
            first.SettleAt
        );
    }

    public static void Write(string path, string fingerprint, Node[] nodes)
    {
        using var content = new MemoryStream();
        using var writer = new BinaryWriter(content);
        writer.Write(Signature);
        writer.Write(Version);
        writer.Write(fingerprint);
        WriteAll(writer, nodes, node => WriteNode(writer, node));
        writer.Write(SHA256.HashData(content.ToArray()));
        AtomicFile.Write(path, content.WriteTo);
    }

    public static Node[] Read(string path, string fingerprint)
    {
        var bytes = Load(path);
        var length = bytes.Length - SHA256.HashSizeInBytes;
        if (!bytes.AsSpan().StartsWith(Signature))
        {
            throw new BadInputException("This is not a tracker's checkpoint, or its beginning is damaged.", path);
        }

        if (
            length < Signature.Length + sizeof(int)
            || !SHA256.HashData(bytes.AsSpan(0, length)).AsSpan().SequenceEqual(bytes.AsSpan(length))
        )
        {
            throw new BadInputException("The checkpoint is damaged or cut short: its checksum does not match.", path);
        }

        using var reader = new BinaryReader(new MemoryStream(bytes, Signature.Length, length - Signature.Length));
        if (reader.ReadInt32() is not Version and var version)
        {
            throw new BadInputException(
                $"The checkpoint has format {version}, and this release reads format {Version}.",
                path
            );
        }

        return reader.ReadString() == fingerprint
            ? ReadAll(reader, () => ReadNode(reader))
            : throw new BadInputException(
                "The checkpoint was written for another model, study or tracking options.",
                path
            );
    }

    private static byte[] Load(string path)
    {
        try
        {
            return File.ReadAllBytes(path);
        }
        catch (Exception problem) when (problem is IOException or UnauthorizedAccessException)
        {
            throw new BadInputException($"The checkpoint cannot be read. {problem.Message}", path);
        }
    }

    private static void WriteNode(BinaryWriter writer, Node node)
    {
        writer.Write(node.Moment.Time);
        writer.Write(node.Moment.IsSample);
        WriteAll(writer, node.Moment.Changes, change => WriteIndexed(writer, change.Input, change.Level));
        WriteAll(writer, node.Moment.Readings, reading =>
            WriteIndexed(writer, reading.Gauge, reading.Value, reading.OwnSd)
        );
        foreach (var numbers in new[] { node.Values, node.Belief.Mean, node.Belief.Root, node.Belief.Held })
        {
            WriteAll(writer, numbers, writer.Write);
        }

        WriteAll(writer, node.Verdicts, verdict =>
        {
            writer.Write(verdict.Score);
            writer.Write(verdict.Sd);
            writer.Write(verdict.IsUsed);
        });
        WriteAll(writer, node.Records, record => WriteRecord(writer, record));
        WriteAll(writer, node.Bias, writer.Write);
        writer.Write(node.Converged);
    }

    private static Node ReadNode(BinaryReader reader)
    {
        double[] Numbers() => ReadAll(reader, reader.ReadDouble);
        var moment = new Moment(
            reader.ReadDouble(),
            reader.ReadBoolean(),
            ReadAll(reader, () => new InputChange(reader.ReadInt32(), reader.ReadDouble())),
            ReadAll(reader, () => new Reading(reader.ReadInt32(), reader.ReadDouble(), reader.ReadDouble()))
        );
        return new Node(
            moment,
            Numbers(),
            new Belief(Numbers(), Numbers(), Numbers()),
            ReadAll(reader, () => new ReadingVerdict(reader.ReadDouble(), reader.ReadDouble(), reader.ReadBoolean())),
            ReadAll(reader, () => ReadRecord(reader)),
            Numbers(),
            reader.ReadBoolean()
        );
    }

    private static void WriteRecord(BinaryWriter writer, InnovationRecord record)
    {
        writer.Write(record.Used);
        writer.Write(record.Rejected);
        WriteIndexed(
            writer,
            record.Streak,
            record.Weight,
            record.SquaredWeight,
            record.Sum,
            record.Squares,
            record.Products,
            record.Last
        );
    }

    private static InnovationRecord ReadRecord(BinaryReader reader)
    {
        double Next() => reader.ReadDouble();
        return new(
            reader.ReadInt64(),
            reader.ReadInt64(),
            reader.ReadInt32(),
            Next(),
            Next(),
            Next(),
            Next(),
            Next(),
            Next()
        );
    }

    private static void WriteIndexed(BinaryWriter writer, int index, params double[] numbers)
    {
        writer.Write(index);
        Array.ForEach(numbers, writer.Write);
    }

    private static void WriteAll<T>(BinaryWriter writer, T[] items, Action<T> write)
    {
        writer.Write(items.Length);
        Array.ForEach(items, write);
    }

    private static T[] ReadAll<T>(BinaryReader reader, Func<T> read) =>
        [.. Enumerable.Range(0, reader.ReadInt32()).Select(_ => read())];
}
