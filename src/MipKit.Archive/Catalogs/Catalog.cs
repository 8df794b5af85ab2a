using System.Text.Json;
using Microsoft.Data.Sqlite;
using MipKit.Archive.Queries;
using MipKit.Archive.Scanning;
using MipKit.Checking;
using MipKit.Drs;
using MipKit.Standards;

namespace MipKit.Archive.Catalogs;

/// <summary>
/// A catalogue that <c>mipkit catalog</c> made, open for searching. It shows one unchanging state, and does not hold up
/// an update. One thread uses one instance.
/// </summary>
public sealed class Catalog : IDisposable
{
    private const int FacetSetsKept = 4096,
        MostAttempts = 3;
    private readonly Database database;
    private readonly Matcher matcher;
    private readonly Dictionary<long, Dictionary<string, string[]>> facetSets = [];
    private byte[]? latest;

    /// <summary>Opens a catalogue's file.</summary>
    /// <exception cref="SetupException">The file is absent, is no catalogue, or is of a later release.</exception>
    public Catalog(string path)
    {
        database = Database.OpenToRead(path);
        try
        {
            Index = new(database);
            matcher = new(database, Index);
        }
        catch
        {
            database.Dispose();
            throw;
        }
    }

    internal SearchIndex Index { get; }

    /// <summary>The facets of users' own standards, which only the catalogue knows.</summary>
    internal IReadOnlyList<string> OwnFacets => field ??= FindOwnFacets();

    /// <summary>How many files lack what a later schema than theirs records.</summary>
    internal int Incomplete => Count("id NOT IN (SELECT id FROM detail)");

    internal int WithoutChecksum => Count("sha256 ISNULL");

    /// <summary>
    /// The paths of the files that meet every term, sorted by dataset, version (newest first) and name.
    /// </summary>
    /// <param name="terms">
    /// Terms such as <c>variable_id=tas,pr</c>, <c>source_id!=CESM2</c> and <c>latest=true</c>.
    /// </param>
    /// <param name="start">A date from which a file must have data, such as <c>1990</c> or <c>1990-06-15</c>.</param>
    /// <param name="end">A date up to which a file must have data.</param>
    /// <exception cref="SetupException">A term or a date is invalid.</exception>
    public IReadOnlyList<string> FindPaths(IEnumerable<string> terms, string? start = null, string? end = null) =>
        [
            .. Select(CatalogQuery.Parse(terms, OwnFacets).With(start, end, null))
                .Files()
                .Select(file => file.Stamp.Path),
        ];

    /// <summary>Closes the file.</summary>
    public void Dispose() => database.Dispose();

    /// <summary>
    /// Does some work on a catalogue. A network file system may take an open file away when another machine replaces
    /// it, and the work then starts again on the new one.
    /// </summary>
    internal static T Read<T>(string path, Func<Catalog, T> work)
    {
        for (int attempt = 1; ; attempt++)
        {
            try
            {
                using Catalog catalog = new(path);
                return work(catalog);
            }
            catch (SetupException error) when (attempt < MostAttempts && Database.MayBeReplaced(error))
            {
                // The next attempt opens the file that now has the name.
            }
        }
    }

    internal Selection Select(CatalogQuery query) => Select(query.ToCondition(Index.Values));

    internal Selection Select(Condition condition) => new(this, matcher.Marks(condition));

    private string[] FindOwnFacets()
    {
        string[] standards = [.. Index.Values("standard").Except(StandardCatalog.Names)];
        if (standards.Length == 0)
        {
            return [];
        }

        Selection files = Select(new HasValue("standard", standards));
        string[] ofAll =
        [
            .. FacetNames.Shown,
            .. FacetNames.OfField.Keys,
            FacetNames.Version,
            FacetNames.Latest,
            FacetNames.Extent,
        ];
        return [.. Index.Facets().Except(ofAll).Where(facet => files.Count(facet).Count > 0)];
    }

    /// <summary>A sentence for each value in a query that no file has, with the nearest that some have.</summary>
    internal string Hints(CatalogQuery query) =>
        string.Concat(
            from filter in query.Filters
            where !filter.Excludes && FacetNames.All.Concat(OwnFacets).Contains(filter.Facet)
            let known = Index.Values(filter.Facet)
            from value in filter.Values.Where(value => !value.Contains(',')).Except(known)
            select $" No file has {filter.Facet}={value}.{Support.Spelling.Suggest(value, known)}"
        );

    /// <summary>The file of that number in the index.</summary>
    internal CatalogFile File(int number)
    {
        latest ??= matcher.Marks(new HasValue(FacetNames.Latest, ["true"]));
        return database
            .Rows(
                "SELECT path, size, modified, dataset_id, version, drs_path, facets, start, end, calendar, time_range, "
                    + "tracking_id, sha256, status, extent FROM file LEFT JOIN detail USING (id) WHERE id = $1",
                row => new CatalogFile(
                    Stamp(row),
                    row.GetString(3),
                    row.GetString(4),
                    row.GetString(5),
                    latest[number] == 1,
                    FacetSet(row.GetInt64(6)),
                    row.IsDBNull(7) ? null : new(row.GetString(7), row.GetString(8), row.GetString(9)),
                    row.TextOrNull(10),
                    row.TextOrNull(11),
                    row.TextOrNull(12),
                    row.GetString(13),
                    row.TextOrNull(14)
                ),
                Index.Rows[number]
            )
            .First();
    }

    /// <summary>The file that is offered at a DRS path; null when there is none.</summary>
    internal FileStamp? At(string drsPath)
    {
        FileStamp? Exactly(string path) =>
            database
                .Rows("SELECT path, size, modified FROM file WHERE drs_path = $1 ORDER BY path LIMIT 1", Stamp, path)
                .FirstOrDefault();
        string? Newest(string folder) =>
            database
                .Rows(
                    "SELECT version FROM file WHERE drs_path > $1 || '/v' AND drs_path < $1 || '/w' "
                        + "ORDER BY version_rank DESC LIMIT 1",
                    row => row.GetString(0),
                    folder
                )
                .FirstOrDefault();
        return Exactly(drsPath)
            ?? (
                drsPath.Split($"/{DatasetVersion.Latest}/") is [var above, var below] && Newest(above) is { } version
                    ? Exactly($"{above}/{version}/{below}")
                    : null
            );
    }

    /// <summary>The findings that need no other file.</summary>
    internal Finding[] OwnFindings(FileStamp file) =>
        Findings("SELECT json FROM file JOIN document ON document.id = findings WHERE path = $1", file);

    /// <summary>The findings between files that show in this one.</summary>
    internal Finding[] FindingsBetween(FileStamp file) =>
        Findings("SELECT findings_between FROM file JOIN detail USING (id) WHERE path = $1", file);

    private static FileStamp Stamp(SqliteDataReader row) => new(row.GetString(0), row.GetInt64(1), row.GetInt64(2));

    private int Count(string test) =>
        (int)database.Number($"SELECT count(*) FROM file WHERE dataset_id NOTNULL AND {test}");

    private Finding[] Findings(string query, FileStamp file) =>
        database.Rows(query, row => row.TextOrNull(0), file.Path).FirstOrDefault() is { } json
            ? JsonSerializer.Deserialize(json, ScanJson.Default.FindingArray)!
            : [];

    private Dictionary<string, string[]> FacetSet(long document)
    {
        if (facetSets.Count > FacetSetsKept)
        {
            facetSets.Clear();
        }

        return facetSets.TryGetValue(document, out Dictionary<string, string[]>? known)
            ? known
            : facetSets[document] = database.Facets(document);
    }
}
