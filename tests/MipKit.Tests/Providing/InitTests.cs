using System.Text.Json.Nodes;
using MipKit.Drafting;
using MipKit.NetCdf;
using MipKit.Standards;

namespace MipKit.Tests.Providing;

public sealed class InitTests : IDisposable
{
    private readonly Scratch scratch = new();

    [Theory]
    [InlineData("x", "air_pressure_at_mean_sea_level", null, "hPa", 30, "Amon.psl")]
    [InlineData("x", "sea_surface_temperature", null, "K", 1, "Oday.tos")]
    [InlineData("x", "sea_surface_temperature", null, "K", 30, "Omon.tos")]
    [InlineData("x", "air_temperature", null, "degC", 30, "Amon.tas")]
    [InlineData("t2m", null, null, "K", 1, "Aday.tas")]
    [InlineData("x", null, "Leaf area index", "1", 30, "Lmon.lai")]
    [InlineData("precip", null, null, "mm/day", 30, "Amon.pr")]
    [InlineData("sst", null, "SST anomaly", "K", 30, "own")]
    [InlineData("t2m", null, null, "m s-1", 30, "own")]
    public void The_entry_is_chosen_by_names_units_dimensions_and_time_step(
        string name,
        string? standardName,
        string? longName,
        string units,
        int days,
        string expected
    )
    {
        new RawGrid([15.5, 15.5 + days, 15.5 + (2 * days)])
            .With(name, units, [1], new() { { "standard_name", standardName }, { "long_name", longName } })
            .WriteTo(scratch);

        JsonNode entry = Assert.Single(Drafted()["variables"]!.AsArray())!;

        Assert.Equal(expected, entry["definition"] is null ? $"{entry["table"]}.{entry["variable"]}" : "own");
    }

    [SkippableTheory]
    [InlineData("x", "precipitation_flux", "Total precipitation rate", "mm/day", "time: mean", "Amon.pr")]
    [InlineData("x", "precipitation_flux", "Large-scale precipitation", "mm/day", null, "blank")]
    [InlineData("x", "toa_outgoing_shortwave_flux", "Outgoing SW flux", "W m-2", null, "Amon.rsut")]
    [InlineData("x", "toa_outgoing_shortwave_flux", "Outgoing SW flux, aerosol-free", "W m-2", null, "blank")]
    [InlineData("x", "sea_ice_thickness", "Ice depth", "m", null, "SImon.sithick")]
    [InlineData("x", "rainfall_flux", null, "kg m-2 s-1", null, "blank")]
    [InlineData("x", "water_evapotranspiration_flux", null, "kg m-2 s-1", null, "Amon.evspsbl")]
    [InlineData("x", "sea_water_potential_temperature", null, "degC", null, "blank")]
    [InlineData("x", "geopotential_height", null, "m", null, "blank")]
    [InlineData("x", "surface_snow_thickness", null, "m", "area: mean where snow over sea_ice", "SImon.sisnthick")]
    [InlineData("tasmax", "air_temperature", "air_temperature", "K", null, "Amon.tasmax")]
    [InlineData("tx", "air_temperature", null, "K", null, "Amon.tasmax")]
    [InlineData("x", "air_temperature", "Minimum temperature", "K", null, "Amon.tasmin")]
    [InlineData("x", "air_temperature", null, "K", "time: maximum", "blank")]
    [InlineData("temp", null, "Temperature", "degC", null, "blank")]
    [InlineData("temp", null, "Air temperature", "degC", null, "Amon.tas")]
    [InlineData("x", "air_temperature", "Air Temperature", "K", null, "Amon.tas")]
    [InlineData("t2", null, "Soil temperature, layer 2", "K", null, "blank")]
    [InlineData("ts", "sea_surface_temperature", null, "K", null, "blank")]
    [InlineData("u", null, "Zonal current", "m s-1", null, "blank")]
    [InlineData("z", null, "z", "m", null, "blank")]
    public void A_variable_is_drafted_only_where_the_input_singles_it_out(
        string name,
        string? standardName,
        string? longName,
        string units,
        string? methods,
        string expected
    )
    {
        new RawGrid()
            .With(
                name,
                units,
                [1],
                new()
                {
                    { "standard_name", standardName },
                    { "long_name", longName },
                    { "cell_methods", methods },
                }
            )
            .WriteTo(scratch);

        JsonNode entry = Assert.Single(Drafted("CMIP6", Needs.Shared("tables", "CMIP6"))["variables"]!.AsArray())!;

        Assert.Equal(
            expected,
            Blank.Question($"{entry["variable"]}") is null ? $"{entry["table"]}.{entry["variable"]}" : "blank"
        );
    }

