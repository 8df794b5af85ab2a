using System.Text.Json;
using MipKit.Support;

namespace MipKit.Tables;

/// <summary>The keys and values of one table entry or header, as text. An empty value counts as absent.</summary>
internal sealed class PropertyList
{
    private JsonElement source;
    private OrderedDictionary<string, string[]>? values;

    public IEnumerable<string> Keys => Values.Keys;

    /// <summary>The value; a list's items are joined by blanks.</summary>
    public string? this[string key] => Values.TryGetValue(key, out string[]? items) ? string.Join(' ', items) : null;

    private OrderedDictionary<string, string[]> Values => values ??= Read(source);

    /// <summary>Read when first needed, since a job uses few of a table's entries or a vocabulary's terms.</summary>
    public static PropertyList Of(JsonElement entry) => new() { source = entry };

    /// <summary>A JSON value as a list of texts: one for a scalar, and none for an object or null.</summary>
    public static IEnumerable<string> Items(JsonElement value) =>
        value.ValueKind switch
        {
            JsonValueKind.Array => value.EnumerateArray().SelectMany(Items),
            JsonValueKind.String => [value.GetString()!],
            JsonValueKind.Number or JsonValueKind.True or JsonValueKind.False => [value.GetRawText()],
            _ => [],
        };

    /// <summary>One value, without reading the rest of the entry, for a search through a whole table.</summary>
    public string? Peek(string key)
    {
        if (values is not null || source.ValueKind != JsonValueKind.Object)
        {
            return this[key];
        }

        return source.TryGetProperty(key, out JsonElement value)
            ? string.Join(' ', Kept(Items(value))).NullIfBlank()
            : null;
    }

    public IReadOnlyList<string> List(string key) => Values.GetValueOrDefault(key) ?? [];

    public double? Number(string key) => this[key].ToNumber();

    public void Set(string key, params IEnumerable<string> items) => Set(Values, key, items);

    /// <summary>A copy with other values for some keys.</summary>
    public PropertyList With(IEnumerable<KeyValuePair<string, string>> changes)
    {
        PropertyList copy = new() { values = new(Values) };
        foreach ((string key, string value) in changes)
        {
            copy.Set(key, value);
        }

        return copy;
    }

    public void Append(string key, string item) => Set(key, List(key).Append(item));

    private static OrderedDictionary<string, string[]> Read(JsonElement entry)
    {
        if (entry.ValueKind != JsonValueKind.Object)
        {
            return [];
        }

        OrderedDictionary<string, string[]> values = new(entry.GetPropertyCount());
        foreach (JsonProperty property in entry.EnumerateObject())
        {
            Set(values, property.Name, Items(property.Value));
        }

        return values;
    }

    private static string[] Kept(IEnumerable<string> items) =>
        [.. items.Select(item => item.Trim()).Where(item => item.Length > 0)];

    private static void Set(OrderedDictionary<string, string[]> values, string key, IEnumerable<string> items)
    {
        string[] kept = Kept(items);
        if (kept.Length > 0)
        {
            values[key] = kept;
        }
        else
        {
            values.Remove(key);
        }
    }
}
