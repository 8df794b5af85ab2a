using System.Text.Json.Nodes;
using MipKit.NetCdf;
using MipKit.Tests.Checking;
using MipKit.Tests.Rewriting;
using static MipKit.Tests.Rewriting.RawParts;

namespace MipKit.Tests.Providing;

/// <summary>A provider's whole path, from init to check, for small files of the same kinds as the real ones.</summary>
public sealed class RawPathTests : SmallTablesTest
{
    private const string Site = """ "latitude": 40, "longitude": -105, "region": "north_america" """;

    [Theory]
    [InlineData("2.5")]
    [InlineData("2.6")]
    public void Monthly_inches_at_a_station_become_a_flux(string version)
    {
        Specimen raw = At("YYYYMM", 189912, 190001, 190002)
            .With(file => file["time"].Type = NcType.Int)
            .Holding("precip", "time", [1, 2, 3], "units=inches");

        string path = Assert.Single(Prepare(raw.WriteTo(Scratch), version, Site + """, "accumulation": "per_step" """));

        Assert.EndsWith("_189912-190002.nc", path);
        Holds(path, "pr", 25.4 / 31 / 86_400, 50.8 / 31 / 86_400, 76.2 / 28 / 86_400);
        Holds(path, "lon", 255);
    }

    [Fact]
    public void A_global_mean_anomaly_becomes_a_variable_of_the_providers_own()
    {
        Specimen raw = At("days since 1850-01-01", 15.5, 45)
            .Bounded("time", 0, 31, 31, 59)
            .Holding("latitude", "", [0], "units=degrees_north", "standard_name=latitude")
            .Bounded("latitude", -90, 90)
            .Holding("longitude", "", [0], "units=degrees_east", "standard_name=longitude")
            .Bounded("longitude", -180, 180)
            .Holding("tas_mean", "time", [-0.5, 0.25], "units=K", "long_name=air_temperature_anomaly")
            .Describe("tas_mean", "coordinates=latitude longitude", "cell_methods=area: mean time: mean");

        string path = Assert.Single(
            Prepare(raw.WriteTo(Scratch), "2.5", """ "variable": "tasa", "modeling_realm": "atmos" """)
        );

        Assert.EndsWith("_gm_185001-185002.nc", path);
        Holds(path, "tasa", -0.5, 0.25);
    }

    [Fact]
    public void Ozone_with_one_longitude_round_the_globe_is_a_zonal_mean()
    {
        Specimen raw = At("days since 2000-01-01", 15.5, 45.5)
            .Latitudes(-45, 45)
            .Longitudes(180)
            .Bounded("lon", 0, 360)
            .Levels("alt", [20_000, 30_000], "units=m", "standard_name=altitude", "positive=up", "axis=Z")
            .Holding("o3", "time alt lat lon", Raw.Ramp(1e-6, 1e-6, 8), "units=mol mol-1")
            .Set("o3:standard_name", "mole_fraction_of_ozone_in_air");

        string path = Assert.Single(Prepare(raw.WriteTo(Scratch), "2.6", """ "grid_label": "gnz" """));

        Assert.Equal("o3(time, height, lat)", Shape(path, "o3"));
        Holds(path, "o3", Raw.Ramp(1e-6, 1e-6, 8));
    }

    [Fact]
    public void Hourly_winds_on_levels_that_no_table_has_keep_those_levels()
    {
        Specimen raw = At("hours since 1900-01-01 00:00:00.0", 0, 1)
            .Latitudes(51, 50)
            .Longitudes(5, 6)
            .Levels("level", [825, 850], "units=millibars")
            .Packed("u", "time level lat lon", "m s**-1", 0.5, Raw.Ramp(0, 2, 16))
            .Set("u:standard_name", "eastward_wind");

        string path = Assert.Single(Prepare(raw.WriteTo(Scratch), "2.6", """ "grid_label": "gr" """));

        Holds(path, "plev", 85_000, 82_500);
        Holds(path, "ua", 6, 7, 4, 5, 2, 3, 0, 1, 14, 15, 12, 13, 10, 11, 8, 9);
    }

