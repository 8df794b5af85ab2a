using MipKit.NetCdf;
using MipKit.Tests.Checking;
using static MipKit.Tests.Rewriting.RawParts;

namespace MipKit.Tests.Rewriting;

/// <summary>The shapes of model output in CMOR's cases, published files and official tables, in small.</summary>
public sealed class ModelOutputTests : SmallTablesTest
{
    private static readonly string[] Basins = ["global_ocean", "atlantic_arctic_ocean", "indian_pacific_ocean"];

    [Fact]
    public void Labels_keep_the_inputs_order_and_lose_their_padding()
    {
        Specimen raw = January()
            .Latitudes(45, -45)
            .Labelled("sea", "region", [.. Basins.Select(label => label + "  ")])
            .Field("time lat sea", "PW", 1, "coordinates=labels");

        string path = Write("CMIP6", "Omon hfbasin", raw, attributes: NoMap);

        Assert.Equal("hfbasin(time, basin, lat)", Shape(path, "hfbasin"));
        Assert.Equal(Basins, Texts(path, "sector"));
        Assert.Equal([3, "atlantic_arctic_ocean".Length], HeaderOf(path).Variable("sector")!.Shape);
        Holds(path, "hfbasin", 4e15, 1e15, 5e15, 2e15, 6e15, 3e15);
    }

    [Fact]
    public void Labels_that_the_table_leaves_open_are_kept()
    {
        Specimen raw = January()
            .Globe()
            .Labelled("kind", "area_type", "trees", "crops")
            .Field("time kind lat lon", "%", 10, "coordinates=labels");

        string path = Write("CMIP6", "Emon cover", raw);

        Assert.Equal("cover(time, type, lat, lon)", Shape(path, "cover"));
        Assert.Equal(["trees", "crops"], Texts(path, "sector"));
        Holds(path, "cover", Raw.Ramp(10, 1, 8));
    }

    [Fact]
    public void An_overturning_has_basins_depths_and_latitudes()
    {
        Specimen raw = January()
            .Latitudes(-45, 45)
            .Labelled("sea", "region", Basins)
            .Levels("z", [5, 15], "units=m", "positive=down", "standard_name=depth")
            .Field("time z sea lat", "kg s-1", 0, "coordinates=labels");

        string path = Write("CMIP6", "Omon msftmz", raw, attributes: NoMap);

        Assert.Equal("msftmz(time, basin, lev, lat)", Shape(path, "msftmz"));
        Holds(path, "msftmz", 0, 1, 6, 7, 2, 3, 8, 9, 4, 5, 10, 11);
    }

    [Fact]
    public void An_overturning_may_follow_the_grids_rows_and_the_waters_density()
    {
        Specimen raw = January()
            .Labelled("sea", "region", Basins)
            .Levels("sigma", [1026, 1028], "units=kg m-3", "standard_name=sea_water_potential_density", "axis=Z")
            .Levels("row", [10, -10], "units=degrees", "standard_name=grid_latitude")
            .Field("time sea sigma row", "kg s-1", 0, "coordinates=labels");

        string path = Write("CMIP6", "Omon msftyz", raw, attributes: NoMap);

        Assert.Equal("msftyz(time, basin, rho, rlat)", Shape(path, "msftyz"));
        Holds(path, "rlat_bnds", -20, 0, 0, 20);
        Holds(path, "rho_bnds", 1025, 1027, 1027, 1029);
        Holds(path, "msftyz", 1, 0, 3, 2, 5, 4, 7, 6, 9, 8, 11, 10);
    }

