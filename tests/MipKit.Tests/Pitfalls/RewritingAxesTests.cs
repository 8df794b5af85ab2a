using MipKit.NetCdf;
using MipKit.Tests.Providing;

namespace MipKit.Tests.Pitfalls;

/// <summary>Mistakes with calendars, time stamps, bounds and longitudes that other writers let through.</summary>
public sealed class RewritingAxesTests : IDisposable
{
    private readonly Provider provider = new();

    [Fact]
    public void A_calendar_that_is_not_the_inputs_is_refused()
    {
        provider.Recipe["calendar"] = "360_day";

        provider
            .Run(Temperature(new(calendar: "noleap")), "Amon.tas")
            .IsRefused("calendar is noleap", "recipe's is 360_day");
    }

    [Fact]
    public void Bounds_halfway_between_firsts_of_the_month_are_refused_until_rebuilt()
    {
        provider
            .Run(Temperature(new([31, 59], bounds: [15.5, 45, 45, 74.5])), "Amon.tas")
            .IsRefused("2001-01-16 12:00 to 2001-02-15", "\"time_bounds\": \"rebuild\"");

        Written file = provider.Run("Amon.tas", "\"time_bounds\": \"rebuild\"").Warns("\"time_stamps\": \"end\"");

        Assert.Equal(["2001-02-01", "2001-03-01", "2001-03-01", "2001-04-01"], file.Edges);
        Assert.Contains("moved the time values to the middle of their periods, by up to", file["history"]);
    }

    [Theory]
    [InlineData("360_day", new[] { 0, 31, 31, 60.0 }, "2001-01-01 to 2001-02-02")]
    [InlineData("standard", new[] { 0.25, 31.25, 31.25, 59.25 }, "2001-01-01 06:00 to 2001-02-01 06:00")]
    [InlineData("standard", new[] { 0, 30, 31, 58.0 }, "2001-01-01 to 2001-01-31")]
    public void Bounds_that_miss_the_months_edges_are_refused(string calendar, double[] bounds, string told) =>
        provider.Run(Temperature(new(calendar: calendar, bounds: bounds)), "Amon.tas").IsRefused(told, calendar);

    [Theory]
    [InlineData("360_day", "2004-02-16")]
    [InlineData("noleap", "2004-02-15")]
    [InlineData("all_leap", "2004-02-15 12:00")]
    [InlineData("julian", "2004-02-15 12:00")]
    [InlineData("standard", "2004-02-15 12:00")]
    public void Months_are_those_of_the_calendar_and_pass_the_check(string calendar, string february)
    {
        Written file = provider
            .Run(Temperature(new(units: "days since 2004-01-01", calendar: calendar)), "Amon.tas")
            .Warns();

        Assert.Equal(
            ["2004-01-01", "2004-02-01", "2004-02-01", "2004-03-01", february],
            [.. file.Edges, file.Stamps[1]]
        );
        Assert.Empty(provider.Check());
    }

    [Theory]
    [InlineData("end", "185301-185312")]
    [InlineData("start", "185302-185401")]
    public void The_recipe_says_what_stamps_on_an_edge_mark(string position, string range)
    {
        RawGrid raw = Temperature(
            new([31, 59, 90, 120, 151, 181, 212, 243, 273, 304, 334, 365], "days since 1853-01-01")
        );

        provider.Run(raw, "Amon.tas").Warns("\"time_stamps\": \"end\"");

        Assert.EndsWith($"_{range}.nc", provider.Run("Amon.tas", $"\"time_stamps\": \"{position}\"").Warns().Name);
    }

    [Theory]
    [InlineData("1hr", "time", new[] { 0.49999, 1.49999 }, "200101010030-200101010130")]
    [InlineData("3hr", "time", new[] { 1.49999, 4.50001 }, "200101010130-200101010430")]
    [InlineData("3hrPt", "time1", new[] { 2.99999, 5.99999 }, "200101010300-200101010600")]
    [InlineData("subhrPt", "time1", new[] { 0.4999999, 0.9999999 }, "20010101003000-20010101010000")]
    [InlineData("yrPt", "time1", new[] { 364 * 24.0, 729 * 24 }, "2001-2002")]
    public void A_time_range_has_its_frequencys_digits_and_is_rounded(
        string frequency,
        string axis,
        double[] hours,
        string range
    )
    {
        Written file = provider
            .Run(Temperature(new(hours, "hours since 2001-01-01")), "Amon.own", Own(frequency, axis))
            .File;

        Assert.EndsWith($"_{range}.nc", file.Name);
    }

    [Fact]
    public void A_yearly_instant_keeps_its_date() =>
        Assert.Equal(
            ["2001-12-31", "2002-12-31"],
            provider.Run(Temperature(new([364, 729])), "Amon.own", Own("yrPt", "time1")).File.Stamps
        );