    [Fact]
    public void Each_known_variable_of_a_file_gets_its_dataset()
    {
        Specimen raw = At("days since 2000-01-01", 15.5, 45.5)
            .Globe()
            .Holding("t2m", "time lat lon", Raw.Ramp(10, 1, 8), "units=degC")
            .Holding("u10", "time lat lon", Raw.Ramp(-4, 1, 8), "units=m s**-1", "standard_name=unknown");

        string[] paths = Prepare(raw.WriteTo(Scratch), "2.6", """ "grid_label": "gr" """);

        Assert.Equal(2, paths.Length);
        Holds(paths[0], "tas", Raw.Ramp(283.15, 1, 8));
        Holds(paths[1], "uas", Raw.Ramp(-4, 1, 8));
    }

    [Fact]
    public void A_towers_local_half_hours_become_hours_in_UTC()
    {
        string raw = Scratch.Write(
            "tower.csv",
            """
            # A made-up tower,,,
            TIMESTAMP_START,TIMESTAMP_END,TA,P
            201101010000,201101010030,10,0.9
            201101010030,201101010100,12,2.7
            201101010100,201101010130,-9999,0
            201101010130,201101010200,14,0

            """
        );

        string[] paths = Prepare(
            raw,
            "2.6",
            Site
                + """
                , "utc_offset": "-05:00", "least_coverage": 0.5,
                "TA.units": "degC", "P.units": "mm", "accumulation": "per_step"
                """
        );

        Assert.Equal(2, paths.Length);
        Assert.All(paths, path => Assert.EndsWith("_201101010530-201101010630.nc", path));
        Holds(paths[0], "pr", 0.001, 0);
        Holds(paths[1], "tas", 284.15, 287.15);
    }

    [Theory]
    [InlineData("2.5")]
    [InlineData("2.6")]
    public void A_table_of_years_and_months_becomes_a_variable_of_the_providers_own(string version)
    {
        string raw = Scratch.Write(
            "gas.csv",
            """
            # A made-up record
            year,month,decimal date,average,ndays
            1999,11,1999.875,360.25,-1
            1999,12,1999.958,361.5,-1
            2000,1,2000.042,362.75,30

            """
        );

        string path = Assert.Single(
            Prepare(
                raw,
                version,
                Site
                    + """
                    , "variable": "gas", "long_name": "A gas", "units": "ppm", "modeling_realm": "atmos"
                    """
            )
        );

        Assert.EndsWith("_199911-200001.nc", path);
        Holds(path, "gas", 360.25, 361.5, 362.75);
    }

    /// <summary>The files in the order of their names. They may lack only their registration.</summary>
    private string[] Prepare(string raw, string version, string answers)
    {
        Scratch.Variables["MIPKIT_TABLES"] = SmallTables.Folder;
        JsonNode draft = Scratch.MipKit("init", raw, "--standard", $"obs4MIPs-{version}").Exits(0).Json;
        JsonObject recipe = Draft.Filled(draft, $"{Draft.Source}, {answers}");
        Scratch.Write("recipe.json", recipe.ToJsonString());

        string[] written = Scratch.MipKit("rewrite", "recipe.json", "--out", "out").Exits(0).Lines;

        // ODS 2.5 alone allows a variable that is in no table.
        bool lacksVariable = version != "2.5" && recipe["variables"]![0]!["definition"] is not null;
        JsonNode report = Scratch.MipKit("check", "out", "--data", "--format", "json").Exits(1).Json;
        IEnumerable<JsonNode> errors = report["files"]!
            .AsArray()
            .SelectMany(file => file!["findings"]!.AsArray())
            .Where(finding => (string?)finding!["severity"] == "error");
        Assert.All(errors, finding =>
            Assert.True(
                $"{finding["message"]}".Contains("'Test-Net-1-0' is not registered", StringComparison.Ordinal)
                    || (lacksVariable && (string?)finding["rule"] == "VAR001"),
                finding.ToString()
            )
        );
        return [.. written.OrderBy(Path.GetFileName, StringComparer.Ordinal)];
    }
}
