using MipKit.NetCdf;
using MipKit.Tests.Providing;

namespace MipKit.Tests.Pitfalls;

/// <summary>Mistakes with missing values, packing, units and sign that other writers let through.</summary>
public sealed class RewritingValuesTests : IDisposable
{
    private const double Missing = double.NaN;
    private readonly Provider provider = new();

    [Theory]
    [InlineData("Amon.tas", "K", 12, 25, "degrees Celsius declared as kelvin")]
    [InlineData("Amon.tas", "degC", 280, 290, "kelvin declared as degrees Celsius")]
    [InlineData("Omon.tos", "degC", 280, 290, "kelvin declared as degrees Celsius")]
    [InlineData("Amon.tas", "K", 2.8e8, 2.9e8, "1000000 times smaller")]
    [InlineData("Amon.psl", "Pa", 990, 1020, "100 times larger")]
    [InlineData("Amon.clt", "%", 0.2, 0.8, "100 times larger")]
    [InlineData("Amon.pr", "kg m-2 s-1", 1, 12, "times smaller")]
    [InlineData("Amon.prw", "kg m-2", 0.01, 0.05, "times larger")]
    public void An_implausible_range_is_told_with_its_likely_cause(
        string variable,
        string units,
        double least,
        double most,
        string cause
    ) => provider.Run(new RawGrid().With("v", units, [least, most]), variable).Warns(cause);

    [Fact]
    public void A_flux_that_is_never_negative_is_refused_with_the_other_sign() =>
        provider.Run(new RawGrid().With("v", "W m-2", [-250, -200]), "Amon.rlut").IsRefused("sign looks reversed");

    [Fact]
    public void An_ice_water_path_a_thousand_times_too_small_is_told()
    {
        provider.Tables = [SmallTables.Folder];
        provider.Recipe.Remove("institution");

        provider.Run(new RawGrid().With("v", "kg m-2", [2e-5, 1.5e-4]), "Amon.clivi").Warns("times larger");
        provider.Run(new RawGrid().With("v", "kg m-2", [0.02, 0.15]), "Amon.clivi").Warns();
    }

    [Theory]
    [InlineData("Amon.tas", "K", -9999, "-9999")]
    [InlineData("Amon.tas", "K", -1e30, "-1e+30")]
    [InlineData("Amon.tas", "degC", -999.9, "-999.9")]
    [InlineData("Amon.tas", "K", 1e20, "1e+20")]
    [InlineData("Amon.uas", "m/s", 9999, "9999")]
    [InlineData("Amon.pr", "mm/day", -99.99, "-99.99")]
    [InlineData("Amon.pr", "mm/day", 99999, "99999")]
    [InlineData("Omon.zos", "m", -32768, "-32768")]
    public void An_undeclared_fill_value_is_refused_with_the_line_that_declares_it(
        string variable,
        string units,
        double fill,
        string text
    )
    {
        double datum = units == "K" ? 280 : 2;
        RawGrid raw = new RawGrid().With("v", units, [datum, fill, datum + 1, datum + 2]);

        provider.Run(raw, variable).IsRefused($"\"missing_values\": [{text}]");

        Assert.Equal(
            [false, true, false, false],
            provider.Run(variable, $"\"missing_values\": [{text}]").Warns().Values[..4].Select(double.IsNaN)
        );
    }

    [Fact]
    public void A_fill_value_is_found_beside_a_declared_one_and_in_the_last_step_of_the_last_file()
    {
        NcAttributes declared = [NcAttribute.Of("_FillValue", NcType.Float, 1e20)];
        new RawGrid([75, 105])
            .With("v", "degC", [1, 2, 3, 4, 5, 6, 7, -1e30], declared)
            .WriteTo(provider.Scratch, "raw2.nc");

        provider
            .Run(new RawGrid().With("v", "degC", [1e20, 20], declared), "Omon.tos")
            .IsRefused("-1e+30", "not declared as missing");
    }

    [Fact]
    public void Every_marker_is_honoured_and_only_exact_matches_are_masked()
    {
        NcAttributes markers =
        [
            NcAttribute.Of("_FillValue", NcType.Float, -9999),
            NcAttribute.Of("missing_value", NcType.Double, -99.9, 1e36),
        ];

        provider
            .Run(
                new RawGrid().With("v", "m", [-9999, -9998.5, -99.9, -99.89, 1e36, Missing, 0, 1], markers),
                "Omon.zos"
            )
            .File.Holds(Missing, -9998.5, Missing, -99.89, Missing, Missing, 0, 1);
    }

