using System.Text.Json.Nodes;
using Microsoft.AspNetCore.Http;
using MipKit.Archive.Catalogs;
using MipKit.Archive.Queries;
using MipKit.Archive.Stac;
using MipKit.Standards;
using static MipKit.Archive.Stac.StacItems;

namespace MipKit.Cli.Serving;

/// <summary>The routes below <c>/stac</c>. A collection is a project, and an item a dataset version.</summary>
internal sealed class StacApi(StacItems items, HttpRequest request)
{
    public const string Path = "/stac";

    private const string SchemaType = "application/schema+json",
        QueryablesRelation = "http://www.opengis.net/def/rel/ogc/1.0/queryables";

    private static readonly string[] Conformance =
    [
        "https://api.stacspec.org/v1.0.0/core",
        "https://api.stacspec.org/v1.0.0/collections",
        "https://api.stacspec.org/v1.0.0/ogcapi-features",
        "https://api.stacspec.org/v1.0.0/item-search",
        "https://api.stacspec.org/v1.0.0/item-search#filter",
        "http://www.opengis.net/spec/ogcapi-features-1/1.0/conf/core",
        "http://www.opengis.net/spec/ogcapi-features-1/1.0/conf/geojson",
        "http://www.opengis.net/spec/ogcapi-features-3/1.0/conf/filter",
        "http://www.opengis.net/spec/ogcapi-features-3/1.0/conf/features-filter",
        "http://www.opengis.net/spec/cql2/1.0/conf/basic-cql2",
        "http://www.opengis.net/spec/cql2/1.0/conf/advanced-comparison-operators",
        "http://www.opengis.net/spec/cql2/1.0/conf/cql2-text",
        "http://www.opengis.net/spec/cql2/1.0/conf/cql2-json",
    ];

    public static bool TakesPost(HttpRequest request) => request.Path.Value?.TrimEnd('/') == Path + "/search";

    public static IResult Refusal(RequestException refusal) =>
        Reply(new() { ["code"] = $"{refusal.Status}", ["description"] = refusal.Message }, JsonType, refusal.Status);

    /// <summary>Reads the request, however slowly it comes, and returns the work that needs the catalogue.</summary>
    public async Task<Func<Catalog, IResult>> Route(CancellationToken cancellation)
    {
        switch (request.Path.Value![Path.Length..].Split('/', StringSplitOptions.RemoveEmptyEntries))
        {
            case []:
                return catalog => Reply(Landing(catalog));
            case ["conformance"]:
                return _ => Reply(new() { ["conformsTo"] = Texts(Conformance) });
            case ["queryables"]:
                return catalog => Queryables(Collections(catalog), $"{items.Root}/queryables");
            case ["collections"]:
                return catalog => Reply(AllCollections(catalog));
            case ["collections", var id]:
                return catalog => Reply(Collection(Known(catalog, id)));
            case ["collections", var id, "queryables"]:
                return catalog => Queryables([Known(catalog, id)], $"{items.CollectionUrl(id)}/queryables");
            case ["collections", var id, "items"]:
                StacSearch within = await StacSearch.Read(request, cancellation);
                return catalog => Page(catalog, within, In(Known(catalog, id)), $"{items.CollectionUrl(id)}/items");
            case ["collections", var id, "items", var item]:
                return catalog => Item(catalog, id, item);
            case ["search"]:
                StacSearch search = await StacSearch.Read(request, cancellation);
                return catalog => Page(catalog, search, Condition.Always, $"{items.Root}/search");
            default:
                throw Absent("STAC's API has no such route.");
        }
    }

    private static IResult Reply(JsonObject body, string type = JsonType, int status = StatusCodes.Status200OK) =>
        Results.Text(body.ToJsonString(), type, statusCode: status);

    private static RequestException Absent(string message) => new(StatusCodes.Status404NotFound, message);

    private static List<string> Collections(Catalog catalog) => catalog.Index.Values("project");

    private static HasValue In(string collection) => new("project", [collection]);

    private static string Known(Catalog catalog, string collection) =>
        Collections(catalog).Contains(collection) ? collection : throw Absent("The catalogue has no such collection.");

    private static JsonObject With(JsonObject link, string name, JsonNode value)
    {
        link[name] = value;
        return link;
    }