    [Theory]
    [InlineData("CMIP6", "latitude", "longitude", "vertices_latitude", "vertices_longitude", -273.15)]
    [InlineData("CMIP5", "lat", "lon", "lat_vertices", "lon_vertices", 0)]
    public void A_curvilinear_grid_keeps_its_order_and_its_vertices_with_longitudes_from_zero(
        string standard,
        string latitude,
        string longitude,
        string northVertices,
        string eastVertices,
        double offset
    )
    {
        double[] north = [10, 12, -10, -8],
            east = [-10, 10, -8, 12];
        double[] northCorners =
        [
            .. north.SelectMany(centre => new[] { centre - 9, centre - 9, centre + 9, centre + 9 }),
        ];
        double[] eastCorners = [.. east.SelectMany(centre => new[] { centre - 7, centre + 7, centre + 7, centre - 7 })];
        Specimen raw = January()
            .Dimension("y", 2)
            .Dimension("x", 2)
            .Dimension("corner", 4)
            .Holding("north", "y x", north, "units=degrees_north", "bounds=north_corners")
            .Holding("east", "y x", east, "units=degrees_east", "bounds=east_corners")
            .Holding("north_corners", "y x corner", northCorners)
            .Holding("east_corners", "y x corner", eastCorners)
            .Field("time y x", "K", 280, "coordinates=north east");

        string path = Write(standard, "Omon tos", raw);

        Assert.Equal("tos(time, j, i)", Shape(path, "tos"));
        Holds(path, "tos", Raw.Ramp(280 + offset, 1, 4));
        Holds(path, latitude, north);
        Holds(path, longitude, 350, 10, 352, 12);
        Holds(path, northVertices, northCorners);
        Holds(path, eastVertices, eastCorners.Select(corner => (corner + 360) % 360));
    }

    [Fact]
    public void An_unstructured_grid_keeps_its_triangles_and_has_their_resolution()
    {
        double[] northCorners = [0, 0, 1, 0, 1, 1],
            eastCorners = [10, 11, 10, 11, 11, 10];
        Specimen raw = January()
            .Dimension("cell", 2)
            .Dimension("corner", 3)
            .Holding("clat", "cell", [0.25, 0.75], "units=degrees_north", "bounds=clat_corners")
            .Holding("clon", "cell", [10.25, 10.75], "units=degrees_east", "bounds=clon_corners")
            .Holding("clat_corners", "cell corner", northCorners)
            .Holding("clon_corners", "cell corner", eastCorners)
            .Field("time cell", "K", 280, "coordinates=clat clon");

        string path = Write("CMIP6", "Amon tas", raw);

        Assert.Equal("tas(time, i)", Shape(path, "tas"));
        Holds(path, "tas", 280, 281);
        Holds(path, "vertices_latitude", northCorners);
        Holds(path, "vertices_longitude", eastCorners);

        // The longest side is 157 km, and the class of 100 km reaches to 160.
        Assert.Equal("100 km", Attribute(path, ":nominal_resolution"));
    }

    [Fact]
    public void An_ice_sheet_lies_on_projected_axes_alone()
    {
        Specimen raw = January()
            .Levels("northing", [-5000, 5000], "units=m", "standard_name=projection_y_coordinate")
            .Levels("easting", [0, 10_000], "units=m", "standard_name=projection_x_coordinate")
            .Field("time easting northing", "m", 100);

        string path = Write("CMIP6", "Emon lithk", raw, attributes: NoMap);

        Assert.Equal("lithk(time, y, x)", Shape(path, "lithk"));
        Holds(path, "y", -5, 5);
        Holds(path, "x", 0, 10);
        Holds(path, "lithk", 100, 102, 101, 103);
    }

    [Fact]
    public void Flags_stay_integers_with_the_tables_meanings()
    {
        Specimen raw = Timeless()
            .Latitudes(45, -45)
            .Longitudes(90, 270)
            .Add("field", NcType.Short, "lat lon", index => index == 3 ? -1 : index, "units=1")
            .With(file => file["field"].Attributes.Add("_FillValue", NcType.Short, -1));

        string path = Write("CMIP6", "Ofx basin", raw);

        Assert.EndsWith("/Ofx/basin/gn/v20200101/basin_Ofx_PCMDI-test-1-0_amip_r1i1p1f1_gn.nc", path);
        Assert.Equal(("basin(lat, lon)", null), (Shape(path, "basin"), Shape(path, "time")));
        Assert.Equal(NcType.Int, HeaderOf(path).Variable("basin")!.Type);
        Holds(path, "basin", 2, -999, 0, 1);
        Assert.Equal(("-999", "0 1 2"), (Attribute(path, "basin:_FillValue"), Attribute(path, "basin:flag_values")));
        Assert.Equal("global_land atlantic_ocean pacific_ocean", Attribute(path, "basin:flag_meanings"));
    }

    [Fact]
    public void A_fixed_field_of_CMIP5_belongs_to_no_member()
    {
        string path = Write("CMIP5", "fx areacella", Timeless().Globe().Field("lat lon", "km2", 100));

        Assert.EndsWith("/fx/atmos/areacella/r0i0p0/areacella_fx_Toy-1_amip_r0i0p0.nc", path);
        Holds(path, "areacella", 100e6, 101e6, 102e6, 103e6);
    }