    [Fact]
    public void A_valid_range_in_unpacked_units_is_noticed_and_can_be_overridden()
    {
        NcAttributes packed =
        [
            NcAttribute.Of("scale_factor", NcType.Float, 0.25),
            NcAttribute.Of("add_offset", NcType.Float, 100),
            NcAttribute.Of("valid_range", NcType.Float, 185, 320),
        ];
        RawGrid raw = new RawGrid([15]).With("v", "K", [700, 800, 880, 900], packed, NcType.Short);

        provider
            .Run(raw, "Amon.tas")
            .Warns("type of the unpacked values", "1 value lies outside")
            .Holds(275, 300, 320, Missing);
        provider.Run("Amon.tas", "\"valid_range\": \"ignore\"").Warns().Holds(275, 300, 320, 325);
        provider.Run("Amon.tas", "\"valid_range\": [280, 330]").Warns().Holds(Missing, 300, 320, 325);
    }

    [Fact]
    public void Packed_values_are_masked_as_stored_and_may_have_a_double_scale()
    {
        NcAttributes packed =
        [
            NcAttribute.Of("scale_factor", NcType.Double, 0.01),
            NcAttribute.Of("add_offset", NcType.Double, 273.15),
            NcAttribute.Of("_FillValue", NcType.Short, 0),
            NcAttribute.Of("valid_max", NcType.Short, 4500),
        ];

        provider
            .Run(new RawGrid([15]).With("v", "K", [0, 1, 4500, 4501], packed, NcType.Short), "Omon.tos")
            .File.Holds(Missing, 0.01, 45, Missing);
    }

    [Theory]
    [InlineData("mm/hour", 1 / 3600.0)]
    [InlineData("mm/day", 1 / 86400.0)]
    [InlineData("mm d-1", 1 / 86400.0)]
    [InlineData("mm/hr", 1 / 3600.0)]
    [InlineData("in/day", 25.4 / 86400)]
    [InlineData("cm/day", 10 / 86400.0)]
    [InlineData("mm/month", 1 / (31 * 86400.0))]
    public void A_depth_of_water_becomes_a_mass_and_the_history_says_how(string units, double factor)
    {
        Written file = provider.Run(new RawGrid([15]).With("v", units, [0, 1, 2, 4]), "Amon.pr").Warns();

        file.Holds(0, factor, 2 * factor, 4 * factor);
        Assert.Contains(
            $"converted the units from '{units}' to 'kg m-2 s-1', with a water density of 1000 kg m-3",
            file["history"]
        );
    }

    [Theory]
    [InlineData("psu")]
    [InlineData("PSS-78")]
    [InlineData("1e-3")]
    public void Practical_salinity_is_relabelled_and_not_scaled(string units)
    {
        Written file = provider.Run(new RawGrid([15]).With("v", units, [33, 34, 35, 36]), "Omon.sos").Warns();

        file.Holds(33, 34, 35, 36);
        Assert.Equal("0.001", file.Field.Attributes.Text("units"));
    }

    [Fact]
    public void A_stated_direction_is_never_ignored_where_the_table_has_none()
    {
        provider.Tables = [SmallTables.Folder];
        RawGrid raw = new RawGrid([15]).With("v", "kg m-2 s-1", [-1e-5, -2e-5, -3e-5, 1e-6]);

        provider.Run(raw, "Amon.evspsbl", "\"positive\": \"down\"").File.Holds(1e-5, 2e-5, 3e-5, -1e-6);
        provider.Run("Amon.evspsbl", "\"flip_sign\": true").File.Holds(1e-5, 2e-5, 3e-5, -1e-6);
        provider.Run("Amon.pr", "\"positive\": \"up\"").IsRefused("gives Amon.pr no direction", "\"flip_sign\"");
    }

    [Fact]
    public void A_flux_needs_its_direction()
    {
        provider
            .Run(new RawGrid([15]).With("v", "W m-2", [-10, -20, -30, 5]), "Amon.hfls")
            .IsRefused("\"positive\": \"up\" or \"positive\": \"down\"");

        Assert.Contains(
            "reversed the sign, from positive down to positive up",
            provider.Run("Amon.hfls", "\"positive\": \"down\"").File["history"]
        );
        provider.Run("Amon.hfls", "\"positive\": \"down\"").File.Holds(10, 20, 30, -5);
    }

    public void Dispose() => provider.Dispose();
}