    private static IResult Queryables(List<string> collections, string address)
    {
        JsonObject properties = [];
        foreach (string name in ItemProperty.Common.Keys)
        {
            properties[name] = new JsonObject { ["type"] = name is "latest" or "retracted" ? "boolean" : "string" };
        }

        foreach (string name in (string[])["datetime", ItemProperty.Start, ItemProperty.End])
        {
            properties[name] = new JsonObject { ["type"] = "string", ["format"] = "date-time" };
        }

        foreach (Standard standard in StandardCatalog.All.Where(each => collections.Contains(each.Project)))
        {
            foreach ((string name, _) in PropertiesOf(standard))
            {
                properties[PrefixOf(standard.Project) + name] = new JsonObject { ["type"] = "string" };
            }
        }

        return Reply(
            new()
            {
                ["$schema"] = "https://json-schema.org/draft/2019-09/schema",
                ["$id"] = address,
                ["type"] = "object",
                ["properties"] = properties,
                ["additionalProperties"] = true,
            },
            SchemaType
        );
    }

    private JsonObject Landing(Catalog catalog) =>
        new()
        {
            ["type"] = "Catalog",
            ["stac_version"] = StacItems.Version,
            ["id"] = "mipkit",
            ["description"] = "The datasets of this archive, with a collection for each project.",
            ["conformsTo"] = Texts(Conformance),
            ["links"] = new JsonArray([
                Link("self", items.Root),
                Link("root", items.Root),
                Link("conformance", $"{items.Root}/conformance"),
                Link("data", $"{items.Root}/collections"),
                Link(QueryablesRelation, $"{items.Root}/queryables", SchemaType),
                With(Link("search", $"{items.Root}/search", GeoJsonType), "method", "GET"),
                With(Link("search", $"{items.Root}/search", GeoJsonType), "method", "POST"),
                .. Collections(catalog).Select(id => With(Link("child", items.CollectionUrl(id)), "title", id)),
            ]),
        };

    private JsonObject AllCollections(Catalog catalog) =>
        new()
        {
            ["collections"] = new JsonArray([.. Collections(catalog).Select(Collection)]),
            ["links"] = new JsonArray(Link("self", $"{items.Root}/collections"), Link("root", items.Root)),
        };

    private JsonObject Collection(string id) =>
        new()
        {
            ["type"] = "Collection",
            ["stac_version"] = StacItems.Version,
            ["id"] = id,
            ["title"] = id,
            ["description"] = $"The {id} datasets of this archive. Each file states its own licence.",
            ["license"] = "other",
            ["extent"] = JsonNode.Parse(
                """{"spatial": {"bbox": [[-180, -90, 180, 90]]}, "temporal": {"interval": [[null, null]]}}"""
            ),
            ["links"] = new JsonArray(
                Link("self", items.CollectionUrl(id)),
                Link("root", items.Root),
                Link("parent", items.Root),
                Link("items", $"{items.CollectionUrl(id)}/items", GeoJsonType),
                Link(QueryablesRelation, $"{items.CollectionUrl(id)}/queryables", SchemaType)
            ),
        };

    private IResult Item(Catalog catalog, string collection, string id) =>
        catalog.Select(new AllOf([In(collection), new HasValue(Identifier.Instance, [id])])).Datasets().FirstOrDefault()
            is { } dataset
            ? Reply(items.Of(dataset).Item, GeoJsonType)
            : throw Absent("The catalogue has no such item.");

    private IResult Page(Catalog catalog, StacSearch search, Condition scope, string address)
    {
        Selection found = catalog.Select(new AllOf([search.Condition, scope]));
        IEnumerable<CatalogDataset> page = found.Datasets(search.Offset, isWhole: true).Take(search.Limit);
        JsonArray features = new([.. page.Select(dataset => items.Of(dataset).Item)]);
        List<JsonNode?> links = [Link("root", items.Root), Link("self", address + request.QueryString, GeoJsonType)];
        if (features.Count > 0 && search.Offset + features.Count < found.DatasetCount)
        {
            links.Add(Next(search, $"{search.Offset + features.Count}", address));
        }

        return Reply(
            new()
            {
                ["type"] = "FeatureCollection",
                ["numberMatched"] = found.DatasetCount,
                ["numberReturned"] = features.Count,
                ["features"] = features,
                ["links"] = new JsonArray([.. links]),
            },
            GeoJsonType
        );
    }

    private JsonObject Next(StacSearch search, string token, string address)
    {
        JsonObject members = With(search.Members.DeepClone().AsObject(), "token", token);
        if (HttpMethods.IsPost(request.Method))
        {
            return With(With(Link("next", address, GeoJsonType), "method", "POST"), "body", members);
        }

        QueryString query = QueryString.Create(
            members.Select(pair => KeyValuePair.Create(pair.Key, pair.Value?.ToString()))
        );
        return With(Link("next", address + query, GeoJsonType), "method", "GET");
    }
}
