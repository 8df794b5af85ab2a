using System.Text.Json.Nodes;

namespace MipKit.Tests.Rewriting;

/// <summary>
/// The least that a provider states for each standard, under ids that the official vocabularies register.
/// </summary>
internal static class SampleAttributes
{
    private const string Cmip6 = """
        {"activity_id": "CMIP", "experiment_id": "amip", "institution_id": "PCMDI", "source_id": "PCMDI-test-1-0", "source_type": "AGCM",
         "variant_label": "r1i1p1f1", "grid_label": "gn"}
        """;

    private const string Cmip7 = """
        {"experiment_id": "amip", "institution_id": "CCCma", "source_id": "CanESM6-0-MR", "variant_label": "r1i1p1f1",
         "region": "glb", "grid_label": "g999", "license_id": "CC-BY-4.0"}
        """;
    private const string Cordex = """
        {"domain_id": "EUR-50i", "driving_source_id": "ERA5", "driving_experiment_id": "evaluation",
         "source_id": "REMO2020-2-2", "institution_id": "GERICS", "version_realization": "v1-r1", "contact": "data@example.org"}
        """;
    private const string Cmip5 = """
        {"institute_id": "Example", "institution": "Example Centre", "model_id": "Toy-1", "source": "Toy-1 2010", "contact": "data@example.org",
         "experiment_id": "amip", "parent_experiment_id": "N/A", "forcing": "GHG", "realization": 1, "initialization_method": 2, "physics_version": 3}
        """;

    private const string Forecast = """
        {"institute_id": "lfpw", "source": "Toy-v20200101: atmos: toy", "forecast_type": "hindcast", "forecast_reference_time": "2000-01-01T00:00:00Z",
         "realization": "r01i00p00"}
        """;

    private const string Observations = """
        {"contact": "data@example.org", "license": "CC0 1.0", "grid_label": "gn", "references": "None"}
        """;

    public static JsonObject For(string standard)
    {
        JsonObject recipe = standard switch
        {
            "CMIP6" => Parse(Cmip6),
            "CMIP6Plus" => Parse(Cmip6).With("""{"institution_id": "MOHC", "source_id": "HadGEM3-GC31-LL"}"""),
            "CMIP7" => Parse(Cmip7),
            "CORDEX-CMIP6" => Parse(Cordex),
            "CMIP5" => Parse(Cmip5),
            "obs4MIPs-2.1" => Parse(Observations)
                .With("""{"institution_id": "RSS", "source_id": "REMSS-PRW-6-6-0", "variant_label": "BE"}"""),
            "obs4MIPs-2.5" or "obs4MIPs-2.6" => Parse(Observations)
                .With(
                    """
                    {"institution_id": "RSS", "source_id": "RSS-PRW-6-6-0", "variant_label": "RSS",
                     "source_data_url": "https://example.org/raw", "processing_code_location": "https://example.org/code"}
                    """
                ),
            _ => Parse(Forecast),
        };
        recipe["standard"] = standard;
        return recipe;
    }

    /// <summary>Sets the keys of another JSON object.</summary>
    public static JsonObject With(this JsonObject target, string json)
    {
        foreach ((string key, JsonNode? value) in Parse(json))
        {
            target[key] = value?.DeepClone();
        }

        return target;
    }

    /// <summary>The attributes as a program gives them to the library.</summary>
    public static Dictionary<string, string> ForLibrary(this JsonObject recipe) =>
        recipe.Where(pair => pair.Key != "standard").ToDictionary(pair => pair.Key, pair => pair.Value!.ToString());

    private static JsonObject Parse(string json) => JsonNode.Parse(json)!.AsObject();
}
