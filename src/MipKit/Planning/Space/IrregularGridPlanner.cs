using MipKit.Cf;
using MipKit.Fields;
using MipKit.Findings;
using MipKit.NetCdf;
using MipKit.Standards;
using MipKit.Support;

namespace MipKit.Planning.Space;

/// <summary>
/// Plans a grid whose latitude and longitude are not axes: curvilinear, rotated, projected or unstructured. Its cells
/// keep their order.
/// </summary>
internal sealed class IrregularGridPlanner(SourceSpace space, Grid grid)
{
    private const int MostMarks = 3;

    private readonly SpacePlan plan = space.Plan;
    private readonly EncodingSpec encoding = space.Context.Encoding;
    private readonly RegionalGrid regional = new(space);
    private readonly VertexPlanner vertices = new(space);

    private PositionVariables Variables => new(space, grid, regional);

    private Domain Input => space.Source;

    public OutputAxis[]? Plan()
    {
        (NcVariable? latitude, NcVariable? longitude) = (grid.Latitude, grid.Longitude);
        bool isMapped = grid.Kind == GridKind.Mapped;
        NcVariable? y = isMapped && latitude is not null ? latitude : GridAxis(CoordinateKind.GridY);
        NcVariable? x = isMapped && longitude is not null ? longitude : GridAxis(CoordinateKind.GridX);
        List<NcDimension> cells = isMapped
            ? [.. new[] { y, x }.OfType<NcVariable>().SelectMany(Input.Extent)]
            : [.. Input.Extent(latitude!).Union(Input.Extent(longitude!))];
        bool hasAxes =
            y is not null
            && x is not null
            && cells.Count == 2
            && cells.ToHashSet().SetEquals([.. Input.Extent(y), .. Input.Extent(x)]);
        if (cells.Count > 2 || cells.Except(space.FreeDimensions).Any() || (isMapped && !hasAxes))
        {
            return RefuseMoving();
        }

        cells = hasAxes ? [Input.Extent(y!)[0], Input.Extent(x!)[0]] : cells;
        space.Claim(latitude, cells);
        space.Claim(longitude);
        OutputAxis[] axes =
            hasAxes && (grid.Mapping is not null || y!.Attributes.Has("standard_name"))
                ? [MappedAxis(y!, "Y"), MappedAxis(x!, "X")]
                : [.. cells.Select((cell, index) => IndexAxis(cell, isLast: index == cells.Count - 1))];
        if ((isMapped ? FromPole(y!, x!) : Positions(latitude!, longitude!, axes)) is not var (north, east))
        {
            return null;
        }

        var corners = isMapped
            ? vertices.Plan(null, null, axes, north, east)
            : vertices.Plan(latitude, longitude, axes, north, east);
        if (corners is not var (northCorners, eastCorners))
        {
            return null;
        }

        Variables.Add(axes, north, east, northCorners, eastCorners);
        string kind = grid.MappingName?.Replace('_', ' ') ?? "curvilinear";
        string remark = encoding.Regional is not null && grid.Mapping is null ? " (no grid_mapping)" : "";
        plan.GridDescription =
            axes.Length == 1
                ? $"unstructured grid of {north.Length} cells"
                : $"{kind} grid of {cells[0].Length}x{cells[1].Length} cells{remark}";
        return axes;
    }

