using System.Diagnostics;
using System.Text.RegularExpressions;

namespace Estimable.Tests.Reports;

/// <summary>A page as it stands once its scripts have run, and what they wrote to the console.</summary>
/// <param name="Dom">The document, without its scripts.</param>
/// <param name="Console">Errors, refused requests and any other messages.</param>
internal sealed record LoadedPage(string Dom, IReadOnlyList<string> Console)
{
    /// <summary>What stands in the place of each chart.</summary>
    public IReadOnlyList<string> Charts =>
        [.. Dom.Split("<figure class=\"chart").Skip(1).Select(rest => rest.Split("</figure>")[0])];
}

/// <summary>Headless Chromium, from the variable CHROMIUM or the PATH.</summary>
internal static partial class Browser
{
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(5);

    private static readonly string[] Flags =
    [
        "--headless",
        "--disable-gpu",
        "--disable-quic",
        "--no-first-run",
        "--disable-background-networking",
        "--disable-component-update",
        "--disable-sync",
        "--enable-logging=stderr",
        "--window-size=1240,900",
        "--virtual-time-budget=30000",
        "--dump-dom",
    ];

    /// <summary>Skips a [SkippableFact] where there is no Chromium, except in CI.</summary>
    public static async Task<LoadedPage> Load(string path)
    {
        var program = Find();
        Skip.If(program is null && Environment.GetEnvironmentVariable("CI") != "true", "Chromium is not installed.");
        Assert.True(program is not null, "CI needs Chromium on the PATH.");

        using var profile = new ScratchFolder();
        string[] asRoot = OperatingSystem.IsLinux() && Environment.IsPrivilegedProcess ? ["--no-sandbox"] : [];
        string[] arguments = [.. Flags, .. asRoot, $"--user-data-dir={profile.Root}", new Uri(path).AbsoluteUri];
        using var browser = Process.Start(
            new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true, RedirectStandardError = true }
        )!;
        try
        {
            var streams = await Task.WhenAll(
                    browser.StandardOutput.ReadToEndAsync(),
                    browser.StandardError.ReadToEndAsync()
                )
                .WaitAsync(Patience);
            await browser.WaitForExitAsync().WaitAsync(Patience);
            Assert.True(browser.ExitCode == 0, streams[1]);
            var console = streams[1].Split('\n').Where(line => line.Contains(":CONSOLE", StringComparison.Ordinal));
            return new(Script().Replace(streams[0], ""), [.. console]);
        }
        finally
        {
            browser.Kill(entireProcessTree: true);
        }
    }

    private static string? Find()
    {
        string[] names = ["chromium", "chromium-browser", "google-chrome", "chrome.exe"];
        var folders = (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator);
        var paths = names.SelectMany(name => folders.Select(folder => Path.Combine(folder, name)));
        return Environment.GetEnvironmentVariable("CHROMIUM") ?? paths.FirstOrDefault(File.Exists);
    }

    [GeneratedRegex("<script.*?</script>", RegexOptions.Singleline)]
    private static partial Regex Script();
}
