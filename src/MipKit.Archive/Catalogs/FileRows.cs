using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using MipKit.Archive.Scanning;
using MipKit.Drs;

namespace MipKit.Archive.Catalogs;

/// <summary>Adds, replaces and drops a catalogue's files.</summary>
internal sealed class FileRows(Database database)
{
    private readonly FindingsBetween between = new(database);

    public void Put(ScannedFile file)
    {
        between.Note(file.Stamp.Path);
        if (!file.OnlyCompletes)
        {
            Delete(file.Stamp.Path);
            Insert(file);
        }

        if (file.OnlyCompletes || file.Placement is not null)
        {
            AddDetails(file);
            between.Note(file.Stamp.Path);
        }
    }

    public void Drop(string path)
    {
        between.Note(path);
        Delete(path);
    }

    /// <summary>Renews the findings between files, and drops what no file needs any more.</summary>
    public void Finish(CancellationToken cancellation)
    {
        between.Renew(cancellation);
        database.Execute(
            """
            DELETE FROM pending;
            DELETE FROM document WHERE id NOT IN
                (SELECT facets FROM file WHERE facets NOTNULL UNION SELECT findings FROM file WHERE findings NOTNULL)
            """
        );
    }

    private void Delete(string path) =>
        database.Execute(
            "DELETE FROM detail WHERE id = (SELECT id FROM file WHERE path = $1); DELETE FROM file WHERE path = $1",
            path
        );

    private void Insert(ScannedFile file)
    {
        (FileStamp stamp, Placement? place) = (file.Stamp, file.Placement);
        string? version = place?.Version.Length == 0 ? "unversioned" : place?.Version;
        database.Execute(
            "INSERT INTO file VALUES "
                + "(NULL, $1, $2, $3, $4, $5, $6, $7, $8, $9, $10, $11, $12, $13, $14, $15, $16, $17, $18, $19)",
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
            place is null ? null : Document(place.Facets),
            file.Findings is null
                ? null
                : Document(JsonSerializer.Serialize(file.Findings, ScanJson.Default.FindingArray))
        );
    }

    private void AddDetails(ScannedFile file)
    {
        Dictionary<string, string[]> facets = file.OnlyCompletes ? CompleteFacets(file) : file.Placement!.Facets;
        database.Execute(
            """
            INSERT OR IGNORE INTO detail
            SELECT id, $2, $3, $4, iif(findings ISNULL, NULL, $5), status, NULL FROM file WHERE path = $1
            """,
            file.Stamp.Path,
            facets.GetValueOrDefault("standard")?[0] ?? "",
            facets.GetValueOrDefault("source_id")?[0] ?? "",
            file.Extent,
            file.Traits is null ? null : JsonSerializer.Serialize(file.Traits, ScanJson.Default.FileTraits)
        );
    }

    /// <summary>Adds the facets that are new. What the catalogue has said of the file stays.</summary>
    private Dictionary<string, string[]> CompleteFacets(ScannedFile file)
    {
        Dictionary<string, string[]> facets = database
            .Rows("SELECT facets FROM file WHERE path = $1 AND facets NOTNULL", row => row.GetInt64(0), file.Stamp.Path)
            .Select(database.Facets)
            .FirstOrDefault()
            ?? [];
        foreach ((string facet, string[] values) in file.Placement?.Facets ?? [])
        {
            facets.TryAdd(facet, values);
        }

        database.Execute("UPDATE file SET facets = $2 WHERE path = $1", file.Stamp.Path, Document(facets));
        return facets;
    }

    private long Document(Dictionary<string, string[]> facets) =>
        Document(JsonSerializer.Serialize(facets, ScanJson.Default.DictionaryStringStringArray));

    private long Document(string json)
    {
        long id = BitConverter.ToInt64(SHA256.HashData(Encoding.UTF8.GetBytes(json)));
        database.Execute("INSERT OR IGNORE INTO document VALUES ($1, $2)", id, json);
        return id;
    }
}
