using System.Text.Json.Nodes;
using CsCheck;
using Microsoft.Data.Sqlite;
using MipKit.Archive.Catalogs;
using MipKit.Archive.Scanning;

namespace MipKit.Tests.Archive;

public sealed class CatalogTests : ArchiveTest
{
    [Fact]
    public void A_rerun_reads_only_changed_files_and_drops_vanished_ones()
    {
        string[] paths = [.. Enumerable.Range(2000, 4).Select(year => Publish(new(year), "v20240101"))];
        Catalog().Exits(0);

        // Were this file read again, it would be found damaged.
        DateTime modified = File.GetLastWriteTimeUtc(paths[0]);
        File.WriteAllBytes(paths[0], new byte[new FileInfo(paths[0]).Length]);
        File.SetLastWriteTimeUtc(paths[0], modified);
        File.Delete(paths[1]);
        File.Delete(paths[2]);
        Publish(new(2002) { Attributes = new() { ["creation_date"] = "yesterday" } }, "v20240101");

        JsonNode counts = Catalog().Exits(0).Json;
        Assert.Equal(
            (3, 1, 2, 1),
            ((int)counts["files"], (int)counts["read"], (int)counts["unchanged"], (int)counts["dropped"])
        );
        Assert.Equal([paths[2]], Found("check=error"));
        Assert.Contains(paths[0], Catalog("--rescan").Exits(1).Error, StringComparison.Ordinal);
        Assert.Equal(paths[2..], Found());
    }

    [SkippableFact]
    public void A_catalogue_works_on_a_file_system_without_locks()
    {
        Here.Write(
            "nolocks.c",
            """
            #define _GNU_SOURCE
            #include <dlfcn.h>
            #include <errno.h>
            enum { GetLock = 5, SetLockAndWait = 7 };
            static int call(const char *name, int file, int command, void *argument) {
                if (command >= GetLock && command <= SetLockAndWait) return errno = ENOSYS, -1;
                return ((int (*)(int, int, ...))dlsym(RTLD_NEXT, name))(file, command, argument);
            }
            int fcntl(int file, int command, void *argument) { return call("fcntl", file, command, argument); }
            int fcntl64(int file, int command, void *argument) { return call("fcntl64", file, command, argument); }
            int flock(int file, int operation) { return errno = ENOSYS, -1; }
            """
        );
        Here.Run(Needs.Program("gcc"), "-shared", "-fPIC", "nolocks.c", "-o", "nolocks.so").Exits(0);
        string path = Publish(new(2000), "v20240101");
        Here.Variables["LD_PRELOAD"] = Here["nolocks.so"];

        Catalog().Exits(0);

        Assert.Equal([path], Found());
    }

    [Fact]
    public void A_catalogue_is_not_replaced_under_another_programs_write_ahead_log()
    {
        string first = Publish(new(2000), "v20240101");
        Catalog().Exits(0);
        string second = Publish(new(2001), "v20240101");
        using (
            SqliteConnection other = new($"Data Source={Directory.GetFiles(Here["."], "*.db").Single()};Pooling=False")
        )
        {
            other.Open();
            using SqliteCommand change = new("PRAGMA journal_mode = WAL; CREATE TABLE notes (text)", other);
            change.ExecuteNonQuery();
            Assert.Contains("write-ahead log", Catalog().Exits(2).Error);
        }

        Catalog().Exits(0);
        Assert.Equal([first, second], Found());
    }

