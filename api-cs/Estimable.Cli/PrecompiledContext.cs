using System.Reflection;
using System.Runtime.InteropServices;
using System.Runtime.Loader;

namespace Estimable.Cli;

/// <summary>
/// Loads the tool from the copies that the build compiled ahead of time, which saves most of a cold start.
/// They only run on the platform that built them, so they lie beside the portable assemblies, not in their place.
/// </summary>
internal sealed class PrecompiledContext(string folder) : AssemblyLoadContext(nameof(PrecompiledContext))
{
    /// <summary>Runs a method of the precompiled <see cref="Program"/>. Null where this platform has none.</summary>
    public static int? Run(string method, string[] arguments)
    {
        var folder = Path.Combine(AppContext.BaseDirectory, "precompiled", RuntimeInformation.RuntimeIdentifier);
        if (!Directory.Exists(folder))
        {
            return null;
        }

        var tool = new PrecompiledContext(folder).LoadFromAssemblyName(typeof(Program).Assembly.GetName());
        var entry = tool.GetType(typeof(Program).FullName!)!
            .GetMethod(method, BindingFlags.Static | BindingFlags.NonPublic)!;
        return entry.CreateDelegate<Func<string[], int>>()(arguments);
    }

    // Every assembly of the tool loads here, precompiled or not, so that all see one copy of each type.
    protected override Assembly? Load(AssemblyName assemblyName) =>
        LoadFrom(folder, assemblyName) ?? LoadFrom(AppContext.BaseDirectory, assemblyName);

    private Assembly? LoadFrom(string place, AssemblyName name) =>
        Path.Combine(place, name.Name + ".dll") is var path && File.Exists(path) ? LoadFromAssemblyPath(path) : null;
}