    [Theory]
    [InlineData("depth", "m", "the input lies at a depth")]
    [InlineData("level", "hPa", "the input lies at a pressure level")]
    public void A_temperature_at_another_level_is_not_that_of_the_air_near_the_surface(
        string level,
        string units,
        string reason
    )
    {
        RawGrid raw = new RawGrid().With("tair", "degC", [20], new() { { "coordinates", level } });
        raw.Dataset.Add(level, NcType.Double, [], new() { { "units", units } }, [850]);
        raw.WriteTo(scratch);

        JsonNode entry = Drafted()["variables"]![0]!;

        Assert.NotNull(Blank.Question($"{entry["variable"]}"));
        Assert.Contains(reason, (string?)entry["#runners-up"]);
    }

    [Fact]
    public void Of_two_fields_with_the_same_claim_neither_is_chosen()
    {
        NcAttributes named = new() { { "standard_name", "sea_surface_temperature" } };
        new RawGrid().With("day", "degC", [20], named).With("night", "degC", [19], named).WriteTo(scratch);

        Assert.Equal(
            "TODO: which of these is tos: day, night",
            (string?)Assert.Single(Drafted()["variables"]!.AsArray())!["from"]
        );
    }

    [Fact]
    public void A_climatology_is_defined_as_one_and_asked_for_its_realm_once()
    {
        RawGrid raw = new RawGrid([15], bounds: [0, 3318]).With("glow", "cd m-2", [1]);
        raw.Dataset.Header.Variable("time")!.Attributes.Add("climatology", "time_bnds");
        raw.WriteTo(scratch);

        JsonObject recipe = Drafted();

        JsonNode definition = recipe["variables"]![0]!["definition"]!;
        Assert.Equal(
            ("monC", "longitude latitude time2"),
            ((string?)definition["frequency"], (string?)definition["dimensions"])
        );
        Assert.Equal(
            ["modeling_realm"],
            Blank.AllIn(recipe).Select(blank => blank.Key).Where(key => key.EndsWith("realm", StringComparison.Ordinal))
        );
        Assert.DoesNotContain("at fault", recipe.ToJsonString());
    }

    [Theory]
    [InlineData("sst_20200131.nc sst_20200201.nc", null, "{\"file_name\":\"YYYYMMDD\"}", "Oday")]
    [InlineData("sst_20200131.nc", "2020-01-31", "{\"attribute\":\"start_date\"}", "Oday")]
    [InlineData("sst_202001.nc", null, "\"TODO", "Omon")]
    [InlineData("sst_20200315.nc", "2020-01-31", "\"TODO", "Oday")]
    public void A_date_outside_the_coordinates_is_drafted_where_it_is_beyond_doubt(
        string names,
        string? start,
        string origin,
        string table
    )
    {
        MemoryDataset raw = Map("sst", "K");
        raw.Header.Attributes.Add("start_date", start);
        Array.ForEach(names.Split(' '), name => scratch.Write(name, raw));

        JsonNode entry = Drafted()["variables"]![0]!;

        Assert.StartsWith(origin, entry["time_from"]!.ToJsonString());
        Assert.Equal((table, "tos"), ((string?)entry["table"], (string?)entry["variable"]));
    }

