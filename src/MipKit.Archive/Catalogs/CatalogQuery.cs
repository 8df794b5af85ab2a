using System.IO.Enumeration;
using MipKit.Archive.Queries;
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

    /// <summary>The period that a file must overlap, as <see cref="Instants"/>.</summary>
    public long? Start { get; init; }

    public long? End { get; init; }

    /// <summary>When a file was last modified, in microseconds since 1970.</summary>
    public (long From, long To)? Modified { get; init; }

    /// <summary>Words and terms, as <see cref="QueryText"/> reads them.</summary>
    public string? Text { get; private init; }

    /// <summary>Names that the text may use besides the facets, or in another sense.</summary>
    public IReadOnlyDictionary<string, SearchField> Fields { get; init; } = new Dictionary<string, SearchField>();

    /// <summary>The catalogue's facets besides those of the built-in standards.</summary>
    public IReadOnlyList<string> OwnFacets { get; private init; } = [];

    /// <summary>Reads (<c>variable_id</c>, <c>tas</c>), or (<c>variable_id!</c>, <c>tas</c>) to exclude.</summary>
    /// <param name="splitsAtCommas">A value may be a list.</param>
    /// <exception cref="SetupException">A name is no facet, or there are too many values.</exception>
    public static CatalogQuery Of(
        IEnumerable<(string Name, string Value)> pairs,
        bool splitsAtCommas,
        IReadOnlyList<string> ownFacets
    )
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
        if (filters.Find(filter => !IsKnown(filter.Facet, ownFacets)) is { } unknown)
        {
            throw Unknown(unknown.Facet, ownFacets);
        }

        return filters.Sum(filter => filter.Values.Count) <= MostTerms
            ? new(filters) { OwnFacets = ownFacets }
            : throw TooManyValues();
    }

    /// <summary>Reads terms of the form FACET=VALUE[,VALUE...] and FACET!=VALUE.</summary>
    public static CatalogQuery Parse(IEnumerable<string> terms, IReadOnlyList<string>? ownFacets = null) =>
        Of(
            terms.Select(term =>
                term.Split('=', 2) is [var name, var value]
                    ? (name, value)
                    : throw new SetupException($"'{term}' is not of the form FACET=VALUE or FACET!=VALUE.")
            ),
            splitsAtCommas: true,
            ownFacets ?? []
        );

    public static bool IsKnown(string name, IReadOnlyList<string> ownFacets) =>
        FacetNames.All.Concat(ownFacets).Contains(name)
        || Identifier.All.ContainsKey(name)
        || name == FacetNames.Latest;

    public static SetupException Unknown(string name, IReadOnlyList<string> ownFacets)
    {
        string[] all = [.. ownFacets.Union(FacetNames.All)];
        return new(
            $"There is no facet '{name}'.{Spelling.Suggest(name, all)} The facets are: {string.Join(", ", all)}."
        );
    }

    public static SetupException TooManyValues() => new($"A search may name {MostTerms} values at most.");

    /// <exception cref="SetupException">A value is none that the field can have.</exception>
    public static Condition Having(SearchField field, IEnumerable<string> values) =>
        field.Constant is null ? new HasValue(field.Facet, Filter(field.Facet, values).Values)
        : values.Contains(field.Constant, StringComparer.OrdinalIgnoreCase) ? Condition.Always
        : Condition.Never;

    public static Condition Fitting(SearchField field, string pattern)
    {
        if (field.Constant is not null)
        {
            return FileSystemName.MatchesSimpleExpression(pattern, field.Constant) ? Condition.Always : Condition.Never;
        }

        bool lacksPrefix = field.Facet == FacetNames.Version && char.IsAsciiDigit(pattern.FirstOrDefault());
        return new FitsPattern(field.Facet, lacksPrefix ? "v" + pattern : WithoutNode(field.Facet, pattern));
    }

    /// <summary>Adds a period and a text, each of which may be null.</summary>
    /// <exception cref="SetupException">A date, the period or the text is invalid.</exception>
    public CatalogQuery With(string? start, string? end, string? text)
    {
        CatalogQuery query = this with
        {
            Start = start.NullIfBlank() is null ? null : Instants.First(start!),
            End = end.NullIfBlank() is null ? null : Instants.Last(end!),
            Text = text.NullIfBlank(),
        };
        _ = query.ToCondition(_ => []);
        return query.Start > query.End
            ? throw new SetupException($"The period ends, in {end}, before it starts, in {start}.")
            : query;
    }

    /// <param name="valuesOf">The values that a facet has in the catalogue.</param>
    public Condition ToCondition(Func<string, IReadOnlyList<string>> valuesOf)
    {
        List<Condition> parts = [];
        foreach (FacetFilter filter in Filters)
        {
            HasValue has = new(filter.Facet, filter.Values);
            parts.Add(filter.Excludes ? new Not(has) : has);
        }

        if (Text is not null)
        {
            SearchField? FieldOf(string name) =>
                Fields.GetValueOrDefault(name) ?? (IsKnown(name, OwnFacets) ? new(name) : null);
            parts.Add(new QueryText(Text, FieldOf, valuesOf).Parse());
        }

        if (Modified is var (from, to))
        {
            parts.Add(new ModifiedWithin(from, to));
        }

        if (Start is { } start)
        {
            parts.Add(new LastsUntil(start));
        }

        if (End is { } end)
        {
            parts.Add(new StartsBy(end));
        }

        return new AllOf(parts);
    }

    public CatalogQuery LatestOnly() => this with { Filters = [.. Filters, new(FacetNames.Latest, ["true"])] };

    // ESGF's ids end in a bar and the data node.
    private static string WithoutNode(string facet, string value) =>
        facet is Identifier.Instance or Identifier.File ? value.Split('|')[0] : value;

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
                        _ => WithoutNode(facet, value),
                    }
                )
                .Distinct(),
        ];
        return new(facet, spelt, name.EndsWith('!'));
    }
}
