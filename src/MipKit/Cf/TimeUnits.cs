using System.Text.RegularExpressions;
using MipKit.Support;

namespace MipKit.Cf;

/// <summary>
/// The units of a time coordinate, such as <c>days since 1850-01-01</c>. Months and years are those of the calendar,
/// not UDUNITS's mean ones, and a fraction of one is that part of its true length.
/// </summary>
internal sealed partial record TimeUnits(Period Unit, CfDate Epoch, string EpochText)
{
    public CfCalendar Calendar => Epoch.Calendar;

    /// <summary>True for text of the form "something since something", valid or not.</summary>
    public static bool HasEpoch(string? text) => text is not null && Pattern().IsMatch(text);

    /// <exception cref="FormatException">The message is a clause that says why.</exception>
    public static TimeUnits Parse(string text, CfCalendar calendar)
    {
        Match match = Pattern().Match(text);
        if (!match.Success)
        {
            throw new FormatException($"'{text}' is not of the form '<unit> since <date>'");
        }

        Period unit = ParseUnit(match.Groups[1].Value)
            ?? throw new FormatException($"'{match.Groups[1].Value}' in '{text}' is not a unit of time");
        string epoch = match.Groups[2].Value.Trim();
        return new(unit, CfDate.Parse(epoch, calendar), epoch);
    }

    /// <summary>Null for any other word.</summary>
    public static Period? ParseUnit(string word) =>
        word.Trim().ToLowerInvariant() switch
        {
            "year" or "years" or "yr" or "yrs" or "calendar_years" => Period.OfMonths(12),
            "month" or "months" or "mon" or "calendar_months" => Period.OfMonths(1),
            "common_year" or "common_years" => Period.Of(365.0 * CfDate.Day),
            "week" or "weeks" => Period.Of(7.0 * CfDate.Day),
            "day" or "days" or "d" => Period.Of(CfDate.Day),
            "hour" or "hours" or "hr" or "hrs" or "h" => Period.Of(CfDate.Hour),
            "minute" or "minutes" or "min" or "mins" => Period.Of(CfDate.Minute),
            "second" or "seconds" or "sec" or "secs" or "s" => Period.Of(CfDate.Second),
            "millisecond" or "milliseconds" or "msec" or "ms" => Period.Of(1),
            "microsecond" or "microseconds" or "us" => Period.Of(1e-3),
            "nanosecond" or "nanoseconds" or "ns" => Period.Of(1e-6),
            _ => null,
        };

    /// <exception cref="FormatException">
    /// The value is not finite, or lies beyond <see cref="CfDate.YearLimit"/> years.
    /// </exception>
    public CfDate ToDate(double value)
    {
        if (!(Math.Abs(value * Unit.MeanMilliseconds) < CfDate.YearLimit * 365.0 * CfDate.Day))
        {
            throw new FormatException($"the time value {value.Show()} is no date");
        }

        if (Unit.Months == 0)
        {
            return Epoch + (long)Math.Round(value * Unit.Milliseconds);
        }

        long whole = (long)Math.Floor(value);
        CfDate start = Epoch.AddMonths(whole * Unit.Months);
        return start + (long)Math.Round((value - whole) * (Epoch.AddMonths((whole + 1) * Unit.Months) - start));
    }

    /// <summary>The number that stands for a date. The unit must be of fixed length.</summary>
    public double ToValue(CfDate date) =>
        Unit.Months == 0
            ? (date - Epoch) / Unit.Milliseconds
            : throw new InvalidOperationException("Dates are not written in months.");

    [GeneratedRegex(
        @"^\s*(\S+)\s+(?:since|after|from|ref)\s+(\S.*)$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant | RegexOptions.Singleline
    )]
    private static partial Regex Pattern();
}
