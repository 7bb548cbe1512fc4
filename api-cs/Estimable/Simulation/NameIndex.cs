using System.Collections;
using System.Diagnostics.CodeAnalysis;

namespace Estimable;

/// <summary>Names in order, from which thousands of results get their dictionaries without building any.</summary>
internal sealed class NameIndex(IEnumerable<string> names)
{
    private readonly IReadOnlyDictionary<string, int> positions = Names.Map(names, position => position);

    public IReadOnlyDictionary<string, T> View<T>(Func<int, T> valueAt) => new ByName<T>(positions, valueAt);

    private sealed class ByName<T>(IReadOnlyDictionary<string, int> positions, Func<int, T> valueAt)
        : IReadOnlyDictionary<string, T>
    {
        public int Count => positions.Count;

        public IEnumerable<string> Keys => positions.Keys;

        public IEnumerable<T> Values => positions.Values.Select(valueAt);

        public T this[string key] =>
            TryGetValue(key, out var value)
                ? value
                : throw new KeyNotFoundException($"There is no '{key}'. {Names.Suggest(key, Keys)}");

        public bool ContainsKey(string key) => positions.ContainsKey(key);

        public bool TryGetValue(string key, [MaybeNullWhen(false)] out T value)
        {
            var found = positions.TryGetValue(key, out var position);
            value = found ? valueAt(position) : default;
            return found;
        }

        public IEnumerator<KeyValuePair<string, T>> GetEnumerator() =>
            positions.Select(entry => KeyValuePair.Create(entry.Key, valueAt(entry.Value))).GetEnumerator();

        IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
    }
}