    [SkippableTheory]
    [InlineData("snd", "surface_snow_thickness", "Snow depth", "m", null)]
    [InlineData("rh", null, "Noon relative humidity", "%", null)]
    [InlineData("c", "sea_ice_area_fraction", "Ice cover", "%", null)]
    [InlineData("ice_conc", "sea_ice_area_fraction", "Ice concentration using brightness temperatures", "%", "siconc")]
    [InlineData("tp", "unknown", "Total precipitation", "m", "pr")]
    [InlineData("T", "air_temperature", "Temperature at 2 m", "K", "tas")]
    public void The_long_name_tells_a_near_miss_from_the_variable(
        string name,
        string? standardName,
        string longName,
        string units,
        string? variable
    )
    {
        NcAttributes attributes = new()
        {
            { "standard_name", standardName },
            { "long_name", longName },
            { "GRIB_stepType", name == "tp" ? "avgad" : null },
        };
        new RawGrid().With(name, units, [1], attributes).WriteTo(scratch);

        string drafted = (string)
            Drafted("obs4MIPs-2.6", Needs.Shared("tables", "obs4MIPs-2.6"))["variables"]![0]!["variable"]!;

        Assert.Equal(variable, Blank.Question(drafted) is null ? drafted : null);
    }

    [Fact]
    public void Weather_without_a_time_is_not_drafted_as_a_fixed_field()
    {
        scratch.Write("raw.nc", Map("t2m", "K"));

        Assert.Contains(
            "No time was found",
            Blank.Question($"{Drafted()["variables"]![0]!["definition"]!["frequency"]}")
        );
    }

    [Fact]
    public void Instants_are_not_moved_by_a_definition_that_was_drafted_for_periods()
    {
        using Provider provider = new();
        RawGrid raw = new RawGrid([14], "hours since 2001-01-01").With("v", "m", [1]);
        string Definition(string time, string method) =>
            $$""" "definition": {"long_name": "Waves", "units": "m", "frequency": "1hrPt", "modeling_realm": "ocean", "dimensions": "longitude latitude {{time}}", "cell_methods": "time: {{method}}"}""";

        provider.Run(raw, "Amon.waves", Definition("time", "mean")).IsRefused("time1", "time: point");
        Assert.Equal(["2001-01-01 14:00"], provider.Run(raw, "Amon.waves", Definition("time1", "point")).File.Stamps);
    }

    [Fact]
    public void Months_without_a_year_are_drafted_as_a_climatology()
    {
        MemoryDataset raw = new("raw.nc");
        NcDimension months = raw.Dimension("month", 2);
        raw.Add("month", NcType.Int, [months], [], [1, 2]);
        scratch.Write("raw.nc", Map("sst", "degC", raw, months));

        scratch.Write(
            "recipe.json",
            Draft
                .Filled(Drafted(), Draft.Source + """, "grid_label": "gn", "climatology": [1981, 2010]""")
                .ToJsonString()
        );

        Assert.EndsWith(
            "_198101-201002.nc",
            Assert.Single(scratch.MipKit("rewrite", "recipe.json", "--out", "out").Exits(0).Lines).Replace("-clim", "")
        );
    }

    [Fact]
    public void A_substance_is_left_out_of_the_units_that_are_defined()
    {
        scratch.Write("raw.nc", Map("stock", "kg C m-2"));

        JsonNode entry = Drafted()["variables"]![0]!;

        Assert.Equal(("fx", "kg m-2"), ((string?)entry["table"], (string?)entry["definition"]!["units"]));
    }

    [Fact]
    public void The_grid_the_region_and_the_runners_up_are_given()
    {
        new RawGrid(longitudes: [60, 80]).With("sst", "degC", [20]).With("mystery", "1", [1]).WriteTo(scratch);

        JsonObject recipe = Drafted();

        Assert.Equal(
            ["20x20 degree latitude x longitude", "2500 km", "indian_ocean"],
            new[] { "grid", "nominal_resolution", "region" }.Select(key => (string?)recipe[key])
        );
        Assert.Contains(
            "Oday.tos (Sea Surface Temperature; but its frequency is day)",
            (string?)recipe["variables"]![0]!["#runners-up"]
        );
        Assert.Contains("mystery", (string?)recipe["#variables"]);
    }

