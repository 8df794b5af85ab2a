using MipKit.Cf;
using MipKit.NetCdf;

namespace MipKit.Checking;

/// <summary>The bounds that follow from a coordinate's values, where they have one right answer.</summary>
internal static class ImpliedBounds
{
    /// <summary>Lower, upper, lower, upper, in the coordinate's units; null where a person must decide.</summary>
    public static double[]? Of(CheckedFile file, NcVariable variable) =>
        !variable.IsCoordinateVariable || variable.Group.Length > 0 || variable.Length == 0
            || file.IsFaulty(variable.Name) || file.IsFaulty(variable.Name + ":units") ? null
        : variable == file.Identity.TimeVariable ? Periods(file)
        : variable == file.Layout.Latitude ? Halfway(file.Values(variable), 90)
        : variable == file.Layout.Longitude ? Halfway(file.Values(variable), double.PositiveInfinity)
        : null;

    // A stamp belongs to the period that contains it, and one on an edge to the period that starts there. Decades start in any year.
    private static double[]? Periods(CheckedFile file)
    {
        if (file.Identity.Time is not { IsClimatology: false, Units.Unit.Months: 0 } time
            || file.Frequency?.Step is not { Months: <= 12 } step
            || file.Standard.Encoding.Time.Forecast is not null)
        {
            return null;
        }

        CfDate[] starts = [.. time.Stamps.Select(stamp => step.StartOf(stamp.RoundTo(CfDate.Second)))];
        return starts.Zip(starts.Skip(1)).All(pair => step.After(pair.First) == pair.Second)
            ? [.. starts.SelectMany(start => new[] { time.Units.ToValue(start), time.Units.ToValue(step.After(start)) })] : null;
    }

    // A sudden change of spacing is a hole in the grid, as where a region is cut at the prime meridian, and no cell's width.
    private static double[]? Halfway(double[] centres, double limit)
    {
        double[] steps = [.. centres.Zip(centres.Skip(1), (one, next) => next - one)];
        return steps.Length > 0 && steps.Zip(steps.Skip(1)).All(pair => pair.First / pair.Second is > 0.6 and < 1 / 0.6)
            ? CellBounds.Halfway(centres, -limit, limit)
            : null;
    }
}
