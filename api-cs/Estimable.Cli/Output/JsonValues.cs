using System.Collections;
using System.Globalization;
using System.Reflection;
using System.Runtime.CompilerServices;
using System.Text.Json;
using System.Text.Json.Serialization;
using Estimable.Files;

namespace Estimable.Cli;

/// <summary>
/// Writes results as JSON by reflection. JsonSerializer would first generate code for each type,
/// which takes longer than a small study does.
/// </summary>
internal sealed class JsonValues(Utf8JsonWriter json)
{
    private const int FlushBytes = 1 << 16;

    private readonly Dictionary<Type, List<Field>> fields = [];

    public void Write(string name, object? value)
    {
        json.WritePropertyName(name);
        Write(value);
    }

    /// <summary>Writes the public properties of a value into the object that is open.</summary>
    public void WriteProperties(object value)
    {
        foreach (var field in FieldsOf(value.GetType()))
        {
            var inner = field.Property.GetValue(value);
            if (inner is not null || !field.SkipsNull)
            {
                Write(field.Name, inner);
            }
        }
    }

    private static bool IsMap(Type type) =>
        Array.Exists(type.GetInterfaces(), face =>
            face.IsGenericType && face.GetGenericTypeDefinition() == typeof(IReadOnlyDictionary<,>)
        );

    private void Write(object? value)
    {
        switch (value)
        {
            case null:
                json.WriteNullValue();
                break;
            case double or float or TimeSpan:
                WriteNumber(
                    value is TimeSpan time ? time.TotalSeconds : Convert.ToDouble(value, CultureInfo.InvariantCulture)
                );
                break;
            case int or long or short or byte or uint:
                json.WriteNumberValue(Convert.ToInt64(value, CultureInfo.InvariantCulture));
                break;
            case bool flag:
                json.WriteBooleanValue(flag);
                break;
            case string or char or Enum:
                json.WriteStringValue(value is Enum ? Spelling.Kebab(value.ToString()!) : value.ToString());
                break;
            case ITuple tuple:
                WriteList(Enumerable.Range(0, tuple.Length).Select(i => tuple[i]));
                break;
            case IEnumerable items when value is Array || !IsMap(value.GetType()):
                WriteList(items);
                break;
            default:
                WriteObject(value);
                break;
        }
    }

    private void WriteNumber(double number)
    {
        if (double.IsFinite(number))
        {
            json.WriteNumberValue(number);
        }
        else
        {
            json.WriteNullValue();
        }

        if (json.BytesPending > FlushBytes)
        {
            json.Flush();
        }
    }

    private void WriteList(IEnumerable items)
    {
        json.WriteStartArray();
        if (items is IEnumerable<double> numbers)
        {
            foreach (var number in numbers)
            {
                WriteNumber(number);
            }
        }
        else
        {
            foreach (var item in items)
            {
                Write(item);
            }
        }

        json.WriteEndArray();
    }

    private void WriteObject(object value)
    {
        json.WriteStartObject();
        if (value is IEnumerable pairs)
        {
            foreach (var pair in pairs)
            {
                var parts = FieldsOf(pair.GetType());
                Write(
                    Convert.ToString(parts[0].Property.GetValue(pair), CultureInfo.InvariantCulture)!,
                    parts[1].Property.GetValue(pair)
                );
            }
        }
        else
        {
            WriteProperties(value);
        }

        json.WriteEndObject();
    }

    private List<Field> FieldsOf(Type type)
    {
        if (!fields.TryGetValue(type, out var known))
        {
            fields[type] = known = [];
            foreach (var property in type.GetProperties(BindingFlags.Public | BindingFlags.Instance))
            {
                var ignored = property.GetCustomAttribute<JsonIgnoreAttribute>()?.Condition;
                if (ignored != JsonIgnoreCondition.Always && property.GetIndexParameters().Length == 0)
                {
                    var name = property.GetCustomAttribute<JsonPropertyNameAttribute>()?.Name
                        ?? Spelling.Camel(property.Name);
                    known.Add(new Field(name, property, SkipsNull: ignored == JsonIgnoreCondition.WhenWritingNull));
                }
            }
        }

        return known;
    }

    private sealed record Field(string Name, PropertyInfo Property, bool SkipsNull);
}
