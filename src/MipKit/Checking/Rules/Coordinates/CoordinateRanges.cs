using MipKit.Cf;
using MipKit.NetCdf;
using MipKit.Support;

namespace MipKit.Checking.Rules;

internal sealed class CoordinateRanges()
    : FileRule(
        "COO003",
        "Coordinates lie in the table's range",
        "Longitudes run from 0 to 360 without covering any meridian twice, and latitudes from -90 to 90. "
            + "Auxiliary longitudes outside their range are a warning.",
        "Wrap the longitudes, or correct the values or their units."
    )
{
    public override IReadOnlyList<Type> After => [typeof(CoordinateAttributes), typeof(FormulaTerms)];

    public override IEnumerable<Finding> Check(CheckedFile file)
    {
        foreach (
            (FieldAxis axis, NcVariable variable) in file.Layout.Numeric.Where(each =>
                !file.IsFaulty(each.Variable.Name + ":units")
            )
        )
        {
            (double least, double most) = ValueWatch.Extremes(file.Values(variable));
            double low = axis.Entry?.ValidMin ?? double.NegativeInfinity;
            double high = axis.Entry?.ValidMax ?? double.PositiveInfinity;

            // A table whose requested values lie outside its own range is at fault, not the file.
            if (
                Outside(file, variable, low, high) is { } message
                && axis.Entry!.Requested.All(value => value >= low && value <= high)
            )
            {
                yield return Breach(variable.Name, message);
            }
            else if (axis.Kind == CoordinateKind.Longitude && most - least >= 360)
            {
                yield return Breach(
                    variable.Name,
                    $"'{variable.Name}' runs from {least.Show()} to {most.Show()}, so it covers a meridian twice."
                );
            }
        }

        if (file.Layout is { IsIrregular: true, Latitude: { } latitude, Longitude: { } longitude })
        {
            if (Outside(file, latitude, -90, 90) is { } polar)
            {
                yield return Breach(latitude.Name, polar);
            }
            else if (file.Standard.Encoding.Regional is null && Outside(file, longitude, 0, 360) is { } unwrapped)
            {
                yield return Doubt(longitude.Name, unwrapped);
            }
        }
    }

    private static string? Outside(CheckedFile file, NcVariable variable, double low, double high)
    {
        const double Slack = 1e-6;
        (double least, double most) = ValueWatch.Extremes(file.Values(variable));
        return least < low - (Slack * Math.Abs(low)) || most > high + (Slack * Math.Abs(high))
            ? $"'{variable.Name}' runs from {least.Show()} to {most.Show()}, "
                + $"but must lie between {low.Show()} and {high.Show()}."
            : null;
    }
}
