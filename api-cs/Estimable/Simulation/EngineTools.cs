using Estimable.Engine.Compilation;
using Estimable.Engine.Simulation;

namespace Estimable;

/// <summary>The little that the command line needs from the engine, whose internals only the façade sees.</summary>
internal static class EngineTools
{
    /// <summary>All the time that this process has spent compiling models.</summary>
    public static double CompileSeconds => CompiledModel.TotalSeconds;

    /// <summary>A standard normal number that is a function of the seed and the index alone.</summary>
    public static double Normal(int seed, int index) => new Draws(seed, index).Normal();
}
