using MipKit.Cf;
using MipKit.Findings;
using MipKit.NetCdf;
using MipKit.Recipes;
using MipKit.Support;
using MipKit.Tables;

namespace MipKit.Planning.Space;

/// <summary>Plans an axis that the table spells out: levels, bins, labels or sites.</summary>
internal sealed class TableAxisPlanner(SourceSpace space, AxisEntry axis)
{
    /// <summary>Lets a requested zero match, where a relative tolerance is none.</summary>
    private const double ZeroSlack = 1e-12;

    private readonly AxisRecipe settings = space.Context.AxisSettings(axis);
    private readonly Report report = space.Report;

    public OutputAxis? Plan(bool isLast)
    {
        AxisFinder finder = new(space);
        NcVariable? recognised = finder.Recognise(axis);
        if (axis.IsIndex)
        {
            recognised ??= space.FreeCoordinates.FirstOrDefault(each =>
                CoordinateKinds.Of(each) == CoordinateKind.Latitude
            );
        }

        if (finder.Find(axis.OutName, settings, recognised, isLast) is not var (coordinate, dimension))
        {
            return null;
        }

        if (axis.Type == NcType.Char)
        {
            return Labels(coordinate, dimension);
        }

        return axis.IsIndex ? Index(dimension) : Numbers(settings, coordinate, dimension);
    }

    /// <summary>A sentence that offers "interpolate", for an axis of levels.</summary>
    public static Remedy Interpolating(AxisEntry axis, PlanContext context) =>
        axis is { Kind: CoordinateKind.Vertical, ScalarBounds: [] }
        && (axis.IsScalar || axis.Requested.Count > 0)
        && context.Settings.Computation.Interpolate is null
            ? Remedy.Set(
                "interpolate",
                CoordinateKinds.IsPressure(axis.Units) ? "\"log_pressure\"" : "\"linear\"",
                "To interpolate to the table's levels"
            ) + ". "
            : "";

    /// <summary>Adds the axis in the table's units and order, with bounds where it needs them.</summary>
    public OutputAxis? Numbers(AxisRecipe recipe, NcVariable? coordinate, NcDimension? dimension)
    {
        if (
            space.Read(axis, recipe, coordinate, dimension) is not { } given
            || space.Conversion(axis, recipe, coordinate, given) is not { } conversion
        )
        {
            return null;
        }

        if (
            coordinate?.Attributes.Text("standard_name") is { } own
            && axis.StandardName is { } wanted
            && own != wanted
            && conversion.Scale > 0
            && recipe.From is null
            && recipe.Values is null
        )
        {
            space.Warn(
                Codes.Axis,
                $"'{coordinate.Name}' has the standard name {own}, but is taken as the axis {axis}, which is {wanted}.",
                Remedy.Set("axes", $"{{\"{axis.OutName}\": \"{coordinate.Name}\"}}", "To confirm this")
            );
        }

        return Ordered(given.Mapped(conversion)) is { } values ? space.Plan.Add(axis, values) : null;
    }

    public AxisValues? Ordered(AxisValues given)
    {
        int direction = axis.Direction != 0 ? axis.Direction : given.Direction;
        AxisValues values = given.Sorted(direction != 0 ? direction : 1);
        if (values.Direction == 0)
        {
            double repeated = given.Values.CountBy(value => value).First(pair => pair.Value > 1).Key;
            space.AxisError(
                axis.OutName,
                $"The coordinate '{given.Name}' repeats the value {repeated.Show()}.",
                "{\"values\": [<its true values>]}"
            );
            return null;
        }

        if (!values.IsInInputOrder)
        {
            report.Changed($"{(given.Direction == 0 ? "sorted" : "reversed")} the axis {axis.OutName}");
        }

        return (axis.Requested.Count > 0 ? Requested(values) : values) is { } chosen ? WithBounds(chosen) : null;
    }

