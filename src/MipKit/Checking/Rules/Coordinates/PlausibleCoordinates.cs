using MipKit.Cf;

namespace MipKit.Checking.Rules;

internal sealed class PlausibleCoordinates()
    : FileRule(
        "COO004",
        "Levels are physically possible",
        "Heights, depths and pressures are compared with what the Earth allows. "
            + "Values that are a thousand times too large come from a conversion made twice.",
        "Correct the values or their units."
    )
{
    public override IReadOnlyList<Type> After => [typeof(CoordinateOrder), typeof(CoordinateRanges)];

    protected override string CommonClause => "MipKit's own plausible ranges";

    public override IEnumerable<Finding> Check(CheckedFile file) =>
        from each in file.Layout.Numeric
        let units = file.IsFaulty(each.Variable.Name + ":units")
            ? each.Axis.Entry?.Units
            : each.Variable.Attributes.Text("units")
        where
            each.Axis.Kind is not (CoordinateKind.Latitude or CoordinateKind.Longitude)
            && !file.IsFaulty(each.Variable.Name)
            && each.Variable.Length > 0
        let extremes = ValueWatch.Extremes(file.Values(each.Variable))
        let verdict = PlausibleRange
            .For(each.Variable.Attributes.Text("standard_name"), units)
            ?.Judge(extremes.Least, extremes.Most, units!)
        where verdict is not null
        select Breach(each.Variable.Name, $"'{each.Variable.Name}' is not plausible. {verdict}");
}