    [Theory]
    [InlineData("CMIP6", "Amon co2Clim", "1", "co2", "co2_Amon_PCMDI-test-1-0_amip_r1i1p1f1_gn_198101-201012-clim.nc")]
    [InlineData("CMIP5", "Aclim tas", "K", "tas", "tas_Aclim_Toy-1_amip_r1i2p3_198101-201012-clim.nc")]
    public void A_monthly_climatology_keeps_its_times_and_is_named_by_its_bounds(
        string standard,
        string variable,
        string units,
        string outName,
        string name
    )
    {
        // Each month runs from its start in 1981 to its end in 2010, and is stamped in 1995.
        double[] stamps = Raw.Ramp((14 * 360) + 15, 30, 12);
        double[] bounds = [.. Raw.Ramp(0, 30, 12).SelectMany(start => new[] { start, start + 30 + (29 * 360) })];
        double[] values = units == "K" ? Raw.Ramp(250, 1, 48) : Raw.Ramp(3e-4, 1e-6, 48);
        Specimen raw = At("days since 1981-01-01", stamps)
            .Describe("time", "calendar=360_day", "climatology=spans")
            .Dimension("two", 2)
            .Holding("spans", "time two", bounds)
            .Globe()
            .Holding("field", "time lat lon", values, "units=" + units);

        string path = Write(standard, variable, raw);

        Assert.Equal(name, Path.GetFileName(path));
        Assert.Equal(("climatology_bnds", null), (Attribute(path, "time:climatology"), Attribute(path, "time:bounds")));
        Holds(path, "time", stamps);
        Holds(path, "climatology_bnds", bounds);
        Holds(path, outName, values);
    }

    [Theory]
    [InlineData("CMIP6", "degC")]
    [InlineData("CMIP5", "K")]
    public void Depths_in_centimetres_become_metres_and_are_not_recentred(string standard, string units)
    {
        Specimen raw = January()
            .Globe()
            .Levels("z", [500, 2000], "units=centimeters", "positive=down")
            .Bounded("z", 0, 1200, 1200, 5000)
            .Field("time z lat lon", units, units == "K" ? 280 : 5);

        string path = Write(standard, "Omon thetao", raw);

        Assert.Equal(("depth", "m"), (Attribute(path, "lev:standard_name"), Attribute(path, "lev:units")));
        Holds(path, "lev", 5, 20);
        Holds(path, "lev_bnds", 0, 12, 12, 50);
        Holds(path, "thetao", Raw.Ramp(units == "K" ? 280 : 5, 1, 8));
    }

    [Fact]
    public void An_entry_is_written_under_its_out_name()
    {
        Specimen raw = At("hours since 2000-01-01", 6)
            .Globe()
            .Levels("p", [50, 500, 850], "units=hPa")
            .Field("time p lat lon", "g/kg", 1);

        string path = Write("CMIP6", "6hrPlevPt hus3", raw);

        Assert.Contains("/6hrPlevPt/hus/gn/v20200101/hus_6hrPlevPt_", path);
        Assert.Equal(("hus", "6hrPt"), (Attribute(path, ":variable_id"), Attribute(path, ":frequency")));
        Holds(path, "plev", 85000, 50000, 5000);
        Holds(path, "hus", new[] { 9, 10, 11, 12, 5, 6, 7, 8, 1, 2, 3, 4 }.Select(grams => grams / 1000.0));
    }

    [Fact]
    public void Requested_bins_get_the_tables_bounds()
    {
        Specimen raw = January()
            .Globe()
            .Levels("p", [300, 800], "units=hPa")
            .Levels("tau", [1, 5, 20], "units=1", "standard_name=atmosphere_optical_thickness_due_to_cloud")
            .Add("field", NcType.Float, "time p tau lat lon", index => 10 + (index / 4), "units=%");

        string path = Write("CMIP6", "Emon clBinned", raw);

        Assert.Equal("cl(time, tau, plev, lat, lon)", Shape(path, "cl"));
        Holds(path, "plev_bnds", 100_000, 60_000, 60_000, 0);
        Holds(path, "tau_bnds", 0, 2, 2, 8, 8, 100);
        Assert.Equal([13, 10, 14, 11, 15, 12], Numbers(path, "cl").Distinct());
    }