    [Fact]
    public void A_faulty_grid_is_told_and_does_not_change_the_entry()
    {
        MemoryDataset raw = new("raw.nc");
        NcDimension[] axes = [raw.Dimension("time", 2), raw.Dimension("y", 2), raw.Dimension("x", 2)];
        raw.Add("time", NcType.Double, axes[..1], new() { { "units", "days since 2001-01-01" } }, [15, 45]);
        raw.Add("lat", NcType.Double, axes[1..], new() { { "units", "degrees_north" } }, [0, 1, 10, 1e30]);
        raw.Add("lon", NcType.Double, axes[1..], new() { { "units", "degrees_east" } }, [0, 10, 1, 1e30]);
        raw.Add("sst", NcType.Float, axes, new() { { "units", "degC" } }, [1, 2, 3, 4, 5, 6, 7, 8]);
        scratch.Write("raw.nc", raw);

        JsonNode entry = Drafted()["variables"]![0]!;

        Assert.Equal(("Omon", "tos"), ((string?)entry["table"], (string?)entry["variable"]));
        Assert.Contains("not in degrees north and east", (string?)entry["#check 1"]);
    }

    [Fact]
    public void A_registered_source_needs_no_facts()
    {
        scratch.Write(
            "tables/obs4MIPs_CV.json",
            """
            {"CV": {"institution_id": {"RSS": "Remote"}, "source_id": {"Sea-1-0": {"source": "Sea 1.0 (2020): Buoys", "region": "global", "source_type": "insitu", "source_version_number": "1.0"}}}}
            """
        );
        new RawGrid().With("sst", "degC", [20]).WriteTo(scratch, "sst_Sea-1-0_2001.nc");

        JsonObject recipe = Drafted(tables: scratch["tables"]);

        Assert.Equal("Sea-1-0", (string?)recipe["source_id"]);
        Assert.Contains("Sea 1.0 (2020): Buoys", (string?)recipe["#source_id"]);
        Assert.Empty(
            Blank
                .AllIn(recipe)
                .Select(blank => blank.Key)
                .Intersect(["source", "source_name", "source_type", "source_version_number", "region", "institution"])
        );
    }

    [Theory]
    [InlineData("git@example.org:team/data.git")]
    [InlineData("https://user:secret@example.org/team/data.git")]
    public void The_codes_location_is_its_commit_without_credentials(string remote)
    {
        new RawGrid().With("sst", "degC", [20]).WriteTo(scratch);
        Ran Git(params string[] arguments) =>
            scratch
                .Run(Needs.Program("git"), ["-c", "user.name=Test", "-c", "user.email=test@example.org", .. arguments])
                .Exits(0);
        Git("init");
        Git("commit", "--allow-empty", "-m", "Start");
        Git("remote", "add", "origin", remote);

        Assert.Equal(
            $"https://example.org/team/data/tree/{Git("rev-parse", "HEAD").Lines[0]}",
            (string?)Drafted()["processing_code_location"]
        );
    }

    [Fact]
    public void Many_files_become_a_glob_and_together_show_the_time_step()
    {
        Array.ForEach([1, 2, 3], day =>
            new RawGrid([day - 0.5]).With("sst", "degC", [20]).WriteTo(scratch, $"raw/sst_2001010{day}.nc")
        );

        JsonNode entry = Drafted()["variables"]![0]!;

        Assert.Equal(("Oday", """["raw/sst_*.nc"]"""), ((string?)entry["table"], entry["inputs"]!.ToJsonString()));
    }

