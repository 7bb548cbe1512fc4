using System.Diagnostics;
using System.Text.Json;

namespace Estimable.Benchmarks.Speed;

/// <summary>The built command line as a fresh process, or whichever the variable ESTIMABLE names.</summary>
internal static class Tool
{
    /// <summary>The whole process's seconds, and those that it reports for compiling and computing.</summary>
    public static (double Whole, double Compile, double Compute) Time(params string[] arguments)
    {
        var command = Environment.GetEnvironmentVariable("ESTIMABLE")
            ?? "api-cs/Estimable.Cli/bin/Release/net10.0/Estimable.Cli";
        var clock = Stopwatch.StartNew();
        var printed = Peer.Run("sh", ["-c", "exec \"$@\" 2> /dev/null", "sh", command, .. arguments, "--json"]);
        var whole = clock.Elapsed.TotalSeconds;
        using var result = JsonDocument.Parse(printed);
        var timing = result.RootElement.GetProperty("timing");
        return (whole, timing.GetProperty("compile").GetDouble(), timing.GetProperty("compute").GetDouble());
    }
}
