using System.Text.Json.Nodes;

namespace MipKit.Support;

/// <summary>Composes built-in data files: objects merge key by key, other values replace, and null removes.</summary>
internal static class JsonLayers
{
    public static JsonObject Compose(IEnumerable<string> resources)
    {
        JsonObject result = [];
        foreach (string resource in resources)
        {
            Merge(result, JsonNode.Parse(Resources.Read(resource))!.AsObject());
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
