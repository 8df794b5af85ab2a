namespace MipKit.Cf;

/// <summary>Longitudes that run unbroken across a region, and lie as near to zero as that allows.</summary>
internal static class RegionalLongitudes
{
    /// <summary>
    /// A region that leaves less than so many degrees free around the prime meridian reaches across it.
    /// </summary>
    private const double LeastGap = 10;

    /// <summary>
    /// Where the turn of 360 degrees that holds them starts: at 0 for a region that crosses the date line and not the
    /// prime meridian, else at -180.
    /// </summary>
    public static double West(ReadOnlySpan<double> longitudes)
    {
        (double least, double most, double beforeDateLine, double afterDateLine) = (360, 0, 0, 360);
        foreach (double longitude in longitudes)
        {
            double east = CellBounds.WrapLongitude(longitude);
            (least, most) = (Math.Min(least, east), Math.Max(most, east));
            beforeDateLine = east <= 180 ? Math.Max(beforeDateLine, east) : beforeDateLine;
            afterDateLine = east >= 180 ? Math.Min(afterDateLine, east) : afterDateLine;
        }

        double gap = least + 360 - most;
        bool crossesDateLine = least < 180 && most >= 180 && gap > 1.5 * (afterDateLine - beforeDateLine);
        return crossesDateLine && gap >= LeastGap ? 0 : -180;
    }

    /// <summary>The same longitude in the turn that starts at <paramref name="west"/>.</summary>
    public static double From(double west, double longitude) =>
        longitude - (360 * Math.Floor((longitude - west) / 360));
}
