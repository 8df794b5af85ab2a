namespace MipKit.Cf;

/// <summary>How far apart dates are, in time steps.</summary>
internal static class StepCount
{
    /// <summary>A count that is so near to a whole number is that number.</summary>
    private const double CountSlack = 1e-3;

    /// <summary>Months differ in length by less than this share.</summary>
    private const double LengthSlack = 0.15;

    /// <summary>Months and years are counted by the calendar, so that any instant within the period will do.</summary>
    public static double Between(CfDate earlier, CfDate later, Period step)
    {
        double steps = step.Months switch
        {
            0 => (later - earlier) / step.Milliseconds,
            < 12 => (double)(Month(later) - Month(earlier)) / step.Months,

            // The middle of a decade may fall on either side of a new year.
            > 12 => Math.Round((Month(later) - Month(earlier)) / 12.0) * 12 / step.Months,
            _ => DateOf(later).Year - DateOf(earlier).Year,
        };
        return Math.Abs(steps - Math.Round(steps)) < CountSlack ? Math.Round(steps) : steps;
    }

    /// <summary>Null unless a whole number of steps leads exactly from one date to the other.</summary>
    public static long? Exactly(CfDate earlier, CfDate later, Period step)
    {
        long count = (long)Between(earlier, later, step);
        return step.After(earlier, count) == later ? count : null;
    }

    public static bool IsAboutOne(CfDate earlier, CfDate later, Period step) =>
        Math.Abs(((later - earlier) / step.MeanMilliseconds) - 1) < LengthSlack;

    /// <summary>
    /// The commonest time between dates: calendar months or years where they are about that far apart.
    /// </summary>
    public static Period? Usual(IEnumerable<CfDate> dates)
    {
        Period? usual = null;
        int mostOften = 0;
        foreach ((Period step, int count) in Spacings(dates).CountBy(AsPeriod))
        {
            if (count > mostOften || (count == mostOften && step.MeanMilliseconds < usual?.MeanMilliseconds))
            {
                (usual, mostOften) = (step, count);
            }
        }

        return usual;
    }

    /// <summary>The same for stamps that may be some seconds off, as floats are.</summary>
    public static Period? UsualToTheMinute(IEnumerable<CfDate> dates) =>
        Usual(dates.Select(date => date.RoundTo(CfDate.Minute)));

    /// <summary>The milliseconds from each distinct date to the next later one.</summary>
    public static IEnumerable<long> Spacings(IEnumerable<CfDate> dates)
    {
        long[] sorted = [.. dates.Select(date => date.Milliseconds)];
        Array.Sort(sorted);
        return sorted.Zip(sorted.Skip(1), (earlier, later) => later - earlier).Where(spacing => spacing > 0);
    }

    private static Period AsPeriod(long spacing) =>
        (spacing / (double)CfDate.Day) switch
        {
            >= 28 and <= 31.5 => Period.OfMonths(1),
            >= 360 and <= 366.5 => Period.OfMonths(12),
            _ => Period.Of(spacing),
        };

    private static (int Year, int Month, int Day) DateOf(CfDate date) => date.RoundTo(CfDate.Minute).Date;

    private static long Month(CfDate date)
    {
        (int year, int month, _) = DateOf(date);
        return (year * 12L) + month;
    }
}
