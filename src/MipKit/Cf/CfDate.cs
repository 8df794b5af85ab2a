using System.Text.RegularExpressions;

namespace MipKit.Cf;

/// <summary>
/// An instant in a CF calendar, to the millisecond, in UTC. Comparing dates of two calendars is a bug, and throws.
/// </summary>
internal readonly partial record struct CfDate(CfCalendar Calendar, long Milliseconds) : IComparable<CfDate>
{
    public const long Second = 1000;
    public const long Minute = 60 * Second;
    public const long Hour = 60 * Minute;
    public const long Day = 24 * Hour;

    /// <summary>The furthest year from 0 that is read, which leaves room for palaeoclimate runs.</summary>
    public const int YearLimit = 10_000_000;

    public (int Year, int Month, int Day) Date =>
        Calendar.DateOf((Milliseconds >= 0 ? Milliseconds : Milliseconds - Day + 1) / Day);

    public long TimeOfDay => Milliseconds % Day is < 0 and var before ? before + Day : Milliseconds % Day;

    public static long operator -(CfDate later, CfDate earlier) =>
        later.Calendar == earlier.Calendar
            ? later.Milliseconds - earlier.Milliseconds
            : throw new InvalidOperationException(
                $"Dates of the {later.Calendar} and {earlier.Calendar} calendars cannot be compared."
            );

    public static CfDate operator +(CfDate date, long milliseconds) =>
        date with
        {
            Milliseconds = date.Milliseconds + milliseconds,
        };

    public static CfDate operator -(CfDate date, long milliseconds) => date + -milliseconds;

    public static bool operator <(CfDate a, CfDate b) => a - b < 0;

    public static bool operator >(CfDate a, CfDate b) => a - b > 0;

    public static bool operator <=(CfDate a, CfDate b) => a - b <= 0;

    public static bool operator >=(CfDate a, CfDate b) => a - b >= 0;

    public static CfDate Of(CfCalendar calendar, int year, int month = 1, int day = 1, long timeOfDay = 0) =>
        new(calendar, (calendar.DayNumber(year, month, day) * Day) + timeOfDay);

    public static CfDate Midpoint(CfDate start, CfDate end) => start + Midpoint(0, end - start);

    /// <summary>The same in <see cref="Milliseconds"/>, for loops over long axes.</summary>
    public static long Midpoint(long start, long end) => start + ((end - start) / 2);

    /// <summary>Reads a date as UDUNITS and ISO 8601 write it, from a bare year down to seconds and a zone.</summary>
    /// <exception cref="FormatException">The message is a clause that says why.</exception>
    public static CfDate Parse(string text, CfCalendar calendar)
    {
        Match match = Pattern().Match(text.Trim());
        if (!match.Success)
        {
            throw new FormatException($"'{text}' is not a date of the form YYYY-MM-DD hh:mm:ss");
        }

        int Part(string name, int absent = 0) =>
            match.Groups[name] is { Success: true } group
                ? int.Parse(group.ValueSpan, CultureInfo.InvariantCulture)
                : absent;
        (int year, int month, int day, int hour, int minute) = (
            Part("year"),
            Part("month", 1),
            Part("day", 1),
            Part("hour"),
            Part("minute")
        );
        double seconds = match.Groups["second"] is { Success: true } second
            ? double.Parse(second.ValueSpan, CultureInfo.InvariantCulture)
            : 0;
        if (year == 0 && !calendar.HasYearZero)
        {
            throw new FormatException($"'{text}' is in year 0, which the {calendar} calendar does not have");
        }

        year += year < 0 && !calendar.HasYearZero ? 1 : 0;
        long time = (hour * Hour) + (minute * Minute) + (long)Math.Round(seconds * Second);
        if (
            !calendar.Contains(year, month, day)
            || minute > 59
            || seconds >= 60
            || time > Day
            || Part("zoneHour") > TimeZones.MostHoursFromUtc
            || Part("zoneMinute") > 59
        )
        {
            throw new FormatException($"'{text}' is not a date and time of the {calendar} calendar");
        }

        long zone =
            ((Part("zoneHour") * Hour) + (Part("zoneMinute") * Minute))
            * (match.Groups["zoneSign"].Value == "-" ? -1 : 1);
        return Of(calendar, year, month, day, time - zone);
    }

    /// <summary>The same day and time so many months on, or that month's last day when it is shorter.</summary>
    public CfDate AddMonths(long months)
    {
        (int year, int month, int day) = Date;
        long index = (year * 12L) + month - 1 + months;
        (year, month) = ((int)Math.Floor(index / 12.0), (int)(((index % 12) + 12) % 12) + 1);
        while (!Calendar.Contains(year, month, day))
        {
            day--;
        }

        return Of(Calendar, year, month, day, TimeOfDay);
    }

    /// <summary>Rounds down to a multiple of a length that divides a day.</summary>
    public CfDate FloorTo(long milliseconds) => this - (TimeOfDay % milliseconds);

    public CfDate RoundTo(long milliseconds) => (this + (milliseconds / 2)).FloorTo(milliseconds);

    /// <summary>The first so many digits of yyyyMMddhhmmss. A year beyond 9999 adds digits.</summary>
    public string Digits(int count)
    {
        (_, int month, int day) = Date;
        string rest = string.Create(
            CultureInfo.InvariantCulture,
            $"{month:00}{day:00}{TimeOfDay / Hour:00}{TimeOfDay / Minute % 60:00}{TimeOfDay / Second % 60:00}"
        );
        return YearText + rest[..(count - 4)];
    }

    /// <summary>YYYY-MM-DDThh:mm:ssZ.</summary>
    public string ToIso() => $"{DateText}T{ClockText}Z";

    /// <summary>The date, with as much of the time as is not zero.</summary>
    public override string ToString() =>
        TimeOfDay == 0 ? DateText
        : TimeOfDay % Minute == 0 ? $"{DateText} {ClockText[..5]}"
        : TimeOfDay % Second == 0 ? $"{DateText} {ClockText}"
        : string.Create(CultureInfo.InvariantCulture, $"{DateText} {ClockText}.{TimeOfDay % Second:000}");

    public int CompareTo(CfDate other) => Math.Sign(this - other);

    private string YearText =>
        (Date.Year is <= 0 and var year && !Calendar.HasYearZero ? year - 1 : Date.Year).ToString(
            "0000",
            CultureInfo.InvariantCulture
        );

    private string DateText => string.Create(CultureInfo.InvariantCulture, $"{YearText}-{Date.Month:00}-{Date.Day:00}");

    private string ClockText =>
        string.Create(
            CultureInfo.InvariantCulture,
            $"{TimeOfDay / Hour:00}:{TimeOfDay / Minute % 60:00}:{TimeOfDay / Second % 60:00}"
        );

    [GeneratedRegex(
        """
            ^(?: (?<year>[0-9]{4})(?<month>[0-9]{2})(?<day>[0-9]{2})
               | (?<year>[-+]?[0-9]{1,7})[-/](?<month>[0-9]{1,2})(?:[-/](?<day>[0-9]{1,2}))?
               | (?<year>[0-9]{1,4})$ )
            (?: (?:T|\s+|_)
                (?: (?<hour>[0-9]{2})(?<minute>[0-9]{2})(?<second>[0-9]{2})?
                  | (?<hour>[0-9]{1,2})(?::(?<minute>[0-9]{1,2})(?::(?<second>[0-9]{1,2}(?:\.[0-9]*)?))?)? )
                (?: (?:\s*(?:UTC|GMT)?\s*(?<zoneSign>[-+])|\s+)
                    (?<zoneHour>[0-9]{1,2}?)(?::?(?<zoneMinute>[0-9]{2}))? )? )?
            \s*(?:Z|UTC|GMT|UT)?$
            """,
        RegexOptions.IgnorePatternWhitespace | RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex Pattern();
}
