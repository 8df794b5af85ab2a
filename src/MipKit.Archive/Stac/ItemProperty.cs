using MipKit.Archive.Queries;
using MipKit.Archive.Scanning;
using MipKit.Standards;

namespace MipKit.Archive.Stac;

/// <summary>A property of items that a filter can name.</summary>
/// <param name="Field">The facet, the identifier or the constant behind it.</param>
/// <param name="Project">The one collection whose items have it; null for all.</param>
internal sealed record ItemProperty(SearchField Field, string? Project = null)
{
    public const string Start = "start_datetime",
        End = "end_datetime";

    /// <summary>Those that every item has, other than its times.</summary>
    public static IReadOnlyDictionary<string, SearchField> Common { get; } =
        new Dictionary<string, SearchField>
        {
            ["id"] = new(Identifier.Instance),
            ["collection"] = new("project"),
            ["project"] = new("project"),
            ["title"] = new(Identifier.Dataset),
            ["version"] = new(FacetNames.Version),
            ["latest"] = new(FacetNames.Latest),
            ["retracted"] = new("", "false"),
            ["access"] = new("", "HTTPServer"),
        };

    /// <summary>Null for a name that no item has. Without a prefix, a facet is of every collection.</summary>
    /// <exception cref="SetupException">Items have the property, but cannot be searched by it.</exception>
    public static ItemProperty? Named(string name)
    {
        string bare = name.Split(':')[^1];
        if (bare is "size" or "created" or "updated" or "pid" or "geometry" or "bbox")
        {
            throw new SetupException($"'{name}' cannot be compared here. The route stac/queryables lists what can.");
        }

        if (Common.TryGetValue(name, out SearchField? field))
        {
            return new(field);
        }

        Standard[] owners =
        [
            .. StandardCatalog.All.Where(each => name == bare || name == StacItems.PrefixOf(each.Project) + bare),
        ];
        string? facet = owners.SelectMany(StacItems.PropertiesOf).FirstOrDefault(each => each.Key == bare).Value
            ?? (FacetNames.All.Contains(bare) || bare == Identifier.TrackingId ? bare : null);
        return owners.Length == 0 || facet is null ? null : new(new(facet), name == bare ? null : owners[0].Project);
    }
}