    [Fact]
    public void A_scalar_coordinate_comes_from_the_table_with_its_bounds()
    {
        string path = Write("CMIP6", "Emon mrsos", January().Globe().Field("time lat lon", "kg m-2", 20));

        Assert.Equal(("depth", "depth_bnds"), (Attribute(path, "mrsos:coordinates"), Attribute(path, "depth:bounds")));
        Holds(path, "depth", 0.125);
        Holds(path, "depth_bnds", 0, 0.25);
    }

    [Fact]
    public void The_inputs_own_height_and_calendar_are_kept()
    {
        Specimen raw = At("days since 1850-1-1", 15, 45)
            .Set("time:calendar", "360_day")
            .Globe()
            .Holding("z", "", [1.5], "units=m", "standard_name=height", "positive=up")
            .Field("time lat lon", "K", 280, "coordinates=z");

        string path = Write("CMIP6", "Amon tas", raw);

        Assert.Equal(
            ("days since 1850-1-1", "360_day"),
            (Attribute(path, "time:units"), Attribute(path, "time:calendar"))
        );
        Holds(path, "height", 1.5);
        Holds(path, "time_bnds", 0, 30, 30, 60);
    }

    [Fact]
    public void Instants_get_no_bounds_and_may_end_at_the_new_year()
    {
        Specimen raw = At("hours since 2000-12-31", 21, 24).Globe().Field("time lat lon", "K", 280);

        string path = Write("CMIP6", "3hr tas", raw);

        Assert.EndsWith("_200012312100-200101010000.nc", path);
        Assert.Equal(("days since 2000-12-31", null), (Attribute(path, "time:units"), Attribute(path, "time:bounds")));
        Holds(path, "time", 0.875, 1);
    }

    [Fact]
    public void A_yearly_flux_changes_its_sign_and_its_units_at_once()
    {
        Specimen raw = At("days since 1850-01-01", 182.5, 547.5)
            .Set("time:calendar", "365_day")
            .Globe()
            .Field("time lat lon", "g m-2 day-1", -3, "positive=up");

        string path = Write("CMIP6", "Oyr fgco2", raw);

        Assert.EndsWith("_1850-1851.nc", path);
        Assert.Equal("365_day", Attribute(path, "time:calendar"));
        Holds(path, "time_bnds", 0, 365, 365, 730);
        Holds(path, "fgco2", Raw.Ramp(3, -1, 8).Select(grams => grams / 1000 / 86400));
    }

    [Fact]
    public void A_global_total_has_time_alone()
    {
        Specimen raw = At("days since 2000-01-01", 45.5, 15.5).Field("time", "Pg", 3000);

        string path = Write("CMIP6", "Amon co2mass", raw, attributes: NoMap);

        Assert.Equal("co2mass(time)", Shape(path, "co2mass"));
        Holds(path, "time", 15.5, 45.5);
        Holds(path, "co2mass", 3001e12, 3000e12);
    }

    [Fact]
    public void A_file_is_described_and_stored_as_the_standard_asks()
    {
        string path = Write("CMIP6", "Amon tas", January().Globe().Field("time lat lon", "degC", 10));

        Dictionary<string, string> expected = new()
        {
            [":Conventions"] = "CF-1.7 CMIP-6.2",
            [":data_specs_version"] = "01.00.33",
            [":experiment"] = "a fixed sea",
            [":institution"] = "A centre",
            [":source"] = "A toy (1989)",
            [":parent_experiment_id"] = "no parent",
            [":sub_experiment_id"] = "none",
            [":realm"] = "atmos",
            [":table_id"] = "Amon",
            ["tas:standard_name"] = "air_temperature",
            ["tas:long_name"] = "Air near the ground",
            ["tas:cell_methods"] = "area: time: mean",
            ["tas:cell_measures"] = "area: areacella",
            ["tas:original_units"] = "degC",
            ["tas:_FillValue"] = "1e+20",
            ["tas:missing_value"] = "1e+20",
        };
        Assert.Equal(expected, expected.Keys.ToDictionary(place => place, place => Attribute(path, place)));
        NcHeader header = HeaderOf(path);
        Assert.Equal(NcFormat.NetCdf4Classic, header.Format);
        Assert.Equal((NcType.Float, NcType.Double), (header.Variable("tas")!.Type, header.Variable("lat")!.Type));
        Assert.True(header.Variable("time")!.Dimensions[0].IsUnlimited);
        Assert.Equal("lat_bnds(lat, bnds)", Shape(path, "lat_bnds"));
        Holds(path, "height", 2);
    }
}
