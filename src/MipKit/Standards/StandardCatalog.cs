using System.Collections.Concurrent;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using MipKit.NetCdf;
using MipKit.Standards.Own;
using MipKit.Support;

namespace MipKit.Standards;

/// <summary>The built-in standards, and users' own. A description lists under "parts" what it builds on.</summary>
internal static class StandardCatalog
{
    private const string Folder = "Standards/Descriptions";
    private const string FilePattern = @"\A(?<path>.*\.(?i:json))(#(?<digest>[0-9a-f]+))?\z";
    private static readonly ConcurrentDictionary<string, Standard> Loaded = [];
    private static readonly Lazy<(Standard, Recognition)[]> MarksByRank = new(() =>
        [
            .. All.SelectMany(standard => standard.Recognise.Select(mark => (standard, mark)))
                .OrderByDescending(each => each.mark.Rank),
        ]
    );

    public static IReadOnlyList<string> Names { get; } =
    [
        .. Resources
            .In(Folder)
            .Select(resource => resource[(Folder.Length + 1)..^".json".Length])
            .Where(name => !name.Contains('/')),
    ];

    public static IEnumerable<Standard> All => Names.Select(Named);

    /// <summary>True for the path of a description, and false for a standard's name.</summary>
    public static bool IsFile(string name) => Patterns.Of(FilePattern).IsMatch(name);

    /// <summary>A built-in standard or part, with all that it builds on.</summary>
    public static JsonObject Description(string name)
    {
        JsonObject description = JsonLayers.Compose(LayersOf(name));
        description.Remove("parts");
        return description;
    }

    /// <summary>
    /// The standard of that name in any letter case, or the one that a .json file describes; else null.
    /// </summary>
    /// <exception cref="SetupException">The file cannot be read, or is at fault.</exception>
    public static Standard? Find(string name) =>
        Loaded.TryGetValue(name, out Standard? loaded) ? loaded
        : IsFile(name) ? FromFile(name)
        : Names.FirstOrDefault(known => known.Equals(name.Trim(), StringComparison.OrdinalIgnoreCase)) is { } found
            ? Loaded.GetOrAdd(found, Load)
        : null;

    /// <exception cref="SetupException">There is no such standard.</exception>
    public static Standard Named(string name) =>
        Find(name)
        ?? throw new SetupException(
            $"There is no standard '{name}'. Choose one of: {string.Join(", ", Names)}, "
                + "or name a .json file that describes it."
        );

    /// <summary>The standards that a file's header points to: none, one, or several when it is ambiguous.</summary>
    public static IReadOnlyList<Standard> Recognise(NcHeader header)
    {
        List<Standard> found = [];
        int? bestRank = null;
        foreach ((Standard standard, Recognition mark) in MarksByRank.Value)
        {
            if (mark.Rank < bestRank)
            {
                break;
            }

            if (!found.Contains(standard) && mark.Fits(header))
            {
                found.Add(standard);
                bestRank = mark.Rank;
            }
        }

        return found;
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
        JsonObject description = Description(name);
        description["name"] = name;
        return description.Deserialize(DescriptionJson.Default.Standard)!;
    }

    // Results name a standard by its name, so a file's standard is known by that too once it is read.
    private static Standard FromFile(string reference)
    {
        Match parts = Patterns.Of(FilePattern).Match(reference);
        Standard read = OwnStandard.Load(parts.Groups["path"].Value);
        if (parts.Groups["digest"].Success && read.Reference != reference)
        {
            throw new SetupException(
                $"{read.Own!.Path}: the description changed during the run. Run the command again."
            );
        }

        return Loaded[read.Name] = Loaded.GetOrAdd(read.Reference, read);
    }
}
