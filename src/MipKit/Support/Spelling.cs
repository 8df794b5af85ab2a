namespace MipKit.Support;

internal static class Spelling
{
    private const int LongestCompared = 200;

    /// <summary>The terms within a few edits of <paramref name="word"/>, nearest first, ignoring case.</summary>
    public static IReadOnlyList<string> Nearest(
        string word,
        IEnumerable<string> terms,
        int count = 3,
        int? maxEdits = null
    )
    {
        int limit = maxEdits ?? Math.Max(2, word.Length / 3);
        string lower = word.ToLowerInvariant();
        return word.Length > LongestCompared
            ? []
            :
            [
                .. terms
                    .Distinct()
                    .Where(term => Math.Abs(term.Length - word.Length) <= limit)
                    .Select(term => (Term: term, Edits: Distance(lower, term.ToLowerInvariant())))
                    .Where(near => near.Edits <= limit)
                    .OrderBy(near => near.Edits)
                    .ThenBy(near => near.Term, StringComparer.Ordinal)
                    .Take(count)
                    .Select(near => near.Term),
            ];
    }

    /// <summary>A sentence to append to a message, or nothing when no term is near.</summary>
    public static string Suggest(string word, IEnumerable<string> terms) =>
        Nearest(word, terms) is { Count: > 0 } near
            ? $" Did you mean {string.Join(" or ", near.Select(term => $"'{term}'"))}?"
            : "";

    // Damerau-Levenshtein: two swapped letters are one edit.
    private static int Distance(string a, string b)
    {
        int[] older = new int[b.Length + 1];
        int[] previous = [.. Enumerable.Range(0, b.Length + 1)];
        int[] current = new int[b.Length + 1];
        for (int i = 1; i <= a.Length; i++)
        {
            current[0] = i;
            for (int j = 1; j <= b.Length; j++)
            {
                current[j] = Math.Min(
                    Math.Min(previous[j], current[j - 1]) + 1,
                    previous[j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1)
                );
                if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                {
                    current[j] = Math.Min(current[j], older[j - 2] + 1);
                }
            }

            (older, previous, current) = (previous, current, older);
        }

        return previous[b.Length];
    }
}
