using MipKit.NetCdf;

namespace MipKit.Tests.Rewriting;

/// <summary>Input that a plain reading would turn into wrong values or places.</summary>
public sealed class AmbiguityTests : RewriteTest
{
    private const string Standard = "obs4MIPs-2.6";

    [Theory]
    [InlineData("degrees_west")]
    [InlineData("degreeW")]
    [InlineData("deg W")]
    public void Westward_longitudes_need_the_recipes_word(string units)
    {
        MemoryDataset raw = Month()
            .Axis("lat", "degrees", [0, 10])
            .Axis("lon", units, [10, 20])
            .Field("K", at => 280 + at[2]);

        Assert.Contains("\"units\": \"degrees_east\"", Run("Amon tas", raw).Exits(1).Error);
        string path = Written(
            Run("Amon tas", raw, $$""", "axes": {"lon": {"units": "{{units}}"} }"""),
            Small(Standard)
        );

        Assert.Equal([340, 350], Numbers(path, "lon"));
        Assert.Equal([281, 280, 281, 280], Numbers(path, "tas"));
    }

    [Fact]
    public void A_latitude_that_only_counts_is_refused() =>
        Assert.Contains(
            "may be an index",
            Run(
                    "Amon tas",
                    Month().Axis("lat", null, [0, 1, 2]).Axis("lon", "degrees_east", [0, 1]).Field("K", _ => 280)
                )
                .Exits(1)
                .Error
        );

    [Theory]
    [InlineData("Amon huss", "ppmv", null)]
    [InlineData("Amon huss", "mmol/mol", null)]
    [InlineData("Amon o3", "kg kg**-1", null)]
    [InlineData("Amon o3", "1", "mass_fraction_of_ozone_in_air")]
    public void Mass_and_mole_fractions_are_not_taken_for_each_other(
        string variable,
        string units,
        string? standardName
    ) =>
        Assert.Contains(
            "molar masses",
            Run(variable, Month().Grid(90).Field(units, _ => 1e-6, new() { { "standard_name", standardName } }))
                .Exits(1)
                .Error
        );

    [Theory]
    [InlineData("Amon rlut", "Wm-2", 240, 240)]
    [InlineData("Amon uas", "ms^-1", 3, 3)]
    [InlineData("Amon huss", "g/kg", 3, 0.003)]
    [InlineData("Amon pr", "mm/3hr", 10.8, 0.001)]
    [InlineData("Amon uas", "0.1 m s**-1", 30, 3)]
    [InlineData("Amon toz", "DU", 300, 0.003)]
    public void Units_that_leave_no_doubt_are_converted(string variable, string units, double value, float expected) =>
        Assert.Equal(
            expected,
            Numbers(
                Written(Run(variable, Month().Grid(90).Field(units, _ => value)), Small(Standard)),
                variable.Split(' ')[1]
            )[0]
        );

    [Theory]
    [InlineData("Amon pr", "mm/day*10")]
    [InlineData("Amon tas", "K x 100")]
    [InlineData("Amon tas", "0.1 degC")]
    public void A_factor_that_can_be_read_in_two_ways_is_refused(string variable, string units) =>
        Assert.Contains("\"scale_factor\"", Run(variable, Month().Grid(90).Field(units, _ => 30)).Exits(1).Error);

    [Fact]
    public void A_flux_that_is_labelled_upward_but_counted_downward_is_refused()
    {
        MemoryDataset raw = Month()
            .Grid(90)
            .Field("W m**-2", at => 5 - (50 * at[2]), new() { { "standard_name", "surface_upward_latent_heat_flux" } });

        Assert.Contains("sign looks reversed", Run("Amon hfls", raw).Exits(1).Error);
        Ran turned = Run("Amon hfls", raw, """, "positive": "down" """);

        Assert.DoesNotContain("sign looks reversed", turned.Error);
        Assert.Equal([-5, 45, 95, 145], Numbers(Written(turned, Small(Standard)), "hfls")[..4]);
    }

    [Fact]
    public void Flags_among_the_values_are_refused_until_they_are_masked()
    {
        MemoryDataset raw = Month()
            .Grid(90)
            .Field(
                "%",
                at => at[2] == 0 ? 254 : 40,
                new() { { "flag_values", NcType.Double, 251, 254 }, { "flag_meanings", "pole_hole land" } }
            );

        Assert.Contains("\"missing_values\": [251, 254]", Run("SImon siconc", raw).Exits(1).Error);
        Assert.Equal(
            [1e20f, 40],
            Numbers(Written(Run("SImon siconc", raw, """, "missing_values": [251, 254]"""), Small(Standard)), "siconc")
                .Distinct()
        );
    }

    [Theory]
    [InlineData("Aday tas", "standard_name", "dew_point_temperature", 0)]
    [InlineData("Aday tasmax", "cell_methods", "time: mean", 1)]
    public void Another_quantity_is_told_and_another_statistic_refused(
        string variable,
        string attribute,
        string value,
        int status
    ) =>
        Assert.Contains(
            value,
            Run(
                    variable,
                    new Raw()
                        .Axis("time", "days since 2000-01-01", [0.5])
                        .Grid(90)
                        .Field("degC", _ => 5, new() { { attribute, value } })
                )
                .Exits(status)
                .Error
        );

    [Fact]
    public void Decimal_years_are_read_when_the_recipe_says_so()
    {
        MemoryDataset raw = new Raw()
            .Axis("time", "year", [2000.042, 2000.125, 2000.208])
            .Grid(90)
            .Field("K", _ => 280);

        Assert.Contains("\"YYYY\" for decimal years", Run("Amon tas", raw).Exits(1).Error);
        Assert.Equal(
            [0, 31, 31, 60, 60, 91],
            Numbers(Written(Run("Amon tas", raw, """, "time_units": "YYYY" """), Small(Standard)), "time_bnds")
        );
    }

    private static Raw Month() => new Raw().Axis("time", "days since 2000-01-01", [15]);

    private Ran Run(string variable, MemoryDataset raw, string more = "") =>
        Rewrite(
            Standard,
            $$"""{"table": "{{variable.Split(' ')[0]}}", "variable": "{{variable.Split(' ')[1]}}", "from": "field"{{more}}}""",
            Scratch.Write("raw.nc", raw),
            flags: Small(Standard)
        );
}