    /// <summary>Keeps the latitude and longitude of a field whose table asks for sites or projection axes.</summary>
    public void AddPositions()
    {
        (NcVariable? latitude, NcVariable? longitude) = (grid.Latitude, grid.Longitude);
        OutputAxis[] axes = [];
        if (latitude is not null && longitude is not null)
        {
            List<NcDimension> shared = [.. Input.Along(latitude).Intersect(Input.Along(longitude))];
            axes = [.. plan.Axes.Where(axis => shared.Exists(dimension => dimension.Name == axis.Source))];
        }

        bool IsNoAxis(NcDimension dimension) => axes.All(axis => axis.Source != dimension.Name);
        bool IsIndex(string key) => space.Context.Axis(key)?.IsIndex == true;
        if (axes.Length > 0 && Input.Extent(latitude!).Union(Input.Extent(longitude!)).Any(IsNoAxis))
        {
            RefuseMoving();
        }
        else if (axes.Length > 0 && Positions(latitude!, longitude!, axes) is var (north, east))
        {
            (double[]? northCorners, double[]? eastCorners) =
                axes.Length > 1 ? vertices.Plan(latitude, longitude, axes, north, east) ?? default : default;
            Variables.Add(axes, north, east, northCorners, eastCorners);
            plan.GridDescription =
                axes.Length == 1
                    ? $"{north.Length} sites"
                    : $"projected grid of {string.Join('x', axes.Select(axis => axis.Order.Length))} cells";
            plan.IsSite = axes.Length == 1;
        }
        else if (space.Context.Entry.Dimensions.FirstOrDefault(IsIndex) is { } sites)
        {
            Refuse(
                $"{space.Context.Entry} has the axis {sites}, but the input gives no latitude and longitude along it.",
                $"Add them to the input, and name them in the coordinates attribute of '{Input.Variable.Name}'."
            );
        }
        else if (plan.Axes.Count >= 2)
        {
            Variables.AddMapping();
        }
    }

    private NcVariable? GridAxis(CoordinateKind kind) =>
        Input.OfKind(kind).FirstOrDefault(each => each.Type.IsNumeric() && Input.Extent(each).Count == 1);

    private OutputAxis IndexAxis(NcDimension cells, bool isLast)
    {
        OutputAxis axis = OutputAxis.Unchanged(isLast ? "i" : "j", cells);
        NcAttributes attributes = new()
        {
            { "units", "1" },
            { "long_name", $"cell index along the {(isLast ? "first" : "second")} dimension" },
        };
        plan.Add(
            axis.Dimension.Name,
            [axis.Dimension],
            attributes,
            [.. axis.Order.Select(index => (double)index)],
            type: NcType.Int
        );
        return axis;
    }

    // The units stay the input's, since the mapping's false easting and northing are in them.
    private OutputAxis MappedAxis(NcVariable coordinate, string letter)
    {
        bool isRotated =
            coordinate.Attributes.Text("standard_name")?.StartsWith("grid_", StringComparison.Ordinal) == true
            || grid.IsRotated;
        string angle = letter == "Y" ? "latitude" : "longitude";
        string name = isRotated ? "r" + angle[..3] : letter.ToLowerInvariant();
        OutputAxis axis = OutputAxis.Unchanged(name, Input.Extent(coordinate)[0]);
        NcAttributes attributes = new()
        {
            { "units", isRotated ? "degrees" : coordinate.Attributes.Text("units") },
            { "axis", letter },
            { "long_name", isRotated ? $"{angle} in rotated pole grid" : $"{name} coordinate of projection" },
            { "standard_name", isRotated ? $"grid_{angle}" : $"projection_{name}_coordinate" },
        };
        double[]? degrees = isRotated ? space.Degrees(coordinate, coordinate, [axis]) : null;
        double[] values = degrees ?? space.Arranged(coordinate, [axis]);
        if (encoding.Regional is null)
        {
            plan.Add(name, [axis.Dimension], attributes, values);
        }
        else
        {
            regional.AddAxis(coordinate, axis, attributes, values, isRotated);
        }

        return axis;
    }

    // A model marks all such cells alike. Many different impossible positions are in other units.
    private static bool AreBlocksOfLand(double[] north, double[] east, bool[] unplaced) =>
        Indices
            .Where(unplaced.Length, cell => unplaced[cell])
            .Select(cell => (north[cell], east[cell]))
            .Distinct()
            .Take(MostMarks + 1)
            .Count() <= MostMarks;

