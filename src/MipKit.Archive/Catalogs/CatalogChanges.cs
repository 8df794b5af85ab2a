using MipKit.Archive.Scanning;

namespace MipKit.Archive.Catalogs;

/// <summary>How the files under some paths differ from what a catalogue knows of them.</summary>
/// <param name="Changed">The files to read.</param>
/// <param name="Vanished">The paths to drop.</param>
internal sealed record CatalogChanges(IReadOnlyList<FileStamp> Changed, IReadOnlyList<string> Vanished)
{
    /// <param name="known">What the catalogue holds under the same paths.</param>
    /// <param name="lacks">True for a file of which more is wanted than is known.</param>
    public static CatalogChanges Between(
        TreeWalk walk,
        IReadOnlyDictionary<string, KnownFile> known,
        Func<KnownFile, bool> lacks
    )
    {
        HashSet<string> present = [.. walk.Files.Select(file => file.Path)];

        // An unreadable file may have been locked or forbidden, and a folder that cannot be listed may keep its files.
        return new(
            [
                .. walk.Files.Where(file =>
                    !known.TryGetValue(file.Path, out KnownFile? old)
                    || old.Stamp != file
                    || old.IsUnreadable
                    || lacks(old)
                ),
            ],
            [
                .. known.Keys.Where(path =>
                    !present.Contains(path)
                    && !walk.Problems.Exists(problem => path != problem.Path && Disk.IsWithin(path, problem.Path))
                ),
            ]
        );
    }
}
