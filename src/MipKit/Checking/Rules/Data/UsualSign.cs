using MipKit.Checking.Data;
using MipKit.Support;

namespace MipKit.Checking.Rules;

internal sealed class UsualSign()
    : DataRule(
        "DAT005",
        "A flux that can take either sign has the usual one on average",
        "Evaporation and the upward heat fluxes stay in their plausible range when their sign is reversed. "
            + "Over a wide area their mean is positive.",
        "Reverse the sign, if the source counts the flux downwards; the recipe's \"positive\" does."
    )
{
    private const double LeastLatitudeSpan = 60;

    protected override Severity DefaultSeverity => Severity.Warning;

    protected override Finding? Check(CheckedFile file, FieldScan scan, string name)
    {
        if (!scan.Judge.IsPositiveOnAverage || file.Identity.Field!.StandardName is null)
        {
            return null;
        }

        if (LatitudeSpan(file) < LeastLatitudeSpan)
        {
            return Skip("The area is too small for the mean to have a usual sign.");
        }

        // Values out of range have been reported, with their sign if that is the cause.
        if (
            scan.Extremes is not var (least, most)
            || scan.UndeclaredFills.Count > 0
            || scan.Judge.Doubt(least, most) is not null
        )
        {
            return Skip("The values are at fault in another way.");
        }

        if (scan.Mean(scan.Total) is < 0 and var mean)
        {
            return Breach(
                name,
                $"The mean of '{name}' is {mean.Show()}, but this flux is positive on average. Its sign looks reversed."
            );
        }

        return null;
    }
}
