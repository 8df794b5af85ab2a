using System.Text.RegularExpressions;
using MipKit.Cf;
using MipKit.Support;

namespace MipKit.Inputs.Stations;

/// <summary>A date as a cell spells it, before any calendar has judged it. A part left out is null.</summary>
internal readonly partial record struct DateText(int Year, int? Month, int? Day)
{
    private const string ClockForm = """
        (?: (?<hour>[0-9]{1,2})(?:[:h](?<minute>[0-9]{2})(?::(?<second>[0-9]{2}(?:[.,][0-9]+)?))?|(?=\s*[ap]\.?m))
          | (?<=T)(?<hour>[0-9]{2})(?<minute>[0-9]{2})?(?<second>[0-9]{2})? )
        \s*(?:(?<half>[ap])\.?m\.?)?\s*(?<zone>Z|(?:UTC|GMT)?\s*[-+][0-9:]+|UTC|GMT)?
        """;

    private const RegexOptions Options =
        RegexOptions.IgnorePatternWhitespace | RegexOptions.IgnoreCase | RegexOptions.CultureInvariant;
    private static readonly string[] MonthNames =
    [
        "january",
        "february",
        "march",
        "april",
        "may",
        "june",
        "july",
        "august",
        "september",
        "october",
        "november",
        "december",
    ];

    /// <summary>Day and month are two numbers before the year. They are held as if the day came first.</summary>
    public bool IsOrderOpen { get; init; }

    /// <summary>Milliseconds after midnight.</summary>
    public long? Clock { get; init; }

    /// <summary>Milliseconds ahead of UTC.</summary>
    public long? Offset { get; init; }

    /// <summary>True for a date that cannot be taken for a number.</summary>
    public static bool IsDate(string cell) => !NumberColumn.IsNumber(cell) && Parse(cell) is not null;

    /// <summary>Null when the text is no date, or has a year of two digits.</summary>
    public static DateText? Parse(string cell)
    {
        if (IsoStamp().IsMatch(cell))
        {
            return OfIsoStamp(cell);
        }

        // A spreadsheet takes 202401311330 for a number, and may group its digits.
        string text = PlainText.Of(cell);
        Match match = Form().Match(GroupedDigits().IsMatch(text) ? string.Concat(text.Where(char.IsAsciiDigit)) : text);
        if (!match.Success)
        {
            return null;
        }

        int? month = match.Groups["name"].Success ? MonthNamed(match.Groups["name"].Value) ?? 0 : Part(match, "month");
        if (month == 0)
        {
            return null;
        }

        DateText date = new(Part(match, "year")!.Value, month, Part(match, "day"))
        {
            IsOrderOpen = match.Groups["open"].Success,
        };
        if (!match.Groups["hour"].Success)
        {
            return date;
        }

        return ClockOf(match) is var (clock, offset) ? date with { Clock = clock, Offset = offset } : null;
    }

    /// <summary>A time of day alone, with its zone if it has one.</summary>
    public static (long Clock, long? Offset)? ParseClock(string cell) =>
        ClockAlone().Match(PlainText.Of(cell)) is { Success: true } match ? ClockOf(match) : null;

    public static int? MonthNamed(string name)
    {
        string start = name.TrimEnd('.');
        if (start.Length < "jan".Length)
        {
            return null;
        }

        int index = Array.FindIndex(MonthNames, month => month.StartsWith(start, StringComparison.OrdinalIgnoreCase));
        return index < 0 ? null : index + 1;
    }

    public DateText Swapped() => this with { Month = Day, Day = Month };

    // The usual form of long tables has fixed places, and reading them takes a fraction of the time of Form's groups.
    private static DateText OfIsoStamp(string stamp)
    {
        int Pair(int place) => ((stamp[place] - '0') * 10) + (stamp[place + 1] - '0');
        int second = stamp.Length >= "2024-01-31 13:30:00".Length ? Pair(17) : 0;
        return new((Pair(0) * 100) + Pair(2), Pair(5), Pair(8))
        {
            Clock = (Pair(11) * CfDate.Hour) + (Pair(14) * CfDate.Minute) + (second * CfDate.Second),
            Offset = stamp.EndsWith('Z') ? 0 : null,
        };
    }

    private static int? Part(Match match, string name) =>
        match.Groups[name] is { Success: true } group ? int.Parse(group.ValueSpan, CultureInfo.InvariantCulture) : null;

    private static (long, long?)? ClockOf(Match match)
    {
        int hour = Part(match, "hour")!.Value;
        int minute = Part(match, "minute") ?? 0;
        Group half = match.Groups["half"];
        Group zone = match.Groups["zone"];
        double second = match.Groups["second"].Success
            ? double.Parse(match.Groups["second"].Value.Replace(',', '.'), CultureInfo.InvariantCulture)
            : 0;
        int hourOfDay = half.Success ? (hour % 12) + (half.Value is "p" or "P" ? 12 : 0) : hour;
        long clock = (hourOfDay * CfDate.Hour) + (minute * CfDate.Minute) + (long)Math.Round(second * CfDate.Second);
        long? offset = zone.Success ? TimeZones.Parse(zone.Value) : null;
        return
            (half.Success && hour > 12)
            || minute > 59
            || second >= 60
            || clock > CfDate.Day
            || (zone.Success && offset is null)
            ? null
            : (clock, offset);
    }

    [GeneratedRegex(
        $$"""
            ^(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,?\s+)?
            (?: (?<year>[12][0-9]{3})(?:(?<month>[0-9]{2})
              (?:(?<day>[0-9]{2})(?:(?<hour>[0-9]{2})(?<minute>[0-9]{2})?(?<second>[0-9]{2})?)?)?)?
              (?:(?<=[0-9]{6})[.,]0+|[.,]0)?
              | (?<year>[0-9]{4})(?:[-/](?<month>[0-9]{1,2})|[-/\ ](?<name>[a-z]+))
              | (?:(?<month>[0-9]{1,2})[-/]|(?<name>[a-z]+)\.?[-/\ ])(?<year>[0-9]{4})
              | (?: (?<year>[12][0-9]{3})(?<month>[0-9]{2})(?<day>[0-9]{2})
                  | (?<year>[0-9]{4})[-/.\ ](?:(?<month>[0-9]{1,2})|(?<name>[a-z]+))[-/.\ ](?<day>[0-9]{1,2})
                  | (?<open>(?<day>[0-9]{1,2})[-/.]\ ?(?<month>[0-9]{1,2})[-/.]\ ?)(?<year>[0-9]{4})
                  | (?<day>[0-9]{1,2})(?:st|nd|rd|th|\.)?[-/\ ]?(?<name>[a-z]+)[.,]?[-/\ ]?(?<year>[0-9]{4})
                  | (?<name>[a-z]+)\.?[-\ ](?<day>[0-9]{1,2})(?:st|nd|rd|th)?,?[-\ ](?<year>[0-9]{4}) )
                (?:(?:T|_|,?\s+){{ClockForm}})? )$
            """,
        Options
    )]
    private static partial Regex Form();

    [GeneratedRegex(@"^[0-9]{4}-(?!00)[0-9]{2}-[0-9]{2}[T ](?:[01][0-9]|2[0-3]):[0-5][0-9](?::[0-5][0-9])?Z?\z")]
    private static partial Regex IsoStamp();

    [GeneratedRegex("^[12][0-9]{0,2}(?<gap>[,. '])[0-9]{3}(?:\\k<gap>[0-9]{3})+$")]
    private static partial Regex GroupedDigits();

    [GeneratedRegex($"^{ClockForm}$", Options)]
    private static partial Regex ClockAlone();
}
