using MipKit.Cf;
using MipKit.Fields;
using MipKit.Standards;
using MipKit.Support;

namespace MipKit.Checking.Rules;

internal sealed class StartsAtBranch()
    : TimeRule(
        "TIM030",
        "No data comes before the run's branch time",
        "branch_time_in_child counts in the file's own time units. A run has no steps before it was branched, "
            + "so users who align it with its parent get the wrong years. It is often the parent's time, by mistake.",
        "Set branch_time_in_child to the start of the run, in the units of the time coordinate."
    )
{
    private const string Attribute = "branch_time_in_child";

    public override IReadOnlyList<Type> After => [typeof(StampsWithinBounds), typeof(AttributeTypes)];

    protected override Severity DefaultSeverity => Severity.Warning;

    protected override string CommonClause => "the definition of branch_time_in_child";

    public override bool AppliesTo(Standard standard) => standard.Attributes.ContainsKey(Attribute);

    protected override IEnumerable<Finding> Check(CheckedFile file, TimeCoordinate time, string name)
    {
        bool hasParent =
            file.Standard.Attributes[Attribute].When is not { } when || file.Identity.Facts.Render(when) is not null;
        if (
            !hasParent
            || time is not { Stamps: [var first, ..], IsClimatology: false, Units.Unit.Months: 0 }
            || file.Header.Attributes.Number(Attribute) is not { } value
            || !(Math.Abs(value) * time.Units.Unit.Milliseconds < CfDate.YearLimit * 365.0 * CfDate.Day)
            || file.IsFaulty(name)
            || file.IsFaulty(name + ":units")
            || file.IsFaulty(name + ":bounds")
        )
        {
            return [];
        }

        // Only a whole step counts, since a run may be branched within its first one.
        double end = time.Units.ToValue((time.Bounds?[1] ?? first) + CfDate.Day);
        if (end > value)
        {
            return [];
        }

        return
        [
            Breach(
                ":" + Attribute,
                $"The data begins at {time.Bounds?[0] ?? first}, "
                    + $"but '{Attribute}' is {value.Show()}, which means {time.Units.ToDate(value)}."
            ),
        ];
    }
}
