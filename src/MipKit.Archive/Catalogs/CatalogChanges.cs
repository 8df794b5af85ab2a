using MipKit.Archive.Scanning;

namespace MipKit.Archive.Catalogs;

/// <summary>How the files under some paths differ from what a catalogue knows of them.</summary>
/// <param name="Changed">The files to read.</param>
/// <param name="Vanished">The paths to drop.</param>
/// <param name="Incomplete">The unchanged files that lack the details which schema 1 did not record.</param>
internal sealed record CatalogChanges(
    IReadOnlyList<FileStamp> Changed,
    IReadOnlyList<string> Vanished,
    IReadOnlyList<RememberedFile> Incomplete
)
{
    /// <param name="known">What the catalogue holds under the same paths.</param>
    /// <param name="lacks">True for a file of which more is wanted than is known.</param>
    public static CatalogChanges Between(
        TreeWalk walk,
        IReadOnlyDictionary<string, RememberedFile> known,
        Func<RememberedFile, bool> lacks
    )
    {
        HashSet<string> present = [.. walk.Files.Select(file => file.Path)];

        // An unreadable file may have been locked or forbidden, and a folder that cannot be listed may keep its files.
        ILookup<bool, FileStamp> isChanged = walk.Files.ToLookup(file =>
            !known.TryGetValue(file.Path, out RememberedFile? old)
            || old.Stamp != file
            || old.IsUnreadable
            || lacks(old)
        );
        return new(
            [.. isChanged[true]],
            [
                .. known.Keys.Where(path =>
                    !present.Contains(path)
                    && !walk.Problems.Exists(problem => path != problem.Path && Disk.IsWithin(path, problem.Path))
                ),
            ],
            [.. isChanged[false].Select(file => known[file.Path]).Where(file => file.IncompleteAs is not null)]
        );
    }
}
