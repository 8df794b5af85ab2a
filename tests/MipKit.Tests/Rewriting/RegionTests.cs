using MipKit.Tests.Snapshots;

namespace MipKit.Tests.Rewriting;

/// <summary>A CMIP7 file holds nothing from beyond the region in its name.</summary>
public sealed class RegionTests : RewriteTest
{
    private const string Tables = """
        {"variable_entry": {
          "ts_tavg-u-hxy-u": {"out_name": "ts", "standard_name": "surface_temperature", "long_name": "Temperature", "units": "K",
            "dimensions": ["longitude", "latitude", "time"], "cell_methods": "area: time: mean", "modeling_realm": "atmos"}
        }}
        """;

    private const string Globe =
        "like monthly ; lat(lat) = -75 -45 0 45 | units=degrees_north ; float v(time lat lon) = from 280 by 0.25 | units=K";

    [Theory]
    [InlineData("30S-90S", new[] { -75.0, -45 }, 280)]
    [InlineData("nh", new[] { 0.0, 45 }, 282)]
    public void A_global_map_is_refused_until_it_is_cut(string region, double[] rows, double first)
    {
        Assert.Contains("\"spatial_mean\": true", Run(Globe, region).Exits(1).Error);

        string output = Run(Globe, region, ", \"spatial_mean\": true").Exits(0).Lines.Single();

        Assert.Equal(rows, Numbers(output, "lat"));
        Assert.Equal(Enumerable.Range(0, 8).Select(at => first + (at / 4.0)), Numbers(output, "ts").Take(8));
    }

    [Theory]
    [InlineData(Globe, "30S-90S", "lat > -30", 8)]
    [InlineData("like curvilinear", "sh", "nav_lat > 0", 5)]
    public void The_other_cells_may_be_masked(string input, string region, string mask, int kept)
    {
        Assert.Contains($"\"mask\": \"{mask}\"", Run(input, region).Exits(1).Error);
        Run(input, region, ", \"mask\": \"v > 400\"").Exits(1);

        string output = Run(input, region, $", \"mask\": \"{mask}\"").Exits(0).Lines.Single();

        Assert.Equal(2 * kept, Numbers(output, "ts").Count(value => value < 1e19));
    }

    [Fact]
    public void An_ice_sheet_needs_its_own_grid_or_a_mask()
    {
        Assert.Contains("true for the other cells", Run(Globe, "ata").Exits(1).Error);
        Run("like monthly ; lat = -85 -75 -65", "ata").Exits(0);
    }

    private Ran Run(string input, string region, string more = "")
    {
        using CaseFolder folder = new();
        folder.Prepare(new("netcdf", "raw.nc " + input, []));
        Scratch.Write("tables/CMIP7_atmos.json", Tables);
        return Rewrite(
            "CMIP7",
            $$"""{"variable": "ts_tavg-u-hxy-u", "from": "v"{{more}}}""",
            folder.Scratch["raw.nc"],
            $$"""{"activity_id": "CMIP", "region": "{{region}}"}""",
            "--tables",
            "tables"
        );
    }
}