    [Fact]
    public void A_station_table_is_asked_for_what_it_does_not_say()
    {
        scratch.Write(
            "raw.csv",
            "time,TA,RH,P\n01/02/2024 00:00,1.5,-9999,0\n01/02/2024 06:00,-9999,-9999,1\n01/02/2024 12:00,3.5,-9999,0\n"
        );

        JsonObject recipe = Drafted();

        Assert.Equal(["tas", "pr"], recipe["variables"]!.AsArray().Select(entry => (string?)entry!["variable"]));
        Assert.Equal("[-9999]", recipe["variables"]![0]!["missing_values"]!.ToJsonString());
        Assert.Empty(
            "date_order utc_offset least_coverage time_stamps units accumulation latitude longitude"
                .Split(' ')
                .Except(Blank.AllIn(recipe).Select(blank => blank.Key))
        );
    }

    [Theory]
    [InlineData("obs4MIPs-2.1", false, Draft.Source)]
    [InlineData("obs4MIPs-2.5", false, Draft.Source)]
    [InlineData("obs4MIPs-2.6", false, Draft.Source)]
    [InlineData(
        "CMIP6",
        true,
        """
            "source_id": "PCMDI-test-1-0", "experiment_id": "amip", "source_type": "AGCM", "variant_label": "r1i1p1f1",
            "realization_index": 1, "initialization_index": 1, "physics_index": 1, "forcing_index": 1
            """
    )]
    [InlineData(
        "CMIP5",
        true,
        """
            "institute_id": "PCMDI", "institution": "PCMDI", "model_id": "Test", "source": "Test 2010", "experiment_id": "amip", "contact": "data@example.org", "forcing": "GHG",
            "parent_experiment_id": "N/A", "parent_experiment_rip": "N/A", "branch_time": 0, "realization": 1, "initialization_method": 1, "physics_version": 1
            """
    )]
    public void A_draft_with_its_blanks_filled_is_written(string standard, bool needsTables, string answers)
    {
        using Provider provider = new() { Tables = needsTables ? [SmallTables.Folder] : [] };
        RawGrid raw = new RawGrid().With("t2m", "degC", [10, 11]);
        raw.WriteTo(scratch);
        provider.Recipe = Draft.Filled(Drafted(standard, provider.Tables), answers + """, "grid_label": "gn" """);
        JsonNode entry = provider.Recipe["variables"]![0]!;

        Written file = provider.Run(raw, $"{entry["table"]}.{entry["variable"]}", entry.ToJsonString()[1..^1]).File;

        Assert.Equal(("tas", 283.15f), (file.Field.Name, (float)file.Values[0]));
        Assert.Empty(provider.Check());
    }

    [Fact]
    public void A_forecast_is_asked_for_its_start_and_its_member()
    {
        double[] Degrees(double first, int count) => [.. Enumerable.Range(0, count).Select(index => first + index)];
        RawGrid raw = new RawGrid(
            [6, 12],
            "hours since 2020-05-01",
            longitudes: Degrees(0.5, 360),
            latitudes: Degrees(-89.5, 180)
        ).With("t2m", "degC", [10, 11]);
        raw.WriteTo(scratch);
        using Provider provider = new();
        provider.Recipe = Draft.Filled(
            Drafted("C3S-0.3"),
            """
            "institute_id": "ecmf", "forecast_reference_time": "2020-05-01T00:00:00Z", "forecast_type": "forecast", "source": "Test-v20200101: atmos", "realization": "r01i00p00"
            """
        );
        JsonNode entry = provider.Recipe["variables"]![0]!;

        provider.Rewrite(entry.ToJsonString().Replace("raw.nc", scratch["raw.nc"], StringComparison.Ordinal)).Exits(0);

        Assert.Contains(provider.Scratch.Files("out"), path =>
            path.EndsWith("_S2020050100_atmos_6hr_surface_tas_r01i00p00.nc", StringComparison.Ordinal)
        );
    }

