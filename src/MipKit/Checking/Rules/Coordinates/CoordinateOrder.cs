using MipKit.NetCdf;
using MipKit.Support;

namespace MipKit.Checking.Rules;

internal sealed class CoordinateOrder()
    : FileRule(
        "COO002",
        "Coordinates are complete and in the table's order",
        "An axis is strictly monotonic, with no missing value. "
            + "Latitude and longitude increase, and levels run as the table says.",
        "Reorder the axis together with the data; 'mipkit rewrite' does."
    )
{
    // An absent nominal_resolution is computed before the grid is judged.
    public override IReadOnlyList<Type> After => [typeof(RequiredAttributes)];

    public override IEnumerable<Finding> Check(CheckedFile file)
    {
        foreach ((FieldAxis axis, NcVariable variable) in file.Layout.Numeric)
        {
            double[] values = file.Values(variable);
            int direction = values.Length > 1 ? values[1].CompareTo(values[0]) : 0;
            int wanted = axis.Entry?.Direction ?? 0;
            int turn = Indices
                .Where(
                    values.Length,
                    index => direction == 0 || values[index].CompareTo(values[index - 1]) != direction,
                    first: 1
                )
                .FirstOrDefault();
            if (Array.FindIndex(values, value => !double.IsFinite(value)) is >= 0 and int missing)
            {
                yield return Breach(variable.Name, $"'{variable.Name}' has a missing value at index {missing}.");
            }
            else if (turn > 0)
            {
                yield return Breach(
                    variable.Name,
                    $"'{variable.Name}' is not strictly monotonic: "
                        + $"{values[turn].Show()} follows {values[turn - 1].Show()} at index {turn}."
                );
            }
            else if (direction * wanted < 0)
            {
                yield return Breach(
                    variable.Name,
                    $"'{variable.Name}' runs from {values[0].Show()} to {values[^1].Show()}, "
                        + $"but must {(wanted > 0 ? "increase" : "decrease")}."
                );
            }
        }
    }
}
