using System.Text.Json.Nodes;
using MipKit.Tests.Checking;

namespace MipKit.Tests.Rewriting;

/// <summary>CMIP6 files as input for CMIP7, with made-up tables that differ as the official ones do.</summary>
public sealed class SuccessionTests : RewriteTest
{
    private const string Tables = """
        {"variable_entry": {
          "tas_tavg-h2m-hxy-u": {"out_name": "tas", "standard_name": "air_temperature", "long_name": "Temperature", "units": "K",
            "dimensions": ["longitude", "latitude", "time", "height2m"], "cell_methods": "area: time: mean", "modeling_realm": "atmos"},
          "tas_tmax-h2m-hxy-u": {"out_name": "tas", "standard_name": "air_temperature", "long_name": "Highest Temperature", "units": "K",
            "dimensions": ["longitude", "latitude", "time", "height2m"], "cell_methods": "area: mean time: maximum", "modeling_realm": "atmos"},
          "tas_tavg-h2m-hxy-lnd": {"out_name": "tas", "standard_name": "air_temperature", "long_name": "Temperature over Land", "units": "K",
            "dimensions": ["longitude", "latitude", "time", "height2m"], "cell_methods": "area: mean where land time: mean", "modeling_realm": "atmos"},
          "hfls_tavg-u-hxy-u": {"out_name": "hfls", "standard_name": "surface_downward_latent_heat_flux", "long_name": "Latent Heat", "units": "W m-2",
            "dimensions": ["longitude", "latitude", "time"], "cell_methods": "area: time: mean", "positive": "down", "modeling_realm": "atmos"}
        }}
        """;

    private const string Request = """
        {"Compound Name": {
          "atmos.tas.tavg-h2m-hxy-u.mon.glb": {"cmip6_compound_name": "Amon.tas"},
          "atmos.tas.tmax-h2m-hxy-u.mon.glb": {"cmip6_compound_name": "Amon.tasmax"},
          "atmos.hfls.tavg-u-hxy-u.mon.glb": {"cmip6_compound_name": "Amon.hfls"}
        }}
        """;

    private static readonly string[] OwnTables = ["--tables", "tables"];

    public SuccessionTests()
    {
        Scratch.Write("tables/CMIP7_atmos.json", Tables);
        Scratch.Write("tables/variables_v1.2.2.5_cmip7names.json", Request);
    }

    [Fact]
    public void A_flux_that_is_now_counted_downward_changes_its_sign()
    {
        string input = Sound.Flux().WriteTo(Scratch);

        string output = Run("hfls_tavg-u-hxy-u", input).Exits(0).Lines.Single();

        Assert.Equal(Numbers(input, "hfls").Select(value => -value), Numbers(output, "hfls"));
    }

    [Theory]
    [InlineData("tas_tavg-h2m-hxy-u", "standard_name", "its standard name is surface_temperature, not air_temperature")]
    [InlineData("tas_tavg-h2m-hxy-u", "area", "it is taken where snow, not over the whole cell")]
    [InlineData("tas_tavg-h2m-hxy-u", "height", "it does not state the height of 2")]
    [InlineData("tas_tavg-h2m-hxy-u", "region", "it is for the region glb, not nh")]
    [InlineData("tas_tavg-h2m-hxy-lnd", "", "it is taken over the whole cell, not where land")]
    [InlineData("tas_tmax-h2m-hxy-u", "", "its statistic over time is 'mean', not 'maximum'")]
    public void What_differs_in_meaning_is_refused(string variable, string change, string says)
    {
        Specimen file = change switch
        {
            "standard_name" => Sound.Cmip6().Set("tas:standard_name", "surface_temperature"),
            "area" => Sound.Cmip6().Set("tas:cell_methods", "area: time: mean where snow"),
            "height" => Sound.Cmip6().Remove("height").Set("tas:coordinates", null),
            _ => Sound.Cmip6(),
        };

        Ran ran = Run(variable, file.WriteTo(Scratch), region: change == "region" ? "nh" : "glb").Exits(1);

        Assert.Contains(says, ran.Error, StringComparison.Ordinal);
        Assert.Empty(Scratch.Files("out"));
    }

    [Fact]
    public void A_difference_that_the_recipe_accepts_is_recorded()
    {
        string input = Sound.Cmip6().Set("tas:standard_name", "surface_temperature").WriteTo(Scratch);

        string output = Run("tas_tavg-h2m-hxy-u", input, ", \"same_quantity\": true").Exits(0).Lines.Single();

        Assert.Contains("though its standard name is surface_temperature", HeaderOf(output).Attributes.Text("history"));
    }

    [Fact]
    public void An_experiment_without_a_parent_takes_no_parent_attributes()
    {
        Scratch.Write(
            "tables/cmor-cvs.json",
            """{"CV": {"experiment_id": {"amip": {"activity_id": ["CMIP"], "parent_experiment_id": []}}}}"""
        );

        Ran ran = Rewrite(
            "CMIP7",
            """{"variable": "tas_tavg-h2m-hxy-u"}""",
            Sound.Cmip6().WriteTo(Scratch),
            """{"parent_mip_era": "CMIP7"}""",
            OwnTables
        );

        Assert.Contains("'parent_mip_era' must be left out", ran.Exits(1).Error, StringComparison.Ordinal);
    }

    [Fact]
    public void Search_gives_the_successor_of_a_CMIP6_name()
    {
        Ran ran = Scratch.MipKit([
            "tables",
            "search",
            "Amon.tasmax",
            "--standard",
            "CMIP7",
            "--format",
            "json",
            .. OwnTables,
        ]);

        Assert.Equal("tas_tmax-h2m-hxy-u", (string)Assert.Single(ran.Exits(0).Json.AsArray())["variable"]);
    }

    [Theory]
    [InlineData("hfls_tavg-u-hxy-u", "Amon.hfls")]
    [InlineData("tas_tmax-h2m-hxy-u", "Amon.tasmax", "--variable", "Amon.tasmax")]
    public void Init_drafts_the_successor(string variable, string earlier, params string[] flags)
    {
        string input = (flags.Length == 0 ? Sound.Flux() : Sound.Cmip6().Set(":mip_era", null)).WriteTo(Scratch);

        Scratch.MipKit(["init", input, "--standard", "CMIP7", "--out", "draft.json", .. OwnTables, .. flags]).Exits(0);

        JsonNode entry = Assert.Single(JsonNode.Parse(File.ReadAllText(Scratch["draft.json"]))["variables"].AsArray());
        Assert.Equal(variable, (string)entry["variable"]);
        Assert.Equal(
            $$"""{"cmip6_compound_name":"{{earlier}}","frequency":"mon","region":"glb"}""",
            entry["attributes"].ToJsonString()
        );
    }

    private Ran Run(string variable, string input, string more = "", string region = "glb") =>
        Rewrite(
            "CMIP7",
            $$"""{"variable": "{{variable}}"{{more}}}""",
            input,
            $$"""{"activity_id": "CMIP", "region": "{{region}}"}""",
            OwnTables
        );
}
