using System.Net;
using System.Text.Json.Nodes;
using Microsoft.Playwright;
using Microsoft.VisualBasic.FileIO;
using static Microsoft.Playwright.Assertions;

namespace MipKit.Tests.Archive;

public sealed class ServeTests : ArchiveTest
{
    private const string Awkward =
        "=1+1<img src=x onerror=\"throw 1\">'); DROP TABLE file; -- $(touch made) `touch made`";

    [Fact]
    public async Task Only_catalogued_files_are_served_and_with_ranges()
    {
        Sample sample = new(2000),
            replaced = new(2001);
        string path = Publish(sample, "v20240101"),
            swapped = Publish(replaced, "v20240101"),
            folder = $"{sample.Folder}/v20240101";
        Catalog().Exits(0);
        Publish(new(2002), "v20240101");
        File.Delete(swapped);
        File.CreateSymbolicLink(swapped, Here.Write("private.txt", "private"));
        using Server server = new(Here);
        UriCreationOptions verbatim = new() { DangerousDisablePathAndQueryCanonicalization = true };
        async Task<HttpStatusCode> Status(string url, HttpMethod? method = null, string? host = null) =>
            (
                await server.Client.SendAsync(
                    new(method ?? HttpMethod.Get, new Uri(server.Url + url, verbatim)) { Headers = { Host = host } }
                )
            ).StatusCode;

        Assert.Equal(
            File.ReadAllBytes(path),
            await server.Client.GetByteArrayAsync($"{sample.Folder}/latest/{sample.Name}")
        );
        HttpResponseMessage part = await server.Client.SendAsync(
            new(HttpMethod.Get, $"{folder}/{sample.Name}") { Headers = { Range = new(100, 199) } }
        );
        Assert.Equal(HttpStatusCode.PartialContent, part.StatusCode);
        Assert.Equal(File.ReadAllBytes(path)[100..200], await part.Content.ReadAsByteArrayAsync());
        foreach (
            string url in (string[])
                [
                    "a.db",
                    "../private.txt",
                    "..%2Fprivate.txt",
                    path,
                    folder,
                    $"{folder}/{new Sample(2002).Name}",
                    "page/file?path=" + path,
                ]
        )
        {
            Assert.Equal(HttpStatusCode.NotFound, await Status(url));
        }

        Assert.Equal(HttpStatusCode.Conflict, await Status($"{folder}/{replaced.Name}"));
        Assert.Equal(HttpStatusCode.MethodNotAllowed, await Status($"{folder}/{sample.Name}", HttpMethod.Delete));
        Assert.Equal(HttpStatusCode.MisdirectedRequest, await Status("", host: "other.example"));
        Assert.Equal(
            HttpStatusCode.RequestUriTooLong,
            await Status("esg-search/search?query=" + new string('a', 20_000))
        );
        foreach (
            string query in (string[])
                [
                    "limit=10001",
                    "offset=-1",
                    "colour=red",
                    "start=soon",
                    "latest=maybe",
                    "format=application/solr%2Bxml",
                    "bbox=[0,0,1,1]",
                ]
        )
        {
            Assert.Equal(HttpStatusCode.BadRequest, await Status("esg-search/search?" + query));
        }
    }

    [Fact]
    public async Task The_search_api_follows_ESGFs_keywords()
    {
        Sample sample = new(2000);
        string path = Publish(sample, "v20240101");
        Publish(new(2001), "v20240101");
        Publish(sample, "v20230101");
        Publish(new(2005, "r2i1p1f1"), "v20240101");
        Catalog("--checksums").Exits(0);
        using Server server = new(Here);
        async Task<JsonNode> Search(string query) =>
            JsonNode.Parse(
                await server.Client.GetStringAsync("esg-search/search?format=application%2Fsolr%2Bjson&" + query)
            );
        (string Query, int Found)[] searches =
        [
            ("", 3),
            ("latest=true", 2),
            ("latest=false", 1),
            ("type=File", 4),
            ("type=Aggregation", 0),
            ("member_id=r1i1p1f1,r2i1p1f1", 3),
            ("member_id=r1i1p1f1&member_id=r2i1p1f1", 3),
            ("member_id!=r1i1p1f1", 1),
            ("version=20230101", 1),
            ("start=2001-06-01T00:00:00Z&end=2004-01-01T00:00:00Z", 1),
            ("replica=true", 0),
            ("replica=false&distrib=false", 3),
            ("query=member_id:r1i1p1f1+AND+version:20240101", 1),
            ($"query=tracking_id:{sample.TrackingId}", 2),
            ("query=*:*", 3),
            ("query=surface+R2I1", 1),
            ("query=*", 3),
            ("to=2001-01-01T00:00:00Z", 0),
            ("from=2001-01-01T00:00:00Z", 3),
            ($"master_id={sample.DatasetId}", 2),
            ($"id={sample.DatasetId}.v20230101|127.0.0.1", 1),
            ($"type=File&id={sample.DatasetId}.v20230101.{sample.Name}|127.0.0.1", 1),
        ];
        foreach ((string query, int found) in searches)
        {
            Assert.Equal((query, found), (query, (int)(await Search(query))["response"]["numFound"]));
        }

        JsonNode reply = await Search("type=File&limit=1&facets=version"),
            file = Assert.Single(reply["response"]["docs"].AsArray());
        Assert.Equal(
            """["20230101",1,"20240101",3]""",
            reply["facet_counts"]["facet_fields"]["version"].ToJsonString()
        );
        Assert.Equal($"{sample.DatasetId}.v20240101|127.0.0.1", (string)file["dataset_id"]);
        Assert.Equal(
            $"{server.Url}{sample.Folder}/v20240101/{sample.Name}|application/netcdf|HTTPServer",
            (string)file["url"][0]
        );
        Assert.Equal(
            (Sha256(path), sample.TrackingId, "2000-12-30T23:59:59Z"),
            ((string)file["checksum"][0], (string)file["tracking_id"][0], (string)file["datetime_stop"])
        );
    }