    [Fact]
    public void Searches_filter_by_facet_period_and_version()
    {
        string old = Publish(new(2000), "v20230101"),
            first = Publish(new(2000), "v20240101"),
            second = Publish(new(2001), "v20240101");
        string other = Publish(
            new(2001, "r2i1p1f1") { Attributes = new() { ["activity_id"] = "CMIP CFMIP" } },
            "v20220101"
        );
        Catalog().Exits(0);

        Assert.Equal(
            [first, other],
            Found("--latest", "source_type=AER", "variable_id=ts,pr", "title!=" + new Sample(2001).Name)
        );
        using Catalog catalog = new(Here["a.db"]);
        Assert.Equal([other], catalog.FindPaths(["project_id=CFMIP"]));
        Assert.Equal([old], catalog.FindPaths(["version=20230101"]));
        Assert.Equal([first, old], catalog.FindPaths([], end: "2000"));
        Assert.Equal([second, other], catalog.FindPaths([], start: "2001-01-01"));
        Assert.Equal(
            [first, second],
            catalog.FindPaths(["latest=true", "member_id=r1i1p1f1"], "2000-12-30", "2001-01")
        );
        Assert.Equal(
            """{"activity_id":[{"value":"CFMIP","datasets":1,"files":1},{"value":"CMIP","datasets":3,"files":4}]}""",
            Here.MipKit("search", "--db", "a.db", "--facets", "activity_id", "--format", "json")
                .Exits(0)
                .Json["facets"]
                .ToJsonString()
        );
        Assert.Contains(
            "'variable_id'",
            Here.MipKit("search", "--db", "a.db", "varaible_id=ts").Exits(2).Error,
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void The_index_finds_and_counts_what_a_plain_filter_does()
    {
        var record = Gen.Select(
            Gen.Int[0, 5],
            Gen.Int[1, 3],
            Gen.String[Gen.Char["abc"], 1, 1].Array[1, 2],
            Gen.Int[2000, 2005],
            (dataset, version, realms, year) => (dataset, version, realms, year)
        );
        Gen.Select(record.Array[1, 40], Gen.String[Gen.Char["abz"], 1, 1], Gen.Bool, Gen.Bool, Gen.Int[1999, 2006])
            .Sample(
                (files, realm, excludes, onlyLatest, start) =>
                {
                    string database = Here[$"{Guid.NewGuid()}.db"];
                    using (CatalogWriter writer = new(database))
                    {
                        files
                            .Index()
                            .ToList()
                            .ForEach(each =>
                                writer.Stage(
                                    new(new($"/{each.Index}.nc", 1, 1))
                                    {
                                        Placement = new(
                                            "CMIP6",
                                            $"d{each.Item.dataset}",
                                            $"v{each.Item.version}",
                                            $"d{each.Item.dataset}",
                                            "",
                                            new() { ["realm"] = each.Item.realms },
                                            []
                                        ),
                                        Coverage = new(
                                            $"{each.Item.year}-01-01T00:00:00Z",
                                            $"{each.Item.year}-12-31T23:59:59Z",
                                            "standard"
                                        ),
                                    }
                                )
                            );
                        writer.Publish([], default);
                    }

                    var expected = files
                        .Index()
                        .Where(each =>
                            each.Item.realms.Contains(realm) != excludes
                            && each.Item.year >= start
                            && (
                                !onlyLatest
                                || each.Item.version
                                    == files.Where(file => file.dataset == each.Item.dataset).Max(file => file.version)
                            )
                        )
                        .ToList();
                    using Catalog catalog = new(database);
                    CatalogQuery query = new CatalogQuery([new("realm", [realm], excludes)]).With(
                        $"{start}",
                        null,
                        null
                    );
                    Selection found = catalog.Select(onlyLatest ? query.LatestOnly() : query);
                    Assert.Equal(
                        expected.Select(each => $"/{each.Index}.nc").Order(),
                        found.Files().Select(file => file.Stamp.Path).Order()
                    );
                    Assert.Equal(
                        expected
                            .SelectMany(each =>
                                each.Item.realms.Distinct()
                                    .Select(value => (value, each.Item.dataset, each.Item.version))
                            )
                            .GroupBy(each => each.value)
                            .OrderBy(group => group.Key)
                            .Select(group => new FacetCount(group.Key, group.Distinct().Count(), group.Count())),
                        found.Count("realm")
                    );
                },
                iter: 40
            );
    }

    [Fact]
    public void Another_database_or_a_later_schema_is_refused_and_left_alone()
    {
        Publish(new(2000), "v20240101");
        Here.Write("a.db", "my notes, which are no database");
        Assert.Contains("not a MipKit catalogue", Catalog().Exits(2).Error, StringComparison.Ordinal);
        Assert.Equal("my notes, which are no database", File.ReadAllText(Here["a.db"]));

        new CatalogWriter(Here["later.db"]).Dispose();
        using (SqliteConnection connection = new($"Data Source={Here["later.db"]};Pooling=false"))
        {
            connection.Open();
            new SqliteCommand("PRAGMA user_version = 3", connection).ExecuteNonQuery();
        }

        Assert.Contains(
            "schema version 3",
            Assert.Throws<SetupException>(() => new Catalog(Here["later.db"])).Message,
            StringComparison.Ordinal
        );
    }

    [Theory]
    [InlineData("1990", 19900101000000, 19901231235959)]
    [InlineData("199006", 19900601000000, 19900631235959)]
    [InlineData("0850-02-30", 8500230000000, 8500230235959)]
    [InlineData("2000-01-02T03:04:05Z", 20000102030405, 20000102030405)]
    public void A_date_stands_for_all_of_its_period(string text, long first, long last) =>
        Assert.Equal((first, last), (Instants.First(text), Instants.Last(text)));
}
