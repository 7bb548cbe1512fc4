using System.Text;
using System.Text.Json;
using Estimable.Cli;

namespace Estimable.Tests;

/// <summary>What one use of the command line printed, and its exit status.</summary>
internal sealed record ToolRun(int Status, string Output, string Error)
{
    /// <summary>
    /// Standard output as JSON. Where there is none, the test fails with what went to standard error.
    /// </summary>
    public JsonElement Json
    {
        get
        {
            Assert.True(Output.Length > 0, $"Exit status {Status} with no output: {Error}");
            return JsonElement.Parse(Output);
        }
    }

    public override string ToString() => $"exit {Status}\n{Output}\n{Error}";
}

/// <summary>Runs the command line inside the test's process.</summary>
internal static class Tool
{
    public static ToolRun Run(params string[] args) => Run(CancellationToken.None, args);

    public static ToolRun Run(CancellationToken cancellation, params string[] args)
    {
        using var output = new MemoryStream();
        using var error = new StringWriter();
        var status = CommandLine.Run(args, new Terminal(output, error), cancellation);
        return new ToolRun((int)status, Encoding.UTF8.GetString(output.ToArray()), error.ToString());
    }
}
