using System.Numerics.Tensors;
using System.Runtime.InteropServices;
using System.Text.Json;
using Microsoft.Data.Sqlite;
using MipKit.Archive.Scanning;
using MipKit.Checking;
using MipKit.Drs;

namespace MipKit.Archive.Catalogs;

/// <summary>
/// A catalogue that <c>mipkit catalog</c> made, open for searching. It shows one unchanging state, and an update waits
/// until it is disposed. One thread uses one instance.
/// </summary>
public sealed class Catalog : IDisposable
{
    private const int FacetSetsKept = 4096;
    private readonly Database database;
    private readonly Dictionary<long, Dictionary<string, string[]>> facetSets = [];
    private readonly Lazy<int[]> rows,
        firstFiles;
    private readonly Lazy<byte[]> latest;

    /// <summary>Opens a catalogue's file.</summary>
    /// <exception cref="SetupException">The file is absent, is no catalogue, or is of a later release.</exception>
    public Catalog(string path)
    {
        database = Database.Open(path);
        database.Execute("PRAGMA query_only = ON; BEGIN");
        Size = (int)
            database.Number(
                "SELECT coalesce(max(length(items)), 0) / 4 FROM index_array WHERE name = $1",
                IndexBuilder.Rows
            );
        (rows, firstFiles) = (new(() => Array<int>(IndexBuilder.Rows)), new(() => Array<int>(IndexBuilder.FirstFiles)));
        latest = new(() => Having(new(FacetNames.Latest, ["true"])));
    }

    /// <summary>The number of searchable files.</summary>
    internal int Size { get; }

    /// <summary>Each dataset version's first file.</summary>
    internal int[] FirstFiles => firstFiles.Value;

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
        [.. Select(CatalogQuery.Parse(terms).With(start, end, null)).Files().Select(file => file.Stamp.Path)];

    /// <summary>Closes the file.</summary>
    public void Dispose() => database.Dispose();

    internal Selection Select(CatalogQuery query)
    {
        byte[] matches = new byte[Size];
        matches.AsSpan().Fill(1);
        void Keep(byte[] marks) => TensorPrimitives.BitwiseAnd<byte>(matches, marks, matches);
        foreach (FacetFilter filter in query.Filters)
        {
            byte[] marks = Having(filter);
            TensorPrimitives.Xor<byte>(marks, filter.Excludes ? (byte)1 : (byte)0, marks);
            Keep(marks);
        }

        foreach (string word in query.Words)
        {
            Keep(
                Marked(
                    database.Rows(
                        "SELECT runs FROM posting WHERE facet <> $2 AND instr(lower(value), lower($1))",
                        Blob,
                        word,
                        FacetNames.Latest
                    )
                )
            );
        }

        if (query.Modified is var (from, to))
        {
            Keep(
                InRows(
                    database.Rows(
                        "SELECT id FROM file WHERE modified BETWEEN $1 AND $2",
                        row => row.GetInt32(0),
                        from,
                        to
                    )
                )
            );
        }

        if (query.Start is not null || query.End is not null)
        {
            (long[] starts, long[] ends) = (Array<long>(IndexBuilder.Starts), Array<long>(IndexBuilder.Ends));
            (long start, long end) = (query.Start ?? long.MinValue + 1, query.End ?? long.MaxValue - 1);
            for (int file = 0; file < Size; file++)
            {
                matches[file] &= starts[file] <= end && ends[file] >= start ? (byte)1 : (byte)0;
            }
        }

        return new(this, matches);
    }

    /// <summary>A sentence for each value in a query that no file has, with the nearest that some have.</summary>
    internal string Hints(CatalogQuery query) =>
        string.Concat(
            from filter in query.Filters
            where !filter.Excludes && FacetNames.All.Contains(filter.Facet)
            let known = Postings(filter.Facet).Select(posting => posting.Value).ToList()
            from value in filter.Values.Where(value => !value.Contains(',')).Except(known)
            select $" No file has {filter.Facet}={value}.{Support.Spelling.Suggest(value, known)}"
        );

