using System.IO.Enumeration;
using System.Text.RegularExpressions;
using MipKit.Support;

namespace MipKit.Archive.Queries;

/// <summary>What a word or a quoted phrase finds when it names no facet.</summary>
internal static partial class FreeText
{
    private const int LeastPartsOfName = 3;

    private static readonly char[] Joiners = ['-', '_', ' '];

    /// <summary>Everyday words for frequencies, each with the start of its terms.</summary>
    private static readonly Dictionary<string, string[]> Frequencies = new(StringComparer.OrdinalIgnoreCase)
    {
        ["decadal"] = ["dec"],
        ["annual"] = ["yr"],
        ["yearly"] = ["yr"],
        ["monthly"] = ["mon"],
        ["daily"] = ["day"],
        ["12-hourly"] = ["12hr"],
        ["6-hourly"] = ["6hr"],
        ["3-hourly"] = ["3hr"],
        ["hourly"] = ["1hr"],
        ["fixed"] = ["fx", "fix"],
    };

    /// <summary>An id, a file's name or address, or else a part of some facet's value.</summary>
    public static Condition Word(string word)
    {
        List<Condition> readings = [.. Identifiers(word), Within(word)];
        string[] parts = word.Split(['.', '/', '_'], StringSplitOptions.RemoveEmptyEntries);
        if (parts.Length >= LeastPartsOfName)
        {
            // The beginning of an id, of a folder or of a file's name.
            readings.Add(new AllOf([.. parts.Select(Equal)]));
        }

        return new FirstOf(readings);
    }

    /// <summary>Whole words that follow each other in one value.</summary>
    public static Condition Phrase(string phrase)
    {
        static string Spaced(string text) => $" {NotOfWords().Replace(text, " ").Trim()} ";
        string wanted = Spaced(phrase);
        return new FirstOf([
            .. Identifiers(phrase),
            new PassesTest(null, value => Spaced(value).Contains(wanted, StringComparison.OrdinalIgnoreCase)),
            Within(phrase),
        ]);
    }

    private static PassesTest Equal(string part) =>
        new(null, value => value.Equals(part, StringComparison.OrdinalIgnoreCase));

    private static Condition Within(string word)
    {
        static string Spaced(string text) => text.Replace('-', ' ').Replace('_', ' ');
        List<string> spellings = [Spaced(word)];
        if (
            word.Split(Joiners) is [_, _, ..] pieces
            && pieces.All(piece => piece.Length > 1 && piece.All(char.IsLetter))
        )
        {
            // Vocabularies spell sea ice as seaIce.
            spellings.Add(string.Concat(pieces));
        }

        string[] patterns = [.. spellings.Select(spelling => $"*{spelling}*")];
        PassesTest within = new(null, value =>
            patterns.Any(pattern => FileSystemName.MatchesSimpleExpression(pattern, Spaced(value)))
        );
        return Frequencies.TryGetValue(word, out string[]? terms)
            ? new AnyOf([within, .. terms.Select(term => new FitsPattern("frequency", term + "*"))])
            : within;
    }

    private static IEnumerable<Condition> Identifiers(string word)
    {
        // ESGF adds the data node to an id after a bar, and a mapfile the version after a hash.
        string id = word.Split('|')[0].Replace("#", ".v", StringComparison.Ordinal).TrimEnd('.', ',');
        if (NamedFile().Match(id) is { Success: true } file)
        {
            HasValue named = new(Identifier.Name, [file.Groups["name"].Value]);
            if (file.Groups["version"].Value.NullIfBlank() is { } version)
            {
                yield return new AllOf([named, new HasValue(Scanning.FacetNames.Version, [version])]);
            }

            yield return named;
        }
        else if (id.Count(letter => letter is '.' or '/') >= LeastPartsOfName)
        {
            string dotted = id.Trim('/').Replace('/', '.');
            yield return new HasValue(Identifier.Instance, [dotted]);
            yield return new HasValue(Identifier.Dataset, [dotted]);
        }

        if (Guid.TryParse(id.Split('/')[^1], out _))
        {
            yield return new HasValue(Identifier.TrackingId, [id]);
        }
    }

    [GeneratedRegex(@"\A(?:.*[./](?<version>v[0-9]+)[./])?(?:.*/)?(?<name>[^/]+\.nc4?)\z")]
    private static partial Regex NamedFile();

    [GeneratedRegex(@"[^\p{L}\p{N}]+")]
    private static partial Regex NotOfWords();
}
