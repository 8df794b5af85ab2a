using System.Text;
using System.Text.Json;
using System.Text.Unicode;
using MipKit.Support;

namespace MipKit.Tables;

/// <summary>Reads CMOR 3's JSON tables: variables, coordinates and formula terms.</summary>
internal static class JsonTableReader
{
    private const int DeepestNesting = 64;
    private static readonly JsonDocumentOptions Lenient = new()
    {
        AllowTrailingCommas = true,
        CommentHandling = JsonCommentHandling.Skip,
        MaxDepth = DeepestNesting,
    };

    /// <exception cref="JsonException">The text is not JSON. The message is a clause that says where.</exception>
    public static JsonElement Parse(byte[] bytes)
    {
        bool isUtf8 = bytes is [(byte)'{', not 0, ..] && Utf8.IsValid(bytes);
        byte[] json = isUtf8 ? bytes : Encoding.UTF8.GetBytes(TextFile.Decode(bytes));
        try
        {
            return JsonDocument.Parse(json, Lenient).RootElement;
        }
        catch (JsonException error)
        {
            string fault = IsTooDeep(json) ? $"nested past the limit, a depth of {DeepestNesting}," : "not valid JSON";
            throw new JsonException(
                $"it is {fault} at line {error.LineNumber + 1}, column {error.BytePositionInLine + 1}",
                error
            );
        }
    }

    public static MipTable Read(string name, string origin, JsonElement root)
    {
        MipTable table = new(name, origin);

        // A few official tables are wrapped in one more object.
        if (
            root.ValueKind == JsonValueKind.Object
            && root.GetPropertyCount() == 1
            && root.EnumerateObject().First().Value is { ValueKind: JsonValueKind.Object } inner
            && inner.TryGetProperty("Header", out _)
        )
        {
            root = inner;
        }

        if (Section(root, "Header") is { } header)
        {
            table.Header = PropertyList.Of(header);
        }

        ReadEntries(root, "variable_entry", table, (key, fields) => table.Variables[key] = new(key, fields, table));
        ReadEntries(root, "formula_entry", table, (key, fields) => table.FormulaTerms[key] = new(key, fields, table));
        ReadEntries(root, "axis_entry", table, (key, fields) => table.Axes[key] = new(key, fields));
        return table;
    }

    public static JsonElement? Section(JsonElement parent, string name) =>
        parent.ValueKind == JsonValueKind.Object
        && parent.TryGetProperty(name, out JsonElement section)
        && section.ValueKind == JsonValueKind.Object
            ? section
            : null;

    private static bool IsTooDeep(byte[] json)
    {
        JsonReaderOptions options = new()
        {
            AllowTrailingCommas = true,
            CommentHandling = JsonCommentHandling.Skip,
            MaxDepth = DeepestNesting + 1,
        };
        Utf8JsonReader reader = new(json, options);
        try
        {
            while (reader.Read())
            {
                if (
                    reader is
                    { CurrentDepth: DeepestNesting, TokenType: JsonTokenType.StartObject or JsonTokenType.StartArray }
                )
                {
                    return true;
                }
            }
        }
        catch (JsonException)
        {
            // Another fault comes first.
        }

        return false;
    }

    private static void ReadEntries(JsonElement root, string section, MipTable table, Action<string, PropertyList> add)
    {
        if (Section(root, section) is not { } entries)
        {
            return;
        }

        foreach (JsonProperty entry in entries.EnumerateObject())
        {
            if (entry.Value.ValueKind == JsonValueKind.Object)
            {
                add(entry.Name, PropertyList.Of(entry.Value));
            }
            else
            {
                table.Faults.Add($"the {section} '{entry.Name}' is not an object");
            }
        }
    }
}
