using MipKit.Standards;

namespace MipKit.Archive.Scanning;

/// <summary>The names that a catalogue can be searched by.</summary>
internal static class FacetNames
{
    /// <summary>The facets that a catalogue adds to those of each file's own.</summary>
    public const string Version = "version",
        Check = "check",
        Latest = "latest";

    /// <summary>The index keeps each file's <see cref="BoundingBox"/> as a facet too, which no user names.</summary>
    public const string Extent = "extent";

    /// <summary>CMIP6's names for what most standards have, which their aliases supply.</summary>
    private static readonly string[] Common =
    [
        "activity_id",
        "institution_id",
        "source_id",
        "experiment_id",
        "member_id",
        "table_id",
        "variable_id",
        "frequency",
        "realm",
    ];

    /// <summary>ESGF's facets for attributes of the data variable.</summary>
    public static IReadOnlyDictionary<string, string> OfField { get; } =
        new Dictionary<string, string>
        {
            ["cf_standard_name"] = "standard_name",
            ["variable_long_name"] = "long_name",
            ["variable_units"] = "units",
        };

    /// <summary>Each facet under one name, for pages and exports.</summary>
    public static IReadOnlyList<string> Principal { get; } =
    ["project", "standard", .. Common.Union(StandardCatalog.All.Reverse().SelectMany(OwnFacets))];

    /// <summary>The facets that a full set of counts has.</summary>
    public static IReadOnlyList<string> Shown { get; } = [.. Principal, Check];

    /// <summary>Every facet that can be counted, aliases included.</summary>
    public static IReadOnlyList<string> All { get; } =
    [
        .. Principal
            .Union(
                StandardCatalog.All.SelectMany(standard =>
                    standard.Archive.Catalogued.Concat(standard.Archive.Aliases.Keys)
                )
            )
            .Union(OfField.Keys),
        Version,
        Check,
    ];

    private static IEnumerable<string> OwnFacets(Standard standard) =>
        standard.Archive.Facets.Select(facet =>
            standard
                .Archive.Aliases.Where(alias => alias.Value == facet)
                .Select(alias => alias.Key)
                .FirstOrDefault(alias => Common.Contains(alias) || standard.Archive.GroupBy.Contains(alias))
            ?? facet
        );
}
