using System.Text.Json.Nodes;
using MipKit.Archive.Catalogs;
using MipKit.Tests.Snapshots;

namespace MipKit.Tests.Promises;

/// <summary>The second promise: what users stored with a release opens unchanged, and can be added to.</summary>
public sealed class StoredDataTests
{
    private const string Dataset = "archive/CMIP6/CMIP/LAB/Model-1/amip/r1i1p1f1/Omon/tos/gn";

    private static readonly string[] AttributesOfTheRun = [":creation_date ", ":tracking_id ", ":commit "];

    public static TheoryData<string> Versions => [.. Release.Versions];

    [Theory]
    [MemberData(nameof(Versions))]
    public void Recipes_write_the_same_files_again(string version)
    {
        using Scratch stored = new Release(version).Unpack();

        // A new dataset of ODS 2.6 goes under its grid label, but one that has a version already stays where it is.
        List<string> earlier = [];
        foreach (string name in NamesIn(stored, "written").Where(name => name.Contains("/site/")))
        {
            earlier.Add(stored.Write("again/" + name.Replace("v20240101", "v20230101"), ""));
        }

        foreach (string recipe in new[] { "sst/recipe", "station/recipe", "sst/cmip6", "sst/cmip5", "sst/c3s" })
        {
            stored.MipKit("rewrite", recipe + ".json", "--out", "again", "--dataset-version", "v20240101").Exits(0);
        }

        earlier.ForEach(File.Delete);
        Assert.Equal(NamesIn(stored, "written"), NamesIn(stored, "again"));
        foreach (string name in NamesIn(stored, "written").Where(name => Path.GetExtension(name) == ".nc"))
        {
            Assert.Equal(Listing(stored["written/" + name]), Listing(stored["again/" + name]));
        }
    }

    [Theory]
    [MemberData(nameof(Versions))]
    public void A_tree_and_its_catalogue_take_a_new_version(string version)
    {
        using Scratch stored = new Release(version).Unpack();

        stored
            .MipKit("organize", "later", "--root", "archive", "--dataset-version", "v20250101", "--carry-over")
            .Exits(0);
        stored.MipKit("catalog", "archive", "--db", "a.db").Exits(0);

        Assert.Equal("v20250101", new DirectoryInfo(stored[Dataset + "/latest"]).LinkTarget);
        string[] latest = stored.Files(Dataset + "/v20250101");
        Assert.Equal(3, latest.Length);
        Ran found = stored.MipKit("search", "--db", "a.db", "project=CMIP6", "--latest", "--format", "paths");
        Assert.Equal(latest, found.Lines);
        stored.MipKit("mapfile", "--verify", "maps").Exits(0);
    }

    [Theory]
    [MemberData(nameof(Versions))]
    public void A_tree_gives_the_same_mapfiles(string version)
    {
        using Scratch stored = new Release(version).Unpack();

        stored.MipKit("mapfile", "archive", "--out", "again").Exits(0);

        Assert.Equal(NamesIn(stored, "maps"), NamesIn(stored, "again"));
        Assert.Equal(stored.Files("maps").Select(File.ReadAllText), stored.Files("again").Select(File.ReadAllText));
    }

    [Theory]
    [MemberData(nameof(Versions))]
    public void A_catalogue_that_is_read_anew_finds_and_exports_the_same(string version)
    {
        Release release = new(version);
        using Scratch stored = release.Unpack();
        const string search = "search --db a.db --format json";

        stored.MipKit("catalog", "archive", "--db", "a.db", "--rescan", "--checksums", "--csv", "again.csv").Exits(0);

        Ran found = stored.MipKit(search.Split(' ')).Exits(0);
        found = found with { Output = found.Output.Replace(stored.Folder, Release.Root, StringComparison.Ordinal) };

        // Newer rules may warn of what the release passed, but none may make it an error.
        string promised = release.Read("calls.json")[search]!["output"]!.ToJsonString();
        Assert.Equal(
            promised.Contains("\"check\":\"error\""),
            found.Json.ToJsonString().Contains("\"check\":\"error\"")
        );
        JsonPromise.Holds(JsonNode.Parse(promised.Replace("\"check\":\"ok\"", "\"check\":\"*\""))!, found.Json);
        string[] before = File.ReadAllLines(stored["stored.csv"]);
        string[] now = File.ReadAllLines(stored["again.csv"]);
        Assert.Empty(before[0].Split(',').Except(now[0].Split(',')));
        Assert.Equal(before.Length, now.Length);
    }

    [Theory]
    [MemberData(nameof(Versions))]
    public void The_library_searches_a_catalogue(string version)
    {
        using Scratch stored = new Release(version).Unpack();
        using Catalog catalog = new(stored["a.db"]);

        Assert.Equal(stored.Files(Dataset + "/v20240601"), catalog.FindPaths(["project=CMIP6", "latest=true"]));
    }

    [Theory]
    [MemberData(nameof(Versions))]
    public void Installed_tables_can_be_replaced(string version)
    {
        using Scratch stored = new Release(version).Unpack();
        stored.Write("newer/CMIP6_Omon.json", """{"variable_entry": {"fresh": {"units": "K"}}}""");
        stored.MipKit("tables", "show", "Omon", "fresh", "--standard", "CMIP6").Exits(1);

        stored.MipKit("tables", "install", "CMIP6", "--source", "newer").Exits(0);

        stored.MipKit("tables", "show", "Omon", "fresh", "--standard", "CMIP6").Exits(0);
    }

    private static string[] NamesIn(Scratch scratch, string folder) =>
        [.. scratch.Files(folder).Select(path => Path.GetRelativePath(scratch[folder], path))];

    /// <summary>A file as text, less what tells when and by which version it was written.</summary>
    private static IEnumerable<string> Listing(string path) =>
        FileListing
            .Of(path, [])
            .Where(line => !AttributesOfTheRun.Any(name => line.StartsWith(name, StringComparison.Ordinal)))
            .Where(line => !line.Contains("[plan ", StringComparison.Ordinal));
}
