using System.Diagnostics;
using System.Security.Cryptography;
using Microsoft.Data.Sqlite;
using MipKit.NetCdf.Packing;
using MipKit.Tests.Promises;

namespace MipKit.Tests.Faults;

/// <summary>
/// One of the commands that write, with inputs of its own, and what an undisturbed run of it leaves in "out". A job
/// that adds to earlier work finds there a copy of the folder "start".
/// </summary>
internal sealed class WritingJob : IDisposable
{
    private readonly string name;
    private readonly Dictionary<string, string> inputs,
        before,
        whole;
    private readonly string[] carried;

    public WritingJob(string name, int years = 4, int rows = 90)
    {
        this.name = name;
        Here = name == "migrate" ? new Release("0.1.0").Unpack() : new();
        Directory.CreateDirectory(Here["start"]);
        (Arguments, InputFolder) = Prepare(years, rows);
        inputs = Checksums();
        Reset();
        before = Results();
        long start = Stopwatch.GetTimestamp();
        Here.MipKit(Arguments).Exits(0);
        Duration = Stopwatch.GetElapsedTime(start);
        whole = Results();
        carried = Here.Files($"out/{Scratch.Carried}");
        Assert.Equal(name == "continue", carried.Length > 0);
        Assert.NotEqual(before, whole);
        Assert.Empty(Leftovers());
        Reset();
    }

    /// <summary>Each command that writes, in its plainest use.</summary>
    public static TheoryData<string> Commands => ["rewrite", "fix", "organize", "catalog", "tables"];

    public static TheoryData<string> Names =>
        ["rewrite", "fix", "organize", "catalog", "tables", "continue", "many", "repack", "migrate"];

    public Scratch Here { get; }

    public string[] Arguments { get; }

    public string InputFolder { get; }

    public TimeSpan Duration { get; }

    /// <summary>The command has put something into "out", if only its lock.</summary>
    public bool HasBegun =>
        Directory.GetFileSystemEntries(Here["out"]).Length > Directory.GetFileSystemEntries(Here["start"]).Length;

    public void Reset() => Here.Run("bash", "-ec", "rm -rf out; cp -a start out").Exits(0);

    /// <summary>No input has changed, no earlier result is lost, and whatever bears a final name is whole.</summary>
    public void AssertUnharmed(string? lostInput = null)
    {
        Assert.Equal(inputs.Where(pair => pair.Key != lostInput), Checksums().Where(pair => pair.Key != lostInput));
        Dictionary<string, string> results = Results();
        Assert.Empty(before.Keys.Except(results.Keys));
        Assert.All(results.Except(before), result => Assert.Equal(whole.GetValueOrDefault(result.Key), result.Value));
    }

    public void AssertRerunFinishes()
    {
        Here.MipKit(Arguments).Exits(0);
        AssertFinished();
    }

    public void AssertFinished()
    {
        Assert.Equal(whole, Results());
        Assert.Empty(carried.Except(Here.Files($"out/{Scratch.Carried}")));
        Assert.Empty(Leftovers());
    }

    public void Dispose() => Here.Dispose();

