using System.Text.Json.Nodes;

namespace Estimable.Files;

/// <summary>How a kind of value is written in YAML. It reads the value, and describes it in the JSON Schema.</summary>
internal abstract class Form<T>
{
    /// <summary>What a message says is wanted, such as "a number".</summary>
    public abstract string Wanted { get; }

    /// <summary>Whether a node has the right shape. Its contents may still be refused.</summary>
    public abstract bool Fits(Node node);

    public abstract JsonObject Schema();

    public T Read(Entry entry) => Fits(entry.Node) ? ReadFitting(entry) : throw Forms.Mismatch(entry, Wanted);

    public Form<TResult> Select<TResult>(Func<T, TResult> convert) => Select((value, _) => convert(value));

    public Form<TResult> Select<TResult>(Func<T, Entry, TResult> convert) =>
        new PlainForm<TResult>(Wanted, Fits, entry => convert(ReadFitting(entry), entry), Schema);

    protected abstract T ReadFitting(Entry entry);
}

internal sealed class PlainForm<T>(string wanted, Func<Node, bool> fits, Func<Entry, T> read, Func<JsonObject> schema)
    : Form<T>
{
    public override string Wanted => wanted;

    public override bool Fits(Node node) => fits(node);

    public override JsonObject Schema() => schema();

    protected override T ReadFitting(Entry entry) => read(entry);
}