    private (double[], double[])? Positions(NcVariable latitude, NcVariable longitude, OutputAxis[] axes)
    {
        (double[]? north, double[]? east) = (
            space.Degrees(latitude, latitude, axes),
            space.Degrees(longitude, longitude, axes)
        );
        if (
            north is not null
            && east is not null
            && axes is [var rows, var columns]
            && CellPositions.Unplaced(north, east, columns.Order.Length) is { } unplaced
            && AreBlocksOfLand(north, east, unplaced)
            && CellPositions.Filled(north, east, unplaced, columns.Order.Length) is { } filled
        )
        {
            plan.Unplaced = new(rows.Source!, columns.Source!, columns.Order.Length, unplaced);
            space.Report.Changed(
                $"estimated the positions of {unplaced.Count(lacks => lacks)} cells that have none, and no data"
            );
            (north, east) = filled;
        }

        if (CellPositions.AreOnEarth(north, east))
        {
            bool isStated = space.Context.AxisSettings(latitude.BaseName, "latitude").Units is not null;
            bool isLabelled = latitude.Attributes.Has("units") || longitude.Attributes.Has("units");
            if (isStated || !(isLabelled ? Angles.LookLikeRadians(north, east) : Angles.MayBeRadians(north, east)))
            {
                return (north, east);
            }

            string Both(string units) =>
                $"{{\"latitude\": {{\"units\": \"{units}\"}}, \"longitude\": {{\"units\": \"{units}\"}}}}";
            Refuse(
                $"'{latitude.Name}' and '{longitude.Name}' "
                    + (
                        isLabelled
                            ? "are taken as degrees, but span just what the globe does in radians."
                            : "have no units, and are small enough to be radians."
                    ),
                Remedy.Set("axes", Both("radians")).Or("axes", Both("degrees"))
            );
            return null;
        }

        Refuse(
            $"Some values of '{latitude.Name}' and '{longitude.Name}' are missing, "
                + "or are not in degrees north and east.",
            "Give every cell its position in the input. "
                + Remedy.Set(
                    "axes",
                    $"{{\"{longitude.BaseName}\": {{\"units\": \"<its true units>\"}}}}",
                    "If the units are at fault"
                )
        );
        return null;
    }

    private (double[], double[])? FromPole(NcVariable y, NcVariable x)
    {
        NcAttributes mapping = grid.Mapping!.Attributes;
        if (
            !grid.IsRotated
            || mapping.Number("grid_north_pole_latitude") is not { } poleLatitude
            || mapping.Number("grid_north_pole_longitude") is not { } poleLongitude
        )
        {
            Refuse(
                $"{Input.Variable} is on a {mapping.Text("grid_mapping_name")} grid, "
                    + "but the input has no true latitudes and longitudes.",
                "Add them, for example with: cdo setgridtype,curvilinear INPUT OUTPUT"
            );
            return null;
        }

        space.Report.Changed("computed the true latitudes and longitudes from the rotated pole");
        RotatedPole pole = new(poleLatitude, poleLongitude, mapping.Number("north_pole_grid_longitude") ?? 0);
        double[] Written(string name) => plan.Frame.ReadNumbers(plan.Frame.Header.Variable(name)!);
        space.Claim(y);
        space.Claim(x);
        SpherePoint[] points =
        [
            .. Written("rlat").SelectMany(row => Written("rlon").Select(column => pole.Locate(row, column))),
        ];
        return ([.. points.Select(point => point.Latitude)], [.. points.Select(point => point.Longitude)]);
    }

    private OutputAxis[]? RefuseMoving() =>
        Refuse(
            $"The positions of {Input.Variable} do not lie along one or two dimensions of their own. "
                + "MipKit writes grids that stay the same in time and height.",
            "Put the data on a fixed grid first."
        );

    private OutputAxis[]? Refuse(string message, Remedy remedy)
    {
        space.Error(Codes.Grid, message, remedy);
        return null;
    }
}
