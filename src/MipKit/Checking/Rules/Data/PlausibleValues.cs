using MipKit.Checking.Data;

namespace MipKit.Checking.Rules;

internal sealed class PlausibleValues()
    : DataRule(
        "DAT004",
        "The values are physically plausible",
        "The extremes are compared with MipKit's own wide range for the standard name, since the tables have almost "
            + "none. The message names the likely cause: Celsius for kelvin, a factor, or the sign.",
        "Check the conversion of units, and the packing."
    )
{
    protected override Severity DefaultSeverity => Severity.Warning;

    protected override Finding? Check(CheckedFile file, FieldScan scan, string name) =>
        scan.Extremes is not var (least, most) ? Skip("The field has no valid value.")
        : scan.Judge.Range is null ? Skip("No plausible range is known for this quantity in these units.")
        : scan.Judge.Doubt(least, most) is { } verdict ? Breach(name, $"'{name}' is not plausible. {verdict}")
        : null;
}
