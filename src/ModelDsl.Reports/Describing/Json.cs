using System.Buffers;
using System.Collections;
using System.Numerics;
using System.Reflection;
using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;

namespace ModelDsl.Reports;

/// <summary>Writes numbers, text, lists, dictionaries, records and anonymous objects.</summary>
/// <remarks>
/// A complex number is [re, im], a number that is not finite null, a property camelCase, and an enum lower-case-with-hyphens.
/// The framework's serializer would take longer to start than most commands to run.
/// </remarks>
internal static class Json
{
    /// <summary>An object of names and values, in order.</summary>
    public static OrderedDictionary<string, T> Named<T>(IEnumerable<string> names, IEnumerable<T> values)
    {
        OrderedDictionary<string, T> named = [];
        foreach ((string name, T value) in names.Zip(values))
            named.TryAdd(name, value);
        return named;
    }

    public static string Of(object? value)
    {
        var buffer = new ArrayBufferWriter<byte>();
        using (var json = new Utf8JsonWriter(buffer, new JsonWriterOptions { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping }))
            Write(json, value);
        return Encoding.UTF8.GetString(buffer.WrittenSpan);
    }

    private static void Write(Utf8JsonWriter json, object? value)
    {
        switch (value)
        {
            case null or double and not (> double.NegativeInfinity and < double.PositiveInfinity):
                json.WriteNullValue();
                break;
            case double number:
                json.WriteNumberValue(number + 0.0);
                break;
            case int or long:
                json.WriteNumberValue(Convert.ToInt64(value, null));
                break;
            case bool truth:
                json.WriteBooleanValue(truth);
                break;
            case string text:
                json.WriteStringValue(text);
                break;
            case Enum kind:
                json.WriteStringValue(Words.Hyphenated(kind));
                break;
            case Complex number:
                Write(json, new[] { number.Real, number.Imaginary });
                break;
            case double[,] matrix:
                Write(json, Enumerable.Range(0, matrix.GetLength(0))
                    .Select(i => Enumerable.Range(0, matrix.GetLength(1)).Select(j => matrix[i, j])));
                break;
            case IDictionary entries:
                json.WriteStartObject();
                foreach (DictionaryEntry entry in entries)
                    WriteProperty(json, $"{entry.Key}", entry.Value);
                json.WriteEndObject();
                break;
            case IEnumerable items:
                json.WriteStartArray();
                foreach (object? item in items)
                    Write(json, item);
                json.WriteEndArray();
                break;
            default:
                json.WriteStartObject();
                foreach (PropertyInfo property in value.GetType().GetProperties(BindingFlags.Public | BindingFlags.Instance))
                    WriteProperty(json, char.ToLowerInvariant(property.Name[0]) + property.Name[1..], property.GetValue(value));
                json.WriteEndObject();
                break;
        }
    }

    private static void WriteProperty(Utf8JsonWriter json, string name, object? value)
    {
        json.WritePropertyName(name);
        Write(json, value);
    }
}
