using System.Diagnostics;

namespace Estimable.Benchmarks;

/// <summary>Runs the programs that we are measured against.</summary>
internal static class Peer
{
    /// <summary>Debian's interpreter, which sees python3-scipy.</summary>
    public const string Python = "/usr/bin/python3";

    /// <summary>Runs a program to its end, on one thread, and returns what it printed.</summary>
    public static string Run(string program, params IEnumerable<string> arguments)
    {
        var start = new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true };
        start.Environment["OMP_NUM_THREADS"] = start.Environment["OPENBLAS_NUM_THREADS"] = "1";
        using var process = Process.Start(start)!;
        var printed = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        return process.ExitCode == 0
            ? printed
            : throw new InvalidOperationException($"{program} ended with status {process.ExitCode}.");
    }
}
