using System.Text.Json.Serialization;

namespace MipKit.Standards;

/// <summary>How a standard's archives are laid out, searched and exported.</summary>
internal sealed class ArchiveSpec
{
    /// <summary>The attributes and facets that a catalogue indexes.</summary>
    public List<string> Facets { get; set; } = [];

    /// <summary>
    /// Further names for searching, each with its facet, or with <c>facet|first</c> for its first value. They give
    /// every standard the same core.
    /// </summary>
    public Dictionary<string, string> Aliases { get; set; } = [];

    /// <summary>An archive's products, the default first; none where the file's own is used.</summary>
    public List<string> Products { get; set; } = [];

    /// <summary>The facets that set apart the groups which intake-esm opens as one dataset.</summary>
    public List<string> GroupBy { get; set; } = [];

    /// <summary>What ESGF's templates of ids and directories call a component, if not by its own name.</summary>
    public Dictionary<string, string> TemplateNames { get; set; } = [];

    /// <summary>Null where ESGF has no STAC schema for the standard.</summary>
    public StacSpec? Stac { get; set; }

    /// <summary>The facets, and what else STAC's items need.</summary>
    [JsonIgnore]
    public IEnumerable<string> Catalogued => Facets.Union(Stac?.Properties.Select(Stac.FacetOf) ?? []);
}

/// <summary>What ESGF's STAC schema asks of a standard's items.</summary>
internal sealed class StacSpec
{
    /// <summary>The version of the schema that items name, unless the user gives another.</summary>
    public string Schema { get; set; } = "";

    /// <summary>The required properties, without their prefix, other than the id and those of the variable.</summary>
    public List<string> Properties { get; set; } = [];

    /// <summary>The facet of each property that has another name.</summary>
    public Dictionary<string, string> Sources { get; set; } = [];

    /// <summary>The properties that are lists.</summary>
    public List<string> Lists { get; set; } = [];

    /// <summary>The properties that are written empty where the files lack them.</summary>
    public List<string> MayBeEmpty { get; set; } = [];

    /// <summary>The handle prefix of the datasets' persistent ids.</summary>
    public string Handle { get; set; } = "";

    /// <summary>The address of a dataset's citation, with <c>{id}</c> for its id; null for none.</summary>
    public string? Citation { get; set; }

    public string FacetOf(string property) => Sources.GetValueOrDefault(property, property);
}
