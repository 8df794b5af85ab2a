using MipKit.NetCdf;
using MipKit.Tests.Checking;
using MipKit.Tests.Rewriting;
using static MipKit.Tests.Rewriting.RawParts;

namespace MipKit.Tests.Requirements;

/// <summary>What <c>rewrite</c> writes, and <c>organize</c> then places, where a clause asks for more than the usual.</summary>
[Trait("Speed", "Medium")]
public sealed class WrittenClauseTests : SmallTablesTest
{
    private const string Days = "days since 2000-01-01";
    private const string Cmip5Run =
        """{"experiment_id": "historical", "initialization_method": 1, "physics_version": 1}""";

    private static readonly string[] Cmip5Tables = ["--tables", RequirementTests.OwnTables];

    private static Specimen Map => January().Globe().Field("time lat lon", "K", 280);

    private static Specimen Lead(string units, double[] hours) =>
        At("hours since 2000-01-01", hours)
            .Latitudes(Raw.Ramp(-89.5, 1, 180))
            .Longitudes(Raw.Ramp(0.5, 1, 360))
            .Add(
                "field",
                NcType.Float,
                "time lat lon",
                index => (units == "K" ? 280 : 0) + (index % 7 * 1e-3),
                "units=" + units
            );

    [Fact]
    public void A_CMIP5_climatology_is_monClim_and_lies_apart_from_its_series()
    {
        double[] starts = [0, 31, 59, 90, 120, 151, 181, 212, 243, 273, 304, 334, 365];
        Specimen raw = At(Days, [.. starts.SkipLast(1).Select(day => day + 15)])
            .Dimension("two", 2)
            .Add("spans", NcType.Double, "time two", index => starts[(index + 1) / 2] + (index % 2 * 9 * 365))
            .Edit("time:calendar=noleap", "time:climatology=spans")
            .Globe()
            .Field("time lat lon", "K", 250);

        string path = Cmip5("Amon tasClim", raw);

        Assert.EndsWith("/monClim/atmos/tas/r1i1p1/tas_Amon_Toy-1_historical_r1i1p1_200001-200912-clim.nc", path);
        Assert.Equal("monClim", Attribute(path, ":frequency"));
        Assert.Contains("/historical/monClim/atmos/Amon/r1i1p1/v1/tas/", Assert.Single(Organized(Cmip5Tables)));
    }

    [Theory]
    [InlineData("g-ocn-areaavg", "time", "tas(time)", "time: mean area: mean where sea")]
    [InlineData("g-lat20S20N-lnd-zonalavg", "time lat", "tas(time, lat)", "time: mean longitude: mean where land")]
    [InlineData("g-lat20S20N", "time lat lon", "tas(time, lat, lon)", "time: mean")]
    public void A_CMIP5_subset_or_spatial_mean_is_named_and_placed_beside_the_whole(
        string geography,
        string dimensions,
        string shape,
        string methods
    )
    {
        Cmip5("Amon tas", Map);
        Specimen raw = January().Latitudes(-10, 10).Longitudes(90, 270).Field(dimensions, "K", 280);

        string path = Cmip5("Amon tas", raw, $$""", "attributes": {"geography": "{{geography}}"}""");

        Assert.EndsWith($"/tas_Amon_Toy-1_historical_r1i1p1_200001-200001_{geography}.nc", path);
        Assert.Equal((shape, methods), (Shape(path, "tas"), Attribute(path, "tas:cell_methods")));
        Assert.Equal(280, Numbers(path, "tas")[0]);
        Assert.Null(Attribute(path, ":geography"));
        Assert.Equal(2, Organized(Cmip5Tables).Length);
    }

