using System.Text.Json;
using System.Text.Json.Nodes;
using Microsoft.AspNetCore.Http;
using MipKit.Archive.Catalogs;
using MipKit.Archive.Queries;
using MipKit.Archive.Stac;
using MipKit.Support;

namespace MipKit.Cli.Serving;

/// <summary>A search of STAC's API, from the parameters of a GET or the body of a POST.</summary>
internal sealed class StacSearch
{
    public const int MostBodyBytes = 256 << 10;

    private const int DefaultLimit = 10,
        MostItems = 1000;

    // A level of a filter is an object and its list of arguments. A geometry within it adds a few more.
    private const int MostJsonDepth = (2 * Cql2Filter.MostDepth) + 16;

    /// <summary><c>fields</c> is only a hint, by its specification, and is not followed.</summary>
    private static readonly string[] Keywords =
    [
        "collections",
        "ids",
        "bbox",
        "intersects",
        "datetime",
        "filter",
        "filter-lang",
        "filter-crs",
        "limit",
        "token",
        "fields",
    ];

    private StacSearch(JsonObject members)
    {
        Members = members;
        if (
            members.FirstOrDefault(member => member.Value is not null && !Keywords.Contains(member.Key)).Key is
            { } unknown
        )
        {
            throw new SetupException(
                $"'{unknown}' is not supported. Give facets in 'filter'. The parameters are: {Keywords.Listed()}."
            );
        }

        Offset = Number("token", least: 0) ?? 0;
        Limit = Math.Min(Number("limit", least: 1) ?? DefaultLimit, MostItems);
        Condition = new AllOf([.. Conditions()]);
    }

    /// <summary>The parameters, as they were sent.</summary>
    public JsonObject Members { get; }

    public Condition Condition { get; }

    public int Offset { get; }

    public int Limit { get; }

    /// <exception cref="RequestException">The request is invalid or too large.</exception>
    public static async Task<StacSearch> Read(HttpRequest request, CancellationToken cancellation)
    {
        if (!HttpMethods.IsPost(request.Method))
        {
            return RequestException.IfInvalid(() =>
                new StacSearch(
                    new(
                        request.Query.Select(pair =>
                            KeyValuePair.Create(pair.Key, (JsonNode?)pair.Value.ToString().NullIfBlank())
                        )
                    )
                )
            );
        }

        using StreamReader reader = new(request.Body);
        try
        {
            string body = (await reader.ReadToEndAsync(cancellation)).NullIfBlank() ?? "{}";
            return RequestException.IfInvalid(() =>
                new StacSearch(
                    Json(body, "The body") as JsonObject ?? throw new SetupException("The body must be a JSON object.")
                )
            );
        }
        catch (BadHttpRequestException error)
        {
            throw new RequestException(
                error.StatusCode,
                error.StatusCode == StatusCodes.Status413PayloadTooLarge
                    ? $"A request's body may hold {MostBodyBytes} bytes at most."
                    : "The request's body did not arrive whole."
            );
        }
    }

    private static JsonNode? Json(string text, string subject)
    {
        try
        {
            JsonNode? node = JsonNode.Parse(
                text,
                null,
                new() { MaxDepth = MostJsonDepth, AllowDuplicateProperties = false }
            );

            // Texts are decoded only when they are read, and a broken escape would fail then.
            _ = node?.ToJsonString();
            return node;
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException)
        {
            throw new SetupException(
                $"{subject} is not JSON, or its filter nests more than {Cql2Filter.MostDepth} deep: {error.Message}"
            );
        }
    }

    private IEnumerable<Condition> Conditions()
    {
        if (List("collections") is [_, ..] collections)
        {
            yield return new HasValue("project", collections);
        }

        if (List("ids") is [_, ..] ids)
        {
            yield return new HasValue(Identifier.Instance, ids);
        }

        if (Members["bbox"] is { } box)
        {
            yield return Members["intersects"] is null
                ? ItemConditions.Touching(
                    ItemConditions.Box(box is JsonValue ? Json($"[{box}]", "bbox") : box).Overlaps
                )
                : throw new SetupException("Give bbox or intersects, not both.");
        }

        if (Members["intersects"] is { } shape)
        {
            yield return ItemConditions.Touching(
                GeoJson.Touches(shape is JsonValue ? Json($"{shape}", "intersects") : shape)
            );
        }

        if (Members["datetime"]?.ToString().Split('/') is { } period)
        {
            yield return period.Length <= 2
                ? ItemConditions.During(period[0], period[^1])
                : throw new SetupException("datetime is one time, or two with a slash between them.");
        }

        if (Members["filter"] is { } filter)
        {
            yield return Cql2Filter.Translate(InJsonForm(filter));
        }
    }

    private JsonNode? InJsonForm(JsonNode filter)
    {
        if (Members["filter-lang"]?.ToString() is not (null or "cql2-text" or "cql2-json"))
        {
            throw new SetupException("filter-lang is cql2-text or cql2-json.");
        }

        if (Members["filter-crs"]?.ToString().EndsWith("/CRS84", StringComparison.Ordinal) == false)
        {
            throw new SetupException("Positions are in longitude and latitude (CRS84). Leave out filter-crs.");
        }

        string? text = filter.GetValueKind() == JsonValueKind.String ? filter.ToString().Trim() : null;
        return text is null ? filter
            : text.StartsWith('{') ? Json(text, "The filter")
            : Cql2Text.Parse(text);
    }

    private string[] List(string name)
    {
        string[] values = Members[name] is JsonArray list
            ? [.. list.Select(value => $"{value}")]
            : Members[name]?.ToString().Split(',', StringSplitOptions.TrimEntries) ?? [];
        return values.Length <= CatalogQuery.MostTerms ? values : throw CatalogQuery.TooManyValues();
    }

    private int? Number(string name, int least) =>
        Members[name]?.ToString() is not { } text ? null
        : int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out int number) && number >= least
            ? number
        : throw new SetupException($"'{text}' is no {name}. Give a whole number from {least}.");
}
