using System.Diagnostics;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using MipKit.Archive.Scanning;
using MipKit.Drs;
using MipKit.Support;

namespace MipKit.Archive.Catalogs;

/// <summary>What a catalogue knows of a file without reading it again.</summary>
internal sealed record KnownFile(FileStamp Stamp, bool IsPlaced, bool IsUnreadable, bool IsChecked, bool HasChecksum);

/// <summary>
/// Updates a catalogue in two steps. Scanned files are staged, which searches do not see and a kill does not undo;
/// then one transaction publishes them with a new index.
/// </summary>
internal sealed class CatalogWriter : IDisposable
{
    private const string Within = "(path = $1 OR (path >= $2 || '/' AND path < $2 || '0'))";
    private static readonly TimeSpan SaveInterval = TimeSpan.FromSeconds(2);
    private readonly IDisposable claim;
    private readonly Database database;
    private readonly List<ScannedFile> unsaved = [];
    private long lastSave = Stopwatch.GetTimestamp();

    /// <summary>Opens the catalogue, or makes it.</summary>
    public CatalogWriter(string path)
    {
        string full = Path.GetFullPath(path);
        claim = LockFile.Claim(Path.Combine(Path.GetDirectoryName(full)!, $".{Path.GetFileName(full)}.writing"), path);
        try
        {
            if (IsNew(full))
            {
                Database.Create(full);
            }

            database = Database.Open(path);
            database.Execute("PRAGMA cache_size = -131072");
        }
        catch
        {
            claim.Dispose();
            throw;
        }
    }

    /// <summary>The files under these paths that a catalogue holds or has staged. It takes no writer's turn.</summary>
    public static Dictionary<string, KnownFile> Known(string path, IEnumerable<string> roots)
    {
        Dictionary<string, KnownFile> known = [];
        if (IsNew(path))
        {
            return known;
        }

        using Database database = Database.Open(path);
        foreach (object[] root in roots.Select(Bounds))
        {
            IEnumerable<KnownFile> published = database.Rows(
                "SELECT path, size, modified, dataset_id NOTNULL, unreadable, findings NOTNULL, "
                    + $"sha256 NOTNULL FROM file WHERE {Within}",
                row => new KnownFile(
                    new(row.GetString(0), row.GetInt64(1), row.GetInt64(2)),
                    row.GetBoolean(3),
                    row.GetBoolean(4),
                    row.GetBoolean(5),
                    row.GetBoolean(6)
                ),
                root
            );
            IEnumerable<KnownFile> staged = database
                .Rows($"SELECT scan FROM pending WHERE {Within}", row => Parse(row.GetString(0)), root)
                .Select(file => new KnownFile(
                    file.Stamp,
                    file.Placement is not null,
                    file.IsUnreadable,
                    file.Findings is not null,
                    file.Checksum is not null
                ));
            foreach (KnownFile file in published.Concat(staged))
            {
                known[file.Stamp.Path] = file;
            }
        }

        return known;
    }

    public void Stage(ScannedFile file)
    {
        unsaved.Add(file);
        if (Stopwatch.GetElapsedTime(lastSave) > SaveInterval)
        {
            Save();
        }
    }

    public void Save()
    {
        database.Execute("BEGIN");
        unsaved.ForEach(file =>
            database.Execute(
                "INSERT OR REPLACE INTO pending VALUES ($1, $2)",
                file.Stamp.Path,
                JsonSerializer.Serialize(file, ScanJson.Default.ScannedFile)
            )
        );
        database.Execute("COMMIT");
        unsaved.Clear();
        lastSave = Stopwatch.GetTimestamp();
    }

    /// <summary>
    /// Makes all that is staged searchable, and drops the vanished files. Returns the paths that another of the same
    /// DRS path hides.
    /// </summary>
    public IReadOnlyList<string> Publish(IEnumerable<string> vanished, CancellationToken cancellation)
    {
        Save();
        database.Execute("BEGIN IMMEDIATE");
        int changes = vanished.Sum(path =>
            database.Execute("DELETE FROM file WHERE path = $1; DELETE FROM pending WHERE path = $1", path)
        );
        foreach (
            ScannedFile file in database.Rows("SELECT scan FROM pending ORDER BY path", row => Parse(row.GetString(0)))
        )
        {
            cancellation.ThrowIfCancellationRequested();
            changes += Insert(file);
        }

        IReadOnlyList<string> hidden = [];
        if (changes > 0)
        {
            database.Execute(
                "DELETE FROM pending; DELETE FROM document WHERE id NOT IN "
                    + "(SELECT facets FROM file WHERE facets NOTNULL UNION SELECT findings "
                    + "FROM file WHERE findings NOTNULL)"
            );
            hidden = IndexBuilder.Rebuild(database, cancellation);
        }

        database.Execute("COMMIT");
        return hidden;
    }

    /// <summary>Why files under these paths belong to no dataset.</summary>
    public IEnumerable<(string Message, bool IsUnreadable)> Problems(IEnumerable<string> roots) =>
        roots
            .Select(Bounds)
            .SelectMany(root =>
                database.Rows(
                    $"SELECT problem, unreadable FROM file WHERE dataset_id IS NULL AND {Within} ORDER BY path",
                    row => (row.GetString(0), row.GetBoolean(1)),
                    root
                )
            )
            .Distinct();

    public void Dispose()
    {
        database.Dispose();
        claim.Dispose();
    }

    private static bool IsNew(string path) => FileStamp.Of(path) is null or { Size: 0 };

    private static object[] Bounds(string root) => [root, root.TrimEnd('/')];

    private static ScannedFile Parse(string json) => JsonSerializer.Deserialize(json, ScanJson.Default.ScannedFile)!;

    private int Insert(ScannedFile file)
    {
        (FileStamp stamp, Placement? place) = (file.Stamp, file.Placement);
        string? version = place?.Version.Length == 0 ? "unversioned" : place?.Version;
        return database.Execute(
            "INSERT OR REPLACE INTO file VALUES ((SELECT id FROM file WHERE path = $1), "
                + "$1, $2, $3, $4, $5, $6, $7, $8, $9, $10, $11, $12, $13, $14, $15, $16, $17, $18, $19)",
            stamp.Path,
            stamp.Name,
            stamp.Size,
            stamp.Modified,
            file.Problem,
            file.IsUnreadable,
            place?.DatasetId,
            place?.Version,
            place is null ? null : DatasetVersion.Rank(place.Version),
            place is null ? null : $"{place.Folder}/{version}/{place.Subfolder}{stamp.Name}",
            file.Coverage?.Start,
            file.Coverage?.End,
            file.Coverage?.Calendar,
            file.TimeRange,
            file.TrackingId,
            file.Checksum,
            file.Status,
            place is null
                ? null
                : Document(JsonSerializer.Serialize(place.Facets, ScanJson.Default.DictionaryStringStringArray)),
            file.Findings is null
                ? null
                : Document(JsonSerializer.Serialize(file.Findings, ScanJson.Default.FindingArray))
        );
    }

    private long Document(string json)
    {
        long id = BitConverter.ToInt64(SHA256.HashData(Encoding.UTF8.GetBytes(json)));
        database.Execute("INSERT OR IGNORE INTO document VALUES ($1, $2)", id, json);
        return id;
    }
}
