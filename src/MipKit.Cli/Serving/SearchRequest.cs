using Microsoft.AspNetCore.Http;
using MipKit.Archive.Catalogs;
using MipKit.Archive.Queries;
using MipKit.Archive.Scanning;
using MipKit.Support;

namespace MipKit.Cli.Serving;

/// <summary>A search in ESGF's keywords, which the page and the download script use too.</summary>
internal sealed class SearchRequest
{
    public const int MostResults = 10_000;
    private static readonly string[] Keywords =
    [
        "type",
        "query",
        "facets",
        "fields",
        "offset",
        "limit",
        "distrib",
        "shards",
        "start",
        "end",
        "from",
        "to",
        "format",
    ];
    private readonly IQueryCollection parameters;
    private readonly IReadOnlyList<string> ownFacets;

    /// <summary>ESGF's fields that are no facets of the catalogue.</summary>
    private readonly Dictionary<string, SearchField> fields;

    /// <exception cref="RequestException">A parameter is unknown or invalid.</exception>
    public SearchRequest(IQueryCollection parameters, Uri site, Catalog catalog)
    {
        (this.parameters, ownFacets) = (parameters, catalog.OwnFacets);
        Type = Choice("type", "Dataset", "File", "Aggregation");
        _ = Choice("format", "application/solr+json", "application/solr json");
        (Offset, Limit) = (Number("offset", int.MaxValue) ?? 0, Number("limit", MostResults));

        SearchField id = new(IsForFiles ? Identifier.File : Identifier.Instance);
        fields = new()
        {
            ["id"] = id,
            ["instance_id"] = id,
            ["dataset_id"] = new(Identifier.Instance),
            ["data_node"] = new("", site.Host),
            ["index_node"] = new("", site.Host),
            ["replica"] = new("", "false"),
            ["retracted"] = new("", "false"),
        };
        Query = RequestException.IfInvalid(ReadQuery);
    }

    public CatalogQuery Query { get; }

    public string Type { get; }

    public bool IsForFiles => Type == "File";

    public int Offset { get; }

    public int? Limit { get; }

    public IEnumerable<(string Name, string Value)> Parameters =>
        parameters.Select(pair => (pair.Key, pair.Value.ToString()));

    private string? this[string name] => parameters[name].LastOrDefault().NullIfBlank();

    /// <summary>The parameter is a facet, the words or an end of the period.</summary>
    public static bool Narrows(string name, Catalog catalog) =>
        name is "query" or "start" or "end" or "id" or "dataset_id"
        || CatalogQuery.IsKnown(name.TrimEnd('!'), catalog.OwnFacets);

    /// <summary>A parameter's values, whether it is repeated or holds a list.</summary>
    public string[] List(string name) =>
        parameters[name].ToString().Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);

    // ESGF's clients look for these words in a refusal.
    private static RequestException Invalid(string name, string reason) =>
        new(StatusCodes.Status400BadRequest, $"Invalid HTTP query parameter={name}. {reason}");

    private CatalogQuery ReadQuery()
    {
        string? ConstantOf(string name) => fields.GetValueOrDefault(name.TrimEnd('!'))?.Constant;
        ILookup<bool, string> isConstant = parameters
            .Keys.Except(Keywords)
            .ToLookup(name => ConstantOf(name) is not null);

        // Every record has a constant's value, so asking for another finds nothing.
        bool isVoid =
            Type == "Aggregation"
            || isConstant[true]
                .Any(name =>
                    List(name).Contains(ConstantOf(name), StringComparer.OrdinalIgnoreCase) == name.EndsWith('!')
                );
        CatalogQuery query = CatalogQuery.Of(isConstant[false].SelectMany(Terms), splitsAtCommas: true, ownFacets);
        query = query with
        {
            Fields = fields,
            Filters = isVoid ? [new(FacetNames.Latest, [])] : query.Filters,
            Modified = (this["from"] ?? this["to"]) is null
                ? null
                : (Moment("from") ?? long.MinValue, Moment("to") ?? long.MaxValue),
        };
        return query.With(this["start"], this["end"], this["query"]);
    }

    private IEnumerable<(string Name, string Value)> Terms(string name)
    {
        string facet = name.TrimEnd('!');
        string negation = name[facet.Length..];
        return facet switch
        {
            _ when fields.TryGetValue(facet, out SearchField? field) => List(name)
                .Select(id => (field.Facet + negation, id)),
            "bbox" or "lat" or "lon" or "location" or "radius" or "polygon" => throw Invalid(
                facet,
                "To search by place, use the route stac/search."
            ),
            _ when CatalogQuery.IsKnown(facet, ownFacets) => parameters[name]
                .Where(value => value != "*")
                .Select(value => (name, value ?? "")),
            _ => throw Invalid(facet, CatalogQuery.Unknown(facet, ownFacets).Message),
        };
    }

    private string Choice(string name, params string[] choices) =>
        this[name] is not { } value
            ? choices[0]
            : choices.FirstOrDefault(choice => choice.Equals(value, StringComparison.OrdinalIgnoreCase))
                ?? throw Invalid(name, $"Give {(name == "format" ? choices[0] : "one of " + choices.Listed())}.");

    private int? Number(string name, int most) =>
        this[name] is not { } text ? null
        : int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out int number) && number <= most ? number
        : throw Invalid(name, $"Give a whole number from 0 to {most}.");

    private long? Moment(string name)
    {
        if (this[name] is not { } text)
        {
            return null;
        }

        if (
            DateTimeOffset.TryParse(
                text,
                CultureInfo.InvariantCulture,
                DateTimeStyles.AssumeUniversal,
                out DateTimeOffset moment
            )
        )
        {
            return FileStamp.Microseconds(moment.UtcDateTime);
        }

        throw Invalid(name, "Give a time of the form YYYY-MM-DDThh:mm:ssZ.");
    }
}