    [Fact]
    public void Rewrite_lists_every_blank_and_init_replaces_no_file_unasked()
    {
        new RawGrid().With("sst", "degC", [20]).WriteTo(scratch);
        string[] init = ["init", "raw.nc", "--standard", "obs4MIPs-2.6", "--out", "job/recipe.json"];
        scratch.MipKit(init).Exits(0);
        string text = File.ReadAllText(scratch["job/recipe.json"]);

        Ran ran = scratch.MipKit("rewrite", "job/recipe.json", "--out", "out").Exits(1);

        JsonNode recipe = JsonNode.Parse(text)!;
        Assert.Equal("../raw.nc", (string?)recipe["variables"]![0]!["inputs"]![0]);
        Assert.True(File.Exists(scratch[$"job/{recipe["$schema"]}"]));
        Assert.Contains("license", Blank.AllIn(recipe).Select(blank => blank.Key));
        Assert.All(Blank.AllIn(recipe), blank =>
            Assert.Matches($"line [0-9]+, column [0-9]+: \"{blank.Key}\" is still to be filled in", ran.Error)
        );
        Assert.Empty(scratch.Files("out"));
        Assert.Contains("exists already", scratch.MipKit(init).Exits(2).Error);
        Assert.Contains("exists already", scratch.MipKit([.. init[..^1], "raw.nc", "--overwrite"]).Exits(2).Error);
        Assert.Equal(text, File.ReadAllText(scratch["job/recipe.json"]));
    }

    [SkippableFact]
    [Trait("Speed", "Slow")]
    public void On_a_terminal_the_blanks_are_asked_for()
    {
        new RawGrid().With("sst", "degC", [20]).WriteTo(scratch);
        scratch.Variables["TERM"] = "dumb";

        scratch.Python(
            """
            import os, pty, re, sys
            child, terminal = pty.fork()
            if child == 0:
                os.execv(sys.argv[1], sys.argv[1:])
            seen = b""
            try:
                while chunk := os.read(terminal, 4096):
                    seen += chunk
                    if prompt := re.search(rb"\n(\w+)> ", seen):
                        os.write(terminal, b"\n" if prompt[1] == b"license" else b"my " + prompt[1] + b"\n")
                        seen = b""
            except OSError:
                pass
            sys.exit(os.waitstatus_to_exitcode(os.waitpid(child, 0)[1]))
            """,
            Scratch.Command,
            "init",
            "raw.nc",
            "--standard",
            "obs4MIPs-2.6",
            "--out",
            "recipe.json"
        );

        JsonNode recipe = JsonNode.Parse(File.ReadAllText(scratch["recipe.json"]))!;
        Assert.Equal(("my source_name", "my contact"), ((string?)recipe["source_name"], (string?)recipe["contact"]));
        Assert.Equal("license", Assert.Single(Blank.AllIn(recipe)).Key);
    }

    public void Dispose() => scratch.Dispose();

    private static MemoryDataset Map(string name, string units, MemoryDataset? raw = null, params NcDimension[] outer)
    {
        raw ??= new("raw.nc");
        NcDimension[] plane = [raw.Dimension("lat", 2), raw.Dimension("lon", 2)];
        raw.Add("lat", NcType.Double, [plane[0]], new() { { "units", "degrees_north" } }, [-10, 10]);
        raw.Add("lon", NcType.Double, [plane[1]], new() { { "units", "degrees_east" } }, [10, 30]);
        raw.Add(
            name,
            NcType.Float,
            [.. outer, .. plane],
            new() { { "units", units } },
            [.. Enumerable.Repeat(20.0, outer.Aggregate(4, (count, each) => count * (int)each.Length))]
        );
        return raw;
    }

    private JsonObject Drafted(string standard = "obs4MIPs-2.6", params string[] tables)
    {
        DraftRequest request = new(
            [.. scratch.Files("").Where(path => Path.GetExtension(path) is ".nc" or ".csv")],
            scratch.Folder,
            [],
            null,
            null,
            new Dictionary<string, string>()
        );
        return new RecipeDrafter(
            request,
            StandardCatalog.Named(standard),
            new TableLocator(tables).For(StandardCatalog.Named(standard))
        ).Draft(_ => { }, default);
    }
}