    [Theory]
    [InlineData("g-ocn-areaavg")]
    [InlineData("g-lat20S20N")]
    [InlineData("g-lat20X20N")]
    public void A_whole_grid_is_not_written_under_an_indicator_that_it_contradicts(string geography)
    {
        Specimen raw = January().Latitudes(-60, 0, 60).Longitudes(90, 270).Field("time lat lon", "K", 280);

        RunCmip5("Amon tas", raw, $$""", "attributes": {"geography": "{{geography}}"}""").Exits(1);

        Assert.Empty(Scratch.Files("out"));
    }

    [Fact]
    public void The_specifications_mean_over_two_weeks_is_written_and_placed_beside_its_series()
    {
        const string units = "days since 1971-02-01";
        Cmip5("day tas", At(units, 0.5, 1.5).Globe().Field("time lat lon", "K", 280));

        string path = Cmip5("day tas", At(units, 7).Bounded("time", 0, 14).Globe().Field("time lat lon", "K", 270));

        Assert.EndsWith("/day/atmos/tas/r1i1p1/tas_day_Toy-1_historical_r1i1p1_19710201-19710214-avg.nc", path);
        double[] bounds = Numbers(path, "time_bnds");
        Assert.Equal((14.0, bounds.Average()), (bounds[1] - bounds[0], Assert.Single(Numbers(path, "time"))));
        Assert.Equal(2, Organized(Cmip5Tables).Length);
    }

    [Fact]
    public void A_variable_outside_CMIP5s_tables_is_unsolicited()
    {
        const string own = """
            , "definition": {"long_name": "Ground heat", "units": "K", "dimensions": "longitude latitude time", "cell_methods": "time: mean"}
            """;

        string path = Cmip5("Amon mine", Map, own);

        Assert.Equal("unsolicited", Attribute(path, ":product"));
        Assert.Contains("/CMIP5/unsolicited/", Assert.Single(Organized(Cmip5Tables)));
    }

    [Fact]
    public void A_centres_grid_file_gets_the_name_and_attributes_of_a_gridspec_and_is_placed()
    {
        Specimen raw = Timeless()
            .Dimension("corner", 3)
            .Holding("x_vert", "corner", [1, 2, 4], "units=degrees")
            .Edit("mesh=tripolar");
        raw.WriteTo(Scratch, "");
        const string entry = """{"variable": "gridspec", "attributes": {"modeling_realm": "ocean"}}""";

        string path = Written(Rewrite("CMIP5", entry, "raw.nc", Cmip5Run, Cmip5Tables), Cmip5Tables);

        Assert.Equal("gridspec_ocean_fx_Toy-1_historical_r0i0p0.nc", Path.GetFileName(path));
        Assert.Equal(
            ("fx", "0", "tripolar"),
            (Attribute(path, ":frequency"), Attribute(path, ":realization"), Attribute(path, ":mesh"))
        );
        Assert.Equal([1, 2, 4], Numbers(path, "x_vert"));
        string id = Attribute(path, ":tracking_id")!;
        Rewrite("CMIP5", entry, "raw.nc", Cmip5Run, Cmip5Tables).Exits(0);
        Assert.Equal(id, Attribute(path, ":tracking_id"));
        Assert.Contains(
            "/historical/fx/ocean/fx/r0i0p0/v1/gridspec/gridspec_ocean",
            Assert.Single(Organized(Cmip5Tables))
        );
        Assert.Contains(
            "modeling_realm",
            Rewrite("CMIP5", """{"variable": "gridspec"}""", "raw.nc", Cmip5Run, Cmip5Tables).Exits(1).Error
        );
    }

