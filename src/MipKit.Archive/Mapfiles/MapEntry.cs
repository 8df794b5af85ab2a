using MipKit.Support;

namespace MipKit.Archive.Mapfiles;

/// <summary>One line of an ESGF mapfile.</summary>
/// <param name="Dataset">The dataset's id with its version, as <c>id#YYYYMMDD</c> or <c>id.vYYYYMMDD</c>.</param>
/// <param name="Size">In bytes.</param>
/// <param name="Fields">The named fields, such as <c>checksum</c>, in their order.</param>
internal sealed record MapEntry(
    string Dataset,
    string Path,
    long Size,
    IReadOnlyList<(string Name, string Value)> Fields
)
{
    public const string Extension = ".map";
    private const long MostBytes = 256 << 20;

    public string? this[string name] => Fields.FirstOrDefault(field => field.Name == name).Value;

    /// <exception cref="MipKitException">A line is malformed, or there is none.</exception>
    public static IReadOnlyList<MapEntry> Read(string mapfile)
    {
        string[] lines = TextFile.Read(mapfile, MostBytes).ReplaceLineEndings("\n").Split('\n');
        List<MapEntry> entries = [];
        foreach ((int index, string line) in lines.Index().Where(line => line.Item.Trim().Length > 0))
        {
            entries.Add(
                Parse(line)
                    ?? throw new MipKitException(
                        $"{mapfile}:{index + 1}: the line is not of the form 'dataset | path | size | name=value ...'. "
                            + "Fetch or make the mapfile again."
                    )
            );
        }

        return entries.Count > 0
            ? entries
            : throw new MipKitException($"{mapfile}: the mapfile is empty. Fetch or make it again.");
    }

    public override string ToString() =>
        string.Join(
            " | ",
            [
                Dataset,
                Path,
                Size.ToString(CultureInfo.InvariantCulture),
                .. Fields.Select(field => $"{field.Name}={field.Value}"),
            ]
        );

    private static MapEntry? Parse(string line) =>
        line.Split('|', StringSplitOptions.TrimEntries)
            is [{ Length: > 0 } dataset, { Length: > 0 } path, var size, .. var rest]
        && long.TryParse(size, NumberStyles.None, CultureInfo.InvariantCulture, out long bytes)
        && rest.All(field => field.Contains('='))
            ? new(
                dataset,
                path,
                bytes,
                [.. rest.Select(field => field.Split('=', 2)).Select(pair => (pair[0], pair[1]))]
            )
            : null;
}
