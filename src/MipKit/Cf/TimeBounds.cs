namespace MipKit.Cf;

/// <summary>Where a time stamp lies in the period that it stands for.</summary>
internal enum StampPosition
{
    Start,
    Middle,
    End,
}

/// <summary>The bounds that a time stamp implies.</summary>
internal static class TimeBounds
{
    /// <summary>
    /// Without a position, a stamp belongs to the calendar's period that holds it, and one on an edge to the period
    /// that starts there.
    /// </summary>
    public static (CfDate Start, CfDate End) Around(CfDate stamp, Period period, StampPosition? position = null)
    {
        CfDate start =
            period.Months == 0 ? FixedStart(stamp, period, position) : CalendarStart(stamp, period, position);
        return (start, period.After(start));
    }

    private static CfDate FixedStart(CfDate stamp, Period period, StampPosition? position) =>
        position switch
        {
            StampPosition.Start => stamp,
            StampPosition.Middle => stamp - (long)(period.Milliseconds / 2),
            StampPosition.End => period.After(stamp, -1),
            _ => period.StartOf(stamp),
        };

    private static CfDate CalendarStart(CfDate stamp, Period period, StampPosition? position)
    {
        if (position == StampPosition.End)
        {
            CfDate end = period.StartOf(stamp - 1).AddMonths(Math.Min(period.Months, 12));
            return period.After(end, -1);
        }

        // A decade may start in any year, so a stamp is its middle unless it is said to be its start.
        bool isMidDecade = period.Months > 12 && position != StampPosition.Start;
        return period.StartOf(isMidDecade ? stamp.AddMonths(6 - (period.Months / 2)) : stamp);
    }
}