    [Fact]
    public void One_bad_step_is_told_by_its_date_its_index_and_the_true_frequency()
    {
        double[] hours = [.. Enumerable.Range(0, 2920).Select(index => (index * 3.0) + (index == 1000 ? 1 : 0))];

        provider
            .Run(Temperature(new(hours, "hours since 2001-01-01")), "Amon.own", Own("3hrPt", "time1"))
            .IsRefused("2001-05-06 01:00", "index 1000", "frequency 3hrPt");
    }

    [Fact]
    public void A_diurnal_climatology_is_named_by_its_years_or_refused_without_them()
    {
        provider.Tables = [SmallTables.Folder];
        provider.Recipe = RewritingAttributesTests.Cmip6();
        double[] days =
        [
            .. Enumerable.Range(0, 288).Select(index => (index / 24 * 30) + 15 + (((index % 24) + 0.5) / 24)),
        ];
        RawGrid raw = new RawGrid(days, "days since 1850-01-01", "360_day").With("v", "W m-2", [200, 250]);

        provider.Run(raw, "E1hrClimMon.rlut").IsRefused("no climatology bounds", "\"climatology\"");

        Assert.EndsWith(
            "_200501010000-201501010000-clim.nc",
            provider.Run("E1hrClimMon.rlut", "\"climatology\": [2005, 2014]").File.Name
        );
        Assert.Empty(provider.Check());
    }

    [Fact]
    public void A_time_axis_of_another_name_is_written_as_time()
    {
        MemoryDataset raw = new("raw.nc");
        NcDimension[] axes = [raw.Dimension("time1", 2), raw.Dimension("lat", 2), raw.Dimension("lon", 2)];
        raw.Add("time1", NcType.Double, [axes[0]], new() { { "units", "days since 2001-01-01" } }, [15, 45]);
        raw.Add("lat", NcType.Double, [axes[1]], [], [-10, 10]);
        raw.Add("lon", NcType.Double, [axes[2]], [], [10, 30]);
        raw.Add("v", NcType.Float, axes, new() { { "units", "degC" } }, [1, 2, 3, 4, 5, 6, 7, 8]);
        provider.Scratch.Write("raw.nc", raw);

        Written file = provider.Run("Amon.tas").File;

        Assert.Equal("time", file.Field.Dimensions[0].Name);
        Assert.EndsWith("_200101-200102.nc", file.Name);
    }

    [Theory]
    [InlineData("360", "360_day")]
    [InlineData("standard", "standard")]
    public void Months_since_are_months_of_the_calendar(string calendar, string written)
    {
        Written file = provider
            .Run(Temperature(new([600.5, 601.5], "months since 1960-01-01", calendar)), "Amon.tas")
            .File;

        Assert.Equal(["2010-01-01", "2010-02-01", "2010-02-01", "2010-03-01"], file.Edges);
        Assert.Equal(written, file.Header.Variable("time")!.Attributes.Text("calendar"));
        Assert.Contains("as whole months of the calendar", file["history"]);
    }

    [Fact]
    public void An_epoch_before_1582_is_read_in_the_mixed_calendar_with_a_warning()
    {
        double noon = new DateOnly(2001, 1, 10).DayNumber + 0.5;
        RawGrid raw = Temperature(new([noon, noon + 1], "days since 0001-01-01", "gregorian"));

        Assert.Equal(
            "2001-01-08 12:00",
            provider.Run(raw, "Aday.tas").Warns("\"calendar\": \"proleptic_gregorian\"").Stamps[0]
        );
        Assert.Equal(
            "2001-01-10 12:00",
            provider.Run("Aday.tas", "\"calendar\": \"proleptic_gregorian\"").Warns().Stamps[0]
        );
    }

    [Fact]
    public void A_regional_grid_across_Greenwich_has_no_gap()
    {
        double[] longitudes = [.. Enumerable.Range(0, 14).Select(index => -65.0 + (10 * index))];

        Written file = provider
            .Run(new RawGrid([15], longitudes: longitudes).With("v", "m/s", longitudes), "Amon.uas")
            .Warns();

        Assert.Equal(file.Longitudes.Select(east => east > 180 ? east - 360 : east), file.Values[..14]);
        Assert.Equal(longitudes, file.Values[..14].Order());
        Assert.Empty(provider.Check());
    }

    public void Dispose() => provider.Dispose();

    private static RawGrid Temperature(RawGrid raw) => raw.With("v", "K", [280, 285, 290]);

    private static string Own(string frequency, string axis) =>
        $$"""
            "definition": {"long_name": "Own", "units": "K", "frequency": "{{frequency}}", "modeling_realm": "atmos",
                           "dimensions": "longitude latitude {{axis}}", "cell_methods": "time: {{(
                axis == "time" ? "mean" : "point"
            )}}"}
            """;
}
