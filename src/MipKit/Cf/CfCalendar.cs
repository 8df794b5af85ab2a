namespace MipKit.Cf;

/// <summary>
/// A CF calendar: a count of days, to and from year, month and day. Years are astronomical, so year 0 precedes year 1.
/// </summary>
internal abstract class CfCalendar
{
    public const int FirstGregorianYear = 1583;

    private static readonly int[] CommonMonthStarts = [0, 31, 59, 90, 120, 151, 181, 212, 243, 273, 304, 334, 365];

    private CfCalendar(string name) => Name = name;

    public static CfCalendar Proleptic { get; } =
        new Arithmetic("proleptic_gregorian", 365.2425, year =>
            (365 * year) + CeilingOver(year, 4) - CeilingOver(year, 100) + CeilingOver(year, 400)
        );

    /// <summary>Shares the proleptic calendar's day count, in which its own 1 January of year 0 is day -2.</summary>
    public static CfCalendar Julian { get; } =
        new Arithmetic("julian", 365.25, year => (365 * year) + CeilingOver(year, 4) - 2);

    public static CfCalendar Standard { get; } = new Mixed();

    public static CfCalendar NoLeap { get; } = new Arithmetic("noleap", 365, year => 365 * year);

    public static CfCalendar AllLeap { get; } = new Arithmetic("all_leap", 366, year => 366 * year);

    public static CfCalendar Day360 { get; } = new Arithmetic("360_day", 360, year => 360 * year);

    /// <summary>Every spelling that CF allows.</summary>
    public static IReadOnlyList<string> Names { get; } =
    ["standard", "gregorian", "proleptic_gregorian", "julian", "noleap", "365_day", "all_leap", "366_day", "360_day"];

    public string Name { get; }

    public bool HasYearZero => this != Standard && this != Julian;

    /// <summary>True for the two calendars that agree from <see cref="FirstGregorianYear"/> on.</summary>
    public bool IsGregorian => this == Standard || this == Proleptic;

    /// <summary>Reads CF's names and their common misspellings; null for any other.</summary>
    public static CfCalendar? Parse(string name) =>
        string.Concat(name.ToLowerInvariant().Where(char.IsAsciiLetterOrDigit)) switch
        {
            "standard" or "gregorian" => Standard,
            "prolepticgregorian" => Proleptic,
            "julian" => Julian,
            "noleap" or "365day" or "365days" or "365" => NoLeap,
            "allleap" or "366day" or "366days" or "366" => AllLeap,
            "360day" or "360days" or "360" => Day360,
            _ => null,
        };

    /// <summary>The day count of a date. A day beyond the month's end runs on into the next.</summary>
    public abstract long DayNumber(int year, int month, int day);

    public abstract (int Year, int Month, int Day) DateOf(long dayNumber);

    public bool Contains(int year, int month, int day) =>
        month is >= 1 and <= 12 && day is >= 1 and <= 31 && DateOf(DayNumber(year, month, day)) == (year, month, day);

    public override string ToString() => Name;

    // Division rounds towards zero, which is already upwards before year 0.
    private static long CeilingOver(long year, int period) => (year > 0 ? year + period - 1 : year) / period;

    private sealed class Arithmetic(string name, double meanYear, Func<long, long> yearStart) : CfCalendar(name)
    {
        public override long DayNumber(int year, int month, int day)
        {
            long start = yearStart(year);
            return start + MonthStart(yearStart(year + 1L) - start, month) + day - 1;
        }

        public override (int Year, int Month, int Day) DateOf(long dayNumber)
        {
            long year = (long)(dayNumber / meanYear);
            long start = yearStart(year);
            long end = yearStart(year + 1);
            while (start > dayNumber)
            {
                (end, start) = (start, yearStart(--year));
            }

            while (end <= dayNumber)
            {
                (start, end) = (end, yearStart(++year + 1));
            }

            // No month has over 31 days, so this is the month or the one before it.
            int day = (int)(dayNumber - start);
            int month = (day / 31) + 1;
            month += day >= MonthStart(end - start, month + 1) ? 1 : 0;
            return ((int)year, month, day - MonthStart(end - start, month) + 1);
        }

        private static int MonthStart(long yearLength, int month) =>
            yearLength == 360
                ? 30 * (month - 1)
                : CommonMonthStarts[month - 1] + (month > 2 && yearLength == 366 ? 1 : 0);
    }

    /// <summary>Julian until 4 October 1582, which 15 October of the Gregorian calendar follows.</summary>
    private sealed class Mixed() : CfCalendar("standard")
    {
        private readonly long reform = Proleptic.DayNumber(1582, 10, 15);

        public override long DayNumber(int year, int month, int day)
        {
            long gregorian = Proleptic.DayNumber(year, month, day);
            return gregorian >= reform ? gregorian : Julian.DayNumber(year, month, day);
        }

        public override (int Year, int Month, int Day) DateOf(long dayNumber) =>
            (dayNumber >= reform ? Proleptic : Julian).DateOf(dayNumber);
    }
}
