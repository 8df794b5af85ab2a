using System.Text.Json.Nodes;
using MipKit.Drafting;
using MipKit.NetCdf;

namespace MipKit.Tests.Providing;

/// <summary>The recipe that init writes around its entries, and the command itself.</summary>
public sealed class InitTests : InitTest
{
    [Fact]
    public void The_grid_the_region_and_the_runners_up_are_given()
    {
        new RawGrid(longitudes: [60, 80]).With("sst", "degC", [20]).With("mystery", "1", [1]).WriteTo(Scratch);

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
        Scratch.Write("raw.nc", raw);

        JsonNode entry = Drafted()["variables"]![0]!;

        Assert.Equal(("Omon", "tos"), ((string?)entry["table"], (string?)entry["variable"]));
        Assert.Contains("not in degrees north and east", (string?)entry["#check 1"]);
    }

    [Fact]
    public void A_registered_source_needs_no_facts()
    {
        Scratch.Write(
            "tables/obs4MIPs_CV.json",
            """
            {"CV": {"institution_id": {"RSS": "Remote"}, "source_id": {"Sea-1-0": {"source": "Sea 1.0 (2020): Buoys", "region": "global", "source_type": "insitu", "source_version_number": "1.0"}}}}
            """
        );
        new RawGrid().With("sst", "degC", [20]).WriteTo(Scratch, "sst_Sea-1-0_2001.nc");

        JsonObject recipe = Drafted(tables: Scratch["tables"]);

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
        new RawGrid().With("sst", "degC", [20]).WriteTo(Scratch);
        Ran Git(params string[] arguments) =>
            Scratch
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
            new RawGrid([day - 0.5]).With("sst", "degC", [20]).WriteTo(Scratch, $"raw/sst_2001010{day}.nc")
        );

        JsonNode entry = Drafted()["variables"]![0]!;

        Assert.Equal(("Oday", """["raw/sst_*.nc"]"""), ((string?)entry["table"], entry["inputs"]!.ToJsonString()));
    }

    [Fact]
    public void A_station_table_is_asked_for_what_it_does_not_say()
    {
        Scratch.Write(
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
        raw.WriteTo(Scratch);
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
        raw.WriteTo(Scratch);
        using Provider provider = new();
        provider.Recipe = Draft.Filled(
            Drafted("C3S-0.3"),
            """
            "institute_id": "ecmf", "forecast_reference_time": "2020-05-01T00:00:00Z", "forecast_type": "forecast", "source": "Test-v20200101: atmos", "realization": "r01i00p00"
            """
        );
        JsonNode entry = provider.Recipe["variables"]![0]!;

        provider.Rewrite(entry.ToJsonString().Replace("raw.nc", Scratch["raw.nc"], StringComparison.Ordinal)).Exits(0);

        Assert.Contains(provider.Scratch.Files("out"), path =>
            path.EndsWith("_S2020050100_atmos_6hr_surface_tas_r01i00p00.nc", StringComparison.Ordinal)
        );
    }

    [Fact]
    public void Rewrite_lists_every_blank_and_init_replaces_no_file_unasked()
    {
        new RawGrid().With("sst", "degC", [20]).WriteTo(Scratch);
        string[] init = ["init", "raw.nc", "--standard", "obs4MIPs-2.6", "--out", "job/recipe.json"];
        Scratch.MipKit(init).Exits(0);
        string text = File.ReadAllText(Scratch["job/recipe.json"]);

        Ran ran = Scratch.MipKit("rewrite", "job/recipe.json", "--out", "out").Exits(1);

        JsonNode recipe = JsonNode.Parse(text)!;
        Assert.Equal("../raw.nc", (string?)recipe["variables"]![0]!["inputs"]![0]);
        Assert.True(File.Exists(Scratch[$"job/{recipe["$schema"]}"]));
        Assert.Contains("license", Blank.AllIn(recipe).Select(blank => blank.Key));
        Assert.All(Blank.AllIn(recipe), blank =>
            Assert.Matches($"line [0-9]+, column [0-9]+: \"{blank.Key}\" is still to be filled in", ran.Error)
        );
        Assert.Empty(Scratch.Files("out"));
        Assert.Contains("exists already", Scratch.MipKit(init).Exits(2).Error);
        Assert.Contains("exists already", Scratch.MipKit([.. init[..^1], "raw.nc", "--overwrite"]).Exits(2).Error);
        Assert.Equal(text, File.ReadAllText(Scratch["job/recipe.json"]));
    }

    [SkippableFact]
    [Trait("Speed", "Slow")]
    public void On_a_terminal_the_blanks_are_asked_for()
    {
        new RawGrid().With("sst", "degC", [20]).WriteTo(Scratch);
        Scratch.Variables["TERM"] = "dumb";

        Scratch.Python(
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

        JsonNode recipe = JsonNode.Parse(File.ReadAllText(Scratch["recipe.json"]))!;
        Assert.Equal(("my source_name", "my contact"), ((string?)recipe["source_name"], (string?)recipe["contact"]));
        Assert.Equal("license", Assert.Single(Blank.AllIn(recipe)).Key);
    }
}
