using System.Text.Encodings.Web;
using System.Text.Json;

namespace Estimable.Cli;

/// <summary>The one JSON object that <c>--json</c> prints and <c>--out</c> stores.</summary>
internal static class ResultJson
{
    /// <summary>Rises when a key is removed or changes its meaning, not when one is added.</summary>
    public const int FormatVersion = 1;

    public static void Write(Stream stream, Job job, Finished step) =>
        WriteDocument(stream, job, step.Name, step.Timing, (_, values) => values.WriteProperties(step.Outcome.Result));

    /// <summary>Each step under its verb's name, and under <c>errors</c> why any other gave no result.</summary>
    public static void WriteRun(
        Stream stream,
        Job job,
        IReadOnlyList<Finished> steps,
        IReadOnlyDictionary<string, Problem> problems
    )
    {
        var total = new Timing(steps.Sum(step => step.Timing.Compile), steps.Sum(step => step.Timing.Compute));
        WriteDocument(stream, job, "run", total, (json, values) =>
        {
            foreach (var step in steps)
            {
                json.WriteStartObject(step.Name);
                values.WriteProperties(step.Outcome.Result);
                values.Write("timing", step.Timing);
                json.WriteEndObject();
            }

            values.Write("errors", problems.ToDictionary(problem => problem.Key, problem => problem.Value.Message));
        });
    }

    private static void WriteDocument(
        Stream stream,
        Job job,
        string verb,
        Timing timing,
        Action<Utf8JsonWriter, JsonValues> writeBody
    )
    {
        // The relaxed encoder keeps "°C" readable. This text never goes into a page.
        using (
            var json = new Utf8JsonWriter(
                stream,
                new JsonWriterOptions { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping }
            )
        )
        {
            var values = new JsonValues(json);
            json.WriteStartObject();
            values.Write("formatVersion", FormatVersion);
            values.Write("verb", verb);
            writeBody(json, values);
            values.Write("notes", job.File.Notes);
            values.Write("timing", timing);
            json.WriteEndObject();
        }

        stream.WriteByte((byte)'\n');
        stream.Flush();
    }
}
