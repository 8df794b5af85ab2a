using System.Diagnostics.CodeAnalysis;
using System.Security.Cryptography;
using MipKit.NetCdf;
using MipKit.Tests.Checking;
using static MipKit.Tests.Rewriting.RawParts;

namespace MipKit.Tests.Rewriting;

/// <summary>The habits of the observations in CMOR's cases and the real raw files, in small.</summary>
public sealed class ObservationTests : SmallTablesTest
{
    private const string Standard = "obs4MIPs-2.6",
        Rebuild = """, "time_bounds": "rebuild" """;

    [Fact]
    [SuppressMessage("Security", "CA5351", Justification = "table_info holds an MD5.")]
    public void Under_ODS_2_1_a_registered_source_gets_its_header_from_the_vocabulary()
    {
        string path = Write("obs4MIPs-2.1", "Amon prw", WaterVapour(), Rebuild);

        const string Folder = "out/obs4MIPs/RSS/REMSS-PRW-6-6-0/mon/prw/gn/v20200101";
        Assert.Equal(Scratch[Folder + "/prw_mon_REMSS-PRW-6-6-0_BE_gn_198701-198702.nc"], path);
        byte[] table = File.ReadAllBytes(Path.Combine(SmallTables.Of("obs4MIPs-2.1"), "obs4MIPs_Amon.json"));
        Dictionary<string, string?> expected = new()
        {
            ["Conventions"] = "CF-1.7 ODS-2.1",
            ["activity_id"] = "obs4MIPs",
            ["cmor_version"] = null,
            ["data_specs_version"] = "2.1.0",
            ["frequency"] = "mon",
            ["further_info_url"] = "https://furtherinfo.es-doc.org/obs4MIPs.RSS.REMSS-PRW.REMSS-PRW-6-6-0.prw",
            ["grid"] = "2.5x2.5 degree latitude x longitude",
            ["institution"] = "A provider",
            ["nominal_resolution"] = "250 km",
            ["product"] = "observations",
            ["realm"] = "atmos",
            ["region"] = "global",
            ["source"] = "REMSS-PRW 6.6.0 (2017): Vapour over the sea",
            ["source_label"] = "REMSS-PRW",
            ["source_type"] = "satellite_blended",
            ["source_version_number"] = "6.6.0",
            ["table_id"] = "obs4MIPs_Amon",
            ["table_info"] = $"Creation Date:(1 May 2020) MD5:{Convert.ToHexStringLower(MD5.HashData(table))}",
            ["variable_id"] = "prw",
        };
        Assert.Equal(expected, expected.Keys.ToDictionary(name => name, name => Attribute(path, ":" + name)));
        Assert.Matches("^hdl:21.14102/[0-9a-f-]{36}$", Attribute(path, ":tracking_id"));
        Holds(path, "time_bnds", 0, 31, 31, 59);
        Holds(path, "time", 15.5, 45);
    }

    [Fact]
    public void Under_ODS_2_5_it_lands_in_the_folder_of_its_resolution() =>
        Assert.Equal(
            Scratch[
                "out/obs4MIPs/RSS/RSS-PRW-6-6-0/mon/prw/250km/v20200101/prw_mon_RSS-PRW-6-6-0_RSS_gn_198701-198702.nc"
            ],
            Write("obs4MIPs-2.5", "Amon prw", WaterVapour(), Rebuild)
        );

    [Fact]
    public void Bounds_from_mid_month_to_mid_month_are_refused_with_the_line_that_rebuilds_them()
    {
        Assert.Contains("\"time_bounds\": \"rebuild\"", Run("obs4MIPs-2.5", "Amon prw", WaterVapour()).Exits(1).Error);
        Assert.Empty(Scratch.Files("out"));
    }

