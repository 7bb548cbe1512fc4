using Estimable.Files.Petab;

namespace Estimable.Files;

public sealed partial record StudyFile
{
    /// <summary>The PEtab problem that the file is, or that its <c>petab</c> key names; otherwise null.</summary>
    public PetabProblem? Petab { get; private init; }

    internal StudyFile WithProblem(Entry index)
    {
        var problem = new PetabProblem(PetabFiles.Read(index));
        return With(problem.Study) with { Petab = problem };
    }
}

internal static partial class StudyKeys
{
    private static readonly string[] GivenByPetab = ["model", "outputs", "experiments"];

    [AddsKeys(Order = ModelOrder)]
    private static void PetabKey(Keys<StudyFile> keys) =>
        keys.Add(
            "petab",
            Forms.File,
            "A PEtab problem's YAML file, in place of model, parameters, outputs and experiments.",
            (file, path) =>
                GivenByPetab.Select(file.Root.Find).OfType<Entry>().FirstOrDefault() is { } clash
                    ? throw clash.RefuseKey(
                        $"A PEtab problem brings its own {clash.Name}, which neither the study nor --data can replace."
                    )
                    : file.WithProblem(Entry.Load(path))
        );
}
