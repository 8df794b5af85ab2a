using System.Text.Json.Nodes;
using MipKit.Drafting;
using MipKit.NetCdf;
using MipKit.Standards;
using MipKit.Tables;
using Xunit.Abstractions;

namespace MipKit.Tests.Sweep;

/// <summary>
/// Writes a table's entry, renames its variable, and has init tell what it is. A blank is no fault, and a wrong draft
/// is. It takes a sample of each table, and with MIPKIT_SWEEP=all every entry.
/// </summary>
public sealed class DraftSweepTests(ITestOutputHelper log)
{
    private const int OneIn = 25;
    private const double LeastShareDrafted = 0.8;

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
    public void No_entry_is_drafted_as_another(string name)
    {
        Standard standard = StandardCatalog.Named(name);
        TableLocator locator = new([Needs.Shared("tables", name)]);
        TableSet tables = locator.For(standard);
        int oneIn = Environment.GetEnvironmentVariable("MIPKIT_SWEEP") == "all" ? 1 : OneIn;
        List<VariableEntry> entries =
        [
            .. tables
                .Tables.SelectMany(table => table.Variables.Values)
                .Where((_, index) => index % oneIn == 0)
                .Select(entry => SweepTests.AsRequested(entry, standard, tables)),
        ];
        (int drafted, int draftedBare) = (0, 0);

        string? Judge(VariableEntry entry, string path)
        {
            string? whole = Drafted(standard, tables, Renamed(path, entry, isBare: false), out VariableEntry? found);
            drafted += found is null ? 0 : 1;
            if (whole is not null && (whole != entry.OutName || (found is not null && found.Table != entry.Table)))
            {
                return $"{entry} is drafted as {found?.ToString() ?? whole}.";
            }

            // Without its long name, a special kind may be just like the plain variable.
            string? bare = Drafted(standard, tables, Renamed(path, entry, isBare: true), out found);
            draftedBare += found is null ? 0 : 1;
            static (string?, string?, string?) Kind(VariableEntry each) =>
                (each.StandardName, Traits.Of(each).AreaType, Traits.Of(each).Statistic);
            bool isAlike =
                bare is not null
                && tables.Tables.SelectMany(table => table.Find(bare)).Any(plain => Kind(plain) == Kind(entry));
            return bare is null || bare == entry.OutName || isAlike
                ? null
                : $"{entry}, without its long name, is drafted as {found?.ToString() ?? bare}.";
        }

        List<string> faults =
        [
            .. entries
                .Select(entry =>
                    SweepTests.Write(
                        standard,
                        locator,
                        entry,
                        SweepTests.LevelsOf(tables, entry).FirstOrDefault(),
                        path => Judge(entry, path)
                    )
                )
                .OfType<string>(),
        ];

        log.WriteLine($"{name}: of {entries.Count} entries, {drafted} drafted, and {draftedBare} without long names");
        Assert.True(faults.Count == 0, string.Join('\n', faults));
        Assert.InRange(drafted, LeastShareDrafted * entries.Count, entries.Count);
    }

    /// <summary>The drafted variable's name in a file; null for a blank.</summary>
    /// <param name="found">Its entry, if the table is drafted too and has it.</param>
    private static string? Drafted(Standard standard, TableSet tables, string path, out VariableEntry? found)
    {
        DraftRequest request = new(
            [path],
            Path.GetDirectoryName(path)!,
            ["x"],
            null,
            null,
            new Dictionary<string, string> { [CodeLocation.Attribute] = "none" }
        );
        JsonNode entry = new RecipeDrafter(request, standard, tables).Draft(_ => { }, default)["variables"]![0]!;
        string key = (string)entry["variable"]!;
        found = tables
            .Tables.FirstOrDefault(table => table.Name == (string?)entry["table"])
            ?.Variables.GetValueOrDefault(key);
        return Blank.Question(key) is not null
            ? null
            : found?.OutName
                ?? tables
                    .Tables.Select(table => table.Variables.GetValueOrDefault(key))
                    .FirstOrDefault(each => each is not null)
                    ?.OutName
                ?? key;
    }

    /// <param name="isBare">The long name and the global attributes go too.</param>
    private static string Renamed(string path, VariableEntry entry, bool isBare)
    {
        using NetCdfFile file = NetCdfFile.Open(path);
        MemoryDataset copy = new(Path.Combine(Path.GetDirectoryName(path)!, isBare ? "bare.nc" : "renamed.nc"));
        foreach (NcAttribute attribute in file.Header.Attributes.Where(each => !isBare && each.Name != "variable_id"))
        {
            copy.Header.Attributes.Add(attribute);
        }

        foreach (NcVariable variable in file.Header.Variables)
        {
            bool isField = variable.Name == entry.OutName;
            NcDimension[] dimensions = [.. variable.Dimensions.Select(each => copy.Dimension(each.Name, each.Length))];
            NcAttributes attributes = new(
                variable.Attributes.Where(each => !(isField && isBare && each.Name == "long_name"))
            );
            _ =
                variable.Type == NcType.Char
                    ? copy.AddText(variable.Name, dimensions, attributes, file.ReadText(variable))
                    : copy.Add(
                        isField ? "x" : variable.Name,
                        variable.Type,
                        dimensions,
                        attributes,
                        file.ReadNumbers(variable)
                    );
        }

        NetCdfWriter.Write(copy, copy.Path);
        return copy.Path;
    }
}
