using MipKit.Drs;
using MipKit.Standards;

namespace MipKit.Checking.Rules;

internal sealed class NameTimeRange()
    : FileRule(
        "NAM003",
        "The name's time range is that of the time axis",
        "It gives the first and last stamps, rounded to the precision of the frequency. "
            + "A climatology takes its bounds and ends in -clim, and a fixed field has no range. "
            + "In CMIP5 a single mean over many steps takes its bounds and ends in -avg, "
            + "and to leave out either suffix is a warning.",
        "Rename the file. If steps are missing from it, write it again."
    )
{
    public override IReadOnlyList<Type> After => [typeof(ForecastTimes), typeof(NominalResolutionFits)];

    public override RuleScope Scope => RuleScope.Disk;

    public override bool AppliesTo(Standard standard) => standard.Facets.ContainsKey(DrsComponent.TimeRange);

    public override IEnumerable<Finding> Check(CheckedFile file)
    {
        FileName name = file.Name;
        if (name.Range is null && name.Found.Count != name.Parts.Count)
        {
            return name.NeedsRange
                ? [Skip("The name does not follow the template, so its time range cannot be told.")]
                : [];
        }

        if (!name.NeedsRange)
        {
            if (name.Range is null)
            {
                return [];
            }

            return
            [
                Breach(
                    null,
                    $"The name has the time range {Quote(name.Range)}, but the field does not vary in time.",
                    name.Mend()
                ),
            ];
        }

        if (name.RangeObstacle is { } obstacle)
        {
            return [Skip(obstacle)];
        }

        if (name.RangeFits())
        {
            return name.Range != name.OwnRange!.ToString() && name.LackingSuffix is { } suffix
                ? [Doubt(null, $"The name's time range {Quote(name.Range)} should end in {suffix}.")]
                : [];
        }

        return
        [
            Breach(
                null,
                $"The name's time range is {Quote(name.Range)}, but the time axis gives '{name.OwnRange}'.",
                name.TrustsAxis ? name.Mend() : null
            ) with
            {
                Remedy =
                    EdgeStamps.Of(file)?.MayMisname == true
                        ? "The stamps lie on the edges of their periods. If they mark the ends, the name may be right: "
                            + "write the file again with 'mipkit rewrite'. If not, rename it."
                        : null,
            },
        ];
    }
}