    [SkippableTheory]
    [InlineData("hfns", "N")]
    [InlineData("rltcre", "N")]
    [InlineData("rstcre", "N")]
    [InlineData("rt", "N")]
    [InlineData("tls", "N")]
    [InlineData("tlt", "N")]
    [InlineData("tmt", "N")]
    [InlineData("ts", "Y")]
    public void Only_a_variable_of_CMIP6s_tables_is_flagged_as_consistent_with_them(string variable, string flag)
    {
        bool isFlux = variable[0] != 't';
        January().Globe().Field("time lat lon", isFlux ? "W m-2" : "K", isFlux ? 20 : 250).WriteTo(Scratch, "");
        string direction = isFlux ? """, "flip_sign": false""" : "";
        string entry = $$"""{"table": "Amon", "variable": "{{variable}}", "from": "field"{{direction}}}""";

        Ran ran = Rewrite("obs4MIPs-2.5", entry, "raw.nc", "{}", Official("obs4MIPs-2.5"));

        Assert.Equal(flag, Attribute(Written(ran, Official("obs4MIPs-2.5")), ":CMIP6_consistency_variable"));
    }

    [Theory]
    [InlineData("world model v.0.1")]
    [InlineData("model-generated, GloSea5-GC2")]
    [InlineData("IPSL-CM5A-LR (2010) : atmos : LMDZ4 (LMDZ4_v5, 96x95x39); ocean : ORCA2 (NEMOV2_3, 2x2L31)")]
    public void The_drafts_sources_are_written_once_the_models_id_is_given_as_the_remedy_says(string source)
    {
        Assert.Contains(
            "\"model_id\"",
            Forecast("C3S-0.1-draft", "tas", Lead("K", [6, 12]), "", $$"""{"source": "{{source}}"}""").Exits(1).Error
        );

        string path = Written(
            Forecast(
                "C3S-0.1-draft",
                "tas",
                Lead("K", [6, 12]),
                "",
                $$"""{"source": "{{source}}", "model_id": "GloSea5-GC2"}"""
            )
        );

        Assert.StartsWith("lfpw_GloSea5-GC2_hindcast_", Path.GetFileName(path));
        Assert.Equal(source, Attribute(path, ":source"));
        Assert.Contains("/C3S/lfpw/GloSea5-GC2/", Organized(version: "v20200101")[0]);
    }

    [Fact]
    public void The_draft_takes_sums_over_six_hours_with_a_warning_and_the_release_does_not()
    {
        Specimen raw = Lead("m", [6, 12]).Bounded("time", 0, 6, 6, 12);

        Forecast("C3S-0.1", "lwepr", raw).Exits(1);
        Ran ran = Forecast("C3S-0.1-draft", "lwepr", raw);

        Assert.Contains("TIM006", ran.Error);
        Assert.Contains("_atmos_6hr_surface_lwepr_", Written(ran));
        Assert.Equal([0, 6, 6, 12], Numbers(ran.Lines[0], "leadtime_bounds"));
    }

    [Theory]
    [InlineData("1 kg")]
    [InlineData("hour")]
    [InlineData("1")]
    public void A_sampling_interval_is_a_number_and_a_unit_of_time(string interval)
    {
        Specimen raw = Lead("K", [12, 36]).Bounded("time", 0, 24, 24, 48);

        Assert.Contains(
            "unit of time",
            Forecast("C3S-0.1-draft", "tasmax", raw, $""", "interval": "{interval}" """).Exits(1).Error
        );
    }

    [Fact]
    public void Further_conventions_are_written_where_the_specification_allows_them()
    {
        const string ugrid = "CF-1.7 CMIP-6.2 UGRID-1.0",
            acdd = "CF-1.6 C3S-0.1 ACDD-1.3";

        Ran model = Run("CMIP6", "Amon tas", Map, attributes: $$"""{"Conventions": "{{ugrid}}"}""");
        Ran forecast = Forecast("C3S-0.1", "tas", Lead("K", [6, 12]), "", $$"""{"Conventions": "{{acdd}}"}""");

        Assert.Equal(ugrid, Attribute(Written(model, Small("CMIP6")), ":Conventions"));
        Assert.Equal(acdd, Attribute(Written(forecast), ":Conventions"));
        Assert.DoesNotContain("RCP002", model.Error + forecast.Error);
    }

