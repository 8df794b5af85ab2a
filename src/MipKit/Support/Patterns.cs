using System.Collections.Concurrent;
using System.Text.RegularExpressions;

namespace MipKit.Support;

/// <summary>The regular expressions of the standards' descriptions, each built once.</summary>
internal static class Patterns
{
    private static readonly ConcurrentDictionary<string, Regex> Known = new(StringComparer.Ordinal), Whole = new(StringComparer.Ordinal);

    public static Regex Of(string pattern) => Known.GetOrAdd(pattern, text => new(text, RegexOptions.CultureInvariant | RegexOptions.Singleline));

    public static bool MatchesWhole(string pattern, string text) => Whole.GetOrAdd(pattern, inner => Of($@"\A(?:{inner})\z")).IsMatch(text);
}
