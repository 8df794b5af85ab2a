using System.Security.Cryptography;
using MipKit.Archive.Scanning;
using MipKit.Standards;

namespace MipKit.Archive.Mapfiles;

/// <param name="Status"><c>missing</c>, <c>different</c>, <c>unreadable</c> or <c>extra</c>.</param>
/// <param name="Path">The replica's file; for a missing one, the path that the mapfile gives.</param>
/// <param name="Dataset">The dataset, as the mapfile names it.</param>
internal sealed record Discrepancy(string Status, string Path, string Dataset, string? Detail = null);

/// <summary>Compares a replica with mapfiles. Files pair by DRS directory and name, so the roots may differ.</summary>
internal static class ReplicaCheck
{
    public static List<Discrepancy> Run(
        IReadOnlyList<MapEntry> entries,
        IReadOnlyCollection<FileStamp> replica,
        Hashing hashing,
        Standard? standard
    )
    {
        PathIdentity identity = new(standard is null ? [.. StandardCatalog.All] : [standard]);
        (string Folder, string Name) Key(string path) => (identity.FolderKey(path), Path.GetFileName(path));
        ILookup<(string Folder, string Name), FileStamp> present = replica.ToLookup(file => Key(file.Path));
        List<(MapEntry Entry, FileStamp? File)> pairs =
        [
            .. entries.SelectMany(entry => present[Key(entry.Path)].DefaultIfEmpty().Select(file => (entry, file))),
        ];
        var digests = hashing.Run(
            pairs
                .Where(pair => pair.File?.Size == pair.Entry.Size && pair.Entry["checksum"] is not null)
                .Select(pair => (pair.File!, Algorithm(pair.Entry)))
        );

        Discrepancy? Compare(MapEntry entry, FileStamp? file)
        {
            if (file is null)
            {
                return new("missing", entry.Path, entry.Dataset);
            }

            if (file.Size != entry.Size)
            {
                return new("different", file.Path, entry.Dataset, $"{file.Size} bytes, not {entry.Size}");
            }

            if (entry["checksum"] is not { } expected)
            {
                return null;
            }

            (string? checksum, string? problem) = digests[(file, Algorithm(entry))];
            if (problem is not null)
            {
                return new("unreadable", file.Path, entry.Dataset, problem);
            }

            return expected.Equals(checksum, StringComparison.OrdinalIgnoreCase)
                ? null
                : new("different", file.Path, entry.Dataset, $"checksum {checksum}, not {expected}");
        }

        // A stray file in a mapped version makes the replica differ too. Other datasets do not count.
        HashSet<FileStamp?> paired = [.. pairs.Select(pair => pair.File)];
        ILookup<(string, string)?, string> mapped = entries.ToLookup(
            entry => identity.Of(entry.Path),
            entry => entry.Dataset
        );
        IEnumerable<Discrepancy> extra = replica
            .Where(file => !paired.Contains(file))
            .SelectMany(file =>
                identity.Of(file.Path) is { } dataset
                    ? mapped[dataset]
                        .Take(1)
                        .Select(name => new Discrepancy("extra", file.Path, name, "not in the mapfile"))
                    : []
            );
        return [.. pairs.Select(pair => Compare(pair.Entry, pair.File)).OfType<Discrepancy>(), .. extra];
    }

    private static HashAlgorithmName Algorithm(MapEntry entry) =>
        entry["checksum_type"]?.ToUpperInvariant().Replace("-", "") switch
        {
            null => HashAlgorithmName.SHA256,
            ("SHA256" or "SHA512" or "SHA1" or "MD5") and var name => new(name),
            var other => throw new MipKitException(
                $"{entry.Dataset}: the mapfile has checksum_type {other} for {entry.Path}. "
                    + "MipKit knows SHA256, SHA512, SHA1 and MD5."
            ),
        };
}
