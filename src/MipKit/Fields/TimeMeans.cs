using MipKit.Cf;

namespace MipKit.Fields;

internal static class TimeMeans
{
    /// <summary>Two of the shortest months are longer than so many mean ones, and no single month is.</summary>
    private const double SeveralPeriods = 1.5;

    /// <summary>True for a time coordinate of one step, whose bounds take in more than one period.</summary>
    public static bool SpansSeveral(this TimeCoordinate time, Period? period) =>
        period is { } step
        && time is { Stamps.Count: 1, Bounds: [var start, var end] }
        && end - start > SeveralPeriods * step.MeanMilliseconds;
}
