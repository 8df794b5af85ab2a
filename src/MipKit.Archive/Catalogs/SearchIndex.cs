using System.Runtime.InteropServices;
using Microsoft.Data.Sqlite;

namespace MipKit.Archive.Catalogs;

/// <summary>Reads what <see cref="IndexBuilder"/> stored, each array when it is first needed.</summary>
internal sealed class SearchIndex(Database database)
{
    private readonly Dictionary<string, byte[]> arrays = [];

    /// <summary>The number of searchable files.</summary>
    public int Size { get; } =
        (int)
            database.Number(
                "SELECT coalesce(max(length(items)), 0) / 4 FROM index_array WHERE name = $1",
                IndexBuilder.Rows
            );

    /// <summary>Each file's row in the table of files.</summary>
    public ReadOnlySpan<int> Rows => Array<int>(IndexBuilder.Rows);

    /// <summary>Each dataset version's first file.</summary>
    public ReadOnlySpan<int> FirstFiles => Array<int>(IndexBuilder.FirstFiles);

    public ReadOnlySpan<long> Starts => Array<long>(IndexBuilder.Starts);

    public ReadOnlySpan<long> Ends => Array<long>(IndexBuilder.Ends);

    /// <summary>
    /// The names of all facets. The query leaps from one to the next, since some have very many values.
    /// </summary>
    public IEnumerable<string> Facets() =>
        database.Rows(
            "WITH RECURSIVE next(name) AS (SELECT min(facet) FROM posting UNION ALL "
                + "SELECT (SELECT min(facet) FROM posting WHERE facet > name) FROM next WHERE name NOTNULL) "
                + "SELECT name FROM next WHERE name NOTNULL",
            row => row.GetString(0)
        );

    /// <summary>The values that files have of a facet, in order.</summary>
    public List<string> Values(string facet) =>
        [.. database.Rows("SELECT value FROM posting WHERE facet = $1 ORDER BY value", row => row.GetString(0), facet)];

    /// <summary>The runs of files that have a value.</summary>
    public byte[] Runs(string facet, string value) =>
        database.Rows("SELECT runs FROM posting WHERE facet = $1 AND value = $2", Blob, facet, value).FirstOrDefault()
        ?? [];

    /// <summary>Each value of a facet with its runs of files.</summary>
    public IEnumerable<(string Value, byte[] Runs)> Postings(string facet) =>
        database.Rows(
            "SELECT runs, value FROM posting WHERE facet = $1 ORDER BY value",
            row => (row.GetString(1), Blob(row)),
            facet
        );

    private static byte[] Blob(SqliteDataReader row) => row.GetFieldValue<byte[]>(0);

    private ReadOnlySpan<T> Array<T>(string name)
        where T : struct
    {
        if (!arrays.TryGetValue(name, out byte[]? items))
        {
            arrays[name] = items = database
                .Rows("SELECT items FROM index_array WHERE name = $1", Blob, name)
                .FirstOrDefault()
                ?? [];
        }

        return MemoryMarshal.Cast<byte, T>(items);
    }
}