    private (string[] Arguments, string InputFolder) Prepare(int years, int rows)
    {
        string[] rewrite = ["rewrite", "recipe.json", "--dataset-version", Sst.Version, "--out"];
        switch (name)
        {
            case "tables":
                PrepareTables(10 * years, 5 * rows);
                return (["tables", "install", "CMIP5", "--source", "source"], "source");
            case "migrate":
                File.Move(Here["a.db"], Here["start/a.db"]);
                return (["catalog", "archive", "--db", "out/a.db"], "archive");
            case "many":
                ModelRun.PrepareHistory(Here);
                return ([.. rewrite, "out"], "raw");
            case "continue":
                ModelRun.PrepareTotals(Here, firstDay: 0, days: 31);
                Here.MipKit([.. rewrite, "start"]).Exits(0);
                Directory.Delete(Here["raw"], recursive: true);
                ModelRun.PrepareTotals(Here, firstDay: 31, days: 1050);
                return ([.. rewrite, "out", "--continue"], "raw");
            case "repack":
                ModelRun.PrepareLooseFiles(Here, "made");
                return (["fix", "made", "--out", "out", "--overwrite"], "made");
        }

        Sst.Prepare(Here, years, rows);
        if (name == "rewrite")
        {
            return ([.. rewrite, "out"], "raw");
        }

        Here.MipKit([.. rewrite, "made"]).Exits(0);
        return (
            name switch
            {
                "fix" => ["fix", "made", "--out", "out", "--set", "contact=other@example.org", "--overwrite"],
                "organize" => ["organize", "made", "--root", "out", "--dataset-version", Sst.Version],
                _ => ["catalog", "made", "--db", "out/a.db", "--checksums"],
            },
            "made"
        );
    }

    private void PrepareTables(int tables, int variables)
    {
        Here.Variables["MIPKIT_HOME"] = Here["out"];
        string entries = string.Concat(
            Enumerable
                .Range(0, variables)
                .Select(index =>
                    $"variable_entry: v{index}\nmodeling_realm: atmos\nunits: m\ndimensions: longitude latitude\n"
                )
        );
        foreach (int index in Enumerable.Range(0, tables))
        {
            Here.Write($"source/CMIP5_t{index:00}", $"table_id: Table t{index:00}\nfrequency: fx\n{entries}");
        }
    }

    private Dictionary<string, string> Checksums() =>
        Here.Files(InputFolder)
            .ToDictionary(path => path, path => Convert.ToHexString(SHA256.HashData(File.ReadAllBytes(path))));

    // Installed tables lie in a hidden folder, to which a link leads.
    private IEnumerable<string> Leftovers() =>
        Directory
            .GetFileSystemEntries(Here["out"], "*", SearchOption.AllDirectories)
            .Where(path =>
                Path.GetFileName(path) is var file
                && (file.StartsWith('.') || file.EndsWith("-journal", StringComparison.Ordinal))
                && file != Scratch.Carried
                && file != new DirectoryInfo(Here["out/tables/CMIP5"]).LinkTarget
            );

    // A new catalogue is valid and empty until its first update is published.
    private Dictionary<string, string> Results() =>
        Here.Files("out")
            .Where(path =>
                !Path.GetRelativePath(Here.Folder, path).Contains("/.", StringComparison.Ordinal)
                && !path.EndsWith("-journal", StringComparison.Ordinal)
            )
            .ToDictionary(
                path => path,
                path =>
                    Path.GetExtension(path) switch
                    {
                        ".nc" => EssenceOfFile(path),
                        ".db" => EssenceOfCatalogue(path),
                        _ => File.ReadAllText(path),
                    }
            )
            .Where(result => result.Value.Length > 0 || !result.Key.EndsWith(".db", StringComparison.Ordinal))
            .ToDictionary();

    private string EssenceOfFile(string path)
    {
        Assert.True(name != "repack" || ChunkAddresses.Read(path).IndexesComeFirst);
        return Sst.Essence(path);
    }

    private string EssenceOfCatalogue(string path)
    {
        string found = Here.MipKit("search", "--db", path, "--format", "paths").Exits(0).Output;
        using SqliteConnection connection = new($"Data Source={path};Pooling=false");
        connection.Open();
        object Scalar(string query)
        {
            using SqliteCommand command = new(query, connection);
            return command.ExecuteScalar();
        }

        Assert.Equal("ok", Scalar("PRAGMA integrity_check"));
        object checksums = Scalar("SELECT group_concat(sha256) FROM (SELECT sha256 FROM file ORDER BY path)");
        object migrated = Scalar("PRAGMA user_version") is 1L ? "none" : Scalar("SELECT count(traits) FROM detail");
        return found.Length == 0 ? "" : $"{found}{checksums}\n{migrated}";
    }
}
