using System.Security.Cryptography;

namespace MipKit.Tests.Archive;

/// <summary>Runs the archive's commands on a tree in "a", catalogued in "a.db".</summary>
public abstract class ArchiveTest : IDisposable
{
    private protected Scratch Here { get; } = new();

    public void Dispose()
    {
        Here.Dispose();
        GC.SuppressFinalize(this);
    }

    private protected static string Sha256(string path) =>
        Convert.ToHexStringLower(SHA256.HashData(File.ReadAllBytes(path)));

    private protected Ran Organize(string input, string version, params string[] options) =>
        Here.MipKit(["organize", input, "--root", "a", "--dataset-version", version, .. options]);

    private protected Ran Catalog(params string[] options) =>
        Here.MipKit(["catalog", "a", "--db", "a.db", "--format", "json", .. options]);

    private protected string[] Found(params string[] terms) =>
        Here.MipKit(["search", "--db", "a.db", "--format", "paths", .. terms]).Exits(0).Lines;

    /// <summary>Puts a file straight into its place in a plain tree.</summary>
    private protected string Publish(Sample sample, string version) =>
        sample.WriteTo(Here, $"a/{sample.Folder}/{version}");

    /// <summary>Each file under a folder, hidden ones too, with its checksum.</summary>
    private protected string[] Contents(string folder) =>
        [.. Here.Files(folder).Select(path => $"{Path.GetRelativePath(Here[folder], path)} {Sha256(path)}")];
}
