using MipKit.Support;

namespace MipKit.Checking.Rules;

internal sealed class NoGaps()
    : SuccessionRule(
        "SET001",
        "A dataset has no gap between its files",
        "Each file begins one step after the one before it ends. Only the files that are checked together are "
            + "compared. CMIP5 allows selected intervals, so a gap is a warning there.",
        "Add the missing files. If only some periods were requested, pass --ignore SET001."
    )
{
    protected override Finding? Judge(Coverage earlier, Coverage later, double steps, string name) =>
        steps <= 1
            ? null
            : Breach(
                null,
                $"There is a gap of {(steps - 1).Show()} {(steps == 2 ? "step" : "steps")} before this file: "
                    + $"it starts at {later.Date(later.Start)}, and {name} ends at {earlier.Date(earlier.End)}."
            );
}
