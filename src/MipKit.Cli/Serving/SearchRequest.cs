using Microsoft.AspNetCore.Http;
using MipKit.Archive.Catalogs;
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

    /// <exception cref="RequestException">A parameter is unknown or invalid.</exception>
    public SearchRequest(IQueryCollection parameters, Uri site)
    {
        this.parameters = parameters;
        Type = Choice("type", "Dataset", "File", "Aggregation");
        _ = Choice("format", "application/solr+json", "application/solr json");
        (Offset, Limit) = (Number("offset", int.MaxValue) ?? 0, Number("limit", MostResults));

        // Every record has these values, so asking for another finds nothing.
        Dictionary<string, string> constants = new()
        {
            ["data_node"] = site.Host,
            ["index_node"] = site.Host,
            ["replica"] = "false",
            ["retracted"] = "false",
        };
        ILookup<bool, string> names = parameters
            .Keys.Except(Keywords)
            .ToLookup(name => constants.ContainsKey(name.TrimEnd('!')));
        bool isVoid =
            Type == "Aggregation"
            || names[true]
                .Any(name =>
                    List(name).Contains(constants[name.TrimEnd('!')], StringComparer.OrdinalIgnoreCase)
                    == name.EndsWith('!')
                );
        try
        {
            CatalogQuery query = CatalogQuery
                .Of(names[false].SelectMany(Terms), splitsAtCommas: true)
                .With(this["start"], this["end"], this["query"]);
            Query = query with
            {
                Filters = isVoid ? [new(FacetNames.Latest, [])] : query.Filters,
                Modified = (this["from"] ?? this["to"]) is null
                    ? null
                    : (Moment("from") ?? long.MinValue, Moment("to") ?? long.MaxValue),
            };
        }
        catch (SetupException error)
        {
            throw new RequestException(StatusCodes.Status400BadRequest, error.Message);
        }
    }

    public CatalogQuery Query { get; }

    public string Type { get; }

    public bool IsForFiles => Type == "File";

    public int Offset { get; }

    public int? Limit { get; }

    public IEnumerable<(string Name, string Value)> Parameters =>
        parameters.Select(pair => (pair.Key, pair.Value.ToString()));

    private string? this[string name] => parameters[name].LastOrDefault().NullIfBlank();

    /// <summary>A parameter's values, whether it is repeated or holds a list.</summary>
    public string[] List(string name) =>
        parameters[name].ToString().Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);

    // ESGF's clients look for these words in a refusal.
    private static RequestException Invalid(string name, string reason) =>
        new(StatusCodes.Status400BadRequest, $"Invalid HTTP query parameter={name}. {reason}");

    private IEnumerable<(string Name, string Value)> Terms(string name)
    {
        string facet = name.TrimEnd('!');
        string negation = name[facet.Length..];
        return facet switch
        {
            "id" or "dataset_id" or "instance_id" => List(name)
                .Select(id =>
                    ((IsForFiles && facet != "dataset_id" ? "file_id" : "instance_id") + negation, id.Split('|')[0])
                ),
            "bbox" or "lat" or "lon" or "location" or "radius" or "polygon" => throw Invalid(
                facet,
                "This server does not search by place."
            ),
            _ when CatalogQuery.IsKnown(facet) => parameters[name]
                .Where(value => value != "*")
                .Select(value => (name, value ?? "")),
            _ => throw Invalid(facet, CatalogQuery.Unknown(facet).Message),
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
