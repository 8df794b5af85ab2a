using System.Text.RegularExpressions;
using MipKit.Tests.Checking;

namespace MipKit.Tests.Rewriting;

/// <summary>Values whose sign is evidently reversed are refused, and the remedy gives the right file.</summary>
public sealed class SignTests : SmallTablesTest
{
    private const string Standard = "obs4MIPs-2.6";

    [Theory]
    // The table says "up", though the effect is the change in the net downward flux: about -47 W m-2.
    [InlineData("toa_shortwave_cloud_radiative_effect", "W m-2", "up", "down", -47, -47)]
    [InlineData("toa_longwave_cloud_radiative_effect", "W m-2", "up", "down", 27, 27)]
    // ECMWF counts evaporation and the heat fluxes downwards, whatever the name says.
    [InlineData("water_evapotranspiration_flux", "kg m-2 s-1", "", "", -3e-5, 3e-5)]
    [InlineData("surface_upward_latent_heat_flux", "W m-2", "up", "up", -80, 80)]
    [InlineData("gross_primary_productivity_of_biomass_expressed_as_carbon", "kg m-2 s-1", "", "", -4e-8, 4e-8)]
    public void A_reversed_sign_is_refused_and_the_first_remedy_gives_the_usual_one(
        string standardName,
        string units,
        string wanted,
        string stated,
        double given,
        double expected
    )
    {
        Specimen raw = Flux(RawParts.January().Globe(), units, given);
        string keys = Defined(standardName, units, wanted) + (stated == "" ? "" : $", \"positive\": \"{stated}\"");

        string refusal = Run(Standard, "Amon flux", raw, keys).Exits(1).Error;

        Assert.Contains("sign looks reversed", refusal, StringComparison.Ordinal);
        Assert.Empty(Directory.EnumerateFiles(Scratch.Folder, "flux*.nc", SearchOption.AllDirectories));
        string remedy = Regex.Match(refusal, "\"flip_sign\": \\w+").Value;
        Ran mended = Run(Standard, "Amon flux", raw, $"{keys}, {remedy}");
        Assert.DoesNotContain("sign looks reversed", mended.Error, StringComparison.Ordinal);
        Holds(Assert.Single(mended.Exits(0).Lines), "flux", Spread(expected));
    }

    [Fact]
    public void The_remedy_for_an_expression_undoes_the_reversal_that_its_direction_made()
    {
        Flux(RawParts.January().Globe(), "W m-2", 40).WriteTo(Scratch, "");
        string entry =
            """{"table": "Amon", "variable": "flux", "expression": "field + field", "positive": "down" """
            + Defined("surface_upward_latent_heat_flux", "W m-2", "up");
        Ran Try(string more) => Rewrite(Standard, entry + more + "}", "raw.nc", "{}", Small(Standard));

        string remedy = Regex.Match(Try("").Exits(1).Error, "\"flip_sign\": \\w+").Value;

        Holds(Assert.Single(Try(", " + remedy).Exits(0).Lines), "flux", Spread(80));
    }

    [Fact]
    public void A_stated_sign_is_written_with_a_warning()
    {
        string keys = Defined("surface_upward_latent_heat_flux", "W m-2", "up") + ", \"flip_sign\": false";

        Ran ran = Run(Standard, "Amon flux", Flux(RawParts.January().Globe(), "W m-2", -80), keys);

        Assert.Contains("sign looks reversed", ran.Error, StringComparison.Ordinal);
        Holds(Assert.Single(ran.Exits(0).Lines), "flux", Spread(-80));
    }

    [Fact]
    public void A_small_region_may_have_the_unusual_sign()
    {
        Specimen arctic = Flux(RawParts.January().Latitudes(80, 82).Longitudes(10, 12), "W m-2", -20);
        string keys = Defined("surface_upward_sensible_heat_flux", "W m-2", "up") + ", \"positive\": \"up\"";

        Holds(Assert.Single(Run(Standard, "Amon flux", arctic, keys).Exits(0).Lines), "flux", Spread(-20));
    }

    [Theory]
    [InlineData("sea_surface_temperature", "K", "SST anomaly")]
    [InlineData("precipitation_flux", "kg m-2 s-1", "Departure of precipitation from its mean")]
    public void An_anomaly_has_no_range_and_no_sign_in_rewrite_or_in_check(
        string standardName,
        string units,
        string longName
    )
    {
        string keys = Defined(standardName, units, "", longName) + ", \"difference\": true";

        Ran ran = Run(Standard, "Amon flux", Flux(RawParts.January().Globe(), units, -0.5), keys);

        string path = Assert.Single(ran.Exits(0).Lines);
        Holds(path, "flux", Spread(-0.5));
        Assert.DoesNotContain("The values run", ran.Error, StringComparison.Ordinal);
        string report = Scratch.MipKit(["check", path, "--data", .. Small(Standard)]).Output;
        Assert.Contains("No plausible range is known", report, StringComparison.Ordinal);
        Assert.DoesNotContain("not plausible", report, StringComparison.Ordinal);
    }

    private static double[] Spread(double mean) => [0.5 * mean, 0.75 * mean, 1.25 * mean, 1.5 * mean];

    private static Specimen Flux(Specimen grid, string units, double mean) =>
        grid.Holding("field", "time lat lon", Spread(mean), "units=" + units);

    private static string Defined(string standardName, string units, string positive, string longName = "A flux") =>
        $$"""
            , "definition": {"standard_name": "{{standardName}}", "long_name": "{{longName}}", "units": "{{units}}",
            "frequency": "mon", "modeling_realm": "atmos", "dimensions": "longitude latitude time",
            "cell_methods": "area: time: mean"{{(positive == "" ? "" : $", \"positive\": \"{positive}\"")}}}
            """;
}