    [SkippableFact]
    public async Task Awkward_text_stays_text_in_the_queries_the_script_and_the_csv()
    {
        Needs.Program("curl");
        Sample sample = new(2000)
        {
            LongName = Awkward,
            Attributes = new() { ["nominal_resolution"] = Awkward, ["institution_id"] = "$(touch made)" },
        };
        string path = Here[$"a/v20240101/{Awkward}\n.nc"];
        File.Move(sample.WriteTo(Here, "a/v20240101"), path);
        Catalog("--csv", "all.csv", "--checksums").Exits(0);
        using Server server = new(Here);

        Assert.Equal(
            path,
            (string)
                Here.MipKit("search", "--db", "a.db", "nominal_resolution=" + Awkward, "--format", "json")
                    .Exits(0)
                    .Json["datasets"][0]["files"][0]["path"]
        );
        Assert.Empty(Found("nominal_resolution=' OR '1'='1"));
        using TextFieldParser csv = new(Here["all.csv"]) { Delimiters = [","], TrimWhiteSpace = false };
        Dictionary<string, string> row = csv.ReadFields().Zip(csv.ReadFields()).ToDictionary();
        Assert.Equal(("'" + Awkward, path), (row["nominal_resolution"], row["path"]));

        string script = await server.Client.GetStringAsync(
            "esg-search/wget?variable_long_name=" + Uri.EscapeDataString(Awkward)
        );
        Assert.Single(script.Split('\n'), line => line.Contains("127.0.0.1", StringComparison.Ordinal));
        Here.Write("download.sh", script);
        Here.Run("sh", "download.sh").Exits(0);
        string fetched = Assert.Single(Here.Files("CMIP6"));
        Assert.Equal((Path.GetFileName(path), Sha256(path)), (Path.GetFileName(fetched), Sha256(fetched)));
        Assert.False(File.Exists(Here["made"]));

        File.WriteAllBytes(fetched + ".part", File.ReadAllBytes(path)[..1000]);
        File.Delete(fetched);
        Here.Run("sh", "download.sh").Exits(0);
        Assert.Equal(Sha256(path), Sha256(Assert.Single(Here.Files("CMIP6"))));
    }

    [SkippableFact]
    [Trait("Speed", "Medium")]
    public async Task The_page_leads_from_a_facet_to_a_download()
    {
        Sample sample = new(2000, "r2i1p1f1")
        {
            LongName = Awkward,
            Attributes = new() { ["comment"] = Awkward, ["nominal_resolution"] = Awkward },
        };
        string path = Publish(sample, "v20240101");
        Publish(sample, "v20230101");
        Publish(new(2000), "v20240101");
        Catalog().Exits(0);
        using Server server = new(Here);
        await Browser.Drive(async page =>
        {
            List<string> requests = [];
            page.Request += (_, request) => requests.Add(request.Url);
            await page.GotoAsync(server.Url);
            await Expect(page.Locator("h1")).ToHaveTextAsync("2 datasets, 2 files");

            await page.Locator("summary", new() { HasText = "nominal_resolution" }).PressAsync("Enter");
            ILocator choice = page.GetByRole(AriaRole.Checkbox, new() { Name = "DROP TABLE" });
            await choice.PressAsync("Space");
            await Expect(page.Locator("h1")).ToHaveTextAsync("1 dataset, 1 file");
            await Expect(choice).ToBeFocusedAsync();
            await page.ReloadAsync();
            await Expect(choice).ToBeCheckedAsync();

            await page.GetByRole(AriaRole.Link, new() { Name = sample.DatasetId }).PressAsync("Enter");
            await Expect(page.Locator("#versions tbody tr")).ToHaveCountAsync(2);
            await Expect(page.Locator("#attributes")).ToContainTextAsync(Awkward);
            await Expect(page.Locator("#findings")).ToContainTextAsync("nominal_resolution");
            await Expect(page.Locator("#map svg image")).ToBeVisibleAsync();
            await Expect(page.Locator("img[src=x]")).ToHaveCountAsync(0);
            IDownload download = await page.RunAndWaitForDownloadAsync(() =>
                page.GetByRole(AriaRole.Link, new() { Name = "Download " + sample.Name }).PressAsync("Enter")
            );
            Assert.Equal((sample.Name, Sha256(path)), (download.SuggestedFilename, Sha256(await download.PathAsync())));

            await page.GoBackAsync();
            await Expect(page.Locator("h1")).ToHaveTextAsync("1 dataset, 1 file");
            Assert.All(requests, url =>
                Assert.True(
                    url.StartsWith(server.Url, StringComparison.Ordinal)
                        || url.StartsWith("data:", StringComparison.Ordinal),
                    url
                )
            );
        });
    }
}
