using System.Text.Json;

namespace MipKit.Cli.Terminal;

internal static class JsonWriting
{
    private const int MostPendingBytes = 1 << 16;

    public static void WriteStrings(this Utf8JsonWriter json, string name, IEnumerable<string> values)
    {
        json.WriteStartArray(name);
        foreach (string value in values)
        {
            json.WriteStringValue(value);
        }

        json.WriteEndArray();
    }

    /// <summary>An array with an object for each item, whose members <paramref name="write"/> supplies.</summary>
    public static void WriteObjects<T>(this Utf8JsonWriter json, string name, IEnumerable<T> items, Action<T> write)
    {
        json.WritePropertyName(name);
        json.WriteObjects(items, write);
    }

    public static void WriteObjects<T>(this Utf8JsonWriter json, IEnumerable<T> items, Action<T> write)
    {
        json.WriteStartArray();
        foreach (T item in items)
        {
            json.WriteStartObject();
            write(item);
            json.WriteEndObject();
            if (json.BytesPending > MostPendingBytes)
            {
                json.Flush();
            }
        }

        json.WriteEndArray();
    }
}
