using System.Text.Json.Nodes;
using MipKit.Drafting;

namespace MipKit.Tests.Providing;

/// <summary>Fills in a drafted recipe, as its provider would.</summary>
internal static class Draft
{
    /// <summary>What a provider of a new source answers, whatever the data.</summary>
    public const string Source = """
        "source_name": "Test Net", "release_year": "2024", "source_description": "Made for a test", "source_version_number": "1.0", "institution_id": "RSS",
        "institution": "Remote Sensing Systems", "source_type": "gridded_insitu", "variant_label": "RSS", "references": "None", "contact": "data@example.org", "license": "CC BY 4.0",
        "processing_code_location": "https://example.org/code", "obs4MIPs_GH_Commit_ID": "https://example.org/code",
        "source_data_url": "https://example.org/raw", "originData_URL": "https://example.org/raw", "dataset_contributor": "The data team"
        """;

    /// <summary>
    /// Replaces each blank, and nothing else. An answer is under the blank's key, or for one variable under "from.key".
    /// </summary>
    public static JsonObject Filled(JsonNode draft, string answers)
    {
        JsonNode known = JsonNode.Parse($"{{{answers}}}")!;
        foreach ((JsonObject owner, string key, _) in Blank.AllIn(draft))
        {
            owner[key] = (known[$"{owner["from"]}.{key}"] ?? known[key])?.DeepClone()
                ?? throw new InvalidOperationException($"No answer for {key}: {owner[key]}");
        }

        return draft.AsObject();
    }
}
