using MipKit.Cf;
using MipKit.Fields;
using MipKit.Findings;
using MipKit.NetCdf;
using MipKit.Support;
using MipKit.Tables;

namespace MipKit.Planning.Space;

/// <summary>Finds each of the table's axes in the input, and accounts for every dimension that is left.</summary>
internal sealed class SpacePlanner(SourceSpace space)
{
    private readonly PlanContext context = space.Context;
    private readonly NcVariable field = space.Source.Variable;

    /// <summary>Null when there were errors.</summary>
    public SpacePlan? Plan()
    {
        int errors = space.Report.ErrorCount;
        List<(string Key, AxisEntry? Axis)> wanted =
        [
            .. context.Entry.Dimensions.Select(key => (key, context.Axis(key))),
        ];
        wanted.RemoveAll(each => each.Axis is { Kind: CoordinateKind.Time, IsScalar: false });
        if (!HasUsableShape() || !HasKnownAxes(wanted))
        {
            return null;
        }

        AxisEntry? Horizontal(CoordinateKind kind) =>
            wanted.Find(each => each.Axis is { IsScalar: false } axis && axis.Kind == kind).Axis;
        AxisEntry? latitude = Horizontal(CoordinateKind.Latitude);
        AxisEntry? longitude = Horizontal(CoordinateKind.Longitude);
        Dictionary<string, OutputAxis[]?> planned = new HorizontalPlanner(space).Plan(latitude, longitude);

        // Axes that the input names are taken first, so that the last may go to the one dimension that remains.
        List<(string Key, AxisEntry? Axis)> others =
        [
            .. wanted
                .Where(each => !planned.ContainsKey(each.Key) && each.Axis?.IsScalar != true)
                .OrderBy(each => each.Axis is not null && new AxisFinder(space).Recognise(each.Axis) is null),
        ];
        foreach ((int index, (string key, AxisEntry? axis)) in others.Index())
        {
            bool isLast = index == others.Count - 1;
            OutputAxis? output = axis is null
                ? new ModelLevelPlanner(space, key).Plan(isLast)
                : new TableAxisPlanner(space, axis).Plan(isLast);
            planned[key] = output is null ? null : [output];
        }

        foreach (AxisEntry scalar in wanted.Select(each => each.Axis).OfType<AxisEntry>().Where(axis => axis.IsScalar))
        {
            new ScalarPlanner(space, scalar).Plan();
        }

        if (space.Report.ErrorCount == errors)
        {
            space.Plan.Axes.AddRange(wanted.SelectMany(each => planned.GetValueOrDefault(each.Key) ?? []));
            DropTheRest();
        }

        if (space.Report.ErrorCount == errors)
        {
            Finish(hasOwnPositions: latitude is not null || longitude is not null);
        }

        return space.Report.ErrorCount == errors ? space.Plan : null;
    }

    private bool HasUsableShape()
    {
        bool IsEmpty(NcDimension dimension) => dimension.Length == 0 && dimension.Name != space.Source.TimeDimension;
        string? fault = null;
        if (field.Dimensions.DistinctBy(dimension => dimension.Name).Count() < field.Dimensions.Count)
        {
            fault = "has one dimension twice, so its axes cannot be told apart";
        }
        else if (field.Dimensions.FirstOrDefault(IsEmpty) is { } empty)
        {
            fault = $"holds nothing, since '{empty.Name}' has the length 0";
        }

        if (fault is not null)
        {
            space.Error(Codes.Variable, $"{field} {fault}.", "Check the input.");
        }

        return fault is null;
    }

    private bool HasKnownAxes(List<(string Key, AxisEntry? Axis)> wanted)
    {
        VariableEntry entry = context.Entry;
        string[] unknown =
        [
            .. wanted
                .Where(each => each.Axis is null && context.Tables.LevelsFor(entry.Table, each.Key).Count == 0)
                .Select(each => each.Key),
        ];
        string? repeated = wanted
            .CountBy(each => each.Axis?.OutName ?? each.Key)
            .FirstOrDefault(pair => pair.Value > 1)
            .Key;
        string? fault =
            unknown.Length > 0 ? $"uses the axis {unknown.Listed()}, which no table defines"
            : repeated is not null ? $"has two axes named '{repeated}'"
            : null;
        if (fault is not null)
        {
            string remedy =
                context.Tables.Folders.Count == 0
                    ? "Correct the entry, or install the official axes: "
                        + $"mipkit tables install {context.Standard.Argument}"
                    : "Correct the entry.";
            EntryLookup.ReportFault(entry, fault, remedy, context.Recipe, space.Report);
        }

        return fault is null;
    }

