using System.Collections;
using System.Text.Json.Nodes;

namespace Estimable.Files;

/// <summary>
/// The keys of a YAML map: for each, its form, its description and how it changes a <typeparamref name="T"/>.
/// They are applied in the table's order, whatever the file's.
/// </summary>
/// <param name="defaults">
/// The value before any key. A table that is only used through <see cref="Apply"/> has none.
/// </param>
internal sealed class Keys<T>(Func<T>? defaults = null) : Form<T>, IEnumerable
{
    private readonly OrderedDictionary<string, Row> rows = [];
    private readonly List<string> required = [];

    public override string Wanted => $"a map with keys such as {string.Join(", ", rows.Keys.Take(4))}";

    public void Add<TValue>(string name, Form<TValue> form, string description, Func<T, TValue, T> set)
    {
        // A list or map whose lines are all commented out is as good as absent.
        bool IsAbsent(Entry entry) =>
            entry.IsBlank && !form.Fits(entry.Node) && (form.Fits(new ListNode([])) || form.Fits(new MapNode([])));
        rows.Add(
            name,
            new Row(description, form.Schema, (target, entry) =>
                IsAbsent(entry) ? target : set(target, form.Read(entry))
            )
        );
    }

    /// <summary>Adds all the keys of a part of <typeparamref name="T"/>, at this same level.</summary>
    public void Add<TPart>(Keys<TPart> part, Func<T, TPart> get, Func<T, TPart, T> set)
    {
        foreach (var (name, row) in part.rows)
        {
            rows.Add(
                name,
                new Row(row.Description, row.Schema, (target, entry) => set(target, row.Apply(get(target), entry)))
            );
        }
    }

    public Keys<T> Requiring(params string[] names)
    {
        required.AddRange(names);
        return this;
    }

    public override bool Fits(Node node) => node is MapNode or ScalarNode { IsBlank: true };

    /// <summary>Changes a value by each key that the entry has.</summary>
    public T Apply(T target, Entry entry)
    {
        Check(entry);
        foreach (var (name, row) in rows)
        {
            if (entry.Find(name) is { } value)
            {
                target = row.Apply(target, value);
            }
        }

        return target;
    }

    public override JsonObject Schema()
    {
        var properties = new JsonObject();
        foreach (var (name, row) in rows)
        {
            var property = row.Schema();
            property.Insert(0, "description", row.Description);
            properties[name] = property;
        }

        var schema = required.Count == 0 ? Forms.OfType("object", "null") : Forms.OfType("object");
        schema["additionalProperties"] = false;
        schema["properties"] = properties;
        if (required.Count > 0)
        {
            schema["required"] = Forms.ArrayOf(required);
        }

        return schema;
    }

    IEnumerator IEnumerable.GetEnumerator() => rows.Keys.GetEnumerator();

    protected override T ReadFitting(Entry entry) =>
        Apply((defaults ?? throw new InvalidOperationException("This table has no defaults."))(), entry);

    private void Check(Entry entry)
    {
        if (!Fits(entry.Node))
        {
            throw Forms.Mismatch(entry, Wanted);
        }

        var place = entry.Key.Length == 0 ? "" : $" in {entry.Title}";
        if (entry.Pairs().FirstOrDefault(value => !rows.ContainsKey(value.Name)) is { } unknown)
        {
            var advice = unknown.AdviceOnStrayKey() ?? Names.Suggest(unknown.Name, rows.Keys);
            throw unknown.RefuseKey($"Unknown key {Spelling.Quote(unknown.Name)}{place}. {advice}");
        }

        if (required.Find(name => entry.Find(name) is not { IsBlank: false }) is { } missing)
        {
            throw entry.Refuse($"The key '{missing}' is missing{place}.");
        }
    }

    private sealed record Row(string Description, Func<JsonObject> Schema, Func<T, Entry, T> Apply);
}
