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
    private readonly ConcurrentDictionary<string, Lazy<MipTable>> tables = [];

    private TableFolder(string path, Dictionary<string, string> files)
    {
        (Path, this.files) = (path, files);
        Vocabularies = new(ReadVocabularies);
    }

    public string Path { get; }

    public IEnumerable<string> VariableTables =>
        files
            .Keys.Where(name => !SupportFiles.Any(support => name.StartsWith(support, StringComparison.Ordinal)))
            .Order(StringComparer.Ordinal);

    public Lazy<JsonElement?> Vocabularies { get; }

    /// <summary>Null when the folder has no file named <c>prefix_*</c>.</summary>
    public static TableFolder? Open(string path, string prefix)
    {
        Dictionary<string, string> files = [];
        foreach (
            string file in Directory.EnumerateFiles(
                path,
                prefix + "_*",
                new EnumerationOptions { MatchCasing = MatchCasing.CaseSensitive }
            )
        )
        {
            if (System.IO.Path.GetExtension(file) is ".json" or "")
            {
                files[System.IO.Path.GetFileNameWithoutExtension(file)[(prefix.Length + 1)..]] = file;
            }
        }

        return files.Count > 0 ? new(System.IO.Path.GetFullPath(path), files) : null;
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
            table = file.EndsWith(".json", StringComparison.Ordinal)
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

    private JsonElement? ReadVocabularies()
    {
        try
        {
            return files.TryGetValue(VocabularyFile, out string? file)
                ? JsonTableReader.Section(JsonTableReader.Parse(TextFile.ReadBytes(file, MostTableBytes)), "CV")
                : null;
        }
        catch (JsonException error)
        {
            throw new SetupException(
                $"{files[VocabularyFile]}: the vocabulary cannot be read: {error.Message}. "
                    + "Mend it, or use another revision of the tables.",
                error
            );
        }
    }
}
