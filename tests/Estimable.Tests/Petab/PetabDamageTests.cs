using Estimable.Files;
using FsCheck;
using FsCheck.Xunit;

namespace Estimable.Tests.Petab;

/// <summary>Whatever happens to the example's files, they are read or refused with the name of a file.</summary>
public class PetabDamageTests
{
    private static readonly string[] Files =
    [
        "problem.yaml",
        "receptor.xml",
        "parameters.tsv",
        "conditions.tsv",
        "observables.tsv",
        "measurements.tsv",
    ];

    private static readonly string[] Insertions =
    [
        "",
        "\t",
        "\n",
        ";",
        "-",
        "(",
        "\"",
        "<",
        "&",
        "\0",
        "0",
        "e999",
        "NaN",
        "inf",
        "µ",
        "active",
        "noiseParameter9_assay",
    ];

    [Property(MaxTest = 200, Replay = "(11,13)")]
    public void A_changed_span_is_read_or_refused(
        DoNotSize<uint> file,
        DoNotSize<uint> place,
        byte length,
        DoNotSize<uint> insertion
    ) => ReadsOrRefuses(Files[file.Item % Files.Length], text =>
        {
            var start = (int)(place.Item % text.Length);
            return text[..start]
                + Insertions[insertion.Item % Insertions.Length]
                + text[Math.Min(text.Length, start + (length % 12))..];
        });

    [Property(MaxTest = 80, Replay = "(17,19)")]
    public void A_moved_line_is_read_or_refused(DoNotSize<uint> file, DoNotSize<uint> from, DoNotSize<uint> to) =>
        ReadsOrRefuses(Files[file.Item % Files.Length], text =>
        {
            var lines = text.Split('\n');
            lines[to.Item % lines.Length] = lines[from.Item % lines.Length];
            return string.Join('\n', lines);
        });

    private static void ReadsOrRefuses(string damaged, Func<string, string> damage)
    {
        using var folder = new ScratchFolder();
        foreach (var name in Files)
        {
            var text = File.ReadAllText(Repository.PathOf($"examples/petab/{name}"));
            folder.Write(name, name == damaged ? damage(text) : text);
        }

        try
        {
            // Binding checks every name and number that the engine would get.
            Assert.NotEmpty(
                new BoundStudy(PetabProblem.Load(folder.PathOf("problem.yaml")).Study).Experiments(setIsFixed: true)
            );
        }
        catch (BadInputException refusal)
        {
            Assert.StartsWith(folder.Root, refusal.File);
        }
    }
}