    [Fact]
    public void Yearly_files_with_their_own_epochs_are_joined_across_a_leap_year()
    {
        Specimen Year(int year, int days, double first) =>
            At($"hours since {year}-01-01", Raw.Ramp(12, 24, days))
                .Globe()
                .Add("field", NcType.Float, "time lat lon", index => first + (index / 32.0), "units=K");
        Year(2001, 365, 200 + (731 / 8.0)).InName("raw", "raw-a").WriteTo(Scratch, "");
        Year(1999, 365, 200).InName("raw", "raw-b").WriteTo(Scratch, "");

        string path = Write(Standard, "Aday tas", Year(2000, 366, 200 + (365 / 8.0)));

        Assert.EndsWith("_19990101-20011231.nc", path);
        Assert.Equal("days since 1999-01-01", Attribute(path, "time:units"));
        Holds(path, "time", Raw.Ramp(0.5, 1, 1096));
        Holds(path, "tas", Raw.Ramp(200, 1 / 32.0, 4 * 1096));
    }

    [Fact]
    public void A_fraction_of_sea_ice_becomes_a_percentage_with_its_area_type()
    {
        Specimen raw = January().Globe().Holding("field", "time lat lon", [0, 0.25, 0.5, 1], "units=1");

        string path = Write(Standard, "SImon siconc", raw);

        Holds(path, "siconc", 0, 25, 50, 100);
        Assert.Equal("type", Attribute(path, "siconc:coordinates"));
        Assert.Equal(["sea_ice"], Texts(path, "type"));
    }

    [Fact]
    public void Months_stamped_on_the_first_and_rows_on_the_poles_get_their_bounds()
    {
        double start = (new DateTime(2000, 1, 1) - new DateTime(1800, 1, 1)).TotalDays;
        Specimen raw = At("hours since 1800-01-01 00:00:0.0", start * 24, (start + 31) * 24)
            .Latitudes(90, 0, -90)
            .Longitudes(0, 180)
            .Field("time lat lon", "W/m^2", 200, "positive=up");

        string path = Write(Standard, "Amon rlut", raw);

        Assert.Equal("days since 1800-01-01 00:00:0.0", Attribute(path, "time:units"));
        Assert.Equal([start, start + 31, start + 31, start + 60], Numbers(path, "time_bnds"));
        Assert.Equal([start + 15.5, start + 45.5], Numbers(path, "time"));
        Holds(path, "lat_bnds", -90, -45, -45, 45, 45, 90);
        Holds(path, "lon_bnds", -90, 90, 90, 270);
        Holds(path, "rlut", 204, 205, 202, 203, 200, 201, 210, 211, 208, 209, 206, 207);
    }

    [Fact]
    public void Packed_Celsius_from_the_north_west_becomes_kelvin_from_the_south_and_Greenwich()
    {
        Specimen raw = January()
            .Latitudes(45, -45)
            .Longitudes(-90, 90)
            .Packed("field", "time lat lon", "degC", 0.01, [100, -999, 300, -400])
            .Set("field:add_offset", 10.0);

        Holds(Write(Standard, "Amon ts", raw), "ts", 279.15, 286.15, Missing, 284.15);
    }

    [Fact]
    public void A_depth_of_one_level_is_dropped_and_a_stamp_at_midnight_starts_its_day()
    {
        Specimen raw = At("days since 1978-01-01 00:00:00", 1460)
            .Globe()
            .Levels("zlev", [0], "units=meters", "axis=Z")
            .Packed("field", "time zlev lat lon", "degree_C", 0.01, [-150, -999, 1025, 2800]);

        string path = Write(Standard, "Oday tos", raw);

        Assert.EndsWith("_19811231-19811231.nc", path);
        Assert.Equal(("tos(time, lat, lon)", "degC"), (Shape(path, "tos"), Attribute(path, "tos:units")));
        Holds(path, "time_bnds", 1460, 1461);
        Holds(path, "tos", -1.5, Missing, 10.25, 28);
    }

