using System.Text.Json.Nodes;

namespace MipKit.Support;

/// <summary>Composes data files: objects merge key by key, other values replace, and null removes.</summary>
internal static class JsonLayers
{
    public static JsonObject Compose(IEnumerable<string> resources) =>
        Compose(resources.Select(resource => JsonNode.Parse(Resources.Read(resource))!.AsObject()));

    public static JsonObject Compose(IEnumerable<JsonObject> layers)
    {
        JsonObject result = [];
        foreach (JsonObject layer in layers)
        {
            Merge(result, layer);
        }

        return result;
    }

    private static void Merge(JsonObject target, JsonObject layer)
    {
        foreach ((string key, JsonNode? value) in layer)
        {
            if (value is null || key.StartsWith('#'))
            {
                target.Remove(key);
            }
            else if (value is JsonObject nested)
            {
                Merge(
                    (JsonObject)(target[key] is JsonObject existing ? existing : target[key] = new JsonObject()),
                    nested
                );
            }
            else
            {
                target[key] = value.DeepClone();
            }
        }
    }
}
