using System.Text.Json.Nodes;

namespace Estimable.Files;

internal static partial class Forms
{
    public static Form<IReadOnlyList<string>> Names => ListOf(Text);

    /// <summary>A number for each name.</summary>
    public static Form<IReadOnlyDictionary<string, double>> Values => MapOf(Number);

    /// <summary>A list. One item may stand alone.</summary>
    public static Form<IReadOnlyList<T>> ListOf<T>(Form<T> item) =>
        new PlainForm<IReadOnlyList<T>>(
            "a list",
            node => node is ListNode || (node is not ScalarNode { IsBlank: true } && item.Fits(node)),
            entry => [.. entry.Items().Select(item.Read)],
            () =>
                AnyOf(
                    new JsonObject { ["type"] = ArrayOf(["array", "null"]), ["items"] = item.Schema() },
                    item.Schema()
                )
        );

    /// <summary>A map whose keys the user chooses, in the file's order.</summary>
    public static Form<IReadOnlyDictionary<string, T>> MapOf<T>(Form<T> value) =>
        new PlainForm<IReadOnlyDictionary<string, T>>(
            "a map such as {name: value}",
            node => node is MapNode,
            entry => ReadMap(entry, value),
            () => MapSchema(value.Schema())
        );

    /// <summary>
    /// Things with names: a list of the names, a map from each name to its keys, or a list that mixes the two.
    /// </summary>
    public static Form<IReadOnlyList<T>> Named<T>(Func<string, T> create, Keys<T> keys)
    {
        IEnumerable<T> Read(Entry item) =>
            item.Node is MapNode
                ? item.Pairs().Select(named => keys.Apply(create(named.Name), named))
                : [create(Text.Read(item))];

        return new PlainForm<IReadOnlyList<T>>(
            "a list of names, or a map from names to their settings",
            node => node is not ScalarNode { IsBlank: true },
            entry => [.. entry.Items().SelectMany(Read)],
            () =>
                AnyOf(
                    MapSchema(keys.Schema()),
                    new JsonObject { ["type"] = "array", ["items"] = OfType("string", "object") },
                    OfType("string")
                )
        );
    }

    /// <summary>The first of several forms whose shape fits.</summary>
    public static Form<T> Either<T>(params Form<T>[] forms) =>
        new PlainForm<T>(
            string.Join(" or ", forms.Select(form => form.Wanted)),
            node => Array.Exists(forms, form => form.Fits(node)),
            entry => forms.First(form => form.Fits(entry.Node)).Read(entry),
            () => AnyOf([.. forms.Select(form => form.Schema())])
        );

    private static OrderedDictionary<string, T> ReadMap<T>(Entry entry, Form<T> value)
    {
        var map = new OrderedDictionary<string, T>();
        foreach (var named in entry.Pairs())
        {
            map.Add(named.Name, value.Read(named));
        }

        return map;
    }

    private static JsonObject MapSchema(JsonObject value) =>
        new() { ["type"] = ArrayOf(["object", "null"]), ["additionalProperties"] = value };

    private static JsonObject AnyOf(params JsonObject[] options) =>
        new()
        {
            ["anyOf"] = new JsonArray([
                .. options.SelectMany(option =>
                    option["anyOf"]?.AsArray().Select(inner => inner!.DeepClone()) ?? [option]
                ),
            ]),
        };
}
