using System.Text.Json;
using System.Text.Json.Nodes;
using MipKit.Recipes;
using MipKit.Standards;
using MipKit.Support;

namespace MipKit.Drafting;

/// <summary>
/// The JSON Schema of recipes. Keys come from the reader's own lists, and attributes from the standards.
/// <c>value-forms.json</c> gives each form that is more than its example shows.
/// </summary>
internal static class RecipeSchema
{
    public const string FileName = "recipe.schema.json";

    public static JsonObject Build()
    {
        JsonNode forms = JsonNode.Parse(Resources.Read("Drafting/value-forms.json"))!;
        JsonObject entry = Closed(
            EntryKeys.All.Select(key => Property(key.Name, key.About, key.Example, forms["entry"]![key.Name]))
        );
        JsonObject station = Closed(
            StationRecipe.Keys.Select(key => Property(key.Name, key.About, key.Example, forms["station"]![key.Name]))
        );
        entry["properties"]!["station"] = Merged(entry["properties"]!["station"]!, station);
        JsonObject top = forms["settings"]!.DeepClone().AsObject();
        top["standard"]!["anyOf"]![0]!["enum"] = new JsonArray([
            .. StandardCatalog.Names.Select(name => (JsonNode)name),
        ]);
        foreach (RecipeKey<VariableRecipe> key in EntryKeys.All.Where(key => !key.IsForEntriesOnly))
        {
            top.TryAdd(key.Name, new JsonObject { ["$ref"] = $"#/definitions/entry/properties/{key.Name}" });
        }

        JsonObject attributes = new(
            StandardCatalog
                .All.SelectMany(standard => standard.Attributes)
                .Where(each => each.Value.Imposed.Count == 0 && !top.ContainsKey(each.Key))
                .GroupBy(each => each.Key)
                .OrderBy(same => same.Key, StringComparer.Ordinal)
                .Select(same => KeyValuePair.Create(same.Key, (JsonNode?)Attribute(same.Select(each => each.Value))))
        );
        return new()
        {
            ["$schema"] = "http://json-schema.org/draft-07/schema#",
            ["title"] = "MipKit recipe",
            ["description"] =
                "CMOR's user input, with the standard and the variables that make it a whole job. "
                + "Any other key is a global attribute, and one that starts with # is a comment.",
            ["type"] = "object",
            ["properties"] = top,
            ["allOf"] = new JsonArray(new JsonObject { ["$ref"] = "#/definitions/attributes" }),
            ["definitions"] = Merged(
                forms["definitions"]!,
                new()
                {
                    ["entry"] = entry,
                    ["attributes"] = new JsonObject { ["type"] = "object", ["properties"] = attributes },
                }
            ),
        };
    }

    private static JsonObject Attribute(IEnumerable<FactSpec> specs) =>
        specs.Select(spec => spec.About).LastOrDefault(about => about is not null) is { } text
            ? new() { ["description"] = $"{char.ToUpperInvariant(text[0])}{text[1..]}." }
            : [];

    private static JsonObject Closed(IEnumerable<KeyValuePair<string, JsonNode?>> properties) =>
        new()
        {
            ["type"] = "object",
            ["properties"] = new JsonObject(properties),
            ["patternProperties"] = new JsonObject { ["^#"] = true },
            ["additionalProperties"] = false,
        };

    private static JsonObject Merged(JsonNode first, JsonObject second) =>
        new(
            first
                .AsObject()
                .Where(member => !second.ContainsKey(member.Key))
                .Concat(second)
                .Select(member => KeyValuePair.Create(member.Key, member.Value?.DeepClone()))
        );

    // Numbers and truth values may be quoted, and a list of one may be written bare.
    private static KeyValuePair<string, JsonNode?> Property(string name, string about, string example, JsonNode? form)
    {
        JsonNode sample = JsonNode.Parse(example)!;
        string[] types = sample.GetValueKind() switch
        {
            JsonValueKind.Object => ["object"],
            JsonValueKind.Array => ["array", "string", "number"],
            JsonValueKind.Number => ["number", "string"],
            JsonValueKind.True or JsonValueKind.False => ["boolean", "string"],
            _ => ["string"],
        };
        JsonObject described = new() { ["description"] = about, ["examples"] = new JsonArray(sample) };
        return new(
            name,
            Merged(
                described,
                form?.AsObject() ?? new() { ["type"] = new JsonArray([.. types.Select(type => (JsonNode)type)]) }
            )
        );
    }
}
