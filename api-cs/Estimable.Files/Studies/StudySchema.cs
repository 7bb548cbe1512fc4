using System.Text.Encodings.Web;
using System.Text.Json;

namespace Estimable.Files;

/// <summary>The JSON Schema of a study file, from which editors complete and check it.</summary>
internal static class StudySchema
{
    public static string Text()
    {
        var schema = StudyKeys.Root.Schema();
        schema["type"] = "object";
        schema.Insert(0, "$schema", "http://json-schema.org/draft-07/schema#");
        schema.Insert(1, "title", "Estimable study");
        schema.Insert(2, "$comment", "Written by `estimable schema`. Do not edit.");
        var layout = new JsonSerializerOptions
        {
            WriteIndented = true,
            NewLine = "\n",
            Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
        };
        return schema.ToJsonString(layout) + "\n";
    }
}