    [Fact]
    public void Three_hourly_means_stamped_at_their_starts_are_centred_and_transposed()
    {
        Specimen raw = At("minutes since 2000-01-01", 0, 180)
            .With(file => file["time"].Type = NcType.Int)
            .Bounded("time", 0, 180, 180, 360)
            .Globe()
            .Field("time lon lat", "mm/hr", 0);

        string path = Write(Standard, "A3hr pr", raw);

        Assert.EndsWith("_200001010130-200001010430.nc", path);
        Holds(path, "time", 0.0625, 0.1875);
        Holds(path, "pr", new[] { 0, 2, 1, 3, 4, 6, 5, 7 }.Select(millimetres => millimetres / 3600.0));
    }

    [Fact]
    public void A_zonal_mean_on_heights_in_km_is_written_under_its_out_name()
    {
        Specimen raw = January()
            .Latitudes(-45, 45)
            .Levels("z", [30, 20], "units=km", "positive=up")
            .Field("time lat z", "ppmv", 1);
        const string Zonal = """{"grid_label": "gnz", "nominal_resolution": "10000 km"}""";

        string path = Write(Standard, "Amon o3zm", raw, attributes: Zonal);

        Assert.EndsWith("/o3_mon_RSS-PRW-6-6-0_RSS_gnz_200001-200001.nc", path);
        Assert.Equal("o3(time, height, lat)", Shape(path, "o3"));
        Holds(path, "height", 20_000, 30_000);
        Holds(path, "o3", 2e-6, 4e-6, 1e-6, 3e-6);
    }

    [Fact]
    public void A_reanalysis_gives_instants_from_a_table_of_the_providers_own()
    {
        double start = (new DateTime(2024, 2, 29, 18, 0, 0) - DateTime.UnixEpoch).TotalSeconds;
        Timeless()
            .Levels("valid_time", [start, start + 21_600], "units=seconds since 1970-01-01", "standard_name=time")
            .With(file => file["valid_time"].Type = NcType.Int64)
            .Add("number", NcType.Int64, "", _ => 0, "units=1", "standard_name=realization")
            .Latitudes(1, 0)
            .Longitudes(-1, 0)
            .Set("lat:_FillValue", double.NaN)
            .Field("valid_time lat lon", "m s**-1", 0, "standard_name=unknown", "coordinates=number valid_time lat lon")
            .Set("field:_FillValue", float.NaN)
            .Put("field", 7..8, double.NaN)
            .WriteTo(Scratch, "");
        Scratch.Write(
            "own/obs4MIPs_A6hrPt.json",
            """
            {"variable_entry": {"uas": {
              "frequency": "6hrPt", "standard_name": "eastward_wind", "long_name": "Wind", "units": "m s-1",
              "modeling_realm": "atmos", "cell_methods": "area: mean time: point",
              "dimensions": "longitude latitude time1 height10m"}}}
            """
        );
        string[] tables = ["--tables", Scratch["own"], .. Small(Standard)];
        const string Entry = """{"table": "A6hrPt", "variable": "uas", "from": "field"}""";

        string path = Written(Rewrite(Standard, Entry, "raw.nc", flags: tables), tables);

        Assert.EndsWith("_202402291800-202403010000.nc", path);
        Assert.Equal([start / 86_400, (start / 86_400) + 0.25], Numbers(path, "time"));
        Assert.Null(Shape(path, "time_bnds"));
        Holds(path, "lon", 0, 359);
        Holds(path, "height", 10);
        Holds(path, "uas", 3, 2, 1, 0, Missing, 6, 5, 4);
    }

