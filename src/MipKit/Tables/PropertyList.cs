using System.Text.Json;
using MipKit.Support;

namespace MipKit.Tables;

/// <summary>The keys and values of one table entry or header, as text. An empty value counts as absent.</summary>
internal sealed class PropertyList
{
    private readonly OrderedDictionary<string, string[]> values = new(StringComparer.Ordinal);

    public IEnumerable<string> Keys => values.Keys;

    /// <summary>The value; a list's items are joined by blanks.</summary>
    public string? this[string key] => values.TryGetValue(key, out string[]? items) ? string.Join(' ', items) : null;

    public static PropertyList Of(JsonElement entry)
    {
        PropertyList properties = new();
        foreach (JsonProperty property in entry.EnumerateObject())
        {
            properties.Set(property.Name, Items(property.Value));
        }

        return properties;
    }

    /// <summary>A JSON value as a list of texts: one for a scalar, and none for an object or null.</summary>
    public static IEnumerable<string> Items(JsonElement value) => value.ValueKind switch
    {
        JsonValueKind.Array => value.EnumerateArray().SelectMany(Items),
        JsonValueKind.String => [value.GetString()!],
        JsonValueKind.Number or JsonValueKind.True or JsonValueKind.False => [value.GetRawText()],
        _ => [],
    };

    public IReadOnlyList<string> List(string key) => values.GetValueOrDefault(key) ?? [];

    public double? Number(string key) => this[key].ToNumber();

    public void Set(string key, params IEnumerable<string> items)
    {
        string[] kept = [.. items.Select(item => item.Trim()).Where(item => item.Length > 0)];
        if (kept.Length > 0)
        {
            values[key] = kept;
        }
        else
        {
            values.Remove(key);
        }
    }

    public void Append(string key, string item) => Set(key, List(key).Append(item));
}
