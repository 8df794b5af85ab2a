using System.Net;
using System.Text.Json.Nodes;
using MipKit.Archive.Stac;
using MipKit.Tests.Parsers;

namespace MipKit.Tests.Archive;

/// <summary>The archive has 34 items. That of the Pacific reaches from 150 E to 150 W, and from 10 to 40 N.</summary>
[Collection(nameof(ServedArchive))]
public sealed class StacApiTests(ServedArchive archive)
{
    [Theory]
    [InlineData("collections=CMIP5,obs4MIPs", 2)]
    [InlineData("bbox=0,0,10,20", 33)]
    [InlineData("bbox=170,0,-170,20", 34)]
    [InlineData("bbox=-160,35,-140,60", 34)]
    [InlineData("bbox=-160,41,-140,60", 33)]
    [InlineData("datetime=../1999-12-31T23:59:59Z", 1)]
    [InlineData("datetime=2000-04-01T00:00:00Z/..", 32)]
    [InlineData("datetime=2000-04-01T01:00:00%2B02:00", 34)]
    [InlineData("filter=cmip6:member_id IN ('r1i1p1f1','r2i1p1f1') AND cmip6:frequency='mon'", 3)]
    [InlineData("filter=cmip6:member_id LIKE 'r3%25'", 2)]
    [InlineData("filter=cmip6:activity_id = 'CFMIP'", 1)]
    [InlineData("filter=NOT (cmip6:frequency = 'mon')", 1)]
    [InlineData("filter=latest = false", 1)]
    [InlineData("filter=properties.latest = 'true' AND retracted = false", 33)]
    [InlineData("filter=version < '20240101' OR collection = 'CMIP5'", 2)]
    [InlineData("filter=start_datetime < TIMESTAMP('2000-01-01T00:00:00Z')", 1)]
    [InlineData("filter=title LIKE 'cmip5.%25'", 1)]
    [InlineData("filter=cmip6:colour = 'red'", 0)]
    [InlineData("filter=title = 'x'' OR ''1''=''1'", 0)]
    [InlineData("filter=id LIKE '%25''); DROP TABLE file; --'", 0)]
    public async Task A_get_searches_by_collection_place_time_and_filter(string parameters, int items) =>
        Assert.Equal(items, (int)(await archive.Get("stac/search?" + parameters))["numberMatched"]);

    [Fact]
    public async Task An_item_across_the_antimeridian_is_cut_there_and_a_models_date_becomes_a_real_one()
    {
        JsonNode item = (await archive.Get("stac/search?filter=cmip6:frequency='yr'"))["features"][0];

        Assert.Equal("[150,10,-150,40]", item["bbox"].ToJsonString());
        Assert.Equal("MultiPolygon", (string)item["geometry"]["type"]);
        Assert.Equal("2000-12-31T23:59:59Z", (string)item["properties"]["end_datetime"]);
        Assert.True(JsonNode.DeepEquals(item, await archive.Get((string)item["links"][0]["href"])));
    }

    [Theory]
    [InlineData("""{"limit": 0}""", "limit")]
    [InlineData("""{"bbox": [0, 50, 10, 40]}""", "bbox")]
    [InlineData("""{"datetime": "2001-01-01T00:00:00Z/2000-01-01T00:00:00Z"}""", "before it starts")]
    [InlineData("""{"variable_id": "tas"}""", "'filter'")]
    [InlineData("""{"filter": {"op": "near", "args": [{"property": "title"}, 1]}}""", "'near'")]
    [InlineData("""{"filter": "title = "}""", "CQL2")]
    [InlineData("""{"filter": """, "not JSON")]
    [InlineData("[]", "object")]
    public async Task A_search_that_cannot_be_followed_is_refused_with_its_reason(string body, string reason)
    {
        (HttpStatusCode status, JsonNode reply) = await Post(body);

        Assert.Equal(HttpStatusCode.BadRequest, status);
        Assert.Contains(reason, (string)reply["description"], StringComparison.Ordinal);
    }

    [Fact]
    public async Task The_body_and_the_depth_of_a_filter_have_the_stated_limits()
    {
        static string Negated(int times) =>
            """{"filter": """
            + string.Concat(Enumerable.Repeat("""{"op": "not", "args": [""", times))
            + """{"op": "=", "args": [{"property": "latest"}, false]}"""
            + string.Concat(Enumerable.Repeat("]}", times))
            + "}";

        Assert.Equal(1, (int)(await Post(Negated(20))).Reply["numberMatched"]);
        Assert.Equal(HttpStatusCode.BadRequest, (await Post(Negated(21))).Status);
        Assert.Equal(HttpStatusCode.BadRequest, (await Post(Negated(5000))).Status);
        Assert.Equal(
            HttpStatusCode.BadRequest,
            (await Post($$"""{"filter": "{{new string('(', 100_000)}}"}""")).Status
        );
        Assert.Equal(HttpStatusCode.OK, (await Post("{}".PadRight(256 << 10))).Status);
        Assert.Equal(HttpStatusCode.RequestEntityTooLarge, (await Post("{}".PadRight((256 << 10) + 1))).Status);
    }

