using System.Text.Json;
using MipKit.NetCdf;
using MipKit.Tables;

namespace MipKit.Standards;

/// <summary>The request that takes the place of an earlier standard's variable.</summary>
/// <param name="EarlierName">Such as <c>Amon.tasmax</c>.</param>
/// <param name="Region">That which the earlier variable covers.</param>
internal sealed record Successor(string EarlierName, VariableEntry Entry, string Frequency, string Region);

/// <summary>How a standard's variables follow from those of an earlier one, as CMIP7's do from CMIP6's.</summary>
internal sealed class SuccessionSpec
{
    /// <summary>The <c>mip_era</c> of the earlier standard's files.</summary>
    public string Era { get; set; } = "";

    /// <summary>The data request among the tables. Its keys are table.name.suffix.frequency.region.</summary>
    public string File { get; set; } = "";

    /// <summary>The object that holds the requests.</summary>
    public string Section { get; set; } = "";

    /// <summary>The member of a request, and the global attribute, that hold the earlier name.</summary>
    public string EarlierName { get; set; } = "";

    /// <summary>
    /// Requested regions to which no earlier variable was cut, each with the region that those cover.
    /// </summary>
    public Dictionary<string, string> NewRegions { get; set; } = [];

    /// <summary>Area types that a variable had whether or not its cell methods said so.</summary>
    public List<string> ImpliedAreaTypes { get; set; } = [];

    /// <summary>Scalar coordinates that only say what the earlier variable's name did.</summary>
    public List<string> ImpliedAxes { get; set; } = [];

    /// <summary>What the earlier tables append to a variable's name where several entries have it.</summary>
    public List<string> KeySuffixes { get; set; } = [];

    /// <summary>The table and name of a variable that is the field of an earlier standard's file; else null.</summary>
    public string? NameOf(NcHeader header, NcVariable variable) =>
        header.Attributes.Text("mip_era") == Era
        && header.Attributes.Text("variable_id") == variable.Name
        && header.Attributes.Text("table_id") is { } table
            ? $"{table}.{variable.Name}"
            : null;

    /// <summary>Null where the name has no successor, or the data request is not installed.</summary>
    public Successor? Of(string earlierName, TableSet tables)
    {
        if (tables.Document(File) is not { } document || JsonTableReader.Section(document, Section) is not { } requests)
        {
            return null;
        }

        foreach (JsonProperty request in requests.EnumerateObject())
        {
            if (
                request.Value.ValueKind == JsonValueKind.Object
                && request.Value.TryGetProperty(EarlierName, out JsonElement name)
                && name.ValueKind == JsonValueKind.String
                && name.ValueEquals(earlierName)
                && request.Name.Split('.') is [var table, var root, var suffix, var frequency, var region]
                && tables.Table(table)?.Variables.GetValueOrDefault($"{root}_{suffix}") is { } entry
            )
            {
                return new(earlierName, entry, frequency, NewRegions.GetValueOrDefault(region, region));
            }
        }

        return null;
    }

    /// <summary>
    /// The successor of an earlier file's field. Several earlier entries may share a netCDF name, as <c>co2</c> and
    /// <c>co2Clim</c> do, or <c>ta</c> on 7 and on 27 levels; the one whose axes fit is meant.
    /// </summary>
    public Successor? Of(NcHeader header, NcVariable variable, TableSet tables, Func<VariableEntry, int> misfits)
    {
        if (NameOf(header, variable) is not { } name)
        {
            return null;
        }

        return KeySuffixes
            .Prepend("")
            .Select(suffix => Of(name + suffix, tables))
            .OfType<Successor>()
            .MinBy(successor => misfits(successor.Entry));
    }
}
