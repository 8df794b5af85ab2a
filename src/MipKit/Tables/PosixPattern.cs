using System.Collections.Concurrent;
using System.Text;
using System.Text.RegularExpressions;

namespace MipKit.Tables;

/// <summary>The vocabularies' POSIX basic regular expressions, translated to match alike on every system.</summary>
internal static class PosixPattern
{
    private static readonly ConcurrentDictionary<string, Regex> Known = [];

    /// <exception cref="ArgumentException">The pattern is malformed.</exception>
    public static Regex Parse(string pattern) =>
        Known.GetOrAdd(pattern, text =>
            new(Translate(text), RegexOptions.Singleline | RegexOptions.CultureInvariant, TimeSpan.FromSeconds(2))
        );

    public static string Translate(string pattern)
    {
        StringBuilder result = new();
        for (int index = 0; index < pattern.Length; index++)
        {
            char letter = pattern[index];
            if (letter == '\\' && index + 1 < pattern.Length)
            {
                letter = pattern[++index];
                result.Append("(){}|+?".Contains(letter) ? letter.ToString() : Regex.Escape(letter.ToString()));
            }
            else if (letter == '[')
            {
                index = AppendBracket(pattern, index, result);
            }
            else
            {
                bool isSpecial = letter == '.' || (letter == '*' && index > 0) || (letter == '^' && index == 0);
                result.Append(
                    isSpecial ? letter.ToString()
                    : letter == '$' && index == pattern.Length - 1 ? @"\z"
                    : Regex.Escape(letter.ToString())
                );
            }
        }

        return result.ToString();
    }

    private static int AppendBracket(string pattern, int index, StringBuilder result)
    {
        result.Append(pattern[index++]);
        if (index < pattern.Length && pattern[index] == '^')
        {
            result.Append(pattern[index++]);
        }

        for (int first = index; index < pattern.Length && (pattern[index] != ']' || index == first); index++)
        {
            if (
                pattern.AsSpan(index).StartsWith("[:")
                && pattern.IndexOf(":]", index + 2, StringComparison.Ordinal) is > 0 and int end
            )
            {
                result.Append(
                    pattern[(index + 2)..end] switch
                    {
                        "digit" => "0-9",
                        "alpha" => "a-zA-Z",
                        "alnum" => "a-zA-Z0-9",
                        "upper" => "A-Z",
                        "lower" => "a-z",
                        "xdigit" => "0-9a-fA-F",
                        "space" or "blank" => @"\s",
                        var other => throw new ArgumentException(
                            $"The class [:{other}:] is not known.",
                            nameof(pattern)
                        ),
                    }
                );
                index = end + 1;
            }
            else
            {
                result.Append(pattern[index] is '\\' or '[' or ']' ? "\\" : "").Append(pattern[index]);
            }
        }

        result.Append(index < pattern.Length ? "]" : "");
        return index;
    }
}
