using MipKit.Archive.Scanning;
using MipKit.Drs;
using MipKit.Support;

namespace MipKit.Archive.Catalogs;

/// <summary>Keeps the files that have any of the values, or with <paramref name="Excludes"/> drops them.</summary>
internal sealed record FacetFilter(string Facet, IReadOnlyList<string> Values, bool Excludes = false);

/// <summary>A file matches when it meets every condition, and a dataset version when one of its files does.</summary>
internal sealed record CatalogQuery(IReadOnlyList<FacetFilter> Filters)
{
    public const int MostTerms = 1000;

    /// <summary>What can be searched by value but not counted, with its condition on the table of files.</summary>
    public static IReadOnlyDictionary<string, string> Identifiers { get; } =
        new Dictionary<string, string>
        {
            ["master_id"] = "dataset_id = $1",

            // The first test finds the id that $1 has without its last part, so that the index is used.
            ["instance_id"] =
                "dataset_id IN ($1, rtrim(rtrim($1, replace($1, '.', '')), "
                + "'.')) AND $1 = dataset_id || iif(version = '', '', '.' || version)",
            ["file_id"] =
                "name = substr($1, -length(name)) AND $1 = dataset_id || iif(version = '', "
                + "'', '.' || version) || '.' || name",
            ["title"] = "name = $1",
            ["tracking_id"] = "tracking_id = $1",
            ["checksum"] = "sha256 = $1",
        };

    /// <summary>The period that a file must overlap, as <see cref="Instants"/>.</summary>
    public long? Start { get; init; }

    public long? End { get; init; }

    /// <summary>When a file was last modified, in microseconds since 1970.</summary>
    public (long From, long To)? Modified { get; init; }

    /// <summary>Each must be part of some facet's value, in any letter case.</summary>
    public IReadOnlyList<string> Words { get; init; } = [];

    /// <summary>Reads (<c>variable_id</c>, <c>tas</c>), or (<c>variable_id!</c>, <c>tas</c>) to exclude.</summary>
    /// <param name="splitsAtCommas">A value may be a list.</param>
    /// <exception cref="SetupException">A name is no facet, or there are too many values.</exception>
    public static CatalogQuery Of(IEnumerable<(string Name, string Value)> pairs, bool splitsAtCommas)
    {
        List<FacetFilter> filters =
        [
            .. pairs
                .GroupBy(pair => pair.Name, pair => pair.Value)
                .Select(values =>
                    Filter(
                        values.Key,
                        splitsAtCommas
                            ? values.Concat(
                                values.SelectMany(value => value.Split(',', StringSplitOptions.TrimEntries))
                            )
                            : values
                    )
                ),
        ];
        return filters.Sum(filter => filter.Values.Count) <= MostTerms
            ? new(filters)
            : throw new SetupException($"A search may name {MostTerms} values at most.");
    }

    /// <summary>Reads terms of the form FACET=VALUE[,VALUE...] and FACET!=VALUE.</summary>
    public static CatalogQuery Parse(IEnumerable<string> terms) =>
        Of(
            terms.Select(term =>
                term.Split('=', 2) is [var name, var value]
                    ? (name, value)
                    : throw new SetupException($"'{term}' is not of the form FACET=VALUE or FACET!=VALUE.")
            ),
            splitsAtCommas: true
        );

    public static bool IsKnown(string name) =>
        FacetNames.All.Contains(name) || Identifiers.ContainsKey(name) || name == FacetNames.Latest;

    public static SetupException Unknown(string name) =>
        new(
            $"There is no facet '{name}'.{Spelling.Suggest(name, FacetNames.All)} The facets are: "
                + $"{string.Join(", ", FacetNames.All)}."
        );

    /// <summary>
    /// Adds a period and free text, each of which may be null. As in Solr, the text may hold terms such as
    /// <c>variable_id:tas</c>, and AND.
    /// </summary>
    /// <exception cref="SetupException">A date or the period is invalid, or the text has other Solr syntax.</exception>
    public CatalogQuery With(string? start, string? end, string? text)
    {
        const int MostWords = 20;
        string[] words = [.. text.Words().Where(word => word is not ("AND" or "*:*"))];
        if (words.Any(word => word is "OR" or "NOT"))
        {
            throw new SetupException(
                "Words cannot be joined by OR or NOT. Give FACET=VALUE,VALUE for either value, or FACET!=VALUE."
            );
        }

        ILookup<bool, string> isTerm = words.ToLookup(word => word.Split(':', 2) is [var name, _] && IsKnown(name));
        CatalogQuery query = this with
        {
            Filters =
            [
                .. Filters,
                .. isTerm[true].Select(term => term.Split(':', 2)).Select(term => Filter(term[0], [term[1].Trim('"')])),
            ],
            Start = start.NullIfBlank() is null ? null : Instants.First(start!),
            End = end.NullIfBlank() is null ? null : Instants.Last(end!),
            Words = [.. isTerm[false].Select(word => word.Trim('*', '"')).Where(word => word.Length > 0)],
        };
        return query.Start > query.End
                ? throw new SetupException($"The period ends, in {end}, before it starts, in {start}.")
            : words.Length > MostWords ? throw new SetupException($"A search may hold {MostWords} words at most.")
            : query;
    }

    public CatalogQuery LatestOnly() => this with { Filters = [.. Filters, new(FacetNames.Latest, ["true"])] };

    private static FacetFilter Filter(string name, IEnumerable<string> values)
    {
        string facet = name.TrimEnd('!');
        string[] spelt =
        [
            .. values
                .Select(value =>
                    facet switch
                    {
                        FacetNames.Version when DatasetVersion.IsNumbered("v" + value) => "v" + value,
                        FacetNames.Latest => bool.TryParse(value, out bool flag)
                            ? flag
                                ? "true"
                                : "false"
                            : throw new SetupException($"latest is true or false, not '{value}'."),
                        _ => value,
                    }
                )
                .Distinct(),
        ];
        return IsKnown(facet) ? new(facet, spelt, name.EndsWith('!')) : throw Unknown(facet);
    }
}