    private void DropTheRest()
    {
        List<NcVariable> singleLevels =
        [
            .. space.FreeCoordinates.Where(each =>
                each.Type.IsNumeric()
                && CoordinateKinds.Of(each) == CoordinateKind.Vertical
                && space.Source.Extent(each).Count == 0
            ),
        ];
        foreach (NcVariable level in singleLevels)
        {
            if (
                space.Arranged(level, Array.Empty<NcDimension>()) is [var value and not (0 or double.NaN)]
                && context.Settings.Computation.Expression is null
                && !context.Settings.Select.Keys.Intersect(level.Dimensions.Select(dimension => dimension.Name)).Any()
            )
            {
                string height = $"{value.Show()} {level.Attributes.Text("units")}".Trim();
                space.Warn(
                    Codes.Axis,
                    $"The input lies at {level.Name} = {height}, but {context.Entry} has no such coordinate.",
                    "Check that it is the variable you meant."
                );
            }
        }

        foreach (NcDimension dimension in space.FreeDimensions.ToList())
        {
            if (dimension.Length == 1)
            {
                space.Select(dimension.Name, 0);
                space.Report.Changed($"dropped the dimension '{dimension.Name}' of length one");
            }
            else
            {
                space.Error(
                    Codes.Axis,
                    $"{field} has the dimension '{dimension.Name}' of length {dimension.Length}, "
                        + $"which {context.Entry} ({string.Join(", ", context.Entry.Dimensions)}) lacks.",
                    RemedyFor(dimension)
                );
            }
        }
    }

    // One cell of a map is not its mean.
    private Remedy RemedyFor(NcDimension extra)
    {
        Grid grid = space.Source.Grid;
        bool isHorizontal =
            new[] { grid.Latitude, grid.Longitude }
                .OfType<NcVariable>()
                .Any(each => space.Source.Along(each).Contains(extra))
            || CoordinateKinds.ByName(extra.Name) is CoordinateKind.Latitude or CoordinateKind.Longitude;
        if (isHorizontal && !context.Entry.Dimensions.Any(key => context.Axis(key)?.Kind == CoordinateKind.Longitude))
        {
            Remedy reduction = CellMethods.Along(context.Entry.CellMethods, "area", "longitude") is null or "mean"
                ? Remedy.Set("spatial_mean", "true", "For the mean, weighted by area")
                : Remedy
                    .Set(
                        "expression",
                        $"\"sum(<the amount in each cell>, {extra.Name})\"",
                        "For the sum over the cells"
                    )
                    .And("from", "null");
            return reduction
                + ". To keep the grid, which this entry lacks, give the variable a name and a "
                + "\"definition\" of its own, as init makes one";
        }

        return Remedy.Set("select", $"{{\"{extra.Name}\": 0}}", "To take one index along it")
            + $". To sum or average over it, use \"expression\", as in sum({field.BaseName}, {extra.Name})";
    }

    private void Finish(bool hasOwnPositions)
    {
        SpacePlan plan = space.Plan;
        plan.Selected = space.Source.Selected;
        if (!hasOwnPositions && plan.Axes.Count > 0 && context.Entry.StandardName is not ("latitude" or "longitude"))
        {
            new IrregularGridPlanner(space, space.Source.Grid).AddPositions();
        }

        NamedRegion.OfEntry(context)?.Review(space);
        foreach (string unknown in context.Settings.Axes.Keys.Except(context.AskedAxes))
        {
            context.RecipeError(
                Codes.RecipeKey,
                $"\"axes\" names '{unknown}', which is no axis of {context.Entry}."
                    + Spelling.Suggest(unknown, context.AskedAxes),
                $"Use one of: {context.AskedAxes.Order(StringComparer.Ordinal).Listed(30)}."
            );
        }

        List<string> order =
        [
            .. plan.Axes.Select(axis => axis.Source).Prepend(space.Source.TimeDimension).OfType<string>(),
        ];
        if (!order.SequenceEqual(field.Dimensions.Select(dimension => dimension.Name).Where(order.Contains)))
        {
            space.Report.Changed(
                "reordered the dimensions from "
                    + $"({string.Join(", ", field.Dimensions.Select(dimension => dimension.Name))})"
            );
        }
    }
}
