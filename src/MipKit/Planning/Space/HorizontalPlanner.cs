using MipKit.Cf;
using MipKit.Fields;
using MipKit.Findings;
using MipKit.NetCdf;
using MipKit.Recipes;
using MipKit.Standards;
using MipKit.Support;
using MipKit.Tables;

namespace MipKit.Planning.Space;

/// <summary>Tells the kind of the input's grid, and plans one whose latitude and longitude are axes.</summary>
internal sealed class HorizontalPlanner(SourceSpace space)
{
    private const double CentreSlackDegrees = 1e-4;

    /// <summary>A grid is regular if its widths differ by less than one part in so many.</summary>
    private const double EvenWithinOneIn = 500;

    private readonly PlanContext context = space.Context;
    private readonly SpacePlan plan = space.Plan;

    /// <summary>The grid is read to be regridded or averaged over, and will not be written.</summary>
    public bool IsForComputing { get; init; }

    /// <summary>The output's axes for each of the table's keys; null for one that failed.</summary>
    public Dictionary<string, OutputAxis[]?> Plan(AxisEntry? latitude, AxisEntry? longitude)
    {
        Dictionary<string, OutputAxis[]?> axes = new[] { latitude, longitude }
            .OfType<AxisEntry>()
            .ToDictionary(axis => axis.Key, _ => (OutputAxis[]?)null);
        int errors = space.Report.ErrorCount;
        (NcVariable? north, NcDimension? rows) = Find(latitude, space.Source.Grid.Latitude);
        (NcVariable? east, NcDimension? columns) = Find(longitude, space.Source.Grid.Longitude);
        if (space.Report.ErrorCount > errors || axes.Count == 0)
        {
            return axes;
        }

        bool isMap = latitude is not null && longitude is not null;
        Grid own = new(space.Source, north, east);
        if (isMap && own.Kind != GridKind.Rectilinear && context.AxisSettings(latitude!).Values is null)
        {
            if (context.Encoding.Grid is { } grid && !IsWaived(grid))
            {
                RefuseGrid(grid, "is not a regular one of latitudes and longitudes");
            }
            else
            {
                axes[latitude!.Key] = new IrregularGridPlanner(space, own).Plan();
            }

            return axes;
        }

        AxisValues? y = latitude is null ? null : Read(latitude, north, rows);
        AxisValues? x = longitude is null ? null : Read(longitude, east, columns);
        if (
            LacksUnits(latitude, north, y)
            && (longitude is null || LacksUnits(longitude, east, x))
            && Angles.MayBeRadians(y!.Values, x?.Values ?? [])
        )
        {
            RefuseUnlabelled([.. new[] { latitude, longitude }.OfType<AxisEntry>()]);
            return axes;
        }

        if (y is not null && x is not null && !new AxesReview(space, latitude!, longitude!).AreTrue(north, east, y, x))
        {
            return axes;
        }

        plan.IsSite =
            y is { Values.Length: 1 }
            && x is { Values.Length: 1 }
            && (y.Bounds is null || x.Bounds is null || !latitude!.MustHaveBounds);
        bool hasOwnBounds = y?.Bounds is not null;
        y = y is null ? null : new LatitudeLongitude(space).Latitudes(y, NeedsBounds(latitude!, y));
        y =
            IsForComputing && !hasOwnBounds && y?.Bounds is { } edges
                ? y with
                {
                    Bounds = CellBounds.ToPoles(edges),
                }
                : y;
        x = x is null ? null : new LatitudeLongitude(space).Longitudes(x, NeedsBounds(longitude!, x));
        if (y is not null && x is not null)
        {
            (y, x) = OnCommonGrid(y, x);
            Describe(y, x);
        }
        else if (y is not null && !isMap)
        {
            plan.GridDescription = $"zonal mean at {y.Values.Length} latitudes";
        }

        if (y is not null)
        {
            axes[latitude!.Key] = [plan.Add(latitude, y)];
        }

        if (x is not null)
        {
            axes[longitude!.Key] = [plan.Add(longitude, x)];
        }

        return axes;
    }

    private bool LacksUnits(AxisEntry? axis, NcVariable? coordinate, AxisValues? read) =>
        read is not null
        && coordinate is not null
        && context.Settings.Site is null
        && SourceSpace.UnitsOf(axis!, context.AxisSettings(axis!), coordinate) is null;

