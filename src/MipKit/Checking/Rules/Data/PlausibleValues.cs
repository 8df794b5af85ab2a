using MipKit.Checking.Data;

namespace MipKit.Checking.Rules;

internal sealed class PlausibleValues()
    : DataRule(
        "DAT004",
        "The values are physically plausible",
        "The extremes are compared with MipKit's own wide, model-labelled range for the standard name or its family, "
            + "since the tables have almost none. Over a wide area many quantities also have a least magnitude, which "
            + "shows a fraction labelled as per cent. An anomaly has no range. The message names the likely cause: "
            + "Celsius for kelvin, a factor, or the sign.",
        "Check the conversion of units, and the packing."
    )
{
    protected override Severity DefaultSeverity => Severity.Warning;

    protected override Finding? Check(CheckedFile file, FieldScan scan, string name) =>
        scan.Extremes is not var (least, most) ? Skip("The field has no valid value.")
        : scan.Judge.Range is null ? Skip("No plausible range is known for this quantity in these units.")
        : NoZerosForMissing.AreSeen(scan) ? Skip("Zeros stand for missing values, and so the extremes are not known.")
        : scan.Judge.Doubt(least, most) is { } verdict ? Breach(name, $"'{name}' is not plausible. {verdict}")
        : null;
}
