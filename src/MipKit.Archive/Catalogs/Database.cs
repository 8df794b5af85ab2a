using System.Text.Json;
using Microsoft.Data.Sqlite;
using MipKit.Archive.Scanning;
using MipKit.Support;

namespace MipKit.Archive.Catalogs;

/// <summary>A catalogue's file. Every value reaches SQLite as a parameter, named $1, $2 and so on.</summary>
internal sealed class Database : IDisposable
{
    /// <summary>Raised whenever an older MipKit could misread or damage the file.</summary>
    public const int SchemaVersion = 2;

    /// <summary>"MipK", which tells a catalogue from other SQLite files.</summary>
    private const int ApplicationId = 0x4D69704B;

    private const string NoCatalogue =
        "this is not a MipKit catalogue, and it was left as it is. Name another file with --db.";

    private const int Busy = 5,
        InputOutput = 10,
        Corrupt = 11,
        NotADatabase = 26;

    /// <summary>SQLITE_IOERR_RDLOCK and SQLITE_IOERR_LOCK, as on a Lustre that is mounted without flock.</summary>
    private const int NoReadLock = 2314,
        NoLock = 3850;

    /// <summary>The columns of the table that schema 2 adds, which has a row for each file of a dataset.</summary>
    private const string Details = """
        (
            id INTEGER PRIMARY KEY,    -- the file's
            standard TEXT NOT NULL,
            source TEXT NOT NULL,      -- its source_id
            extent TEXT,               -- west, south, east and north, in degrees
            traits TEXT,               -- JSON: what the rules compare between files
            own_status TEXT NOT NULL,  -- its status without the findings between files
            findings_between TEXT      -- JSON: those that show in this file
        );
        """;

    private const string ToSchema2 = $"""
        CREATE TABLE detail {Details}
        CREATE INDEX detail_by_source ON detail (source);
        CREATE INDEX file_by_name ON file (name);
        PRAGMA user_version = 2;
        """;

    private const string Schema1 =
        """
            -- A row for each file found. One that belongs to no dataset has a problem instead, and is not searched.
            CREATE TABLE file (
                id INTEGER PRIMARY KEY,
                path TEXT NOT NULL UNIQUE,
                name TEXT NOT NULL,
                size INTEGER NOT NULL,
                modified INTEGER NOT NULL, -- microseconds since 1970
                problem TEXT,
                unreadable INTEGER NOT NULL,
                dataset_id TEXT,
                version TEXT,              -- empty outside a version's folder
                version_rank INTEGER,
                drs_path TEXT,
                start TEXT,                -- the first and the last second covered, in the file's calendar
                end TEXT,
                calendar TEXT,
                time_range TEXT,
                tracking_id TEXT,
                sha256 TEXT,
                status TEXT NOT NULL,      -- ok, warning, error or unchecked
                facets INTEGER,            -- a document: each facet's values
                findings INTEGER           -- a document: the findings
            );
            CREATE INDEX file_by_dataset ON file (dataset_id, version_rank DESC, version, name);
            CREATE INDEX file_by_drs_path ON file (drs_path);
            CREATE INDEX file_by_tracking_id ON file (tracking_id);

            -- JSON that many files share, keyed by its hash.
            CREATE TABLE document (id INTEGER PRIMARY KEY, json TEXT NOT NULL);

            -- Files that were read but not yet published. The next update takes them in.
            CREATE TABLE pending (path TEXT PRIMARY KEY, scan TEXT NOT NULL);

            -- The search index, which is made anew from the tables above.
            CREATE TABLE posting (facet TEXT NOT NULL, value TEXT NOT NULL, runs BLOB NOT NULL, UNIQUE (facet, value));
            CREATE TABLE index_array (name TEXT PRIMARY KEY, items BLOB NOT NULL);

            CREATE VIEW dataset_version AS
                SELECT dataset_id, version, count(*) AS files, sum(size) AS size, min(start) AS start, max(end) AS end,
                    version_rank = max(version_rank) OVER (PARTITION BY dataset_id) AS latest
                FROM file WHERE dataset_id IS NOT NULL GROUP BY dataset_id, version;
            CREATE VIEW file_facet AS
                SELECT file.path, facet.key AS facet, item.value
                FROM file JOIN document ON document.id = file.facets, json_each(document.json) AS facet,
            """ + " json_each(facet.value) AS item;";

    private readonly SqliteConnection connection;
    private readonly Dictionary<string, SqliteCommand> prepared = [];

    /// <param name="name">What messages call the file.</param>
    private Database(string path, SqliteOpenMode mode, string name, bool locks)
    {
        Path = name;
        connection = new(
            new SqliteConnectionStringBuilder
            {
                DataSource = path,
                Mode = mode,
                Pooling = false,
                DefaultTimeout = 5,
                Vfs = locks ? null : "unix-none",
            }.ToString()
        );
        Guarded(() =>
        {
            connection.Open();
            return 0;
        });
    }

    public string Path { get; }

    private long Version => Number("PRAGMA user_version");

    /// <summary>Opens one state of a catalogue. One of schema 1 reads as if no file had its details.</summary>
    /// <exception cref="SetupException">The file is absent, or is no catalogue that this release can read.</exception>
    public static Database OpenToRead(string path) => Open(path, path, database =>
        {
            if (database.Version == 1)
            {
                database.Execute($"PRAGMA temp_store = MEMORY; CREATE TEMP TABLE detail {Details}");
            }

            database.Execute("PRAGMA query_only = ON; BEGIN");
        });

