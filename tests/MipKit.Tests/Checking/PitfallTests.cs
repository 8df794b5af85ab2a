using MipKit.Checking;
using MipKit.NetCdf;
using static MipKit.Tests.Checking.Sound;

namespace MipKit.Tests.Checking;

/// <summary>
/// Files that other checkers misjudge. The faults that they overlook are among <see cref="RuleFixtures"/>.
/// </summary>
public sealed class PitfallTests
{
    [Fact]
    public void A_stamp_just_under_half_past_is_rounded_for_the_name()
    {
        Specimen Hourly(string range) =>
            OfTable("1hr", "1hr", range).Cells("time", Edges(0, 1 / 24.0, 3)).Map("time", days => days - 1e-8);
        Assert.Empty(Breaches(Hourly("200001010030-200001010230")));
        Assert.Equal(
            "The name's time range is '20000101002959-20000101022959', but the time axis gives '200001010030-200001010230'.",
            Assert.Single(Breaches(Hourly("20000101002959-20000101022959"))).Message
        );
    }

    [Fact]
    public void A_diurnal_climatology_is_named_by_its_bounds_and_without_them_no_range_is_made_up()
    {
        // From the first hour of 2005 to the third hour of 31 January 2014, in 365-day years since 1850.
        const double First = 155 * 365,
            Last = (164 * 365) + 30;
        Specimen Climatology() =>
            OfTable("E1hrClimMon", "1hrCM", "200501010000-201401310300-clim")
                .Describe("time", "units=days since 1850-01-01", "climatology=time_bnds")
                .Set("time:bounds", null)
                .Set("ts:cell_methods", "area: mean time: mean within days time: mean over days")
                .Values("time", [.. Edges(First + (0.5 / 24), 1 / 24.0, 2)])
                .Values(
                    "time_bnds",
                    First,
                    Last + (1 / 24.0),
                    First + (1 / 24.0),
                    Last + (2 / 24.0),
                    First + (2 / 24.0),
                    Last + (3 / 24.0)
                );
        Assert.Empty(Breaches(Climatology()));

        List<Finding> findings = Sound.Findings(Climatology().Remove("time_bnds"));
        Assert.Equal("COO006", Assert.Single(findings, finding => finding.Severity != Severity.Skipped).Rule);
        Assert.Contains(
            "bounds are absent",
            findings.Single(finding => finding.Rule == "NAM003").Message,
            StringComparison.Ordinal
        );
    }

    [Theory]
    [InlineData(0)]
    [InlineData(364)]
    [InlineData(364.99)]
    public void Yearly_points_may_lie_anywhere_in_their_year(double day) =>
        Assert.Empty(
            Breaches(
                OfTable("Eyr", "yrPt", "2000-2002")
                    .Unbound("time")
                    .Set("ts:cell_methods", "area: mean time: point")
                    .Values("time", day, 365 + day, 730 + day)
            )
        );

    [Fact]
    public void One_bad_step_is_told_by_its_date_its_index_and_the_true_frequency()
    {
        Specimen file = OfTable("3hr", "3hr", "200001010130-200001030130")
            .Cells("time", Edges(0, 0.125, 16))
            .Map("time", days => days > 1 ? days + 0.125 : days);
        file["time_bnds"].Value = index => ((index + 1) / 2 * 0.125) + (index >= 16 ? 0.125 : 0);
        Assert.Equal(
            "'time' has a gap of 1 step at index 8, from 2000-01-01 22:30 to 2000-01-02 04:30; the frequency is '3hr'.",
            Assert.Single(Breaches(file)).Message
        );
    }

    [Fact]
    public void A_region_across_the_prime_meridian_has_no_gap() =>
        Assert.Empty(
            Breaches(
                Cmip6()
                    .Dimension("lon", 4)
                    .Values("lon", 15, 45, 315, 345)
                    .Values("lon_bnds", 0, 30, 30, 60, 300, 330, 330, 360)
            )
        );

    [Fact]
    public void A_run_without_a_parent_needs_no_branch_times()
    {
        Specimen file = Cmip6().Of("amip", "a fixed sea").Set(":source_type", "AGCM");
        Array.ForEach(
            [
                "branch_method",
                "branch_time_in_child",
                "branch_time_in_parent",
                "parent_activity_id",
                "parent_experiment_id",
                "parent_mip_era",
                "parent_source_id",
                "parent_time_units",
                "parent_variant_label",
            ],
            name => file.Set(":" + name, null)
        );
        Assert.Empty(Sound.Findings(file));
    }

    [Fact]
    public void Of_two_activities_the_first_is_in_the_path()
    {
        Specimen Under(string activity) =>
            Cmip6()
                .Of("piClim-aer", "aerosols alone")
                .Set(":activity_id", "RFMIP AerChemMIP")
                .In($"CMIP6/{activity}/LAB/Model-1/piClim-aer/r1i1p1f1/Amon/tas/gn/v20240101");
        Assert.Empty(Sound.Findings(Under("RFMIP")));
        Assert.Equal("NAM004", Assert.Single(Sound.Findings(Under("AerChemMIP"))).Rule);
    }

    [Fact]
    public void A_variable_is_found_by_its_out_name_and_chosen_by_its_levels() =>
        Assert.Empty(Sound.Findings(OnPressures().Dimension("plev", 2).Values("plev", 70000, 10000)));

    [Fact]
    public void A_missing_fill_value_stops_no_other_rule() =>
        Assert.Equal(
            ["ATT001", "VAR004", "VAR008", "COO002", "NAM003"],
            Breaches(
                    Cmip6()
                        .Set("tas:_FillValue", null)
                        .Set(":grid", null)
                        .Set("tas:units", "m")
                        .Cells("lat", Edges(90, -30, 6))
                        .InName("200003", "200004")
                )
                .Select(finding => finding.Rule)
        );

    [Fact]
    public void A_fault_of_the_table_is_not_blamed_on_the_file()
    {
        Finding found = Assert.Single(Sound.Findings(Cmip6().As("odd").Set("odd:long_name", "Air Temperature")));
        Assert.Equal(
            (
                Severity.Skipped,
                "The table is at fault: its entry Amon.odd uses the axis undefined, which no table defines."
            ),
            (found.Severity, found.Message)
        );
    }

    [Fact]
    public void A_true_value_beside_the_fill_value_is_not_masked() =>
        Assert.Equal(
            ["VAR008", "DAT004"],
            Breaches(
                    Cmip6()
                        .Set("tas:_FillValue", -9999f)
                        .Set("tas:missing_value", -9999f)
                        .Put("tas", 0..1, -9999)
                        .Put("tas", 1..2, -9998.5)
                )
                .Select(finding => finding.Rule)
        );

    [Fact]
    public void Packed_values_are_judged_unpacked_whatever_the_type_of_their_scale_and_range()
    {
        Specimen file = Cmip6()
            .With(each => each["tas"].Type = NcType.Short)
            .Map("tas", kelvin => (kelvin - 273) * 100)
            .Set("tas:_FillValue", null)
            .Set("tas:missing_value", null)
            .Set("tas:scale_factor", 0.01)
            .Set("tas:add_offset", 273.0)
            .Set("tas:valid_min", 200.0)
            .Set("tas:valid_max", 350.0);
        Assert.Equal(["VAR002", "VAR008"], Breaches(file).Select(finding => finding.Rule));
    }
}
