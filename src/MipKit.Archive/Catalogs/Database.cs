using Microsoft.Data.Sqlite;
using MipKit.Support;

namespace MipKit.Archive.Catalogs;

/// <summary>A catalogue's file. Every value reaches SQLite as a parameter, named $1, $2 and so on.</summary>
internal sealed class Database : IDisposable
{
    /// <summary>Raised whenever an older MipKit could misread or damage the file.</summary>
    public const int SchemaVersion = 1;

    /// <summary>"MipK", which tells a catalogue from other SQLite files.</summary>
    private const int ApplicationId = 0x4D69704B;

    private const string NoCatalogue =
        "this is not a MipKit catalogue, and it was left as it is. Name another file with --db.";

    private const string Schema =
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

            -- Files that a run has read but not yet published, so that a killed run loses little.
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

    private Database(string path, SqliteOpenMode mode)
    {
        Path = path;
        connection = new(
            new SqliteConnectionStringBuilder
            {
                DataSource = path,
                Mode = mode,
                Pooling = false,
                DefaultTimeout = 120,
            }.ToString()
        );
        Guarded(() =>
        {
            connection.Open();
            return 0;
        });
    }

    public string Path { get; }

    /// <summary>Even a reader may have to undo what a killed writer left, so it asks to write where it may.</summary>
    /// <exception cref="SetupException">The file is absent, or is no catalogue that this release can read.</exception>
    public static Database Open(string path)
    {
        Database database = File.Exists(path)
            ? new(System.IO.Path.GetFullPath(path), SqliteOpenMode.ReadWrite)
            : throw new SetupException(
                $"{path}: there is no such catalogue. Make one with: mipkit catalog FOLDER --db {Shell.Quote(path)}"
            );
        try
        {
            (long application, long version) = (
                database.Number("PRAGMA application_id"),
                database.Number("PRAGMA user_version")
            );

            if (application != ApplicationId)
            {
                throw new SetupException($"{path}: {NoCatalogue}");
            }

            if (version != SchemaVersion)
            {
                throw new SetupException(
                    $"{path}: the catalogue has schema version {version}, and {Product.NameAndVersion} reads version "
                        + $"{SchemaVersion}. Upgrade MipKit, or make a new catalogue in another file."
                );
            }

            return database;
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
        using (Database database = new(file.Temporary, SqliteOpenMode.ReadWriteCreate))
        {
            // Staged files take more room than published ones, and the file would keep it.
            database.Execute("PRAGMA auto_vacuum = FULL");

            // This returns a row, and the provider hides the errors of statements that follow such a one in one
            // command.
            database.Execute("PRAGMA journal_mode = MEMORY");
            database.Execute(
                $"BEGIN; PRAGMA application_id = {ApplicationId}; "
                    + $"PRAGMA user_version = {SchemaVersion}; {Schema} COMMIT"
            );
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
        const int Busy = 5,
            Corrupt = 11,
            NotADatabase = 26;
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
