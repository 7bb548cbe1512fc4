using System.Collections;

namespace Estimable;

/// <summary>Every <paramref name="stride"/>th number of one of the engine's arrays, without a copy.</summary>
internal sealed class Column(double[] values, int first, int stride, int count) : IReadOnlyList<double>
{
    public int Count => count;

    public double this[int index] =>
        (uint)index < (uint)count
            ? values[first + (index * stride)]
            : throw new ArgumentOutOfRangeException(nameof(index));

    /// <summary>The first row of a column that is NaN or infinite, or -1.</summary>
    public static int FirstNotFinite(double[] values, int first, int stride)
    {
        for (var at = first; at < values.Length; at += stride)
        {
            if (!double.IsFinite(values[at]))
            {
                return at / stride;
            }
        }

        return -1;
    }

    public IEnumerator<double> GetEnumerator()
    {
        for (var index = 0; index < count; index++)
        {
            yield return this[index];
        }
    }

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
