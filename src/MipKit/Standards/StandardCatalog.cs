using System.Collections.Concurrent;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization;
using MipKit.NetCdf;
using MipKit.Support;

namespace MipKit.Standards;

/// <summary>The built-in standards. A description lists under "parts" what it builds on.</summary>
internal static partial class StandardCatalog
{
    private const string Folder = "Standards/Descriptions";
    private static readonly ConcurrentDictionary<string, Standard> Loaded = [];

    public static IReadOnlyList<string> Names { get; } =
    [
        .. Resources
            .In(Folder)
            .Select(resource => resource[(Folder.Length + 1)..^".json".Length])
            .Where(name => !name.Contains('/')),
    ];

    public static IEnumerable<Standard> All => Names.Select(Named);

    /// <summary>The standard of that name in any letter case, or null.</summary>
    public static Standard? Find(string name) =>
        Loaded.TryGetValue(name, out Standard? loaded) ? loaded
        : Names.FirstOrDefault(known => known.Equals(name.Trim(), StringComparison.OrdinalIgnoreCase)) is { } found
            ? Loaded.GetOrAdd(found, Load)
        : null;

    /// <exception cref="SetupException">There is no such standard.</exception>
    public static Standard Named(string name) =>
        Find(name)
        ?? throw new SetupException($"There is no standard '{name}'. Choose one of: {string.Join(", ", Names)}.");

    /// <summary>The standards that a file's header points to: none, one, or several when it is ambiguous.</summary>
    public static IReadOnlyList<Standard> Recognise(NcHeader header)
    {
        var matches = All.SelectMany(standard =>
                standard
                    .Recognise.Where(mark =>
                        (mark.Dimension is null || header.Dimension(mark.Dimension) is not null)
                        && (mark.Variable is null || header.Variable(mark.Variable) is not null)
                        && mark.Attributes.All(pair =>
                            header.Attributes[pair.Key]?.ToString() is { } value
                            && Patterns.Of(pair.Value).IsMatch(value)
                        )
                    )
                    .Select(mark => (Standard: standard, mark.Rank))
            )
            .ToList();
        return
        [
            .. matches
                .Where(match => match.Rank == matches.Max(best => best.Rank))
                .Select(match => match.Standard)
                .Distinct(),
        ];
    }

    /// <summary>The resources that compose a standard or a part, in the order in which they are laid down.</summary>
    private static IEnumerable<string> LayersOf(string name)
    {
        string own = Names.Contains(name) ? $"{Folder}/{name}.json" : $"{Folder}/Parts/{name}.json";
        JsonArray parts = JsonNode.Parse(Resources.Read(own))!["parts"]?.AsArray() ?? [];
        return parts.SelectMany(part => LayersOf((string)part!)).Append(own);
    }

    private static Standard Load(string name)
    {
        JsonObject description = JsonLayers.Compose(LayersOf(name));
        description.Remove("parts");
        description["name"] = name;
        return description.Deserialize(DescriptionJson.Default.Standard)!;
    }

    [JsonSourceGenerationOptions(
        PropertyNamingPolicy = JsonKnownNamingPolicy.CamelCase,
        UnmappedMemberHandling = JsonUnmappedMemberHandling.Disallow,
        GenerationMode = JsonSourceGenerationMode.Metadata
    )]
    [JsonSerializable(typeof(Standard))]
    private sealed partial class DescriptionJson : JsonSerializerContext;
}