    /// <summary>Each value of a facet with its runs of files.</summary>
    internal IEnumerable<(string Value, byte[] Runs)> Postings(string facet) =>
        database.Rows(
            "SELECT runs, value FROM posting WHERE facet = $1 ORDER BY value",
            row => (row.GetString(1), Blob(row)),
            facet
        );

    /// <summary>The file of that number in the index.</summary>
    internal CatalogFile File(int number) =>
        database
            .Rows(
                "SELECT path, size, modified, dataset_id, version, drs_path, facets, start, end, calendar, time_range, "
                    + "tracking_id, sha256, status FROM file WHERE id = $1",
                row => new CatalogFile(
                    Stamp(row),
                    row.GetString(3),
                    row.GetString(4),
                    row.GetString(5),
                    latest.Value[number] == 1,
                    FacetSet(row.GetInt64(6)),
                    row.IsDBNull(7) ? null : new(row.GetString(7), row.GetString(8), row.GetString(9)),
                    row.TextOrNull(10),
                    row.TextOrNull(11),
                    row.TextOrNull(12),
                    row.GetString(13)
                ),
                rows.Value[number]
            )
            .First();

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

    internal Finding[] FindingsOf(FileStamp file) =>
        database
            .Rows(
                "SELECT json FROM file JOIN document ON document.id = findings WHERE path = $1",
                row => JsonSerializer.Deserialize(row.GetString(0), ScanJson.Default.FindingArray)!,
                file.Path
            )
            .FirstOrDefault()
        ?? [];

    private static FileStamp Stamp(SqliteDataReader row) => new(row.GetString(0), row.GetInt64(1), row.GetInt64(2));

    private static byte[] Blob(SqliteDataReader row) => row.GetFieldValue<byte[]>(0);

    private T[] Array<T>(string name)
        where T : struct =>
        MemoryMarshal
            .Cast<byte, T>(
                database.Rows("SELECT items FROM index_array WHERE name = $1", Blob, name).FirstOrDefault() ?? []
            )
            .ToArray();

    private byte[] Having(FacetFilter filter) =>
        CatalogQuery.Identifiers.TryGetValue(filter.Facet, out string? condition)
            ? InRows(
                filter.Values.SelectMany(value =>
                    database.Rows($"SELECT id FROM file WHERE {condition}", row => row.GetInt32(0), value)
                )
            )
            : Marked(
                filter.Values.SelectMany(value =>
                    database.Rows("SELECT runs FROM posting WHERE facet = $1 AND value = $2", Blob, filter.Facet, value)
                )
            );

    private byte[] InRows(IEnumerable<int> ids)
    {
        HashSet<int> wanted = [.. ids];
        return System.Array.ConvertAll(rows.Value, id => wanted.Contains(id) ? (byte)1 : (byte)0);
    }

    private byte[] Marked(IEnumerable<byte[]> postings)
    {
        byte[] marks = new byte[Size];
        foreach (byte[] posting in postings)
        {
            ReadOnlySpan<int> runs = MemoryMarshal.Cast<byte, int>(posting);
            for (int run = 0; run < runs.Length; run += 2)
            {
                marks.AsSpan(runs[run]..runs[run + 1]).Fill(1);
            }
        }

        return marks;
    }

    private Dictionary<string, string[]> FacetSet(long document)
    {
        if (facetSets.Count > FacetSetsKept)
        {
            facetSets.Clear();
        }

        return facetSets.TryGetValue(document, out Dictionary<string, string[]>? known)
            ? known
            : facetSets[document] = database
                .Rows(
                    "SELECT json FROM document WHERE id = $1",
                    row => JsonSerializer.Deserialize(row.GetString(0), ScanJson.Default.DictionaryStringStringArray)!,
                    document
                )
                .First();
    }
}
