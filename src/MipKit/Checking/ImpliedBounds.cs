using MipKit.Cf;
using MipKit.NetCdf;
using MipKit.Support;

namespace MipKit.Checking;

/// <summary>The bounds that follow from a coordinate's values, where they have one right answer.</summary>
internal static class ImpliedBounds
{
    private const double LeastStepRatio = 0.6;

    /// <summary>Lower, upper, lower, upper, in the coordinate's units; null where a person must decide.</summary>
    public static double[]? Of(CheckedFile file, NcVariable variable)
    {
        if (
            !variable.IsCoordinateVariable
            || variable.Group.Length > 0
            || variable.Length == 0
            || file.IsFaulty(variable.Name)
            || file.IsFaulty(variable.Name + ":units")
        )
        {
            return null;
        }

        if (variable == file.Identity.TimeVariable)
        {
            return Periods(file);
        }

        if (variable == file.Layout.Latitude)
        {
            return Halfway(file.Values(variable), 90);
        }

        return variable == file.Layout.Longitude ? Halfway(file.Values(variable), double.PositiveInfinity) : null;
    }

    // Decades start in any year, so a stamp does not tell their bounds.
    private static double[]? Periods(CheckedFile file)
    {
        if (
            file.Identity.Time is not { IsClimatology: false, Units.Unit.Months: 0 } time
            || file.Frequency?.Step is not { Months: <= 12 } step
            || file.Standard.Encoding.Time.Forecast is not null
            || EdgeStamps.Of(file) is { Position: not StampPosition.Start }
        )
        {
            return null;
        }

        double[] bounds = new double[2 * time.Stamps.Count];
        CfDate? lastEnd = null;
        for (int index = 0; index < time.Stamps.Count; index++)
        {
            (CfDate start, CfDate end) = TimeBounds.Around(time.Stamps[index].RoundTo(CfDate.Second), step);
            if (start != (lastEnd ?? start))
            {
                return null;
            }

            (bounds[2 * index], bounds[(2 * index) + 1]) = (time.Units.ToValue(start), time.Units.ToValue(end));
            lastEnd = end;
        }

        return bounds;
    }

    // A jump of spacing is a hole in the grid, as where a region is cut at the prime meridian, and no cell's width.
    private static double[]? Halfway(double[] centres, double limit)
    {
        double[] steps = [.. centres.Neighbours().Select(pair => pair.Later - pair.Earlier)];
        return
            steps.Length > 0
            && steps.Neighbours().All(pair => pair.Earlier / pair.Later is > LeastStepRatio and < 1 / LeastStepRatio)
            ? CellBounds.Halfway(centres, -limit, limit)
            : null;
    }
}