    private AxisValues? Requested(AxisValues values)
    {
        int Match(double wanted) =>
            Enumerable
                .Range(0, values.Values.Length)
                .Where(index =>
                    Math.Abs(values.Values[index] - wanted) <= (axis.Tolerance * Math.Abs(wanted)) + ZeroSlack
                )
                .OrderBy(index => Math.Abs(values.Values[index] - wanted))
                .FirstOrDefault(-1);
        List<double> requested = [.. axis.Requested];
        List<double> absent = requested.FindAll(wanted => Match(wanted) < 0);
        bool canPad = absent.Count < requested.Count && axis.FormulaTerms.Count == 0;
        if (absent.Count > 0 && !(canPad && space.Context.Settings.PadLevels))
        {
            Remedy padding = canPad
                ? Remedy.Set("missing_levels", "\"pad\"", "To write them as missing values") + ". "
                : "";
            space.Error(
                Codes.Axis,
                $"'{values.Name}' lacks {absent.Select(value => value.Show()).Listed()} {axis.Units}, "
                    + $"which the axis {axis} requests. "
                    + $"It has {values.Values.Select(value => value.Show()).Listed()}.",
                Interpolating(axis, space.Context)
                    + "Or add those levels to the input, or choose an entry with the input's levels. "
                    + padding
                    + Remedy.Set(
                        "axes",
                        $"{{\"{axis.OutName}\": {{\"units\": \"<its true units>\"}}}}",
                        "If its units are wrong"
                    )
            );
            return null;
        }

        if (axis.Properties.Number("optional") is { } optional && Match(optional) >= 0)
        {
            requested.Add(optional);
        }

        int direction = axis.Direction != 0 ? axis.Direction : values.Direction;
        int[] ranks = [.. Enumerable.Range(0, requested.Count).OrderBy(index => direction * requested[index])];
        AxisValues chosen = values.TakeOrPad(
            [.. ranks.Select(index => Match(requested[index]))],
            [.. ranks.Select(index => requested[index])]
        );
        int found = requested.Count - absent.Count;
        if (found < values.Values.Length)
        {
            space.Plan.DropsLevels = true;
            report.Changed($"selected the {found} values of {axis} from the input's {values.Values.Length}");
        }

        if (absent.Count > 0)
        {
            space.Plan.PadsLevels = true;
            report.Changed(
                $"wrote {absent.Select(value => value.Show()).Listed(absent.Count)} {axis.Units}, "
                    + "which the input lacks, as missing"
            );
        }

        if (axis.RequestedBounds.Count != requested.Count * 2)
        {
            return chosen;
        }

        double[] bounds = (chosen with { Bounds = AxisValues.TakePairs([.. axis.RequestedBounds], ranks) })
            .Sorted(chosen.Direction)
            .Bounds!;
        bool Differ(double own, double wanted) => Math.Abs(own - wanted) > axis.Tolerance * Math.Abs(wanted);
        if (chosen.Bounds?.Zip(bounds, Differ).Skip(1).SkipLast(1).Contains(true) == true)
        {
            space.Warn(
                Codes.Axis,
                $"The bounds of '{values.Name}' are not those that the axis {axis} requests, which are written.",
                "Check that the data was gathered over the table's intervals."
            );
        }

        return chosen with
        {
            Bounds = bounds,
        };
    }

