using MipKit.Cf;

namespace MipKit.Inputs.Grib;

/// <summary>A date as its digits, since only the recipe can give another calendar than the Gregorian.</summary>
internal readonly record struct GribDate(
    long Year,
    long Month,
    long Day,
    long Hour = 0,
    long Minute = 0,
    long Second = 0
)
{
    /// <exception cref="FormatException">The calendar has no such date.</exception>
    public CfDate In(CfCalendar calendar) =>
        Year is >= 0 and <= 65535
        && Hour <= 24
        && Minute < 60
        && Second < 60
        && calendar.Contains((int)Year, (int)Month, (int)Day)
            ? CfDate.Of(calendar, (int)Year, (int)Month, (int)Day)
                + (Hour * CfDate.Hour)
                + (Minute * CfDate.Minute)
                + (Second * CfDate.Second)
            : throw new FormatException(
                $"{Year:0000}-{Month:00}-{Day:00} {Hour:00}:{Minute:00} is no date of the {calendar} calendar"
            );
}

/// <summary>The start of a message's forecast, and the time that its values cover.</summary>
internal readonly record struct GribSpan(CfDate Reference, CfDate Start, CfDate End);

/// <summary>
/// A message's dates and its statistic over time. They are read from the octets' own keys, since ecCodes' step keys
/// count a month as 30 days, and call every range of an unnamed statistic an accumulation or a maximum.
/// </summary>
/// <param name="StepType">ecCodes' name for the statistic.</param>
internal sealed record GribTime(GribDate Reference, string StepType)
{
    public const string Point = "point";
    public const string Sum = "sum";

    /// <summary>The statistic as a CF cell method; null where the message does not name it.</summary>
    public string? Method { get; private init; }

    /// <summary>False for an instant, and for a statistic whose period the message does not give.</summary>
    public bool HasRange { get; private init; }

    /// <summary>From the reference time to the start; null where the unit of time is not known.</summary>
    private Period? Lead { get; init; }

    private Period? Length { get; init; } = Period.Of(0);

    /// <summary>The calendar month that the values cover, whatever the step.</summary>
    private GribDate? Month { get; init; }

    /// <summary>Edition 2 gives the end of a range twice: by its length, and as this date.</summary>
    private GribDate? StatedEnd { get; init; }

    public static GribTime Read(GribHandle keys, GribParameter parameter)
    {
        long date = keys.Integer("dataDate") ?? 0;
        GribDate reference = new(
            date / 10000,
            date / 100 % 100,
            date % 100,
            keys.Integer("hour") ?? 0,
            keys.Integer("minute") ?? 0,
            keys.Integer("second") ?? 0
        );
        GribTime time = new(reference, string.Intern(keys.Text("stepType") ?? GribParameter.Unknown));
        return keys.Edition == 1 ? time.OfEdition1(keys, parameter) : time.OfEdition2(keys);
    }

    /// <exception cref="FormatException">Its message is a clause that says what is invalid.</exception>
    public GribSpan In(CfCalendar calendar)
    {
        CfDate reference = Reference.In(calendar);
        if (Month?.In(calendar) is { } month)
        {
            return new(reference, month, month.AddMonths(1));
        }

        CfDate start = (
            Lead
            ?? throw new FormatException("its kind of time range, or its unit of time, is not one that MipKit knows")
        ).After(reference);
        CfDate? stated = calendar.IsGregorian || Length is null ? StatedEnd?.In(calendar) : null;
        CfDate end = Length?.After(start)
            ?? stated
            ?? throw new FormatException("its unit of time is not one that MipKit knows");
        if (stated is { } other && Math.Abs(other - end) > CfDate.Second)
        {
            throw new FormatException(
                $"its step range ends at {end}, but its 'end of overall time interval' is {other}"
            );
        }

        return end >= start
            ? new(reference, start, end)
            : throw new FormatException("its step range ends before it starts");
    }

    // Code table 4 of edition 1, and 4.4 of edition 2.
    private static Period? Duration(long? count, long? unit, int edition)
    {
        const double MostYears = 10_000;
        Period? one = unit switch
        {
            0 => Period.Of(CfDate.Minute),
            1 => Period.Of(CfDate.Hour),
            2 => Period.Of(CfDate.Day),
            3 => Period.OfMonths(1),
            4 => Period.OfMonths(12),
            10 => Period.Of(3 * CfDate.Hour),
            11 => Period.Of(6 * CfDate.Hour),
            12 => Period.Of(12 * CfDate.Hour),
            13 => Period.Of(edition == 1 ? 15 * CfDate.Minute : CfDate.Second),
            14 when edition == 1 => Period.Of(30 * CfDate.Minute),
            254 when edition == 1 => Period.Of(CfDate.Second),
            _ => null,
        };
        return count == 0 ? Period.Of(0)
            : one is { } each
            && count is { } times
            && Math.Abs(times * each.MeanMilliseconds) < MostYears * 366 * CfDate.Day
                ? new Period((int)(each.Months * times), each.Milliseconds * times)
            : null;
    }