    [Fact]
    public void A_run_with_a_parent_cannot_say_that_it_has_none()
    {
        const string stated = """
            {"experiment_id": "historical", "source_type": "AOGCM", "branch_method": "no parent", "parent_mip_era": "CMIP6",
             "parent_source_id": "PCMDI-test-1-0", "parent_time_units": "days since 1850-01-01", "parent_variant_label": "r1i1p1f1",
             "branch_time_in_child": 0, "branch_time_in_parent": 0}
            """;

        Assert.Contains("ATT013", Run("CMIP6", "Amon tas", Map, attributes: stated).Exits(1).Error);
    }

    [Fact]
    public void A_decadal_prediction_keeps_its_start()
    {
        const string stated = """
            {"activity_id": "DCPP", "experiment_id": "dcppA-hindcast", "sub_experiment_id": "s1960", "source_type": "AOGCM"}
            """;
        Specimen raw = At("days since 1961-01-01", 15.5)
            .Globe()
            .Holding("start", "", [24], "standard_name=forecast_reference_time", "units=hours since 1960-10-31")
            .Field("time lat lon", "K", 280, "coordinates=start");

        string path = Write("CMIP6", "Amon tas", raw, attributes: stated);

        // From 1 November to the middle of January.
        Assert.Equal(30 + 31 + 15.5, Numbers(path, "time")[0] - Numbers(path, "reftime")[0]);
        Assert.Equal(Attribute(path, "time:units"), Attribute(path, "reftime:units"));
        Assert.Contains("reftime", Attribute(path, "tas:coordinates"));
    }

    [Fact]
    public void An_ocean_grids_resolution_is_that_of_its_sea()
    {
        double[] edges = [.. Sound.Edges(0, 0.25, 39), .. Sound.Edges(10, 10, 35)];
        Specimen raw = January()
            .Latitudes(0)
            .Cells("lat", Sound.Edges(50, 0.25, 4))
            .Longitudes(0)
            .Cells("lon", edges)
            .Add(
                "field",
                NcType.Float,
                "time lat lon",
                index => index % 75 < 40 ? 5 + (index % 7) : Missing,
                "units=degC"
            )
            .Set("field:_FillValue", 1e20f)
            .With(file => file["field"].Storage = new([1, 3, 50], 1));

        // At 50° N a cell of a quarter of a degree is 27.8 km by 17.8 km, with a diagonal of 33 km.
        Assert.Equal("25 km", Attribute(Write("CMIP6", "Omon tos", raw), ":nominal_resolution"));
    }

    [Theory]
    [InlineData("obs4MIPs-2.6", true)]
    [InlineData("obs4MIPs-2.5", false)]
    public void Rounding_is_recorded_as_CF_prescribes_from_its_version_1_12(string standard, bool isRecorded)
    {
        Specimen raw = January().Globe().Field("time lat lon", "W m-2", 240, "positive=up");

        string path = Write(standard, "Amon rlut", raw, """, "significant_bits": 9""");

        Assert.Equal("9", Attribute(path, "rlut:_QuantizeBitRoundNumberOfSignificantBits"));
        Assert.Equal(isRecorded ? "9" : null, Attribute(path, "rlut:quantization_nsb"));
        string? container = Attribute(path, "rlut:quantization");
        Assert.Equal(isRecorded, container is not null);
        if (isRecorded)
        {
            Assert.Equal("bitround", Attribute(path, container + ":algorithm"));
            Assert.Matches(@"^MipKit version \S+$", Attribute(path, container + ":implementation"));
            Assert.Empty(HeaderOf(path).Variable(container)!.Dimensions);
        }
    }

    [Fact]
    public void A_file_of_CF_1_12_says_that_its_temperatures_are_on_their_scale()
    {
        Map.WriteTo(Scratch, "");
        const string entry = """{"variable": "tas_tavg-h2m-hxy-u", "from": "field"}""";

        string path = Written(Rewrite("CMIP7", entry, "raw.nc", """{"frequency": "mon", "activity_id": "CMIP"}"""));

        Assert.Equal("temperature: on_scale", Attribute(path, "tas:units_metadata"));
        Assert.Equal("leap_seconds: unknown", Attribute(path, "time:units_metadata"));
    }

