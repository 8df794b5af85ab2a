using System.Text.Json.Nodes;
using MipKit.Checking;
using MipKit.NetCdf;
using MipKit.Rewriting;
using MipKit.Standards;
using MipKit.Tables;
using MipKit.Tests.Rewriting;
using Xunit.Abstractions;

namespace MipKit.Tests.Sweep;

/// <summary>
/// Writes one entry of each shape in every table, and checks the file. With MIPKIT_SWEEP=all it writes every entry.
/// </summary>
public sealed class SweepTests(ITestOutputHelper log)
{
    [SkippableTheory]
    [Trait("Speed", "Slow")]
    [InlineData("obs4MIPs-2.1")]
    [InlineData("obs4MIPs-2.5")]
    [InlineData("obs4MIPs-2.6")]
    [InlineData("CMIP6")]
    [InlineData("CMIP6Plus")]
    [InlineData("CMIP7")]
    [InlineData("CORDEX-CMIP6")]
    [InlineData("CMIP5")]
    [InlineData("C3S-0.1-draft")]
    [InlineData("C3S-0.1")]
    [InlineData("C3S-0.3")]
    public void Each_entry_is_written_with_its_values_and_checks_without_an_error(string name)
    {
        Standard standard = StandardCatalog.Named(name);
        TableLocator locator = new(standard.Tables.Prefix is null ? [] : [Needs.Shared("tables", name)]);
        TableSet tables = locator.For(standard);
        List<VariableEntry> entries =
        [
            .. tables
                .Tables.SelectMany(table => table.Variables.Values)
                .Select(entry => AsRequested(entry, standard, tables)),
        ];
        List<VariableEntry> chosen =
            Environment.GetEnvironmentVariable("MIPKIT_SWEEP") == "all" ? entries : [.. entries.DistinctBy(ShapeOf)];

        log.WriteLine($"{name}: {chosen.Count} of {entries.Count} entries");

        Assert.NotEmpty(chosen);
        Assert.All(chosen, entry =>
            Assert.True(
                Write(standard, locator, entry, LevelsOf(tables, entry).FirstOrDefault()) is var fault && fault is null,
                fault
            )
        );
    }

    [SkippableTheory]
    [InlineData("CMIP6", "Amon", "cl")]
    [InlineData("CMIP6", "Amon", "mc")]
    [InlineData("CMIP6", "Omon", "thetao")]
    [InlineData("CMIP7", "atmos", "cl_tavg-al-hxy-u")]
    [InlineData("CMIP7", "ocean", "thetao_tavg-ol-hxy-sea")]
    [InlineData("CMIP5", "Amon", "cl")]
    [InlineData("CMIP5", "Omon", "thetao")]
    [Trait("Speed", "Medium")]
    public void Each_kind_of_model_level_is_written(string name, string table, string variable)
    {
        Standard standard = StandardCatalog.Named(name);
        TableLocator locator = new([Needs.Shared("tables", name)]);
        VariableEntry entry = locator.For(standard).Table(table)!.Variables[variable];
        List<AxisEntry> levels = LevelsOf(locator.For(standard), entry);

        Assert.True(levels.Count > 1);
        Assert.All(levels, level =>
            Assert.True(Write(standard, locator, entry, level) is var fault && fault is null, $"{level}: {fault}")
        );
    }

    /// <summary>An entry that has no frequency of its own, at the first that is requested.</summary>
    internal static VariableEntry AsRequested(VariableEntry entry, Standard standard, TableSet tables) =>
        standard.OpenEntries?.Requests(entry, standard, tables) is [var first, ..]
            ? entry.With("frequency", first.Frequency)
            : entry;

    private static string ShapeOf(VariableEntry entry) =>
        $"{string.Join(' ', entry.Dimensions)} {entry.Frequency} {entry.Type} {entry.StandardName is "latitude" or "longitude"}";

    /// <summary>The axes that may stand for the entry's generic level, with the commonest first.</summary>
    internal static List<AxisEntry> LevelsOf(TableSet tables, VariableEntry entry) =>
        [
            .. from key in entry.Dimensions
            where tables.Axis(entry.Table, key) is null
            from level in tables.LevelsFor(entry.Table, key)
            orderby !level.Key.StartsWith(
                key.StartsWith('o') ? "depth_coord" : "standard_hybrid_sigma",
                StringComparison.Ordinal
            ), level.MustHaveBounds == key.Contains("half", StringComparison.Ordinal)
            select level,
        ];

    /// <summary>Null when all is well.</summary>
    /// <param name="judge">Judges the written file, in place of the comparison and the check.</param>
    internal static string? Write(
        Standard standard,
        TableLocator locator,
        VariableEntry entry,
        AxisEntry? level,
        Func<string, string?>? judge = null
    )
    {
        using Scratch scratch = new();
        EntryInput input = new(locator.For(standard), entry, level, standard.Encoding.Grid is not null);
        JsonObject recipe = SampleAttributes.For(standard.Name),
            settings =
                new()
                {
                    ["table"] = entry.Table.Name,
                    ["variable"] = entry.Key,
                    ["from"] = "field",
                };
        settings["inputs"] = new JsonArray(scratch.Write("raw.nc", input.Dataset));
        settings.With(standard.Encoding.Time.Forecast is null ? "{}" : """{"interval": "1 hour"}""");
        recipe["variables"] = new JsonArray(settings);
        if (
            (standard.Attributes.ContainsKey("grid") || standard.Attributes.ContainsKey("nominal_resolution"))
            && !(entry.Dimensions.Contains("latitude") && entry.Dimensions.Contains("longitude"))
        )
        {
            recipe.With("""{"grid": "no map", "nominal_resolution": "10000 km"}""");
        }

        RewriteJob job = new(
            scratch.Write("recipe.json", recipe.ToJsonString()),
            standard.Name,
            scratch["out"],
            "v20200101"
        )
        {
            Entry = 0,
        };
        RewriteResult result = new Rewriter(job, locator, _ => { }, _ => { }, default).Run(DateTimeOffset.UtcNow);
        if (result.HasErrors)
        {
            return string.Join(
                " | ",
                result.Findings.Where(finding => finding.Severity == Severity.Error).Select(finding => finding.Message)
            );
        }

        string path = Assert.Single(result.Files).Path;
        if (judge is not null)
        {
            return judge(path);
        }

        using (NetCdfFile file = NetCdfFile.Open(path))
        {
            if (!file.ReadNumbers(file.Header.Variable(entry.OutName)!).SequenceEqual(input.Values))
            {
                return "The values differ.";
            }
        }

        CheckOptions options = new();
        FileChecker checker = new(options, locator);
        CheckReport report = new([.. FileWalk.Find([path], options, default).Select(checker.Check)], options);
        return report.Files.Single().Findings.FirstOrDefault(finding => finding.Severity == Severity.Error) is { } error
            ? $"check: {error.Rule} {error.Message}"
            : null;
    }
}