    private static string? ExtremeInName(string? name) =>
        name?.Contains("minimum", StringComparison.OrdinalIgnoreCase) == true ? "minimum"
        : name?.Contains("maximum", StringComparison.OrdinalIgnoreCase) == true
        || name?.Contains("gust", StringComparison.Ordinal) == true
            ? "maximum"
        : null;

    // Code table 5 gives the meaning of the two numbers P1 and P2.
    private GribTime OfEdition1(GribHandle keys, GribParameter parameter)
    {
        (long first, long second) = (keys.Integer("P1") ?? 0, keys.Integer("P2") ?? 0);
        Period? Of(long count) => Duration(count, keys.Integer("unitOfTimeRange"), 1);
        GribTime Range(string? method) =>
            this with
            {
                Method = method,
                HasRange = true,
                Lead = Of(first),
                Length = Of(second - first),
            };

        // The monthly statistics of seasonal forecasts are coded as instants, at about the month's end.
        if (keys.Integer("verifyingMonth") is > 0 and long month)
        {
            string? method = keys.Text("marsType") switch
            {
                "fcmax" => "maximum",
                "fcmin" => "minimum",
                "fcstdev" => "standard_deviation",
                _ => "mean",
            };
            return this with { Method = method, HasRange = true, Month = new(month / 100, month % 100, 1) };
        }

        return keys.Integer("timeRangeIndicator") switch
        {
            0 or 1 => this with { Method = Point, Lead = Of(first) },
            10 => this with { Method = Point, Lead = Of((first * 256) + second) },
            2 => Range(ExtremeInName(parameter.LongName)),
            3 => Range("mean"),
            4 => Range(Sum),
            5 => Range("difference"),
            118 or 119 when parameter.IsEcmwfs && ExtremeInName(parameter.LongName) is { } extreme => Range(extreme),
            113 or 123 or 128 or 130 or 133 => MeanOfProducts(Of(second), keys.Integer("numberIncludedInAverage") ?? 0),
            _ => this,
        };
    }

    // So many analyses or forecasts, each later by the interval. A mean of one time of day is not the month's.
    private GribTime MeanOfProducts(Period? interval, long count)
    {
        bool coversDays = interval?.MeanMilliseconds < CfDate.Day || StepType is "avgad" or "avgid";
        bool isMonth =
            Reference is { Day: 1, Hour: 0, Minute: 0 }
            && count * interval?.MeanMilliseconds / CfDate.Day is >= 28 and <= 31;
        return coversDays && isMonth
            ? this with
            {
                Method = "mean",
                HasRange = true,
                Month = Reference,
            }
            : this with
            {
                Method = "mean",
                Lead = Period.Of(0),
            };
    }

    private GribTime OfEdition2(GribHandle keys)
    {
        const int NewForecastEachTime = 1;
        Period? lead = Duration(keys.Integer("forecastTime") ?? 0, keys.Integer("indicatorOfUnitOfTimeRange"), 2);
        if (keys.Integer("yearOfEndOfOverallTimeInterval") is not { } year)
        {
            return this with { Method = Point, Lead = lead };
        }

        long End(string part) => keys.Integer($"{part}OfEndOfOverallTimeInterval") ?? 0;
        bool isOneRange =
            keys.Integer("numberOfTimeRange") == 1 && keys.Integer("typeOfTimeIncrement") != NewForecastEachTime;
        return this with
        {
            HasRange = true,
            Lead = lead,
            Length = isOneRange
                ? Duration(keys.Integer("lengthOfTimeRange"), keys.Integer("indicatorOfUnitForTimeRange"), 2)
                : null,
            StatedEnd = new(year, End("month"), End("day"), End("hour"), End("minute"), End("second")),

            // Code table 4.10. A statistic of statistics has no one name.
            Method =
                keys.Integer("numberOfTimeRange") > 1
                    ? "statistic_of_statistics"
                    : keys.Integer("typeOfStatisticalProcessing") switch
                    {
                        0 => "mean",
                        1 or 11 => Sum,
                        2 => "maximum",
                        3 => "minimum",
                        4 or 8 => "difference",
                        5 => "root_mean_square",
                        6 => "standard_deviation",
                        null or 255 => null,
                        long other => $"statistic_{other}",
                    },
        };
    }
}
