using System.Runtime.InteropServices;
using MipKit.Archive.Scanning;

namespace MipKit.Archive.Catalogs;

/// <summary>
/// Makes the search index. The files are numbered in the order of dataset, version (newest first) and name, and each
/// facet value lists its files as runs of those numbers. Neighbours share nearly all their facets, so the runs are few.
/// </summary>
internal sealed class IndexBuilder(Database database)
{
    /// <summary>
    /// The arrays beside the runs: for each file its row, and its first and last second; for each dataset version its
    /// first file.
    /// </summary>
    public const string Rows = "rows",
        Starts = "starts",
        Ends = "ends",
        FirstFiles = "first files";

    private readonly Dictionary<(string Facet, string Value), List<int>> postings = [];
    private readonly List<int> rows = [];
    private readonly List<int> firstFiles = [];
    private readonly List<long> starts = [];
    private readonly List<long> ends = [];
    private (long Document, List<int>[] Runs)? lastFacets;

    /// <summary>Returns the paths left out because an earlier one has the same DRS path.</summary>
    public static IReadOnlyList<string> Rebuild(Database database, CancellationToken cancellation)
    {
        Dictionary<int, string> hidden = database
            .Rows(
                """
                SELECT id, path FROM file WHERE drs_path IN
                    (SELECT drs_path FROM file WHERE drs_path NOTNULL GROUP BY drs_path HAVING count(*) > 1)
                EXCEPT SELECT id, min(path) FROM file WHERE drs_path IN
                    (SELECT drs_path FROM file WHERE drs_path NOTNULL GROUP BY drs_path HAVING count(*) > 1)
                GROUP BY drs_path
                """,
                row => (row.GetInt32(0), row.GetString(1))
            )
            .ToDictionary();
        IndexBuilder builder = new(database);
        builder.Collect(hidden, cancellation);
        builder.Store();
        return [.. hidden.Values.Order(StringComparer.Ordinal)];
    }

    private static byte[] Bytes<T>(List<T> items)
        where T : struct => MemoryMarshal.AsBytes(CollectionsMarshal.AsSpan(items)).ToArray();

    private void Collect(Dictionary<int, string> hidden, CancellationToken cancellation)
    {
        (string Dataset, string Version) current = ("", "");
        bool isLatest = false;
        var files = database.Rows(
            "SELECT id, dataset_id, version, facets, status, start, end, extent FROM file LEFT JOIN detail USING (id) "
                + "WHERE dataset_id NOTNULL ORDER BY dataset_id, version_rank DESC, version, name",
            row =>
                (
                    Id: row.GetInt32(0),
                    Key: (Dataset: row.GetString(1), Version: row.GetString(2)),
                    Facets: row.GetInt64(3),
                    Status: row.GetString(4),
                    Start: row.TextOrNull(5),
                    End: row.TextOrNull(6),
                    Extent: row.TextOrNull(7)
                )
        );
        foreach (var file in files.Where(file => !hidden.ContainsKey(file.Id)))
        {
            cancellation.ThrowIfCancellationRequested();
            if (file.Key != current)
            {
                (isLatest, current) = (file.Key.Dataset != current.Dataset, file.Key);
                firstFiles.Add(rows.Count);
            }

            Array.ForEach(RunsOf(file.Facets), Extend);
            Extend(Runs(FacetNames.Check, file.Status));
            Extend(Runs(FacetNames.Latest, isLatest ? "true" : "false"));
            if (current.Version.Length > 0)
            {
                Extend(Runs(FacetNames.Version, current.Version));
            }

            if (file.Extent is not null)
            {
                Extend(Runs(FacetNames.Extent, file.Extent));
            }

            // A fixed field starts after every period, and so overlaps none.
            starts.Add(file.Start is null ? long.MaxValue : Instants.First(file.Start));
            ends.Add(file.End is null ? long.MinValue : Instants.Last(file.End));
            rows.Add(file.Id);
        }
    }

    private List<int>[] RunsOf(long document)
    {
        if (lastFacets?.Document != document)
        {
            Dictionary<string, string[]> values = database.Facets(document);
            lastFacets = (
                document,
                [.. values.SelectMany(facet => facet.Value.Distinct().Select(value => Runs(facet.Key, value)))]
            );
        }

        return lastFacets.Value.Runs;
    }

    private List<int> Runs(string facet, string value) =>
        CollectionsMarshal.GetValueRefOrAddDefault(postings, (facet, value), out _) ??= [];

    // Runs are pairs: the first file, and the one after the last.
    private void Extend(List<int> runs)
    {
        if (runs.Count > 0 && runs[^1] == rows.Count)
        {
            runs[^1]++;
        }
        else
        {
            runs.AddRange(rows.Count, rows.Count + 1);
        }
    }

    private void Store()
    {
        database.Execute("DELETE FROM posting; DELETE FROM index_array");
        foreach (
            ((string facet, string value), List<int> runs) in postings.OrderBy(
                posting => posting.Key.Facet,
                StringComparer.Ordinal
            )
        )
        {
            database.Execute("INSERT INTO posting VALUES ($1, $2, $3)", facet, value, Bytes(runs));
        }

        foreach (
            (string name, byte[] items) in new[]
            {
                (Rows, Bytes(rows)),
                (FirstFiles, Bytes(firstFiles)),
                (Starts, Bytes(starts)),
                (Ends, Bytes(ends)),
            }
        )
        {
            database.Execute("INSERT INTO index_array VALUES ($1, $2)", name, items);
        }
    }
}
