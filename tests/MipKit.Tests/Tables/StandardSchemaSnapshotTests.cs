using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization.Metadata;
using System.Xml.Linq;
using MipKit.Standards;
using MipKit.Standards.Own;
using MipKit.Support;

namespace MipKit.Tests.Tables;

/// <summary>The JSON Schema of descriptions is made from the classes that hold one, and from their comments.</summary>
public sealed class StandardSchemaSnapshotTests
{
    private readonly Dictionary<string, XElement> comments = XDocument
        .Load(Path.Combine(AppContext.BaseDirectory, "MipKit.xml"))
        .Descendants("member")
        .DistinctBy(member => member.Attribute("name").Value)
        .ToDictionary(member => member.Attribute("name").Value, member => member.Element("summary"));

    private readonly JsonObject definitions = [];

    [Fact]
    public void The_schema_of_descriptions_is_current()
    {
        JsonObject top = Members(DescriptionForm.InfoOf(typeof(Standard)));
        top["properties"]["$schema"] = new JsonObject { ["type"] = "string" };
        top["properties"][OwnStandard.Parts] = new JsonObject
        {
            ["description"] = "What it builds on: a built-in standard, or .json files relative to this one.",
            ["type"] = "array",
            ["items"] = new JsonObject { ["type"] = "string" },
        };
        top.Insert(0, "$schema", "http://json-schema.org/draft-07/schema#");
        top.Insert(1, "title", "MipKit's description of a standard");
        top["definitions"] = definitions;
        string text =
            top.ToJsonString(new() { WriteIndented = true, Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping })
            + "\n";
        string path = Path.Combine(Needs.Root, "docs", "standard.schema.json");
        if (Environment.GetEnvironmentVariable("MIPKIT_RENEW_SNAPSHOTS") == "1")
        {
            File.WriteAllText(path, text);
        }

        Assert.True(
            text == File.ReadAllText(path),
            "Run: MIPKIT_RENEW_SNAPSHOTS=1 scripts/test --filter SnapshotTests"
        );
    }

    private static JsonObject Typed(string kind) => new() { ["type"] = new JsonArray(kind, "null") };

    private static JsonObject Commented(JsonObject schema, JsonNode others)
    {
        schema["patternProperties"] = new JsonObject { ["^#"] = true };
        schema["additionalProperties"] = others;
        return schema;
    }

    private static string Plain(XNode node) =>
        node is XElement element && element.Attribute("cref") is { } reference
            ? JsonNamingPolicy.CamelCase.ConvertName(reference.Value.Split('.')[^1])
            : (node as XElement)?.Value ?? ((XText)node).Value;

    private JsonObject Members(JsonTypeInfo type)
    {
        JsonObject members = [];
        foreach (JsonPropertyInfo key in DescriptionForm.KeysOf(type))
        {
            JsonObject schema = Of(key.PropertyType);
            string name = char.ToUpperInvariant(key.Name[0]) + key.Name[1..];
            if (comments.GetValueOrDefault($"P:{key.DeclaringType.FullName}.{name}") is { } summary)
            {
                schema.Insert(0, "description", string.Concat(summary.Nodes().Select(Plain)).Squeezed());
            }

            members[key.Name] = schema;
        }

        JsonObject whole = Typed("object");
        whole["properties"] = members;
        return Commented(whole, false);
    }

    private JsonObject Of(Type type)
    {
        type = Nullable.GetUnderlyingType(type) ?? type;
        JsonTypeInfo info = DescriptionForm.InfoOf(type);
        switch (info.Kind)
        {
            case JsonTypeInfoKind.Object:
                if (definitions.TryAdd(type.Name, null))
                {
                    definitions[type.Name] = Members(info);
                }

                return new() { ["allOf"] = new JsonArray(new JsonObject { ["$ref"] = $"#/definitions/{type.Name}" }) };
            case JsonTypeInfoKind.Dictionary:
                return Commented(Typed("object"), Of(info.ElementType));
            case JsonTypeInfoKind.Enumerable:
                JsonObject list = Typed("array");
                list["items"] = Of(info.ElementType);
                return list;
            case var _ when type.IsEnum:
                return new()
                {
                    ["enum"] = new JsonArray([
                        .. Enum.GetNames(type).Select(name => (JsonNode)JsonNamingPolicy.CamelCase.ConvertName(name)),
                        null,
                    ]),
                };
            default:
                return Typed(
                    type == typeof(bool) ? "boolean"
                    : type == typeof(int) ? "integer"
                    : type == typeof(double) ? "number"
                    : type == typeof(JsonElement) ? "object"
                    : "string"
                );
        }
    }
}
