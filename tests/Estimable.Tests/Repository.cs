namespace Estimable.Tests;

/// <summary>Finds the checkout's files, and the acceptance cases where they lie beside it.</summary>
internal static class Repository
{
    public static string Root { get; } = FindRoot();

    public static string PathOf(string relative) => Path.Combine(Root, relative);

    /// <summary>
    /// The folder of a case that the project may not hold. Skips a [SkippableFact] where it is absent.
    /// </summary>
    public static string SharedCase(string name)
    {
        var folder = Path.GetFullPath(Path.Combine(Root, "..", "shared", "cases", name));
        Skip.IfNot(Directory.Exists(folder), $"The public data of {name} is not beside this checkout.");
        return folder;
    }

    private static string FindRoot()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(folder.FullName, "Hybrid.sln")))
        {
            folder = folder.Parent ?? throw new InvalidOperationException("The tests must run inside the checkout.");
        }

        return folder.FullName;
    }
}