    /// <summary>Opens a copy that nobody else sees, and that is thrown away on failure, in the newest schema.</summary>
    public static Database OpenCopy(string copy, string original) => Open(copy, original, database =>
        {
            // This returns a row, and the provider hides the errors of statements that follow such a one.
            database.Execute("PRAGMA journal_mode = OFF");
            database.Execute("PRAGMA synchronous = OFF; PRAGMA cache_size = -131072");
            if (database.Version == 1)
            {
                database.Execute(ToSchema2);
            }
        });

    /// <summary>The failure is one that a file shows when another machine has replaced it.</summary>
    public static bool MayBeReplaced(SetupException error) =>
        error.InnerException is SqliteException { SqliteErrorCode: InputOutput or Corrupt };

    // Even a reader may have to undo what a killed writer of release 0.1.0 left, so it asks to write where it may.
    private static Database Open(string path, string name, Action<Database> prepare, bool locks = true)
    {
        Database database = File.Exists(path)
            ? new(System.IO.Path.GetFullPath(path), SqliteOpenMode.ReadWrite, System.IO.Path.GetFullPath(name), locks)
            : throw new SetupException(
                $"{path}: there is no such catalogue. Make one with: mipkit catalog FOLDER --db {Shell.Quote(path)}"
            );
        try
        {
            (long application, long version) = (database.Number("PRAGMA application_id"), database.Version);
            if (application != ApplicationId)
            {
                throw new SetupException($"{path}: {NoCatalogue}");
            }

            if (version is < 1 or > SchemaVersion)
            {
                throw new SetupException(
                    $"{path}: the catalogue has schema version {version}, and {Product.NameAndVersion} reads up to "
                        + $"version {SchemaVersion}. Upgrade MipKit, or make a new catalogue in another file."
                );
            }

            prepare(database);
            return database;
        }
        catch (SetupException error)
            when (locks && error.InnerException is SqliteException { SqliteExtendedErrorCode: NoLock or NoReadLock })
        {
            // An update never changes a catalogue's file, so it is safe to do without.
            database.Dispose();
            return Open(path, name, prepare, locks: false);
        }
        catch
        {
            database.Dispose();
            throw;
        }
    }

    public static void Create(string path)
    {
        using PendingFile file = new(path);
        using (Database database = new(file.Temporary, SqliteOpenMode.ReadWriteCreate, path, locks: false))
        {
            // The file would otherwise keep the room of what it drops.
            database.Execute("PRAGMA auto_vacuum = FULL");
            database.Execute("PRAGMA journal_mode = MEMORY");
            database.Execute($"BEGIN; PRAGMA application_id = {ApplicationId}; {Schema1} {ToSchema2} COMMIT");
        }

        file.Commit(overwrite: true);
    }

    public int Execute(string sql, params object?[] values) => Guarded(() => Command(sql, values).ExecuteNonQuery());

    public long Number(string sql, params object?[] values) => Rows(sql, row => row.GetInt64(0), values).First();

    public IEnumerable<T> Rows<T>(string sql, Func<SqliteDataReader, T> read, params object?[] values)
    {
        using SqliteDataReader reader = Guarded(() => Command(sql, values).ExecuteReader());
        for (Func<bool> next = reader.Read; Guarded(next); )
        {
            yield return read(reader);
        }
    }

    public Dictionary<string, string[]> Facets(long document) =>
        JsonSerializer.Deserialize(
            Rows("SELECT json FROM document WHERE id = $1", row => row.GetString(0), document).First(),
            ScanJson.Default.DictionaryStringStringArray
        )!;

    /// <summary>Undoes a transaction that is still open.</summary>
    public void Dispose()
    {
        prepared.Values.ToList().ForEach(command => command.Dispose());
        connection.Dispose();
    }

    private SqliteCommand Command(string sql, object?[] values)
    {
        if (!prepared.TryGetValue(sql, out SqliteCommand? command))
        {
            prepared[sql] = command = new(sql, connection);
            command.Parameters.AddRange(
                values.Select((_, index) => new SqliteParameter($"${index + 1}", null)).ToArray()
            );
        }

        for (int index = 0; index < values.Length; index++)
        {
            command.Parameters[index].Value = values[index] ?? DBNull.Value;
        }

        return command;
    }

    private T Guarded<T>(Func<T> call)
    {
        try
        {
            return call();
        }
        catch (SqliteException error)
        {
            throw new SetupException(
                $"{Path}: "
                    + error.SqliteErrorCode switch
                    {
                        NotADatabase => NoCatalogue,
                        Corrupt => "the catalogue is damaged. Remove it, and run 'mipkit catalog' again.",
                        Busy => "another program keeps the catalogue locked. Try again when it has ended.",
                        _ => $"{error.Message.TrimEnd('.')}. {DiskFault.Remedy(Path)}",
                    },
                error
            );
        }
    }
}

internal static class RowExtensions
{
    public static string? TextOrNull(this SqliteDataReader row, int column) =>
        row.IsDBNull(column) ? null : row.GetString(column);
}
