using System.Text.RegularExpressions;
using MipKit.Archive.Catalogs;
using MipKit.Archive.Scanning;
using MipKit.Support;

namespace MipKit.Archive.Queries;

/// <summary>What a name before a colon or an equals sign means.</summary>
/// <param name="Facet">The facet or identifier that it stands for.</param>
/// <param name="Constant">Instead, the one value that every file has.</param>
internal sealed record SearchField(string Facet, string? Constant = null);

/// <summary>
/// Reads what people type in a search box, and what ESGF's clients send in Solr's syntax: words, quoted phrases,
/// <c>facet:value</c>, <c>facet=value,value</c>, <c>facet:(value value)</c>, wildcards, AND, OR, NOT and brackets.
/// Quotes and brackets that are left open end with the text.
/// </summary>
/// <param name="fields">Null for a name that is no field.</param>
/// <param name="valuesOf">A facet's values, by which one that holds spaces is known without quotes.</param>
internal sealed partial class QueryText(
    string text,
    Func<string, SearchField?> fields,
    Func<string, IReadOnlyList<string>> valuesOf
)
{
    private const int MostWords = 20,
        MostDepth = 20;
    private int at;
    private int words;
    private int values;

    private ReadOnlySpan<char> Rest => text.AsSpan(at);

    /// <exception cref="SetupException">The text cannot be read, or is too long.</exception>
    public Condition Parse() => Alternatives(depth: 0);

    private static string Unescaped(string value) => Escape().Replace(value, "$1");

    private static SetupException Dangling(string word) =>
        new($"{word} joins terms of a search, and one is missing. To search for the word, put it in quotes.");

    [GeneratedRegex(@"\\(.)")]
    private static partial Regex Escape();

    [GeneratedRegex(@"\G(?<sign>[-+!]?)(?<name>[A-Za-z_][A-Za-z0-9_]*)(?:(?<operator>:)|\s*(?<operator>!?=))\s*")]
    private static partial Regex FieldName();

    [GeneratedRegex("""\G["“”](?<text>(?:\\.|[^"“”])*)["“”]?""")]
    private static partial Regex Quoted();

    [GeneratedRegex(@"\G(?:\\.|[^\s()])+")]
    private static partial Regex Bare();

    [GeneratedRegex(@"\G(?:\\.|[^\s(),])+")]
    private static partial Regex BareValue();

    private Condition Alternatives(int depth)
    {
        if (depth > MostDepth)
        {
            throw new SetupException($"A search may nest brackets and NOT {MostDepth} deep at most.");
        }

        List<Condition> alternatives = [];
        List<Condition> terms = [];
        while (HasMore())
        {
            if (Take(")"))
            {
                if (depth > 0)
                {
                    break;
                }
            }
            else if (TakeOperator("OR"))
            {
                alternatives.Add(terms.Count > 0 && HasMore() ? new AllOf(terms) : throw Dangling("OR"));
                terms = [];
            }
            else if (!TakeOperator("AND"))
            {
                terms.Add(Term(depth));
            }
        }

        return terms.Count > 0 || alternatives.Count == 0
            ? new AnyOf([.. alternatives, new AllOf(terms)])
            : throw Dangling("OR");
    }

    private Condition Term(int depth)
    {
        if (depth > MostDepth || Take("("))
        {
            return Alternatives(depth + 1);
        }

        if (TakeOperator("NOT") || (Rest is ['-' or '!', '(' or '"', ..] && Take(text[at..(at + 1)])))
        {
            return HasMore() && Rest[0] != ')' ? new Not(Term(depth + 1)) : throw Dangling("NOT");
        }

        if (FieldName().Match(text, at) is { Success: true } match && FieldOf(match) is { } field)
        {
            at += match.Length;
            Condition term = Values(field);
            bool isNegated = match.Groups["sign"].Value is "-" or "!" != (match.Groups["operator"].Value == "!=");
            return isNegated ? new Not(term) : term;
        }

        if (++words > MostWords)
        {
            throw new SetupException($"A search may hold {MostWords} words at most.");
        }

        if (Take(Quoted()) is { } phrase)
        {
            string inside = Unescaped(phrase.Groups["text"].Value).Trim();
            return inside.Length == 0 ? Condition.Always : FreeText.Phrase(inside);
        }

        string word = Take(Bare())!.Value.Trim('*', '"');
        return word is "" or ":" ? Condition.Always : FreeText.Word(word);
    }

    private SearchField? FieldOf(Match match)
    {
        string name = match.Groups["name"].Value;
        SearchField? field = fields(name);
        bool isMisspelt =
            field is null && match.Groups["operator"].Value != ":" && Spelling.Nearest(name, FacetNames.All).Count > 0;
        return isMisspelt ? throw CatalogQuery.Unknown(name, []) : field;
    }

    /// <summary>One value, several with commas, or a group in brackets. Any of them will do.</summary>
    private Condition Values(SearchField field)
    {
        IReadOnlyList<string> spaced = [.. valuesOf(field.Facet).Where(value => value.AsSpan().ContainsAny(" ,()"))];
        List<string> exact = [];
        List<Condition> patterns = [];
        bool isGroup = Take("(");
        do
        {
            if (isGroup && (!HasMore() || Take(")")))
            {
                break;
            }

            if (isGroup && (TakeOperator("OR") || Take(",")))
            {
                continue;
            }

            if (isGroup && (TakeOperator("AND") || TakeOperator("NOT") || Take("(")))
            {
                throw new SetupException(
                    "The values in a facet's brackets are alternatives. Put AND and NOT outside the brackets, "
                        + "as in: variable_id:(tas pr) AND NOT source_id:CESM2"
                );
            }

            if (++values > CatalogQuery.MostTerms)
            {
                throw CatalogQuery.TooManyValues();
            }

            if ((TakeKnown(spaced) ?? Take(Quoted())?.Groups["text"].Value) is { } whole)
            {
                exact.Add(Unescaped(whole));
            }
            else if (Take(BareValue())?.Value is { } bare)
            {
                if (Escape().Replace(bare, "").AsSpan().ContainsAny('*', '?'))
                {
                    patterns.Add(CatalogQuery.Fitting(field, bare));
                }
                else
                {
                    exact.Add(Unescaped(bare));
                }
            }
        } while (isGroup || (Take(",") && HasMore()));

        return new AnyOf([CatalogQuery.Having(field, exact), .. patterns]);
    }

    private string? TakeKnown(IReadOnlyList<string> known)
    {
        string? longest = known
            .Where(value => Rest.StartsWith(value, StringComparison.Ordinal) && EndsTerm(at + value.Length))
            .MaxBy(value => value.Length);
        at += longest?.Length ?? 0;
        return longest;
    }

    private bool EndsTerm(int place) =>
        place == text.Length || text[place] is ')' or ',' || char.IsWhiteSpace(text[place]);

    private bool HasMore()
    {
        at = text.Length - Rest.TrimStart().Length;
        return at < text.Length;
    }

    private bool Take(string wanted)
    {
        bool isThere = Rest.StartsWith(wanted, StringComparison.Ordinal);
        at += isThere ? wanted.Length : 0;
        return isThere;
    }

    private bool TakeOperator(string word) =>
        Rest.StartsWith(word, StringComparison.Ordinal)
        && (EndsTerm(at + word.Length) || text[at + word.Length] == '(')
        && Take(word);

    private Match? Take(Regex pattern)
    {
        Match match = pattern.Match(text, at);
        at += match.Length;
        return match.Success ? match : null;
    }
}
