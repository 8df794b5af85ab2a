using System.Text.Json;
using System.Text.Json.Nodes;

namespace MipKit.Tests.Promises;

/// <summary>Compares JSON with a release's. Keys may be added, but none may be lost or change its value.</summary>
internal static class JsonPromise
{
    /// <summary>In a record, stands for a text that may be reworded.</summary>
    private const string AnyText = "*";

    public static void Holds(JsonNode promised, JsonNode actual, bool listsMayGrow = false)
    {
        string[] breaks = [.. Breaks(promised, actual, "$", listsMayGrow)];
        Assert.True(breaks.Length == 0, $"{string.Join('\n', breaks)}\n\nThe answer is now:\n{actual}");
    }

    public static IEnumerable<string> Breaks(JsonNode? promised, JsonNode? actual, string place, bool listsMayGrow)
    {
        if (promised is JsonObject promisedKeys && actual is JsonObject keys)
        {
            return BreaksOfKeys(promisedKeys, keys, place, listsMayGrow);
        }

        if (promised is JsonArray promisedItems && actual is JsonArray items)
        {
            return listsMayGrow ? LostItems(promisedItems, items, place) : BreaksOfItems(promisedItems, items, place);
        }

        bool isReworded = promised?.ToString() == AnyText && actual?.GetValueKind() == JsonValueKind.String;
        return isReworded || JsonNode.DeepEquals(promised, actual)
            ? []
            : [$"{place} was {promised?.ToJsonString() ?? "null"}, and is {actual?.ToJsonString() ?? "null"}."];
    }

    private static IEnumerable<string> BreaksOfKeys(JsonObject promised, JsonObject actual, string place, bool mayGrow)
    {
        List<string> breaks = [];
        foreach ((string key, JsonNode? value) in promised)
        {
            if (actual.ContainsKey(key))
            {
                // Findings may come in any order, and new rules bring new ones.
                breaks.AddRange(Breaks(value, actual[key], $"{place}.{key}", mayGrow || key == "findings"));
            }
            else
            {
                breaks.Add($"{place}.{key} is lost.");
            }
        }

        return breaks;
    }

    private static IEnumerable<string> BreaksOfItems(JsonArray promised, JsonArray actual, string place) =>
        promised.Count == actual.Count
            ? promised.SelectMany((item, at) => Breaks(item, actual[at], $"{place}[{at}]", listsMayGrow: false))
            : [$"{place} had {promised.Count} items, and has {actual.Count}."];

    private static IEnumerable<string> LostItems(JsonArray promised, JsonArray actual, string place) =>
        promised
            .Where(item => actual.All(candidate => Breaks(item, candidate, place, listsMayGrow: true).Any()))
            .Select(item => $"{place} has nothing like {item?.ToJsonString()}.");
}
