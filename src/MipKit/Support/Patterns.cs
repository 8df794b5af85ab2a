using System.Collections.Concurrent;
using System.Text.RegularExpressions;

namespace MipKit.Support;

/// <summary>The regular expressions of the standards' descriptions, each built once.</summary>
internal static class Patterns
{
    private const int LeastKept = 200,
        LongestKept = 4000,
        MostKept = 1000;

    private static readonly ConcurrentDictionary<(Regex, string), bool> Verdicts = new();
    private static readonly ConcurrentDictionary<string, Regex> Known = [];
    private static readonly ConcurrentDictionary<string, Regex> Whole = [];

    public static Regex Of(string pattern) =>
        Known.GetOrAdd(pattern, text => new(text, RegexOptions.CultureInvariant | RegexOptions.Singleline));

    public static bool MatchesWhole(string pattern, string text) =>
        Matches(Whole.GetOrAdd(pattern, inner => Of($@"\A(?:{inner})\z")), text);

    /// <summary>The verdict on a long text is kept, since an archive repeats a few licences in all its files.</summary>
    public static bool Matches(Regex pattern, string text)
    {
        if (text.Length is < LeastKept or > LongestKept)
        {
            return pattern.IsMatch(text);
        }

        return Verdicts.TryGetValue((pattern, text), out bool known) ? known
            : Verdicts.Count < MostKept ? Verdicts[(pattern, text)] = pattern.IsMatch(text)
            : pattern.IsMatch(text);
    }
}