    private AxisValues? WithBounds(AxisValues values)
    {
        if (!axis.MustHaveBounds || values.Bounds is not null)
        {
            return axis.MustHaveBounds ? values : values with { Bounds = null };
        }

        string line = "{\"bounds\": [<the edges, in the input's order and units>]}";
        if (values.Values.Length == 1)
        {
            space.AxisError(
                axis.OutName,
                $"The axis {axis} needs bounds, and none can be made for the single value of '{values.Name}'.",
                line
            );
            return null;
        }

        if (!settings.RebuildBounds && axis.Kind is not (CoordinateKind.GridX or CoordinateKind.GridY))
        {
            space.Warn(
                Codes.Axis,
                $"'{values.Name}' has no bounds, so they are put halfway between its values.",
                Remedy.Set("axes", $"{{\"{axis.OutName}\": {line}}}", "For the true ones")
                    + Remedy.Offer(
                        "axes",
                        $"{{\"{axis.OutName}\": {{\"bounds\": \"rebuild\"}}}}",
                        " (\"rebuild\" confirms the estimate)"
                    )
            );
        }

        report.Changed($"put the bounds of {axis.OutName} halfway between its values");
        double floor = axis.ValidMin ?? (values.Values.Min() >= 0 ? 0 : double.NegativeInfinity);
        double least = Math.Min(floor, values.Values.Min());
        double most = Math.Max(axis.ValidMax ?? double.PositiveInfinity, values.Values.Max());
        return values with { Bounds = CellBounds.Halfway(values.Values, least, most) };
    }

    private OutputAxis Along(NcDimension? dimension) =>
        dimension is null ? new(new(axis.OutName, 1), null, [0]) : OutputAxis.Unchanged(axis.OutName, dimension);

    private OutputAxis? Labels(NcVariable? coordinate, NcDimension? dimension)
    {
        space.Claim(coordinate, dimension);
        long length = dimension?.Length ?? 1;
        string[]? labels = settings.Labels?.ToArray()
            ?? (coordinate?.Type.IsText() == true ? space.TrimmedLabels(coordinate) : null);
        if (labels is null || labels.Length != length || labels.Distinct().Count() != length)
        {
            string example =
                axis.RequestedLabels.Count > 0
                    ? string.Join(", ", axis.RequestedLabels.Select(label => $"\"{label}\""))
                    : "\"<label>\", ...";
            space.AxisError(
                axis.OutName,
                $"The axis {axis} needs a different label for each of the "
                    + $"{length} items of '{dimension?.Name ?? axis.OutName}'.",
                $"{{\"labels\": [{example}]}}",
                "With the labels in the input's order"
            );
            return null;
        }

        OutputAxis output = Along(dimension);
        space.Plan.AddLabels(
            axis.Properties["coords_attrib"] ?? space.Context.Encoding.LabelVariable,
            [output.Dimension],
            space.Plan.AttributesOf(axis),
            labels
        );
        return output;
    }

    private OutputAxis Index(NcDimension? dimension)
    {
        OutputAxis output = Along(dimension);
        List<NcVariable> along =
        [
            .. space.Source.Coordinates.Where(each =>
                dimension is not null && space.Source.Along(each).SequenceEqual([dimension])
            ),
        ];
        NcVariable? numbers = along.Find(each => each.IsCoordinateVariable && each.Type.IsNumeric());
        double[]? own = settings.Values?.ToArray() ?? (numbers is null ? null : space.Values(numbers));
        bool isUsable =
            own?.Length == output.Order.Length
            && own.All(value => double.IsInteger(value) && Math.Abs(value) <= int.MaxValue)
            && new AxisValues("", null, own, null).Direction != 0;
        if (own is not null && !isUsable)
        {
            space.Warn(
                Codes.Axis,
                $"The numbers along '{dimension?.Name}' are not whole and in order, "
                    + $"so the axis {axis} is numbered from 1.",
                "Give the sites names, in a text coordinate, to keep their identity."
            );
        }

        space.Claim(null, dimension);
        space.Plan.Add(
            axis.OutName,
            [output.Dimension],
            space.Plan.AttributesOf(axis),
            isUsable ? own! : [.. output.Order.Select(index => index + 1.0)],
            type: NcType.Int
        );
        if (along.Find(each => each.Type.IsText()) is { } names)
        {
            space.Plan.AddLabels(
                axis.OutName + "_name",
                [output.Dimension],
                new() { { "long_name", "site name" } },
                space.Labels(names)
            );
        }

        return output;
    }
}