    private void RefuseUnlabelled(AxisEntry[] axes)
    {
        string In(string units) =>
            $"{{{string.Join(", ", axes.Select(axis => $"\"{axis.Key}\": {{\"units\": \"{units}\"}}"))}}}";
        space.Error(
            Codes.Grid,
            $"The positions of {space.Source.Variable} have no units, and are small enough to be radians.",
            Remedy.Set("axes", In("radians")).Or("axes", In("degrees"))
        );
    }

    private bool NeedsBounds(AxisEntry axis, AxisValues given) =>
        (axis.MustHaveBounds || (context.Encoding.Regional is not null && given.Bounds is not null)) && !plan.IsSite;

    private bool IsWaived(CommonGrid grid) => IsForComputing || (grid.Waivable && context.Settings.WaivesCommonGrid);

    private (NcVariable?, NcDimension?) Find(AxisEntry? axis, NcVariable? recognised)
    {
        if (axis is null)
        {
            return default;
        }

        if (context.AxisSettings(axis).From is { } from)
        {
            return space.Named(axis.OutName, from) ?? default;
        }

        return space.WithDimension(recognised, axis.Kind);
    }

    private AxisValues? Read(AxisEntry axis, NcVariable? coordinate, NcDimension? dimension)
    {
        AxisRecipe settings = context.AxisSettings(axis);
        bool isLatitude = axis.Kind == CoordinateKind.Latitude;
        double? registered = context
            .Tables.Vocabulary.Find("site_id", context.Stated("site_id"))
            ?.Facts.Number(isLatitude ? "latitude" : "longitude");
        double? site = coordinate is null && dimension?.Length is null or 1 ? registered : null;
        if (context.Settings.Site is var (north, east))
        {
            site = isLatitude ? north : east;
        }

        if (settings.Values is null && site is { } position)
        {
            settings = settings with { Values = [position] };
            if (context.Settings.Site is null)
            {
                space.Report.Assumed($"the registered position of {context.Stated("site_id")}");
            }
        }

        if (coordinate is null && dimension is null && settings.Values is not { Count: 1 })
        {
            bool isSeries =
                !space.FreeDimensions.Any(free => free.Length > 1) && !context.Entry.Dimensions.Contains("site");
            space.Error(
                Codes.Grid,
                isSeries
                    ? $"Nothing gives the position of {space.Source.Variable}."
                    : $"No {axis.StandardName} of {space.Source.Variable} was found.",
                isSeries
                    ? Remedy.Set("site", "{\"latitude\": <degrees north>, \"longitude\": <degrees east>}")
                    : Remedy.Set("axes", $"{{\"{axis.StandardName}\": \"<the input's coordinate>\"}}")
                        + ". "
                        + Remedy.Set("grid_file", "\"<the model's grid file>\"", "If another file has the grid")
            );
            return null;
        }

        string? units = SourceSpace.UnitsOf(axis, settings, coordinate);
        if (Angles.ToDegrees(settings.Units, units) is not { } conversion)
        {
            Remedy InUnits(string? stated, string condition) =>
                Remedy.Set("axes", $"{{\"{axis.OutName}\": {{\"units\": \"{stated}\"}}}}", condition);
            (string forward, string backward) = isLatitude ? ("northward", "southward") : ("eastward", "westward");
            bool isBackward = Angles.IsBackward(units);
            space.Error(
                Codes.Axis,
                $"The {axis.StandardName} '{coordinate?.Name}' is in '{units}', "
                    + $"which is {(isBackward ? "often a slip" : "no angle")}.",
                isBackward
                    ? InUnits(units, $"If the numbers do grow {backward}")
                        + ". "
                        + InUnits(axis.Units, $"If they grow {forward}")
                    : InUnits(axis.Units, "If it is in degrees")
            );
            return null;
        }

        AxisValues? values = space.Read(axis, settings, coordinate, dimension)?.Mapped(conversion);
        if (
            units is null
            && values?.Values is [0 or 1, _, ..] numbers
            && numbers.Index().All(at => at.Item == numbers[0] + at.Index)
        )
        {
            space.AxisError(
                axis.OutName,
                $"'{values.Name}' has no units and counts from {numbers[0]}, so it may be an index.",
                $"{{\"values\": [<the true {axis.StandardName}s>]}}",
                $"If it is in degrees, state \"units\": \"{axis.Units}\" for it; if not"
            );
            return null;
        }

        if (units is null && values is not null)
        {
            space.Report.Assumed($"that '{values.Name}' is in {axis.Units}");
        }

        if (conversion.Scale < 0)
        {
            space.Report.Changed($"reversed the sign of the {axis.StandardName}s, which were in '{units}'");
        }

        return values;
    }

    private (AxisValues, AxisValues) OnCommonGrid(AxisValues y, AxisValues x)
    {
        if (context.Encoding.Grid is not { } grid)
        {
            return (y, x);
        }

        AxisValues? Snapped(AxisValues axis, double start, double span)
        {
            double[] centres =
            [
                .. Enumerable
                    .Range(0, (int)Math.Round(span / grid.Step))
                    .Select(index => start + ((index + 0.5) * grid.Step)),
            ];
            bool fits =
                centres.Length == axis.Values.Length
                && centres.Zip(axis.Values).All(pair => Math.Abs(pair.First - pair.Second) < CentreSlackDegrees);
            return fits ? axis with { Values = centres, Bounds = CellBounds.Halfway(centres) } : null;
        }

        if ((Snapped(y, -90, 180), Snapped(x, 0, 360)) is ({ } rows, { } columns))
        {
            return (rows, columns);
        }

        if (!IsWaived(grid))
        {
            RefuseGrid(
                grid,
                $"has {y.Values.Length} latitudes from {y.Values[0].Show()} and "
                    + $"{x.Values.Length} longitudes from {x.Values[0].Show()}"
            );
        }

        return (y, x);
    }

    private void RefuseGrid(CommonGrid grid, string fault)
    {
        string step = grid.Step.Show();
        string half = (grid.Step / 2).Show();
        string south = ((grid.Step / 2) - 90).Show();
        space.Report.Error(
            Codes.Grid,
            null,
            $"{context.Standard} prescribes a global grid of {step} degree, "
                + $"centred from {south} north and {half} east, "
                + $"but the input's grid {fault}.",
            Remedy.Set("regrid", $"{{\"to\": \"{step}x{step}\", \"method\": \"conservative\"}}")
                + (
                    grid.Waivable
                        ? "\n" + Remedy.Set("common_grid", "false", "If your project has waived the common grid")
                        : ""
                )
        );
    }

    private void Describe(AxisValues y, AxisValues x)
    {
        IReadOnlyList<Term> classes = context.Tables.Vocabulary.Terms("nominal_resolution") ?? [];
        if (plan.IsSite)
        {
            plan.GridDescription = "site";
            plan.NominalResolution = classes.Any(term => term.Id == "site") ? "site" : null;
            return;
        }

        double[]? Edges(AxisValues axis, double limit) =>
            axis.Bounds ?? (axis.Values.Length > 1 ? CellBounds.Halfway(axis.Values, -limit, limit) : null);
        if ((Edges(y, 90), Edges(x, double.PositiveInfinity)) is not ({ } north, { } east))
        {
            return;
        }

        static string? Spacing(double[] edges)
        {
            int outermost = edges.Length > 4 ? 1 : 0;
            List<double> widths =
            [
                .. edges.Chunk(2).Select(pair => pair[1] - pair[0]).Skip(outermost).SkipLast(outermost),
            ];
            return widths.Max() - widths.Min() < widths.Max() / EvenWithinOneIn
                ? Math.Round(widths.Average(), 4).Show()
                : null;
        }

        plan.GridDescription = (Spacing(north), Spacing(east)) is ({ } high, { } wide)
            ? $"{high}x{wide} degree latitude x longitude"
            : $"{y.Values.Length} latitudes x {x.Values.Length} longitudes";
        bool isStandard =
            NominalResolution.IsStandardGrid(y.Values, x.Values)
            && classes.Any(term => term.Id == NominalResolution.StandardGrid);
        plan.NominalResolution = isStandard
            ? NominalResolution.StandardGrid
            : SpacePlan.ResolutionOf(NominalResolution.OfRectilinear(north, east));
    }
}
