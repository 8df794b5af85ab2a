using System.Collections.Concurrent;
using System.Diagnostics.CodeAnalysis;
using System.Security.Cryptography;
using System.Text.Json;
using MipKit.Support;

namespace MipKit.Tables;

/// <summary>A folder of one project's table files. Each is read when first needed.</summary>
internal sealed class TableFolder
{
    public const long MostTableBytes = 64 << 20;
    private const string VocabularyFile = "CV";
    private static readonly string[] SupportFiles =
    [
        VocabularyFile,
        "coordinate",
        "formula_terms",
        "grids",
        "input_example",
    ];
    private readonly Dictionary<string, string> files;
    private readonly Dictionary<string, string> named;
    private readonly ConcurrentDictionary<string, Lazy<MipTable>> tables = [];

    private TableFolder(
        string path,
        TableFiles layout,
        Dictionary<string, string> files,
        Dictionary<string, string> named
    )
    {
        (Path, this.files, this.named) = (path, files, named);
        string? vocabulary = layout.VocabularyFile is { } name ? Named(name) : files.GetValueOrDefault(VocabularyFile);
        Vocabularies = new(() =>
            vocabulary is null ? null : JsonTableReader.Section(ReadJson(vocabulary, "the vocabulary"), "CV")
        );
    }

    public string Path { get; }

    public IEnumerable<string> VariableTables =>
        files
            .Keys.Where(name => !SupportFiles.Any(support => name.StartsWith(support, StringComparison.Ordinal)))
            .Order(StringComparer.Ordinal);

    public Lazy<JsonElement?> Vocabularies { get; }

    /// <summary>The paths of all its files.</summary>
    public IEnumerable<string> Files => files.Values.Concat(named.Values);

    /// <summary>Opens a folder of tables or a clone of their repository. Null when it has none of the files.</summary>
    public static TableFolder? Open(string path, TableFiles layout)
    {
        path = System.IO.Path.TrimEndingDirectorySeparator(System.IO.Path.GetFullPath(path));
        string[] Under(string root) => [.. layout.Folders.Select(folder => System.IO.Path.Join(root, folder))];

        // A repository may have other files of the prefix at its top, so the folders that it is known to use go first.
        string[][] choices = [Under(path), [path], [System.IO.Path.Join(path, "Tables")]];
        List<string> found = choices
            .Select(folders => folders.SelectMany(folder => TablesIn(folder, layout)).ToList())
            .FirstOrDefault(tables => tables.Count > 0)
            ?? [];
        string home = found is [var first, ..] ? System.IO.Path.GetDirectoryName(first)! : path;

        // Where the user names one folder of a clone, the rest lies in the folders beside it.
        bool isPart = layout.Folders.Contains(System.IO.Path.GetFileName(path));
        string[] beside = isPart ? Under(System.IO.Path.GetDirectoryName(path)!) : [];
        Dictionary<string, string> files = [];
        foreach (string file in found.Concat(beside.SelectMany(folder => TablesIn(folder, layout))))
        {
            files.TryAdd(System.IO.Path.GetFileNameWithoutExtension(file)[(layout.Prefix!.Length + 1)..], file);
        }

        Dictionary<string, string> named = NamedIn([home, path, .. Under(path), .. beside], layout);
        return files.Count + named.Count > 0 ? new(home, layout, files, named) : null;
    }

    /// <exception cref="SetupException">The file is not JSON.</exception>
    public static JsonElement ReadJson(string file, string what)
    {
        try
        {
            return JsonTableReader.Parse(TextFile.ReadBytes(file, MostTableBytes));
        }
        catch (JsonException error)
        {
            throw new SetupException(
                $"{file}: {what} cannot be read: {error.Message}. Correct it, or use another revision of the tables.",
                error
            );
        }
    }

    /// <summary>The path of one of the files that the standard knows by name; null where the folder lacks it.</summary>
    public string? Named(string name) => named.GetValueOrDefault(name);

    /// <summary>Files that lie anywhere, each under the name that it would have in a folder, such as CV.</summary>
    public static TableFolder Of(string home, TableFiles layout, Dictionary<string, string> files)
    {
        Dictionary<string, string> named = NamedIn([home], layout);
        if (layout.VocabularyFile is { } name && files.TryGetValue(VocabularyFile, out string? vocabulary))
        {
            named[name] = vocabulary;
        }

        return new(home, layout, files, named);
    }

    /// <summary>Null when there is no such file. One that does not parse has a fault and no entries.</summary>
    public MipTable? Table(string name) =>
        files.TryGetValue(name, out string? file)
            ? tables.GetOrAdd(name, _ => new(() => Read(name, file))).Value
            : null;

    [SuppressMessage(
        "Security",
        "CA5351",
        Justification = "CMIP5's table_id and CMOR's table_info hold a table's MD5."
    )]
    private static MipTable Read(string name, string file)
    {
        byte[] bytes = TextFile.ReadBytes(file, MostTableBytes);
        MipTable table;
        try
        {
            table =
                file.EndsWith(".json", StringComparison.Ordinal) || bytes is [(byte)'{', ..]
                    ? JsonTableReader.Read(name, file, JsonTableReader.Parse(bytes))
                    : TextTableReader.Read(name, file, TextFile.Decode(bytes));
        }
        catch (JsonException error)
        {
            table = new(name, file) { Faults = { error.Message } };
        }

        table.Md5 = new(() => Convert.ToHexStringLower(MD5.HashData(bytes)));
        return table;
    }

    private static Dictionary<string, string> NamedIn(string[] places, TableFiles layout)
    {
        Dictionary<string, string> named = [];
        foreach (string name in layout.NamedFiles())
        {
            if (places.Select(folder => System.IO.Path.Join(folder, name)).FirstOrDefault(File.Exists) is { } file)
            {
                named[name] = file;
            }
        }

        return named;
    }

    private static IEnumerable<string> TablesIn(string folder, TableFiles layout) =>
        !Directory.Exists(folder)
            ? []
            : Directory
                .EnumerateFiles(
                    folder,
                    layout.Prefix + "_*",
                    new EnumerationOptions { MatchCasing = MatchCasing.CaseSensitive }
                )
                .Where(file => System.IO.Path.GetExtension(file) is ".json" or "")
                .Where(file => !layout.NamedFiles().Contains(System.IO.Path.GetFileName(file)));
}
