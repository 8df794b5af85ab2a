using System.Security.Cryptography;
using MipKit.NetCdf;

namespace MipKit.Tests.Rewriting;

public sealed class ForecastTests : RewriteTest
{
    private const int Cells = 180 * 360;
    private const string Hours = "hours since 2000-01-01";

    [Fact]
    public void The_guides_example_gets_its_name_its_encoding_and_its_checksum()
    {
        Raw raw = new Raw()
            .Axis("time", "hours since 2023-03-01", [24, 48])
            .Axis("depth", "m", [0.035, 0.175], new() { { "positive", "down" }, { "bounds", "edges" } })
            .Grid(1);
        raw.Dataset.Add("edges", NcType.Double, [raw.Dataset.Dimension("edge", 3)], [], [0, 0.07, 0.28]);
        const string stated =
            """{"source": "System8-v20210101: atmos: ARPEGE", "forecast_type": "forecast", "forecast_reference_time": "2023-03-01T00:00:00Z", "realization": "r10i00p00"}""";

        string path = Written(
            Rewrite(
                "C3S-0.3",
                """{"variable": "mrlsl", "from": "field"}""",
                Scratch.Write("raw.nc", raw.Field("kg m-2", at => at[2])),
                stated
            )
        );

        Assert.Equal(
            "lfpw_System8-v20210101_forecast_S2023030100_land_day_soil_mrlsl_r10i00p00.nc",
            Path.GetFileName(path)
        );
        Assert.Equal(
            $"{Convert.ToHexStringLower(SHA256.HashData(File.ReadAllBytes(path)))}  {Path.GetFileName(path)}\n",
            File.ReadAllText(Path.ChangeExtension(path, ".sha256"))
        );
        NcVariable field = HeaderOf(path).Variable("mrlsl")!;
        Assert.Equal("mrlsl(leadtime, depth, lat, lon)", field.ToString());
        Assert.True(field.Storage is { Shuffle: true, Fletcher32: true, DeflateLevel: 6 });
        Assert.Equal("hcrs", field.Attributes.Text("grid_mapping"));
        Assert.Equal([24, 48], Numbers(path, "leadtime"));
        Assert.Equal([-90, -89], Numbers(path, "lat_bnds")[..2]);
        Assert.Equal(179, Numbers(path, "mrlsl")[^1]);
    }

    [Theory]
    [InlineData("C3S-0.1-draft")]
    [InlineData("C3S-0.1")]
    [InlineData("C3S-0.3")]
    public void An_ensemble_gives_a_file_for_each_member(string standard)
    {
        MemoryDataset raw = new Raw()
            .Axis("time", Hours, [6, 12])
            .Axis("number", "1", [0, 7, 25], new() { { "standard_name", "realization" } })
            .Grid(1)
            .Field("degC", at => (10 * at[1]) + at[0]);

        string[] paths = Rewrite(standard, """{"variable": "tas", "from": "field"}""", Scratch.Write("raw.nc", raw))
            .Exits(0)
            .Lines;

        Assert.Equal(["r00i00p00.nc", "r07i00p00.nc", "r25i00p00.nc"], paths.Select(path => path.Split('_')[^1]));
        Assert.Equal([274.15f, 284.15f, 294.15f], paths.Select(path => (float)Numbers(path, "tas")[Cells]));
        Scratch.MipKit("check", Scratch["out"], "--data").Exits(0);
    }

    [Theory]
    [InlineData("lwepr", "m", new[] { 0.002, 0.005, 0.009 }, new[] { 0.002, 0.003, 0.004 }, "leadtime: sum")]
    [InlineData(
        "rsds",
        "J m-2",
        new[] { 8_640_000.0, 25_920_000, 30_240_000 },
        new[] { 100.0, 200, 50 },
        "leadtime: mean (interval: 1 hour)"
    )]
    public void Totals_since_the_start_become_sums_or_mean_fluxes(
        string variable,
        string units,
        double[] totals,
        double[] expected,
        string method
    )
    {
        MemoryDataset raw = new Raw()
            .Axis("step", "hours", [24, 48, 72], new() { { "standard_name", "forecast_period" } })
            .Grid(1)
            .Field(units, at => totals[at[0]]);

        string path = Written(
            Rewrite(
                "C3S-0.3",
                $$"""{"variable": "{{variable}}", "from": "field", "accumulation": "since_start", "interval": "1 hour"}""",
                Scratch.Write("raw.nc", raw)
            )
        );

        Assert.Equal(
            expected.Select(value => (float)value),
            Numbers(path, variable).Chunk(Cells).Select(map => (float)Assert.Single(map.Distinct()))
        );
        Assert.Equal([0, 24, 24, 48, 48, 72], Numbers(path, "leadtime_bnds"));
        Assert.Equal([12, 36, 60], Numbers(path, "time"));
        Assert.Equal(method, HeaderOf(path).Variable(variable)!.Attributes.Text("cell_methods"));
    }

    [Fact]
    public void Totals_are_refused_unless_the_recipe_says_what_they_cover()
    {
        string raw = Scratch.Write("raw.nc", new Raw().Axis("time", Hours, [24, 48]).Grid(1).Field("m", at => at[0]));

        Assert.Contains(
            "\"since_start\"",
            Rewrite("C3S-0.3", """{"variable": "lwepr", "from": "field"}""", raw).Exits(1).Error
        );
    }

    [Theory]
    [InlineData("C3S-0.1", false, 1)]
    [InlineData("C3S-0.1", true, 1)]
    [InlineData("C3S-0.3", false, 1)]
    [InlineData("C3S-0.3", true, 0)]
    public void Another_grid_is_refused_with_an_offer_to_regrid_unless_0_3_waives_it(
        string standard,
        bool isWaived,
        int status
    )
    {
        string raw = Scratch.Write(
            "raw.nc",
            new Raw().Axis("time", Hours, [6, 12]).Grid(10).Field("K", at => 280 + at[1])
        );

        Ran ran = Rewrite(
                standard,
                $$"""{"variable": "tas", "from": "field", "common_grid": {{(isWaived ? "false" : "true")}}}""",
                raw
            )
            .Exits(status);

        Assert.Equal(status == 1, ran.Error.Contains("\"regrid\": {\"to\": \"1x1\"", StringComparison.Ordinal));
        Assert.Equal(status == 1, Scratch.Files("out").Length == 0);
    }
}
