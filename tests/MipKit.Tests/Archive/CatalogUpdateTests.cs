using System.Diagnostics;
using System.Text.Json.Nodes;
using Microsoft.Data.Sqlite;
using MipKit.Archive.Catalogs;
using MipKit.Archive.Scanning;
using MipKit.Tests.Promises;

namespace MipKit.Tests.Archive;

public sealed class CatalogUpdateTests : ArchiveTest
{
    [Fact]
    public void A_gap_comes_and_goes_with_one_file_and_its_neighbours_are_not_read_again()
    {
        Publish(new(2000), "v20240101");
        string later = Publish(new(2002), "v20240101");
        Catalog().Exits(0);
        Assert.Equal([(later, "SET001")], Between());

        string middle = Publish(new(2001), "v20240101");
        Assert.Equal(1, (int)Catalog().Exits(0).Json["read"]);
        Assert.Empty(Between());
        Assert.Empty(Found("check=error"));

        File.Delete(middle);
        Assert.Equal(0, (int)Catalog().Exits(0).Json["read"]);
        Assert.Equal([(later, "SET001")], Between());
        Assert.Equal([later], Found("check=error"));
    }

    [Fact]
    public void A_tracking_id_is_compared_across_models_but_not_with_the_same_file_in_another_version()
    {
        Sample sample = new(2000);
        string own = Publish(sample, "v20240101");
        string older = Publish(sample, "v20230101");
        Catalog().Exits(0);
        Assert.Empty(Between());

        File.Delete(older);
        string other = (
            sample with
            {
                Year = 2005,
                Attributes = new() { ["source_id"] = "Another" },
            }
        ).WriteTo(Here, "a/other");
        Catalog().Exits(0);
        Assert.Equal([(own, "SET004")], Between());

        File.Delete(other);
        Catalog().Exits(0);
        Assert.Empty(Between());
    }

    [Fact]
    public void A_catalogue_of_schema_1_is_read_as_it_is_and_an_update_migrates_it_with_its_checksums()
    {
        using Scratch stored = new Release("0.1.0").Unpack();
        JsonArray Files() =>
            [
                .. stored
                    .MipKit("search", "--db", "a.db", "--format", "json")
                    .Exits(0)
                    .Json["datasets"]
                    .AsArray()
                    .SelectMany(dataset => dataset["files"].AsArray())
                    .Select(file => (JsonNode)$"{file["path"]} {file["sha256"]}"),
            ];
        string before = Files().ToJsonString();
        Assert.Equal(1, Number(stored["a.db"], "PRAGMA user_version"));

        JsonNode update = stored.MipKit("catalog", "archive", "--db", "a.db", "--format", "json").Exits(0).Json;

        Assert.Equal(2, Number(stored["a.db"], "PRAGMA user_version"));
        Assert.Equal(before, Files().ToJsonString());
        Assert.Equal((0, (int)update["files"]), ((int)update["read"], (int)update["migrated"]));
        Assert.Equal((int)update["files"], Number(stored["a.db"], "SELECT count(traits) FROM detail"));
        Assert.NotEmpty(stored.MipKit("search", "--db", "a.db", "activity_drs=CMIP", "--format", "paths").Lines);
        Assert.Equal(0, (int)stored.MipKit("catalog", "archive", "--db", "a.db", "--format", "json").Json["migrated"]);
    }

    [Fact]
    public void An_open_reader_keeps_its_state_and_holds_up_no_update()
    {
        string first = Publish(new(2000), "v20240101");
        Catalog().Exits(0);
        using Catalog reader = new(Here["a.db"]);
        Assert.Equal([first], reader.FindPaths([]));

        string second = Publish(new(2001), "v20240101");
        Catalog().Exits(0);

        Assert.Equal([first], reader.FindPaths([]));
        Assert.Equal([first, second], Found());

        // SQLite's write-ahead log, which the bytes 18 and 19 would announce, does not work on network file systems.
        Assert.Equal([1, 1], File.ReadAllBytes(Here["a.db"])[18..20]);
    }

    [Fact]
    public async Task Neither_a_paused_search_nor_a_paused_client_holds_up_an_update_and_they_end_whole()
    {
        const int Records = 3000;
        using (CatalogWriter writer = new(Here["a.db"]))
        {
            Enumerable.Range(0, Records).ToList().ForEach(number => writer.Stage(Record(number)));
            writer.Publish([], default);
        }

        using Server server = new(Here);
        using HttpResponseMessage client = await server.Client.GetAsync(
            "esg-search/search?type=File&limit=10000",
            HttpCompletionOption.ResponseHeadersRead
        );
        using Process search = PausedSearch();

        Publish(new(2000), "v20240101");
        Assert.Equal(Records + 1, (int)Catalog().Exits(0).Json["files"]);

        Assert.Equal(Records - 1, (await search.StandardOutput.ReadToEndAsync()).Count(letter => letter == '\n'));
        Assert.Equal(
            Records,
            JsonNode.Parse(await client.Content.ReadAsStringAsync())["response"]["docs"].AsArray().Count
        );
        await search.WaitForExitAsync();
        Assert.Equal(0, search.ExitCode);
    }

    [Fact]
    public void An_update_under_way_holds_up_no_search_and_one_that_is_cancelled_changes_nothing()
    {
        string first = Publish(new(2000), "v20240101");
        Catalog().Exits(0);
        using (CatalogWriter writer = new(Here["a.db"]))
        {
            writer.Stage(Record(1));
            writer.Save();
            Assert.Equal([first], Found());
            Assert.ThrowsAny<OperationCanceledException>(() => writer.Publish([], new(canceled: true)));
        }

        Assert.Equal([first], Found());
        Assert.Equal(2, (int)Catalog().Exits(0).Json["files"]);
    }

    internal static ScannedFile Record(int number) =>
        new(new($"/{new string('x', 200)}/{number}.nc", 1, 1))
        {
            Placement = new(
                "CMIP6",
                $"d{number}",
                "v1",
                $"d{number}/{new string('x', 2000)}",
                "",
                new() { ["project"] = ["CMIP6"] },
                []
            ),
        };

    private static long Number(string database, string query)
    {
        using SqliteConnection connection = new($"Data Source={database};Pooling=false");
        connection.Open();
        using SqliteCommand command = new(query, connection);
        return (long)command.ExecuteScalar();
    }

    /// <summary>A search whose reader has taken one line, and leaves it more than a pipe holds.</summary>
    private Process PausedSearch()
    {
        ProcessStartInfo start = Here.StartInfo(
            Scratch.Command,
            "search",
            "--db",
            "a.db",
            "--format",
            "paths",
            "--quiet"
        );
        start.RedirectStandardOutput = true;
        Process search = Process.Start(start);
        Assert.NotNull(search.StandardOutput.ReadLine());
        return search;
    }

    private List<(string Path, string Rule)> Between()
    {
        using Catalog catalog = new(Here["a.db"]);
        return
        [
            .. from path in catalog.FindPaths([])
            from finding in catalog.FindingsBetween(FileStamp.Of(path))
            select (path, finding.Rule),
        ];
    }
}
