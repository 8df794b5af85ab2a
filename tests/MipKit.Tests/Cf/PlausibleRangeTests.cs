using MipKit.Cf;
using MipKit.Standards;
using MipKit.Tables;
using Xunit.Abstractions;

namespace MipKit.Tests.Cf;

public sealed class PlausibleRangeTests(ITestOutputHelper log)
{
    /// <summary>1,800 of CMIP6's 2,062 entries.</summary>
    private const double LeastShare = 0.873;

    [SkippableTheory]
    [InlineData("obs4MIPs-2.1")]
    [InlineData("obs4MIPs-2.5")]
    [InlineData("obs4MIPs-2.6")]
    [InlineData("CMIP5")]
    [InlineData("CMIP6")]
    [InlineData("CMIP6Plus")]
    [InlineData("CMIP7")]
    [InlineData("CORDEX-CMIP6")]
    [InlineData("C3S-0.1-draft")]
    [InlineData("C3S-0.3")]
    public void Most_entries_of_each_standard_have_a_range(string name)
    {
        List<VariableEntry> entries = [.. Entries(name).Where(entry => !entry.IsDifference)];
        List<VariableEntry> without = entries.FindAll(entry => RangeOf(entry) is null);

        log.WriteLine($"{name}: {entries.Count - without.Count} of {entries.Count}, anomalies and errors apart");

        Assert.True(
            entries.Count - without.Count >= Math.Max(name == "CMIP6" ? 1800 : 1, LeastShare * entries.Count),
            string.Join('\n', without.Select(entry => $"{entry} {entry.StandardName} [{entry.Units}]"))
        );
    }

    // CMIP5's tables give the usual magnitude of some variables. In four it is the fill value.
    [SkippableFact]
    public void The_mean_magnitudes_of_CMIP5s_tables_lie_within_the_ranges()
    {
        List<VariableEntry> measured =
        [
            .. Entries("CMIP5")
                .Where(entry =>
                    !entry.IsDifference
                    && RangeOf(entry) is not null
                    && entry.Properties.Number("ok_max_mean_abs") < 1e20
                ),
        ];

        Assert.NotEmpty(measured);
        Assert.All(measured, entry =>
        {
            PlausibleRange range = RangeOf(entry)!.OverWideArea();
            double usual = entry.Properties.Number("ok_max_mean_abs")!.Value;
            Assert.True(usual >= range.Peak && usual <= Math.Max(range.Most, -range.Least), $"{entry}: {usual}");
        });
    }

    [Theory]
    [InlineData("1")]
    [InlineData("1e-3")]
    public void A_practical_salinity_is_near_35_under_either_label(string units)
    {
        PlausibleRange range = PlausibleRange.For("sea_water_practical_salinity", units)!;

        Assert.Null(range.Judge(33, 37, units));
        Assert.Contains("times larger", range.Judge(0.033, 0.037, units), StringComparison.Ordinal);
    }

    private static IEnumerable<VariableEntry> Entries(string name)
    {
        Standard standard = StandardCatalog.Named(name);
        TableLocator locator = new(standard.Tables.Prefix is null ? [] : [Needs.Shared("tables", name)]);
        return locator.For(standard).Tables.SelectMany(table => table.Variables.Values);
    }

    private static PlausibleRange? RangeOf(VariableEntry entry) =>
        entry is { StandardName: { } name, Units: { } units } ? new Quantity(name, entry.OutName).RangeIn(units) : null;
}