    [Theory]
    [InlineData(true, 40, 255)]
    [InlineData(false, 36.5, 262.5)]
    public void A_site_is_one_cell_placed_by_the_input_or_else_by_the_vocabulary(
        bool isPlaced,
        double north,
        double east
    )
    {
        Specimen raw = At("seconds since 2018-01-01", 1800, 5400)
            .Set("time:bounds", "absent")
            .Holding("field", "time", [3.6, -9999], "units=mm/hour")
            .Set("field:_FillValue", -9999.0);
        if (isPlaced)
        {
            raw.Holding("lat", "", [40], "units=degrees_north").Holding("lon", "", [-105], "units=degrees_east");
        }

        string path = Write(Standard, "A1hrPt pr", raw, attributes: """{"grid_label": "site", "site_id": "Mast-1"}""");

        Assert.EndsWith("/1hr/pr/site/v20200101/pr_1hr_RSS-PRW-6-6-0_RSS_site_201801010030-201801010130.nc", path);
        Assert.Equal(("pr(time, lat, lon)", null), (Shape(path, "pr"), Shape(path, "lat_bnds")));
        Assert.Equal("site-observations", Attribute(path, ":product"));
        Assert.Equal("A mast on a plain", Attribute(path, ":site_location"));
        Holds(path, "lat", north);
        Holds(path, "lon", east);
        Holds(path, "pr", 0.001, Missing);
    }

    [Fact]
    public void An_equal_area_grid_round_the_pole_has_the_nominal_resolution_of_its_diagonals()
    {
        // Lambert's azimuthal projection of a sphere, inverted as in Snyder's Map Projections, section 24.
        const double Radius = 6371;
        double[] x = Raw.Ramp(-45, 30, 4),
            y = Raw.Ramp(45, -30, 4);
        double[] north =
        [
            .. from row in y
            from column in x
            select 90 - double.RadiansToDegrees(2 * Math.Asin(double.Hypot(column, row) / 2 / Radius)),
        ];
        double[] east = [.. from row in y from column in x select double.RadiansToDegrees(Math.Atan2(column, -row))];
        Specimen raw = January()
            .Levels("yc", y, "units=km", "standard_name=projection_y_coordinate")
            .Levels("xc", x, "units=km", "standard_name=projection_x_coordinate")
            .Holding("lat", "yc xc", north, "units=degrees_north")
            .Holding("lon", "yc xc", east, "units=degrees_east")
            .Add("map", NcType.Int, "", _ => 0, "grid_mapping_name=lambert_azimuthal_equal_area")
            .Set("map:latitude_of_projection_origin", 90.0)
            .Set("map:longitude_of_projection_origin", 0.0)
            .Field("time yc xc", "%", 50, "coordinates=lat lon", "grid_mapping=map");

        string path = Write(Standard, "SImon siconc", raw);

        // The classes of 25 and 50 km meet at 36 km, between a side and a diagonal.
        Assert.Equal("50 km", Attribute(path, ":nominal_resolution"));
        Assert.Equal("90", Attribute(path, Attribute(path, "siconc:grid_mapping") + ":latitude_of_projection_origin"));
        Holds(path, "siconc", Raw.Ramp(50, 1, 16));
        Holds(path, "latitude", north);
        Holds(path, "longitude", east.Select(longitude => (longitude + 360) % 360));

        // An inner cell has one corner on the pole, two a side from it, and one a diagonal from it.
        IEnumerable<double> distances = Numbers(path, "vertices_latitude")[20..24]
            .Select(latitude => double.DegreesToRadians(90 - latitude) * Radius);
        Assert.Equal([0, 30, 30, 30 * Math.Sqrt(2)], distances.Order(), (a, b) => Math.Abs(a - b) < 0.01);
    }

    /// <summary>Months that are counted in integers, with bounds half a month to either side.</summary>
    private static Specimen WaterVapour() =>
        Timeless()
            .Levels("months", [0, 1], "units=months since 1987-1-1 0:0:0")
            .With(file => file["months"].Type = NcType.Int)
            .Bounded("months", -0.5, 0.5, 0.5, 1.5)
            .Levels("latitude", Raw.Ramp(-88.75, 2.5, 72), "units=degrees north")
            .Levels("longitude", Raw.Ramp(1.25, 2.5, 144), "units=degrees east")
            .Add("field", NcType.Float, "months latitude longitude", index => 10 + (index % 37), "units=kg/m^2");
}
