using MipKit.Cf;

namespace MipKit.Checking;

/// <summary>Counts the steps of a frequency between two dates.</summary>
internal static class StepCount
{
    /// <summary>Months and years are counted by the calendar, so that any instant within the period will do. Within a thousandth, the count is whole.</summary>
    public static double Between(CfDate earlier, CfDate later, Period step)
    {
        double steps = step.Months switch
        {
            0 => (later - earlier) / step.Milliseconds,
            < 12 => (double)(Month(later) - Month(earlier)) / step.Months,

            // The middle of a decade may fall on either side of a new year.
            > 12 => Math.Round((Month(later) - Month(earlier)) / 12.0) * 12 / step.Months,
            _ => 12.0 * (later.RoundTo(CfDate.Minute).Date.Year - earlier.RoundTo(CfDate.Minute).Date.Year) / step.Months,
        };
        return Math.Abs(steps - Math.Round(steps)) < 1e-3 ? Math.Round(steps) : steps;
    }

    private static long Month(CfDate date) => date.RoundTo(CfDate.Minute).Date is var (year, month, _) ? (year * 12L) + month : 0;
}
