using System.Reflection;

namespace Estimable.Reports;

/// <summary>The styles and scripts that a page carries, so that it needs no network.</summary>
internal static class Assets
{
    public static string Style => $"<style>\n{Read(typeof(Assets).Assembly, "report.css")}</style>";

    /// <summary>Plotly.NET's copy of plotly.js with its licence, and the script that draws a page's charts.</summary>
    public static string Scripts
    {
        get
        {
            // A static class, which loads without FSharp.Core.
            var plotly = typeof(Plotly.NET.Defaults).Assembly;

            // A notebook may have a module loader, which would take Plotly for itself unless it is hidden.
            return $$"""
                <script>
                {{Read(plotly, ".min.js.LICENSE.txt")}}
                (function (define, module, exports) {
                {{Read(plotly, ".min.js")}}
                }).call(window);
                </script>
                <script>
                {{Read(typeof(Assets).Assembly, "charts.js")}}</script>
                """;
        }
    }

    private static string Read(Assembly assembly, string ending)
    {
        var name = assembly.GetManifestResourceNames().Single(name => name.EndsWith(ending, StringComparison.Ordinal));
        using var reader = new StreamReader(assembly.GetManifestResourceStream(name)!);
        return reader.ReadToEnd();
    }
}
