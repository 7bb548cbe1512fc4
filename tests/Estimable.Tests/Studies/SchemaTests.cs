using System.Text.Json;
using System.Text.Json.Nodes;
using Estimable.Files;
using Json.Schema;

namespace Estimable.Tests.Studies;

public class SchemaTests
{
    private static readonly JsonSchema Schema = JsonSchema.FromText(StudySchema.Text());

    [Fact]
    public void The_shipped_schema_is_current() =>
        Assert.True(
            File.ReadAllText(Repository.PathOf("schema/study.schema.json")) == StudySchema.Text(),
            "Run: dotnet run --project api-cs/Estimable.Cli -- schema > schema/study.schema.json"
        );

    [Fact]
    public void It_accepts_every_example()
    {
        var studies = Directory
            .GetFiles(Repository.PathOf("examples"), "*.yaml", SearchOption.AllDirectories)
            .Append(Repository.PathOf("api-cs/Estimable.Cli/Starter/study.yaml"))
            .Select(Entry.Load)
            .Where(root => root.Find("format_version") is null)
            .ToList();

        Assert.True(studies.Count > 1);
        Assert.All(studies, root => Assert.True(Accepts(root.Node), root.Document.Path));
    }

    [Theory]
    [InlineData("outputs: {T: {sd: 3%}, c: }", true)]
    [InlineData("outputs: {T: {sd: lots}}", false)]
    [InlineData("parameters: [k, {m: {log: true}}]", true)]
    [InlineData("paramters: [k]", false)]
    [InlineData("parameters: {k: {mni: 1}}", false)]
    [InlineData("experiments: [a.csv, {data: [{file: b.xlsx, sheet: 2}], start: steady}]", true)]
    [InlineData("experiments: [{start: stedy}]", false)]
    [InlineData("experiments: [{times: {to: 1}}]", false)]
    [InlineData("solver: {maxSteps: 1.5}", false)]
    public void It_agrees_with_the_reader_on_shapes(string yaml, bool isValid) =>
        Assert.Equal(isValid, Accepts(YamlReader.Read(yaml, "study.yaml")));

    [Fact]
    public void The_manual_names_every_key()
    {
        var manual = File.ReadAllText(Repository.PathOf("docs/study-file.md"));

        var missing = KeysIn(JsonNode.Parse(StudySchema.Text()))
            .Distinct()
            .Where(key => !manual.Contains($"`{key}`", StringComparison.Ordinal));

        Assert.Empty(missing);
    }

    private static bool Accepts(Node study) =>
        Schema.Evaluate(JsonSerializer.SerializeToElement(ToJson(study))).IsValid;

    private static JsonNode? ToJson(Node node) =>
        node switch
        {
            MapNode map => new JsonObject(
                map.Pairs.Select(pair => KeyValuePair.Create(pair.Key.Text, ToJson(pair.Value)))
            ),
            ListNode list => new JsonArray([.. list.Items.Select(ToJson)]),
            ScalarNode { IsBlank: true } => null,
            ScalarNode { Quoted: false, Number: { } number } => double.IsFinite(number) ? number : 0,
            ScalarNode { Quoted: false, Text: "true" or "false" } flag => flag.Text == "true",
            _ => ((ScalarNode)node).Text,
        };

    private static IEnumerable<string> KeysIn(JsonNode? schema) =>
        schema switch
        {
            JsonObject parts => (parts["properties"]?.AsObject().Select(key => key.Key) ?? []).Concat(
                parts.SelectMany(part => KeysIn(part.Value))
            ),
            JsonArray options => options.SelectMany(KeysIn),
            _ => [],
        };
}
