using MipKit.Checking.Data;

namespace MipKit.Checking.Rules;

internal sealed class WithinValidRange()
    : DataRule(
        "DAT008",
        "The values lie in the field's own valid range",
        "Many readers mask what lies outside valid_min, valid_max or valid_range, "
            + "so a range that is too narrow hides data.",
        "Correct or remove the attributes, or replace the values by the fill value."
    )
{
    protected override Severity DefaultSeverity => Severity.Warning;

    protected override string CommonClause => "CF 2.5.1";

    protected override Finding? Check(CheckedFile file, FieldScan scan, string name) =>
        scan.Total.Valid > 0
        && scan.UndeclaredFills.Count == 0
        && scan.Total.Infinite == 0
        && (scan.Total.Least < scan.Encoding.ValidMin || scan.Total.Most > scan.Encoding.ValidMax)
            ? Breach(name, $"'{name}' has values outside the range that its attributes declare as valid.")
            : null;
}
