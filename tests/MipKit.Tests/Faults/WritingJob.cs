using System.Diagnostics;
using System.Security.Cryptography;

namespace MipKit.Tests.Faults;

/// <summary>
/// One of the commands that write, with inputs of its own, and what an undisturbed run of it leaves in "out".
/// </summary>
internal sealed class WritingJob : IDisposable
{
    private readonly string name;
    private readonly Dictionary<string, string> inputs,
        whole;

    public WritingJob(string name, int years = 4, int rows = 90)
    {
        this.name = name;
        (Arguments, InputFolder) = Prepare(years, rows);
        inputs = Checksums();
        Reset();
        long start = Stopwatch.GetTimestamp();
        Here.MipKit(Arguments).Exits(0);
        Duration = Stopwatch.GetElapsedTime(start);
        whole = Results();
        Assert.NotEmpty(whole);
        Assert.Empty(Leftovers());
        Reset();
    }

    public static TheoryData<string> Names => ["rewrite", "fix", "organize", "catalog", "tables"];

    public Scratch Here { get; } = new();

    public string[] Arguments { get; }

    public string InputFolder { get; }

    public TimeSpan Duration { get; }

    public void Reset()
    {
        Here.Run("rm", "-rf", "out").Exits(0);
        Directory.CreateDirectory(Here["out"]);
    }

    /// <summary>No input has changed, and whatever bears a final name is whole.</summary>
    public void AssertUnharmed(string? lostInput = null)
    {
        Assert.Equal(inputs.Where(pair => pair.Key != lostInput), Checksums().Where(pair => pair.Key != lostInput));
        Assert.All(Results(), result => Assert.Equal(whole.GetValueOrDefault(result.Key), result.Value));
    }

    public void AssertRerunFinishes()
    {
        Here.MipKit(Arguments).Exits(0);
        AssertFinished();
    }

    public void AssertFinished()
    {
        Assert.Equal(whole, Results());
        Assert.Empty(Leftovers());
    }

    public void Dispose() => Here.Dispose();

    private (string[] Arguments, string InputFolder) Prepare(int years, int rows)
    {
        if (name == "tables")
        {
            Here.Variables["MIPKIT_HOME"] = Here["out"];
            string entries = string.Concat(
                Enumerable
                    .Range(0, 5 * rows)
                    .Select(index =>
                        $"variable_entry: v{index}\nmodeling_realm: atmos\nunits: m\ndimensions: longitude latitude\n"
                    )
            );
            Enumerable
                .Range(0, 10 * years)
                .ToList()
                .ForEach(index =>
                    Here.Write($"source/CMIP5_t{index:00}", $"table_id: Table t{index:00}\nfrequency: fx\n{entries}")
                );
            return (["tables", "install", "CMIP5", "--source", "source"], "source");
        }

        Sst.Prepare(Here, years, rows);
        string[] rewrite = ["rewrite", "recipe.json", "--dataset-version", Sst.Version, "--out"];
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
                        ".nc" => Sst.Essence(path),
                        ".db" => Here.MipKit("search", "--db", path, "--format", "paths").Exits(0).Output,
                        _ => File.ReadAllText(path),
                    }
            )
            .Where(result => result.Value.Length > 0 || !result.Key.EndsWith(".db", StringComparison.Ordinal))
            .ToDictionary();
}
