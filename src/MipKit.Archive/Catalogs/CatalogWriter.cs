using System.Diagnostics;
using MipKit.Archive.Scanning;
using MipKit.Support;

namespace MipKit.Archive.Catalogs;

/// <summary>What a catalogue knows of a file without reading it again.</summary>
internal sealed record RememberedFile(
    FileStamp Stamp,
    bool IsPlaced,
    bool IsUnreadable,
    bool IsChecked,
    bool HasChecksum
)
{
    /// <summary>Its standard, for a file that lacks the details which schema 1 did not record.</summary>
    public string? IncompleteAs { get; init; }
}

/// <summary>
/// Updates a catalogue in two steps. Scanned files are staged, which searches do not see and a kill does not undo. Then
/// a copy of the catalogue takes them in, and replaces it by one rename. A catalogue's file thus never changes, so that
/// readers and the writer never wait for each other. SQLite's write-ahead log would not do on network file systems.
/// </summary>
internal sealed class CatalogWriter : IDisposable
{
    private const string Within = "(path = $1 OR (path >= $2 || '/' AND path < $2 || '0'))";
    private readonly string path;
    private readonly IDisposable claim;
    private readonly StagedFiles staged;

    /// <summary>Opens the catalogue, or makes it.</summary>
    public CatalogWriter(string path)
    {
        this.path = RealPath.Of(path);
        string folder = Path.GetDirectoryName(this.path)!;
        claim = LockFile.Claim(Path.Combine(folder, $".{Path.GetFileName(this.path)}.writing"), path);
        staged = new(this.path);
        try
        {
            if (IsNew(this.path))
            {
                staged.Clear();
                Database.Create(this.path);
            }

            Database.OpenToRead(path).Dispose();
            PendingFile.ClearLeftovers(this.path);
        }
        catch
        {
            claim.Dispose();
            throw;
        }
    }

    /// <summary>The files under these paths that a catalogue holds or has staged. It takes no writer's turn.</summary>
    public static Dictionary<string, RememberedFile> Known(string path, IReadOnlyCollection<string> roots)
    {
        Dictionary<string, RememberedFile> known = [];
        if (IsNew(path))
        {
            return known;
        }

        using Database database = Database.OpenToRead(path);
        foreach (RememberedFile file in roots.SelectMany(root => Published(database, root)))
        {
            known[file.Stamp.Path] = file;
        }

        foreach (ScannedFile file in new StagedFiles(RealPath.Of(path)).Read(database))
        {
            string place = file.Stamp.Path;
            if (file.OnlyCompletes && known.TryGetValue(place, out RememberedFile? old))
            {
                known[place] = old with { IncompleteAs = null };
            }
            else if (roots.Any(root => Disk.IsWithin(place, root)))
            {
                known[place] = new(
                    file.Stamp,
                    file.Placement is not null,
                    file.IsUnreadable,
                    file.Findings is not null,
                    file.Checksum is not null
                );
            }
        }

        return known;
    }

    public void Stage(ScannedFile file) => staged.Add(file);

    public void Save() => staged.Save();

    /// <summary>
    /// Makes all that is staged searchable, and drops the vanished files. Returns the paths that another of the same
    /// DRS path hides.
    /// </summary>
    public IReadOnlyList<string> Publish(IReadOnlyList<string> vanished, CancellationToken cancellation)
    {
        Save();
        using (Database current = Database.OpenToRead(path))
        {
            if (vanished.Count == 0 && !staged.Read(current).Any())
            {
                staged.Clear();
                return [];
            }
        }

        // SQLite would lay that log over the new file, and so damage it.
        if (File.Exists(path + "-wal"))
        {
            throw new SetupException(
                $"{path}: another program has the catalogue open with a write-ahead log. "
                    + "Close that program, and run the command again."
            );
        }

        IReadOnlyList<string> hidden;
        using PendingFile next = new(path);
        Copy(next.Temporary, cancellation);
        using (Database database = Database.OpenCopy(next.Temporary, path))
        {
            database.Execute("BEGIN");
            FileRows rows = new(database);
            foreach (ScannedFile file in staged.Read(database))
            {
                cancellation.ThrowIfCancellationRequested();
                rows.Put(file);
            }

            foreach (string gone in vanished)
            {
                rows.Drop(gone);
            }

            rows.Finish(cancellation);
            hidden = IndexBuilder.Rebuild(database, cancellation);
            database.Execute("COMMIT");
        }

        cancellation.ThrowIfCancellationRequested();
        next.Commit(overwrite: true);
        Disk.FlushFolder(Path.GetDirectoryName(path)!);
        staged.Clear();
        return hidden;
    }

    /// <summary>Why files under these paths belong to no dataset.</summary>
    public List<(string Message, bool IsUnreadable)> Problems(IEnumerable<string> roots)
    {
        using Database database = Database.OpenToRead(path);
        return
        [
            .. roots
                .SelectMany(root =>
                    database.Rows(
                        $"SELECT problem, unreadable FROM file WHERE dataset_id IS NULL AND {Within} ORDER BY path",
                        row => (row.GetString(0), row.GetBoolean(1)),
                        Bounds(root)
                    )
                )
                .Distinct(),
        ];
    }

    public void Dispose() => claim.Dispose();

    private static bool IsNew(string path) => FileStamp.Of(path) is null or { Size: 0 };

    private static object[] Bounds(string root) => [root, root.TrimEnd('/')];

    private static IEnumerable<RememberedFile> Published(Database database, string root) =>
        database.Rows(
            $"""
            SELECT path, size, modified, dataset_id NOTNULL, unreadable, findings NOTNULL, sha256 NOTNULL,
                iif(id IN (SELECT id FROM detail), NULL,
                    (SELECT json_extract(json, '$.standard[0]') FROM document WHERE document.id = facets))
            FROM file WHERE {Within}
            """,
            row => new RememberedFile(
                new(row.GetString(0), row.GetInt64(1), row.GetInt64(2)),
                row.GetBoolean(3),
                row.GetBoolean(4),
                row.GetBoolean(5),
                row.GetBoolean(6)
            )
            {
                IncompleteAs = row.TextOrNull(7),
            },
            Bounds(root)
        );

    // cp keeps the group and the access list, by which a server's user may read the file. .NET keeps only the mode.
    private void Copy(string target, CancellationToken cancellation)
    {
        if (Subprocess.Run(new ProcessStartInfo("cp", ["-p", path, target]), cancellation) is not (0, _, _))
        {
            DiskFault.Guard(path, () => File.Copy(path, target, overwrite: true));
        }
    }
}
