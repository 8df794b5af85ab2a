using System.Formats.Tar;
using System.IO.Compression;
using System.Text.Json.Nodes;
using Microsoft.Data.Sqlite;

namespace MipKit.Tests.Promises;

/// <summary>What <c>record_release.py</c> recorded of a release.</summary>
internal sealed class Release(string version)
{
    /// <summary>Stands for the folder that holds the stored files.</summary>
    public const string Root = "{root}";

    /// <summary>Stands for the server's host and port.</summary>
    public const string Url = "{url}";

    public const string First = "0.1.0";

    private static readonly string Records = Path.Combine(Needs.Root, "tests", "MipKit.Tests", "Promises", "Releases");

    public static IEnumerable<string> Versions => Directory.GetDirectories(Records).Select(Path.GetFileName);

    public string Folder { get; } = Path.Combine(Records, version);

    public JsonObject Read(string name) => JsonNode.Parse(File.ReadAllText(Path.Combine(Folder, name)))!.AsObject();

    /// <summary>A folder with what the release stored, as if it had been stored there.</summary>
    public Scratch Unpack()
    {
        Scratch scratch = new();
        using (GZipStream tar = new(File.OpenRead(Path.Combine(Folder, "stored.tar.gz")), CompressionMode.Decompress))
        {
            TarFile.ExtractToDirectory(tar, scratch.Folder, overwriteFiles: false);
        }

        foreach (string mapfile in scratch.Files("maps"))
        {
            string text = File.ReadAllText(mapfile);
            File.WriteAllText(mapfile, text.Replace(Root, scratch.Folder, StringComparison.Ordinal));
        }

        using SqliteConnection catalogue = new($"Data Source={scratch["a.db"]};Pooling=False");
        catalogue.Open();
        using SqliteCommand move = catalogue.CreateCommand();
        move.CommandText = """
            UPDATE file SET path = replace(path, $old, $new);
            UPDATE document SET json = replace(json, $old, $new);
            """;
        move.Parameters.AddWithValue("$old", Root);
        move.Parameters.AddWithValue("$new", scratch.Folder);
        move.ExecuteNonQuery();
        return scratch;
    }
}
