using System.Text.Json.Nodes;
using MipKit.Drafting;
using MipKit.NetCdf;

namespace MipKit.Tests.Providing;

/// <summary>Which entry of the tables init takes a field for.</summary>
public sealed class InitEntryTests : InitTest
{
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
            .WriteTo(Scratch);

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
    [Trait("Speed", "Medium")]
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
            .WriteTo(Scratch);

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
        raw.WriteTo(Scratch);

        JsonNode entry = Drafted()["variables"]![0]!;

        Assert.NotNull(Blank.Question($"{entry["variable"]}"));
        Assert.Contains(reason, (string?)entry["#runners-up"]);
    }

    [Fact]
    public void Of_two_fields_with_the_same_claim_neither_is_chosen()
    {
        NcAttributes named = new() { { "standard_name", "sea_surface_temperature" } };
        new RawGrid().With("day", "degC", [20], named).With("night", "degC", [19], named).WriteTo(Scratch);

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
        raw.WriteTo(Scratch);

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
        Array.ForEach(names.Split(' '), name => Scratch.Write(name, raw));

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
        new RawGrid().With(name, units, [1], attributes).WriteTo(Scratch);

        string drafted = (string)
            Drafted("obs4MIPs-2.6", Needs.Shared("tables", "obs4MIPs-2.6"))["variables"]![0]!["variable"]!;

        Assert.Equal(variable, Blank.Question(drafted) is null ? drafted : null);
    }

    [Fact]
    public void Weather_without_a_time_is_not_drafted_as_a_fixed_field()
    {
        Scratch.Write("raw.nc", Map("t2m", "K"));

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
        Scratch.Write("raw.nc", Map("sst", "degC", raw, months));

        Scratch.Write(
            "recipe.json",
            Draft
                .Filled(Drafted(), Draft.Source + """, "grid_label": "gn", "climatology": [1981, 2010]""")
                .ToJsonString()
        );

        Assert.EndsWith(
            "_198101-201002.nc",
            Assert.Single(Scratch.MipKit("rewrite", "recipe.json", "--out", "out").Exits(0).Lines).Replace("-clim", "")
        );
    }

    [Fact]
    public void A_substance_is_left_out_of_the_units_that_are_defined()
    {
        Scratch.Write("raw.nc", Map("stock", "kg C m-2"));

        JsonNode entry = Drafted()["variables"]![0]!;

        Assert.Equal(("fx", "kg m-2"), ((string?)entry["table"], (string?)entry["definition"]!["units"]));
    }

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
}
