using System.Collections.Concurrent;
using System.Text.Json;

namespace MipKit.Tables;

/// <summary>A term of a controlled vocabulary, with the text or the facts registered for it.</summary>
internal sealed record Term(string Id, string? Description, PropertyList Facts);

/// <summary>Controlled vocabularies by attribute name. The first layer that has a name answers for it.</summary>
internal sealed class Vocabulary(IReadOnlyList<Func<string, IReadOnlyList<Term>?>> layers)
{
    /// <summary>Stands for a year in a family of terms, such as CMIP5's <c>decadalXXXX</c>.</summary>
    private const string YearMark = "XXXX";

    private readonly ConcurrentDictionary<string, IReadOnlyList<Term>?> known = [];
    private readonly ConcurrentDictionary<IReadOnlyList<Term>, Dictionary<string, Term>> byId = new();

    /// <summary>Layers whose terms are added to those of the layer that answers.</summary>
    public IReadOnlyList<Func<string, IReadOnlyList<Term>?>> Supplements { get; init; } = [];

    /// <summary>
    /// Null when no layer has the vocabulary. Some terms are patterns: see <see cref="PosixPattern"/>.
    /// </summary>
    public IReadOnlyList<Term>? Terms(string name) => known.GetOrAdd(name, Read);

    public Term? Find(string name, string? id)
    {
        if (id is null || Terms(name) is not { } terms)
        {
            return null;
        }

        if (
            !id.EndsWith(YearMark, StringComparison.Ordinal)
            && byId.GetOrAdd(terms, all => all.DistinctBy(term => term.Id).ToDictionary(term => term.Id))
                .TryGetValue(id, out Term? exact)
        )
        {
            return exact;
        }

        if (id.Length <= YearMark.Length || !id[^YearMark.Length..].All(char.IsAsciiDigit))
        {
            return null;
        }

        string year = id[^YearMark.Length..];
        Term? family = terms.FirstOrDefault(term => term.Id == id[..^year.Length] + YearMark);
        return family is null
            ? null
            : family with
            {
                Id = id,
                Description = family.Description?.Replace(YearMark, year),
            };
    }

    /// <summary>
    /// A layer over a JSON object in the form of CMOR's CV file. A slash leads to a nested vocabulary.
    /// </summary>
    public static Func<string, IReadOnlyList<Term>?> Layer(Lazy<JsonElement?> vocabularies) =>
        name =>
        {
            JsonElement terms = vocabularies.Value ?? default;
            foreach (string part in name.Split('/'))
            {
                if (terms.ValueKind != JsonValueKind.Object || !terms.TryGetProperty(part, out terms))
                {
                    return null;
                }
            }

            // Some official files wrap a vocabulary in its own name again, beside its version_metadata.
            if (
                terms.ValueKind == JsonValueKind.Object
                && terms.TryGetProperty(name, out JsonElement inner)
                && inner.ValueKind != JsonValueKind.String
            )
            {
                terms = inner;
            }

            return terms.ValueKind != JsonValueKind.Object
                ? [.. PropertyList.Items(terms).Select(id => new Term(id, null, new()))]
                :
                [
                    .. terms
                        .EnumerateObject()
                        .Select(term =>
                            term.Value.ValueKind == JsonValueKind.Object
                                ? new Term(term.Name, null, PropertyList.Of(term.Value))
                                : new Term(term.Name, PropertyList.Items(term.Value).FirstOrDefault(), new())
                        ),
                ];
        };

    private IReadOnlyList<Term>? Read(string name)
    {
        IReadOnlyList<Term>? own = layers.Select(layer => layer(name)).FirstOrDefault(terms => terms is not null);
        List<Term> further = [.. Supplements.SelectMany(layer => layer(name) ?? [])];
        return further.Count == 0 ? own : [.. (own ?? []).UnionBy(further, term => term.Id)];
    }
}