    [Fact]
    public void A_dataset_of_2_6_lies_under_its_grid_label_unless_it_is_under_its_resolution_already()
    {
        const string earlier = """
            {"output_path_template": "<activity_id><institution_id><source_id><frequency><variable_id><nominal_resolution><version>"}
            """;
        string first = Write("obs4MIPs-2.6", "Amon tas", Map, attributes: earlier);
        string folder = Path.GetDirectoryName(Path.GetDirectoryName(first))!;
        Assert.EndsWith("/tas/10000km", folder);
        Directory.CreateDirectory(Scratch["archive"]);
        Scratch.Run("cp", "-r", Scratch["out/obs4MIPs"], Scratch["archive"]).Exits(0);
        File.Move(
            first,
            Path.Combine(Directory.CreateDirectory(folder + "/v20190101").FullName, Path.GetFileName(first))
        );

        Assert.Equal(first, Write("obs4MIPs-2.6", "Amon tas", Map));
        Assert.Contains(
            "/tas/gr1/v20200101/",
            Write("obs4MIPs-2.6", "Amon tas", Map, attributes: """{"grid_label": "gr1"}""")
        );
        Directory.Delete(folder + "/v20190101", recursive: true);
        Assert.Equal(
            ["10000km", "gr1"],
            Organized(Small("obs4MIPs-2.6"), "v20210101")
                .Select(path => path.Split('/')[^3])
                .Order(StringComparer.Ordinal)
        );
    }

    [Fact]
    public void Two_datasets_of_2_5_in_one_folder_draw_a_warning_with_the_template_that_parts_them()
    {
        Specimen raw = January().Globe().Field("time lat lon", "kg m-2", 20);
        Write("obs4MIPs-2.5", "Amon prw", raw);

        Ran second = Run("obs4MIPs-2.5", "Amon prw", raw, attributes: """{"grid_label": "gr1"}""").Exits(0);

        const string template = "<activity_id><institution_id><source_id><frequency><variable_id><grid_label><version>";
        Assert.Contains(template, second.Error);
        Assert.Contains(template, Organize(Small("obs4MIPs-2.5"), "v20200101").Exits(0).Error);
        Assert.Contains(
            "/prw/gr1/v20200101/",
            Write(
                "obs4MIPs-2.5",
                "Amon prw",
                raw,
                attributes: $$"""{"grid_label": "gr1", "output_path_template": "{{template}}"}"""
            )
        );
    }

    private Ran RunCmip5(string variable, Specimen raw, string keys = "")
    {
        raw.WriteTo(Scratch, "");
        string[] names = variable.Split(' ');
        string entry = $$"""{"table": "{{names[0]}}", "variable": "{{names[1]}}", "from": "field"{{keys}}}""";
        return Rewrite("CMIP5", entry, "raw.nc", Cmip5Run, Cmip5Tables);
    }

    private string Cmip5(string variable, Specimen raw, string keys = "") =>
        Written(RunCmip5(variable, raw, keys), Cmip5Tables);

    private Ran Forecast(string standard, string variable, Specimen raw, string keys = "", string attributes = "{}")
    {
        raw.WriteTo(Scratch, "");
        return Rewrite(standard, $$"""{"variable": "{{variable}}", "from": "field"{{keys}}}""", "raw.nc", attributes);
    }

    private Ran Organize(string[] tables, string version) =>
        Scratch.MipKit(["organize", "out", "--root", "archive", "--dataset-version", version, .. tables]);

    private string[] Organized(string[]? tables = null, string version = "v1") =>
        Organize(tables ?? [], version).Exits(0).Lines;
}
