using MipKit.Findings;
using MipKit.NetCdf;
using MipKit.Recipes;
using MipKit.Support;
using MipKit.Tables;

namespace MipKit.Planning.Space;

/// <summary>Plans a scalar coordinate: the table's value, or the input's if the table allows it.</summary>
internal sealed class ScalarPlanner(SourceSpace space, AxisEntry axis)
{
    private readonly AxisRecipe settings = space.Context.AxisSettings(axis);

    public void Plan()
    {
        (NcVariable? coordinate, NcDimension? dimension) = Find();
        if (axis.Type == NcType.Char || axis.Value.ToNumber() is not { } wanted)
        {
            Label(coordinate, dimension);
            return;
        }

        if (coordinate is null && settings.Values is null)
        {
            space.Report.Assumed($"the table's {axis.OutName} of {wanted.Show()} {axis.Units}".TrimEnd());
        }

        AxisValues? value =
            coordinate is null && settings.Values is null
                ? new(axis.OutName, null, [wanted], null)
                : FromInput(wanted, coordinate, dimension);
        if (value is not null)
        {
            double[]? bounds = axis.MustHaveBounds ? value.Bounds : null;
            if (axis.ScalarBounds.Count == 2)
            {
                bounds = value.Bounds ?? [.. axis.ScalarBounds];
            }

            space.Plan.Add(axis.OutName, [], space.Plan.AttributesOf(axis), value.Values, bounds, axis.Type);
            space.Plan.Coordinates.Add(axis.OutName);
        }
    }

    private (NcVariable?, NcDimension?) Find()
    {
        if (settings.From is { } from)
        {
            return space.Named(axis.OutName, from) ?? default;
        }

        return new AxisFinder(space).Recognise(axis) is { } found ? (found, space.DimensionOf(found)) : default;
    }

    private AxisValues? FromInput(double wanted, NcVariable? coordinate, NcDimension? dimension)
    {
        if (
            space.Read(axis, settings, coordinate, dimension) is not { } given
            || space.Conversion(axis, settings, coordinate, given) is not { } conversion
        )
        {
            return null;
        }

        AxisValues values = given.Mapped(conversion);
        double[] levels = values.Values;
        List<int> exact = Indices.Where(levels.Length, index =>
            Math.Abs(levels[index] - wanted) <= axis.Tolerance * Math.Abs(wanted)
        );
        List<int> allowed =
            exact.Count > 0
                ? exact
                : Indices.Where(levels.Length, index =>
                    levels[index] >= axis.ValidMin && levels[index] <= axis.ValidMax
                );
        if (allowed is not [var chosen])
        {
            string range = axis.ValidMin is null
                ? ""
                : $" (or from {axis.ValidMin?.Show()} to {axis.ValidMax?.Show()})";
            Remedy remedy =
                allowed.Count > 1
                    ? Remedy.Set("select", $"{{\"{dimension!.Name}\": {allowed[0]}}}", "To choose among the levels")
                    : Remedy.Set(
                        "axes",
                        $"{{\"{axis.OutName}\": {wanted.Exact()}}}",
                        "If the input's coordinate is wrong"
                    );
            space.Error(
                Codes.Axis,
                $"{space.Context.Entry} lies at {axis.OutName} = {wanted.Show()} {axis.Units}{range}, "
                    + $"but '{values.Name}' is {levels.Select(value => value.Show()).Listed()}.",
                (levels.Length > 1 ? TableAxisPlanner.Interpolating(axis, space.Context) : "")
                    + "Choose the entry for the input's level. "
                    + remedy
            );
            return null;
        }

        Choose(dimension, chosen, levels[chosen].Show());
        return exact.Count > 0 ? values.Take([chosen]) with { Values = [wanted] } : values.Take([chosen]);
    }

    private void Label(NcVariable? coordinate, NcDimension? dimension)
    {
        if (coordinate?.Type.IsText() == true && settings.Labels is null)
        {
            string[] labels = space.TrimmedLabels(coordinate);
            if (Array.IndexOf(labels, axis.Value) is >= 0 and int index)
            {
                space.Claim(coordinate, dimension);
                Choose(dimension, index, axis.Value!);
            }
            else
            {
                space.Warn(
                    Codes.Axis,
                    $"{space.Context.Entry} is for the type '{axis.Value}', "
                        + $"but '{coordinate.Name}' is {labels.Listed()}.",
                    "Check that it is the variable you meant."
                );
            }
        }

        space.Plan.AddLabels(axis.OutName, [], space.Plan.AttributesOf(axis), [axis.Value!]);
    }

    private void Choose(NcDimension? dimension, int index, string value)
    {
        if (dimension is not null)
        {
            space.Select(dimension.Name, index);
            space.Report.Changed(
                dimension.Length > 1
                    ? $"selected {axis.OutName} = {value} along '{dimension.Name}'"
                    : $"made '{dimension.Name}' the scalar coordinate {axis.OutName}"
            );
        }
    }
}
