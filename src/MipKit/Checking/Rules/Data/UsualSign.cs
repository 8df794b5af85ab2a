using MipKit.Cf;
using MipKit.Checking.Data;

namespace MipKit.Checking.Rules;

internal sealed class UsualSign()
    : DataRule(
        "DAT005",
        "The values have the quantity's usual sign",
        "Evaporation, the heat fluxes and the cloud radiative effects stay in their plausible range when their sign is "
            + "reversed, but over a wide area their mean has a usual sign. Rain, photosynthesis and other magnitudes "
            + "are never all negative. An anomaly has no usual sign.",
        "Reverse the sign, if the source counts the other way; the recipe's \"flip_sign\" does."
    )
{
    protected override Severity DefaultSeverity => Severity.Warning;

    protected override Finding? Check(CheckedFile file, FieldScan scan, string name)
    {
        if (file.Identity.Field!.StandardName is null)
        {
            return null;
        }

        // Values out of range have been reported, with their sign if that is the cause.
        if (
            scan.Extremes is not var (least, most)
            || scan.UndeclaredFills.Count > 0
            || scan.Judge.Doubt(least, most) is not null
        )
        {
            return scan.Judge.HasUsualSign ? Skip("The values are at fault in another way.") : null;
        }

        ValueSummary values = new(least, most, scan.Mean(scan.Total), scan.Total.Valid < file.Variable.Length);
        if (scan.Judge.DoubtSign(values) is { } doubt && (doubt.IsEvident || scan.Extent != Extent.Small))
        {
            return Breach(name, $"'{name}' is not plausible. {doubt.Reason} Its sign looks reversed.");
        }

        return scan.Judge.HasUsualSign && scan.Extent == Extent.Small
            ? Skip("The area is too small for the mean to have a usual sign.")
            : null;
    }
}
