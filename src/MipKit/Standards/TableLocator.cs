using System.Collections.Concurrent;
using MipKit.Support;
using MipKit.Tables;

namespace MipKit.Standards;

/// <summary>Finds each standard's tables: in the user's folders, else installed, else built in.</summary>
internal sealed class TableLocator
{
    private readonly ConcurrentDictionary<Standard, Lazy<TableSet>> sets = new();

    /// <param name="folders">Folders of one standard's tables, or of such folders. By default MIPKIT_TABLES.</param>
    /// <exception cref="SetupException">A folder does not exist.</exception>
    public TableLocator(IEnumerable<string>? folders = null)
    {
        string[] named = folders?.ToArray() is { Length: > 0 } given
            ? given
            : UserData.Variable("MIPKIT_TABLES")?.Split(Path.PathSeparator, StringSplitOptions.RemoveEmptyEntries)
                ?? [];
        Named =
        [
            .. named.Select(folder =>
                Directory.Exists(folder)
                    ? Path.GetFullPath(folder)
                    : throw new SetupException(
                        $"{folder}: there is no such folder of tables. "
                            + "Correct --tables or MIPKIT_TABLES, or run: mipkit tables install STANDARD"
                    )
            ),
        ];
    }

    public static string InstalledFolder => Path.Combine(UserData.Folder, "tables");

    /// <summary>The full paths of the folders that the user named.</summary>
    public IReadOnlyList<string> Named { get; }

    public TableSet For(Standard standard) => sets.GetOrAdd(standard, key => new(() => Locate(key))).Value;

    /// <summary>The standards whose own tables lie in the named folders.</summary>
    public IReadOnlyList<Standard> StandardsInNamedFolders() =>
        [
            .. StandardCatalog.All.Where(standard =>
                Named.Any(folder => Search(folder, standard).Any(found => IsVersionOf(found, standard)))
            ),
        ];

    private static List<TableFolder> Search(string folder, Standard standard)
    {
        TableFolder? InOrUnder(string path) => TableFolder.Open(path, standard.Tables);
        if (standard.Tables.Prefix is null || !Directory.Exists(folder))
        {
            return [];
        }

        // One folder named outright is used even if it is of another version: the user chose it.
        return (InOrUnder(folder) ?? InOrUnder(Path.Combine(folder, standard.TablesName))) is { } direct
            ? [direct]
            :
            [
                .. Directory
                    .EnumerateDirectories(folder, "*", new EnumerationOptions())
                    .Order(StringComparer.Ordinal)
                    .Select(InOrUnder)
                    .OfType<TableFolder>()
                    .Where(found => IsVersionOf(found, standard))
                    .TakeLast(1),
            ];
    }

    public static List<string> VersionsIn(TableFolder folder) =>
        [
            .. folder
                .VariableTables.Select(name => folder.Table(name)!.Header["data_specs_version"])
                .OfType<string>()
                .Distinct(),
        ];

    // The headers within one official folder disagree, so the newest version that any of them names decides.
    public static bool IsVersionOf(TableFolder folder, Standard standard)
    {
        if (standard.Tables.Version is null || standard.Own is { TablesOf: null })
        {
            return true;
        }

        List<string> versions = VersionsIn(folder);
        return StandardCatalog.Named(standard.TablesName)
            == StandardCatalog.All.LastOrDefault(other =>
                other.Tables.Prefix == standard.Tables.Prefix
                && versions.Any(Patterns.Of(other.Tables.Version!).IsMatch)
            );
    }

    private TableSet Locate(Standard standard)
    {
        List<TableFolder> folders = [.. Named.SelectMany(folder => Search(folder, standard))];
        if (standard.Tables.Path is { } own)
        {
            folders.InsertRange(0, Search(own, standard));
        }

        string installed = Path.Combine(InstalledFolder, standard.TablesName);
        if (
            standard.Tables.Prefix is not null
            && !folders.Any(folder => folder.Table("coordinate") is not null)
            && TableFolder.Open(installed, standard.Tables) is { } beneath
        )
        {
            folders.Add(beneath);
        }

        return new(folders, standard.Tables, standard.Vocabulary);
    }
}
