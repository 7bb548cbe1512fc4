using System.Collections;
using System.Collections.Concurrent;
using System.Reflection;
using System.Runtime.CompilerServices;
using System.Security.Cryptography;
using Estimable.Engine.Modeling;
using Microsoft.FSharp.Core;

namespace Estimable;

/// <summary>
/// A digest of everything that decides a result, to tell whether stored work belongs to a study. It is taken from the
/// objects, not from their files, so comments, layout and paths do not count.
/// </summary>
internal sealed class Fingerprint
{
    // These change no number, and may well differ between the machines of a cluster.
    private static readonly HashSet<(Type, string)> Ignored =
    [
        (typeof(Study), nameof(Study.Threads)),
        (typeof(Experiment), nameof(Experiment.Name)),
        (typeof(Experiment), "Notes"),
        (typeof(Label), nameof(Label.Unit)),
        (typeof(Label), nameof(Label.Description)),
    ];

    private static readonly ConcurrentDictionary<Type, PropertyInfo[]> Properties = new();

    private readonly BinaryWriter writer;
    private readonly FSharpFunc<Expr, int> numberOf;
    private int formulas;

    private Fingerprint(BinaryWriter writer)
    {
        this.writer = writer;
        numberOf = Walk.fold(FuncConvert.FromFunc<Expr, FSharpFunc<Expr, int>, int>(AddPart));
    }

    /// <summary>SHA-256, in hexadecimal, of studies, models, options, lists and plain values.</summary>
    public static string Of(params object?[] parts)
    {
        using var hash = SHA256.Create();
        using (
            var writer = new BinaryWriter(
                new BufferedStream(new CryptoStream(Stream.Null, hash, CryptoStreamMode.Write))
            )
        )
        {
            new Fingerprint(writer).Add(parts);
        }

        return Convert.ToHexStringLower(hash.Hash!);
    }

    // What can be set is a record's content; the rest is worked out from it. A type that sets nothing shows it all.
    private static PropertyInfo[] ContentOf(Type type)
    {
        var all = type.GetProperties(BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic)
            .Where(property => property.GetIndexParameters().Length == 0 && property.PropertyType != typeof(Type))
            .Where(property => !Ignored.Contains((type, property.Name)))
            .OrderBy(property => property.Name, StringComparer.Ordinal)
            .ToArray();
        return all.Any(property => property.CanWrite) ? [.. all.Where(property => property.CanWrite)] : all;
    }

    private void Add(object? value)
    {
        writer.Write(value is null);
        switch (value)
        {
            case null:
                break;
            case double number:
                writer.Write(number);
                break;
            case IConvertible plain:
                writer.Write(plain.ToString(System.Globalization.CultureInfo.InvariantCulture));
                break;
            case Model model:
                Add(model.Definition);
                break;
            case ModelDefinition model:
                AddEach(model.Quantities, model.Rates, model.Outputs);
                break;
            case Expr formula:
                writer.Write(numberOf.Invoke(formula));
                break;
            case ITuple tuple:
                AddEach([.. Enumerable.Range(0, tuple.Length).Select(i => tuple[i])]);
                break;
            case IDictionary map:
                var keys = map.Keys.Cast<object>().OrderBy(key => key.ToString(), StringComparer.Ordinal);
                AddEach([.. keys.Select(key => (key, map[key]))]);
                break;
            case IEnumerable items:
                AddEach([.. items]);
                break;
            default:
                AddEach([
                    .. Properties.GetOrAdd(value.GetType(), ContentOf).Select(property => property.GetValue(value)),
                ]);
                break;
        }
    }

    private void AddEach(params ReadOnlySpan<object?> items)
    {
        writer.Write(items.Length);
        foreach (var item in items)
        {
            Add(item);
        }
    }

    // Each distinct part of a formula is written once, and known by its number from then on.
    private int AddPart(Expr part, FSharpFunc<Expr, int> operand)
    {
        writer.Write(part.Shape.Tag);
        Add(
            part.Shape switch
            {
                Shape.Number number => number.Item,
                Shape.Symbol symbol => symbol.index,
                Shape.Apply apply => (apply.Item1, operand.Invoke(apply.Item2)),
                Shape.Combine combine => (combine.Item1, operand.Invoke(combine.Item2), operand.Invoke(combine.Item3)),
                Shape.Choose choose => (
                    operand.Invoke(choose.condition),
                    operand.Invoke(choose.Item2),
                    operand.Invoke(choose.Item3)
                ),
                _ => null,
            }
        );
        return formulas++;
    }
}
