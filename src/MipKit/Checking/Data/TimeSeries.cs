using MipKit.Cf;

namespace MipKit.Checking.Data;

/// <summary>What one point of a series stands for. Each period lies within one of the next.</summary>
internal enum Averaging
{
    Step,
    Day,
    Month,
    Year,
    Decade,
    Century,
}

/// <summary>The steps of one period.</summary>
/// <param name="Time">The step's stamp or the period's start, in <see cref="CfDate.Milliseconds"/>.</param>
/// <param name="Valid">How many of the steps have a value.</param>
/// <param name="Sum">The sum of their means.</param>
internal readonly record struct SeriesPoint(long Time, int Steps, int Valid, double Sum, double Least, double Most);

/// <summary>
/// A field's mean and extremes along time. A long one is averaged over periods of the calendar, and keeps sums, so that
/// a dataset's series is the same however its steps are split into files.
/// </summary>
/// <param name="Mean">How the values of one step were averaged; empty where a step has one value.</param>
internal sealed record TimeSeries(string Calendar, Averaging Period, string Mean, IReadOnlyList<SeriesPoint> Points)
{
    private const int MostPoints = 600;

    /// <summary>Null without a time axis.</summary>
    public static TimeSeries? Of(CheckedFile file)
    {
        FieldScan scan = file.Scan;
        if (scan.Means is not { } means || file.Identity.Time is not { Stamps.Count: > 0 } time)
        {
            return null;
        }

        Linear packing = scan.Encoding.Packing;
        SeriesPoint Point(int step)
        {
            double mean = packing.Apply(means.Of(step));
            (double one, double other) = (packing.Apply(scan.Steps[step].Least), packing.Apply(scan.Steps[step].Most));

            // Sums and ranges of numbers beyond a float's could overflow.
            return
                Math.Abs(mean) + Math.Abs(one) + Math.Abs(other) < 3.0 * float.MaxValue && scan.Steps[step].Unread == 0
                ? new(time.Stamps[step].Milliseconds, 1, 1, mean, Math.Min(one, other), Math.Max(one, other))
                : new(time.Stamps[step].Milliseconds, 1, 0, 0, 0, 0);
        }

        IEnumerable<SeriesPoint> points = Enumerable
            .Range(0, Math.Min(scan.Steps.Length, time.Stamps.Count))
            .Select(Point);
        return Join([new(time.Units.Calendar.Name, Averaging.Step, means.Description, [.. points])]);
    }

    /// <summary>One series of several files', in the shortest period that gives few enough points.</summary>
    public static TimeSeries Join(IReadOnlyList<TimeSeries> parts)
    {
        CfCalendar calendar = CfCalendar.Parse(parts[0].Calendar)!;
        Averaging period = parts.Max(part => part.Period);
        List<SeriesPoint> points = Merged(parts.SelectMany(part => part.PointsIn(calendar)), calendar, period);
        while (points.Count > MostPoints && period < Averaging.Century)
        {
            points = Merged(points, calendar, ++period);
        }

        return new(calendar.Name, period, string.Join(" or ", parts.Select(part => part.Mean).Distinct()), points);
    }

    public CfDate Date(SeriesPoint point) => new(CfCalendar.Parse(Calendar)!, point.Time);

    private static List<SeriesPoint> Merged(IEnumerable<SeriesPoint> points, CfCalendar calendar, Averaging period)
    {
        Dictionary<long, SeriesPoint> merged = [];
        foreach (SeriesPoint point in points)
        {
            long start = StartOf(new(calendar, point.Time), period).Milliseconds;
            SeriesPoint sum = merged.GetValueOrDefault(start);
            merged[start] = new(
                start,
                sum.Steps + point.Steps,
                sum.Valid + point.Valid,
                sum.Sum + point.Sum,
                sum.Valid == 0 || (point.Valid > 0 && point.Least < sum.Least) ? point.Least : sum.Least,
                sum.Valid == 0 || (point.Valid > 0 && point.Most > sum.Most) ? point.Most : sum.Most
            );
        }

        return [.. merged.Values.OrderBy(point => point.Time)];
    }

    private static CfDate StartOf(CfDate date, Averaging period)
    {
        CfDate Years(int count) => CfDate.Of(date.Calendar, (int)Math.Floor(date.Date.Year / (double)count) * count);
        return period switch
        {
            Averaging.Step => date,
            Averaging.Day => date.FloorTo(CfDate.Day),
            Averaging.Month => CfDate.Of(date.Calendar, date.Date.Year, date.Date.Month),
            Averaging.Year => Years(1),
            Averaging.Decade => Years(10),
            _ => Years(100),
        };
    }

    // Files of one dataset should share a calendar. Where they do not, a date keeps its month.
    private IEnumerable<SeriesPoint> PointsIn(CfCalendar calendar) =>
        calendar.Name == Calendar
            ? Points
            : Points.Select(point =>
            {
                CfDate date = Date(point);
                CfDate month = CfDate.Of(calendar, date.Date.Year, date.Date.Month);
                long into = Math.Min(date - StartOf(date, Averaging.Month), month.AddMonths(1) - month - 1);
                return point with { Time = (month + into).Milliseconds };
            });
}