    [Fact]
    public async Task The_size_of_a_filter_has_the_stated_limits()
    {
        static string Members(int count, string form, string between) =>
            string.Join(between, Enumerable.Range(2, count).Select(member => form.Replace("@", $"'r{member}i1p1f1'")));
        Task<(HttpStatusCode Status, JsonNode Reply)> Search(string filter) => Post($$"""{"filter": "{{filter}}"}""");

        Assert.Equal(29, (int)(await Search(Members(100, "cmip6:member_id = @", " OR "))).Reply["numberMatched"]);
        Assert.Equal(HttpStatusCode.BadRequest, (await Search(Members(101, "cmip6:member_id = @", " OR "))).Status);
        Assert.Equal(29, (int)(await Search($"cmip6:member_id IN ({Members(1000, "@", ",")})")).Reply["numberMatched"]);
        Assert.Equal(
            HttpStatusCode.BadRequest,
            (await Search($"cmip6:member_id IN ({Members(1001, "@", ",")})")).Status
        );

        // A matcher that backtracks would never end on this.
        string pattern = string.Concat(Enumerable.Repeat("%_", 40)) + "%!";
        Assert.Equal(0, (int)(await Search($"id LIKE '{pattern}'")).Reply["numberMatched"]);
    }

    [Fact]
    [Trait("Speed", "Slow")]
    public void A_mangled_search_is_answered_or_refused_with_its_reason()
    {
        string[] filters =
        [
            "cmip6:member_id IN ('r1i1p1f1','r2i1p1f1') AND NOT (title LIKE 'cmip5.%' OR version < '20240101')",
            "datetime BETWEEN DATE('1990-01-01') AND TIMESTAMP('2000-01-01T00:00:00+02:00') OR \"latest\" IS NOT NULL",
            "S_INTERSECTS(geometry, BBOX(170,0,-170,20.5)) AND T_INTERSECTS(datetime, INTERVAL('2000-01-01','..'))",
        ];
        string[] bodies =
        [
            .. filters.Select(filter => new JsonObject { ["filter"] = Cql2Text.Parse(filter) }.ToJsonString()),
            """{"collections": ["CMIP6"], "ids": [], "bbox": [0, 0, 9, 9], "datetime": "../2000-01-01T00:00:00Z", "limit": 2, "token": 1}""",
            """
                {"intersects": {"type": "GeometryCollection", "geometries": [{"type": "Point", "coordinates": [1, 2]},
                  {"type": "Polygon", "coordinates": [[[0, 0], [9, 0], [9, 9], [0, 0]]]}]}}
                """,
        ];
        HttpStatusCode Answer(string body)
        {
            (HttpStatusCode status, JsonNode reply) = Task.Run(() => Post(body)).GetAwaiter().GetResult();
            Assert.NotNull(reply[status == HttpStatusCode.BadRequest ? "description" : "numberMatched"]);
            return status;
        }

        Assert.All(bodies, body => Assert.Equal(HttpStatusCode.OK, Answer(body)));
        Fuzz.Trials(
            2000,
            random =>
                random.Next(4) switch
                {
                    0 => random.Mangled(bodies),
                    1 => new JsonObject { ["filter"] = random.Mangled(filters) }.ToJsonString(),
                    _ => random.Senseless(bodies).Json,
                },
            body => Answer(body)
        );
    }

    [SkippableFact]
    [Trait("Speed", "Slow")]
    public void Pystac_client_lists_pages_filters_and_downloads()
    {
        Ran ran = archive.Here.Python(
            """
            import hashlib, sys, warnings
            import pystac_client, requests

            warnings.simplefilter("error", pystac_client.warnings.PystacClientWarning)
            client = pystac_client.Client.open(sys.argv[1] + "stac")
            print(*[collection.title for collection in client.get_collections()])
            for method in ("GET", "POST"):
                search = client.search(method=method, collections=["CMIP6"], limit=7, filter="latest = true", filter_lang="cql2-text")
                print(len({item.id for item in search.items()}), len(list(search.pages())))
            members = {"op": "in", "args": [{"property": "properties.cmip6:member_id"}, ["r1i1p1f1", "r2i1p1f1"]]}
            [item] = client.search(filter={"op": "and", "args": [members]}, bbox=[0, 0, 9, 9], datetime="1980/1990").items()
            print(item.id, len(item.assets))
            print(client.get_collection("CMIP6").get_item(item.id).id == item.id)
            asset = next(iter(item.assets.values()))
            print(asset.extra_fields["file:checksum"] == "1220" + hashlib.sha256(requests.get(asset.href).content).hexdigest())
            print(len(list(client.get_collection("CMIP5").get_items())))
            """,
            archive.Server.Url
        );

        Assert.Equal(
            ["CMIP5 CMIP6 obs4MIPs", "31 5", "31 5", new Sample(2000).DatasetId + ".v20240101 40", "True", "True", "1"],
            ran.Lines
        );
    }

    private async Task<(HttpStatusCode Status, JsonNode Reply)> Post(string body)
    {
        using HttpRequestMessage request = new(HttpMethod.Post, "stac/search")
        {
            Content = new StringContent(body),
            Headers = { ExpectContinue = true },
        };
        HttpResponseMessage response = await archive.Server.Client.SendAsync(request);
        return (response.StatusCode, JsonNode.Parse(await response.Content.ReadAsStringAsync()));
    }
}
