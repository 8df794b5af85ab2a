using System.Text;
using System.Text.RegularExpressions;

namespace MipKit.Cf;

/// <summary>A date that stands for a whole year, month or day, or without a period for an instant.</summary>
internal readonly record struct NamedDate(CfDate Start, Period? Period)
{
    public CfDate End => Period?.After(Start) ?? Start;
}

/// <summary>Finds dates in names, by a pattern such as "YYYYMMDD" or "A*.YYYYDDD".</summary>
internal static partial class DatePattern
{
    public const string Parts =
        "YYYY and then, as far as needed, MM and DD (or DDD, the day of the year), hh, mm and ss";

    public static bool IsValid(string pattern) =>
        string.Join(
            ' ',
            Part().Matches(pattern).Select(part => part.Value).Where(IsDigits).Order(StringComparer.Ordinal)
        )
            is "YYYY"
                or "MM YYYY"
                or "DD MM YYYY"
                or "DDD YYYY"
                or "DD MM YYYY hh"
                or "DD MM YYYY hh mm"
                or "DD MM YYYY hh mm ss"
                or "DDD YYYY hh"
                or "DDD YYYY hh mm"
                or "DDD YYYY hh mm ss";

    /// <summary>Each different valid date that the pattern finds. A longer run of digits is not cut.</summary>
    public static List<NamedDate> Find(string pattern, string name, CfCalendar calendar)
    {
        StringBuilder expression = new();
        foreach (string part in Part().Matches(pattern).Select(match => match.Value))
        {
            expression.Append(
                IsDigits(part) ? $"(?<{part}>[0-9]{{{part.Length}}})"
                : part == "*" ? ".*?"
                : Regex.Escape(part)
            );
        }

        // The expression looks ahead, so that matches may overlap.
        string whole = $"(?={NotAfterDigit(pattern)}{expression}{NotBeforeDigit(pattern)})";
        return
        [
            .. Regex
                .Matches(name, whole, RegexOptions.CultureInvariant, TimeSpan.FromSeconds(5))
                .Select(match => DateOf(match, calendar))
                .OfType<NamedDate>()
                .Distinct(),
        ];
    }

    private static string NotAfterDigit(string pattern) =>
        IsDigits(Part().Matches(pattern)[0].Value) ? "(?<![0-9])" : "";

    private static string NotBeforeDigit(string pattern) =>
        IsDigits(Part().Matches(pattern)[^1].Value) ? "(?![0-9])" : "";

    private static bool IsDigits(string part) => part.Length > 1;

    private static NamedDate? DateOf(Match match, CfCalendar calendar)
    {
        int? Number(string part) =>
            match.Groups[part].Success ? int.Parse(match.Groups[part].ValueSpan, CultureInfo.InvariantCulture) : null;
        (int year, int month, int day) = (Number("YYYY")!.Value, Number("MM") ?? 1, Number("DD") ?? 1);
        (int hour, int minute, int second) = (Number("hh") ?? 0, Number("mm") ?? 0, Number("ss") ?? 0);
        if (
            (year == 0 && !calendar.HasYearZero)
            || !calendar.Contains(year, month, day)
            || hour > 23
            || minute > 59
            || second > 59
        )
        {
            return null;
        }

        long clock = (hour * CfDate.Hour) + (minute * CfDate.Minute) + (second * CfDate.Second);
        CfDate date = CfDate.Of(calendar, year, month, day, clock) + (((Number("DDD") ?? 1) - 1) * CfDate.Day);
        Period? period =
            Number("hh") is not null ? null
            : (Number("DD") ?? Number("DDD")) is not null ? Period.Of(CfDate.Day)
            : Period.OfMonths(Number("MM") is null ? 12 : 1);
        return date.Date.Year == year ? new(date, period) : null;
    }

    [GeneratedRegex("YYYY|MM|DDD|DD|hh|mm|ss|.", RegexOptions.Singleline)]
    private static partial Regex Part();
}
