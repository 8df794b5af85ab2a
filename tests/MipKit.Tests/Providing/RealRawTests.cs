using System.Text.Json.Nodes;

namespace MipKit.Tests.Providing;

/// <summary>
/// A provider's whole path for each real raw file: init, the blanks, rewrite and check. Python works out the values
/// apart.
/// </summary>
[Trait("Speed", "Slow")]
public sealed class RealRawTests : IDisposable
{
    private const string Boulder = "Boulder.precip.1897-2014.nc",
        BoulderFacts =
            """ "from": "precip", "latitude": 39.99, "longitude": -105.27, "region": "north_america", "accumulation": "per_step" """;
    private const string Carbon = """
        "variable": "co2mlo", "long_name": "Carbon Dioxide", "units": "ppm", "modeling_realm": "atmos", "latitude": 19.54, "longitude": -155.58, "region": "pacific_ocean"
        """;

    private readonly Scratch scratch = new();

    public static TheoryData<string, string, string, string> Cases { get; } =
        new()
        {
            { Boulder, "2.6", BoulderFacts, "pr" },
            { Boulder, "2.5", BoulderFacts, "pr" },
            {
                "AMF_US-CRT_BASE_HH_2-5.csv",
                "2.6",
                """ "utc_offset": "-05:00", "least_coverage": 0.5, "WS.units": "m/s", "positive": "up", "units": "W m-2", "TA.units": "degC", "PA.units": "kPa", "RH.units": "%", "P.units": "mm", "accumulation": "per_step" """,
                "hfls hfss hurs pr ps rlds rlus rsds rsus sfcWind tas"
            },
            { "co2_mm_mlo.csv", "2.6", Carbon, "co2mlo" },
            { "co2_mm_mlo.csv", "2.5", Carbon, "co2mlo" },
            {
                "HadCRUT.5.0.1.0.analysis.summary_series.global.monthly.nc",
                "2.5",
                """ "variable": "tasa", "modeling_realm": "atmos" """,
                "tasa"
            },
            { "OBS6_ESACCI-OZONE_sat_L3_AERmon_o3_198410-202212.nc", "2.6", """ "grid_label": "gnz" """, "o3" },
            { "data_stream-oper_stepType-instant.nc", "2.6", """ "grid_label": "gr" """, "uas vas" },
            { "ice_conc_nh_ease2-250_cdr-v3p1_202002.nc", "2.6", """ "grid_label": "gn" """, "siconc" },
            { "reduced.nc", "2.6", """ "grid_label": "gr", "time_stamps": "start" """, "siconc tos" },
            { "rss_ssmi_prw_v06.6-demo.nc", "2.1", """ "grid_label": "gn", "time_bounds": "rebuild" """, "prw" },
            {
                "sample_in-situ1.nc",
                "2.6",
                """ "latitude": 36.6, "longitude": -97.5, "region": "north_america" """,
                "pr"
            },
            { "sub.nc", "2.6", """ "grid_label": "gr" """, "ua va" },
        };

    [SkippableFact]
    public void Every_raw_file_has_a_case() =>
        Assert.Equal(
            Directory.GetFiles(Needs.Shared("real", "raw")).Select(Path.GetFileName).Order(),
            Cases.Select(row => (string)row[0]).Distinct().Order()
        );

    [SkippableTheory]
    [MemberData(nameof(Cases))]
    public void A_raw_file_becomes_a_dataset_that_lacks_only_its_registration(
        string name,
        string version,
        string answers,
        string variables
    )
    {
        string raw = Needs.Shared("real", "raw", name);
        scratch.Variables["MIPKIT_TABLES"] = Needs.Shared("tables");
        JsonObject recipe = Draft.Filled(
            scratch.MipKit("init", raw, "--standard", $"obs4MIPs-{version}").Exits(0).Json,
            $"{Draft.Source}, {answers}"
        );
        scratch.Write("recipe.json", recipe.ToJsonString());
        if (name == "reduced.nc")
        {
            Assert.Contains(
                "\"units\": \"1\"",
                scratch.MipKit("rewrite", "recipe.json", "--out", "first").Exits(1).Error
            );
            recipe["variables"]!.AsArray().Single(entry => (string?)entry!["from"] == "ice")!["units"] = "1";
            scratch.Write("recipe.json", recipe.ToJsonString());
        }

        string[] written = scratch.MipKit("rewrite", "recipe.json", "--out", "out").Exits(0).Lines;

        Assert.Equal(variables.Split(' '), written.Select(path => Path.GetFileName(path).Split('_')[0]).Order());
        bool lacksVariable = version != "2.5" && recipe["variables"]![0]!["definition"] is not null;
        Assert.All(
            scratch.MipKit("check", "out", "--data", "--format", "json").Exits(1).Json["files"]!
                .AsArray()
                .SelectMany(file => file!["findings"]!.AsArray())
                .Where(finding => (string?)finding!["severity"] == "error"),
            finding =>
                Assert.True(
                    $"{finding!["message"]}".Contains("'Test-Net-1-0' is not registered", StringComparison.Ordinal)
                        || (lacksVariable && (string?)finding["rule"] == "VAR001"),
                    finding.ToString()
                )
        );
        scratch
            .Run(
                Needs.Peer("python"),
                [Path.Combine(Needs.Root, "tests", "MipKit.Tests", "Providing", "compare_with_raw.py"), raw, .. written]
            )
            .Exits(0);
    }

    public void Dispose() => scratch.Dispose();
}
