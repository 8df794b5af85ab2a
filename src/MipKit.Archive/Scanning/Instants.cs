using System.Text.RegularExpressions;

namespace MipKit.Archive.Scanning;

/// <summary>Dates as the number yyyyMMddhhmmss, which sorts alike in every calendar.</summary>
internal static partial class Instants
{
    private static readonly (int Least, int Most)[] Fields = [(1, 12), (1, 31), (0, 23), (0, 59), (0, 59)];

    /// <summary>The first second of a year, a month, a day or a time.</summary>
    /// <exception cref="SetupException">The text is no date.</exception>
    public static long First(string text) => Parse(text, fromEnd: false);

    public static long Last(string text) => Parse(text, fromEnd: true);

    private static long Parse(string text, bool fromEnd)
    {
        Match match = Pattern().Match(text);
        int[] given =
        [
            .. match.Groups["field"].Captures.Select(field => int.Parse(field.ValueSpan, CultureInfo.InvariantCulture)),
        ];
        if (
            !match.Success
            || given.Zip(Fields).Any(field => field.First < field.Second.Least || field.First > field.Second.Most)
        )
        {
            throw new SetupException(
                $"'{text}' is not a date of the form YYYY, YYYY-MM, YYYY-MM-DD or YYYY-MM-DDThh:mm:ssZ."
            );
        }

        return Fields
            .Select(
                (limits, index) =>
                    index < given.Length ? given[index]
                    : fromEnd ? limits.Most
                    : limits.Least
            )
            .Aggregate(long.Parse(match.Groups["year"].ValueSpan, CultureInfo.InvariantCulture), (number, field) =>
                (number * 100) + field
            );
    }

    [GeneratedRegex(
        """
            \A(?: (?<year>[0-9]{4})(?<field>[0-9]{2}){1,5}
                | (?<year>-?[0-9]{1,5})
                | (?<year>-?[0-9]{1,8})-(?<field>[0-9]{1,2})(?:-(?<field>[0-9]{1,2})
                  (?:[T\ ](?<field>[0-9]{2})(?::(?<field>[0-9]{2})){0,2}(?:\.[0-9]+)?)?Z?)? )\z
            """,
        RegexOptions.IgnorePatternWhitespace
    )]
    private static partial Regex Pattern();
}
